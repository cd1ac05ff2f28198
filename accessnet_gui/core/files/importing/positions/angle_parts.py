"""Angles that are spread over columns: degrees, minutes, seconds and a compass letter."""

import re
from collections.abc import Collection

from accessnet_gui.core.files.importing.positions.coordinate_text import compass_point
from accessnet_gui.core.files.importing.positions.coordinate_words import axis_fit, is_about
from accessnet_gui.core.files.importing.tables.cells import sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import words_of

_AXES = ("longitude", "latitude")
_MOST_PARTS = 3


def angle_parts(table: SourceTable, column: int, taken: Collection[int]) -> list[int]:
    """The columns that complete one of degrees, in the order in which an angle is written."""
    own = sample_of(table.columns[column])
    if any(re.match(r"\d{5}", cell) for cell in own):  # Metres, beside their hemisphere.
        return []
    whole = sum(bool(re.fullmatch(r"[-−]?\d{1,3}", whole_number(cell))) for cell in own)
    parts: dict[str, int] = {}
    for other in _candidates(table, column, taken):
        if (part := _part(table, column, other)) and (part == "letter" or whole > len(own) / 2):
            parts.setdefault(part, other)
    order = ("minutes", "seconds", "letter") if "minutes" in parts else ("letter",)
    return [parts[part] for part in order if part in parts]


def is_lettered(cells: list[str]) -> bool:
    sample = sample_of(cells)
    return bool(sample) and all(map(compass_point, sample))


def whole_number(text: str) -> str:
    """43, where a program has written 43.0 or 4.3E+01. Any other text is left as it is."""
    if re.fullmatch(r"-?\d+[.,]0+|-?\d(\.\d+)?[eE]\+0?[0-2]", text):
        number = float(text.replace(",", "."))
        return f"{number:.0f}" if number.is_integer() else str(number)
    return text


def _candidates(table: SourceTable, column: int, taken: Collection[int]) -> list[int]:
    """Those that follow it, and those anywhere that are named for the same axis."""
    headers, following = table.headers, []
    axes = [axis for axis in _AXES if axis_fit(headers[column], axis)]
    for other in range(column + 1, min(column + 1 + _MOST_PARTS, len(headers))):
        is_foreign = any(axis_fit(headers[other], axis) for axis in _AXES if axis not in axes)
        if other in taken or is_foreign or not _part(table, column, other):
            break
        following.append(other)
    named = (c for c, header in enumerate(headers) if any(axis_fit(header, axis) for axis in axes))
    return [*following, *(other for other in named if other not in taken)]


def _part(table: SourceTable, column: int, other: int) -> str | None:
    header = table.headers[other]
    words = set(words_of(header))
    stem = words & set(words_of(table.headers[column]))
    if is_lettered(table.columns[other]):
        # A column of N may well mean "no", so its header must speak of direction too.
        speaks = stem or words & {"ns", "ew", "hemisphere", "hem"}
        return "letter" if speaks or words in ({"n", "s"}, {"e", "w"}) else None
    if not is_about(header, "angle part") or not (stem or {"m", "s"}.isdisjoint(words)):
        return None
    is_minutes = any(word == "m" or word.startswith("min") for word in words)
    return "minutes" if is_minutes else "seconds"
