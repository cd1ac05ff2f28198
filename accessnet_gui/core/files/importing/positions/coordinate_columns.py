"""Finding the columns that say where each row is."""

import re
from collections.abc import Sequence
from itertools import product
from typing import Literal, NamedTuple

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.positions.coordinate_text import parse_angle, split_pair
from accessnet_gui.core.files.importing.positions.coordinate_words import axis_fit, is_about
from accessnet_gui.core.files.importing.positions.grid_references import (
    is_unmistakable,
    parse_grid_reference,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import readable_share, sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, fit, other_words, words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import listed

_DEGREES, _GRID = ("longitude", "latitude"), ("easting", "northing")
_MOST_CANDIDATES = 20
_PRECISE = re.compile(r"\d[.,]\d\d|°|\d{5}")
_TELEPHONE = re.compile(r"(?:[0+]\d{4,}|\d{8,})(?:\.0)?")
"""A whole number that is dialled with a prefix, or is longer than a grid's metres."""


class Source(NamedTuple):
    """The columns of x and y, which are one column if each cell holds both."""

    x: int
    y: int
    basis: Literal["chosen", "geometry", "headers", "cells", "grid", "numbers"]
    """What says so. "numbers" is two columns that only look like coordinates, and "grid"
    one column of grid references."""


def header_score(cells: Sequence[str]) -> float:
    """Above 0 for a row that names both coordinates."""
    cells = [cell for cell in cells[:500] if cell and len(cell) < 80]
    if len(cells) < 2 or any(re.fullmatch(r"[+-]?\d+[.,]\d+", cell) for cell in cells):
        return 0
    for axes, least in ((_DEGREES, 1), (_GRID, EXACT)):
        xs, ys = ({c for c in cells if axis_fit(c, axis) >= least} for axis in axes)
        if xs - ys and ys - xs and xs | ys != {"N", "E"}:
            return 1
    return 0


def find_coordinates(table: SourceTable, choices: ImportChoices, report: Report) -> Source:
    x, y = (choices.columns.get(axis) for axis in "xy")
    if x and y and table.column_named(x) != table.column_named(y):
        source = Source(table.column_named(x), table.column_named(y), "chosen")
    elif x and y:
        column = table.column_named(x)
        source = Source(column, column, "grid" if _holds_references(table, column) else "chosen")
    elif x or y:
        source = _completed(table, table.column_named(x or y or ""), is_x=bool(x), choices=choices)
    elif guess := guess_coordinates(table, choices, report):
        source = guess
    else:
        raise Question(_why_none(table), "Name the columns with --x COLUMN --y COLUMN.")
    report.columns |= {"x": source.x, "y": source.y}
    return source


def guess_coordinates(table: SourceTable, choices: ImportChoices, report: Report) -> Source | None:
    if table.sheet.has_geometry:
        return Source(0, 1, "geometry")
    # A user who names a grid means the grid's columns, even if there are degrees beside them.
    wants_grid = choices.crs and not re.search("4326|4258|84$", choices.crs)
    first, second = (_GRID, _DEGREES) if wants_grid else (_DEGREES, _GRID)
    preferred, others = _named_pairs(table, first), _named_pairs(table, second)
    if source := _best_readable(table, preferred, report):
        return source
    if wants_grid and (source := _best_readable(table, others, report)):
        return source
    return (
        _one_column(table)
        or _best_readable(table, others, report)
        or _grid_column(table)
        # Unreadable cells under the right headers are bad rows, not a reason to look elsewhere.
        or next((s for s in (*preferred, *others) if _is_exact(table, s)), None)
        or _unnamed_pair(table)
    )


def names_degrees(table: SourceTable, source: Source) -> bool:
    return any(axis_fit(table.headers[c], axis) for c in source[:2] for axis in _DEGREES)


def _why_none(table: SourceTable) -> str:
    if addresses := [f'"{header}"' for header in table.headers if is_about(header, "address")]:
        return (
            f"It has addresses ({listed(addresses, 3)}) but no coordinates, and addresses are not "
            "looked up. Add columns of longitude and latitude, with a geocoder or from a map."
        )
    return (
        f"No coordinates were found among the columns {listed(table.headers, 12)}. "
        "Each row needs a position; addresses are not looked up."
    )


def _completed(table: SourceTable, column: int, *, is_x: bool, choices: ImportChoices) -> Source:
    """The user named one column: it holds both coordinates, or its partner is evident."""
    if _holds_references(table, column):
        return Source(column, column, "grid")
    if readable_share(table.columns[column], split_pair) > 0.5:
        return Source(column, column, "chosen")
    guess = guess_coordinates(table, choices, Report())
    if guess and column in guess[:2] and guess.x != guess.y:
        other = guess.x + guess.y - column
        return Source(column, other, "chosen") if is_x else Source(other, column, "chosen")
    raise Question(
        f'Column "{table.headers[column]}" holds only one coordinate.', "Give both --x and --y."
    )


def _named_pairs(table: SourceTable, axes: tuple[str, str]) -> list[Source]:
    """The likeliest first: those whose headers match each other, and say the least besides."""
    headers = table.headers
    xs, ys = (_columns_for(headers, *order)[:_MOST_CANDIDATES] for order in (axes, axes[::-1]))

    def rank(pair: tuple[int, int]) -> tuple[int, ...]:
        x, y = headers[pair[0]], headers[pair[1]]
        strength = axis_fit(x, axes[0]) + axis_fit(y, axes[1])
        alike = strength == 2 * EXACT or other_words(x, axes[0]) == other_words(y, axes[1])
        # "lat" goes with "lon" sooner than with "longitud", which also means length.
        apart = abs(len(x) - len(y)) + abs(pair[0] - pair[1])
        return alike, strength, "wgs" in words_of(x), -apart

    pairs = sorted(product(xs, ys), key=rank, reverse=True)
    # A lone letter such as the "e" of "e-mail" means little without its like.
    return [Source(*pair, "headers") for pair in pairs if axes == _DEGREES or rank(pair)[0]]


def _columns_for(headers: list[str], axis: str, other: str) -> list[int]:
    """Without the minutes and seconds that go with a column of degrees."""
    found = [c for c, h in enumerate(headers) if axis_fit(h, axis) > axis_fit(h, other)]
    whole = [c for c in found if not is_about(headers[c], "angle part")]
    return whole if whole and axis in _DEGREES else found


def _is_exact(table: SourceTable, source: Source) -> bool:
    return any(axis_fit(table.headers[source.x], axes[0]) == EXACT for axes in (_DEGREES, _GRID))


def _best_readable(table: SourceTable, pairs: list[Source], report: Report) -> Source | None:
    columns = {column for pair in pairs for column in pair[:2]}
    sound = {c for c in columns if readable_share(table.columns[c], parse_angle) >= 0.5}
    readable = [pair for pair in pairs if {pair.x, pair.y} <= sound]
    if not readable:
        return None
    best = readable[0]
    for rival in readable:
        if {best.x, best.y}.isdisjoint(rival[:2]) and not is_about(
            table.headers[rival.x], "angle part"
        ):
            report.warn(
                f'Columns "{table.headers[rival.x]}" and "{table.headers[rival.y]}" also look like '
                f'coordinates; "{table.headers[best.x]}" and "{table.headers[best.y]}" were used.',
                "--x and --y",
            )
            break
    return best


def _one_column(table: SourceTable) -> Source | None:
    def precise_pair(cell: str) -> None:
        pair = split_pair(cell)
        if pair.notation == "plain" and not all(map(_could_be_coordinate, pair[:2])):
            raise InputError("It could be anything.")

    def rank(column: int) -> tuple[int, bool]:
        cells = sample_of(table.columns[column])
        return fit(table.headers[column], "position"), max(map(len, cells)) < 80

    found = [
        column
        for column, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True))
        if readable_share(cells, split_pair if _names_pair(header) else precise_pair) > 0.5
        and not is_about(header, "telephone")
    ]
    best = max(found, key=rank, default=None)
    return None if best is None else Source(best, best, "cells")


def _grid_column(table: SourceTable) -> Source | None:
    """An id such as ST1234 reads as a grid reference too, so a header or spaces must say so."""
    for column, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        is_named = is_about(header, "grid reference") or _names_pair(header)
        if (is_named or any(map(is_unmistakable, sample_of(cells)))) and _holds_references(
            table, column
        ):
            return Source(column, column, "grid")
    return None


def _holds_references(table: SourceTable, column: int) -> bool:
    return readable_share(table.columns[column], parse_grid_reference) > 0.5


def _could_be_coordinate(number: str) -> bool:
    return bool(_PRECISE.search(number)) and not _TELEPHONE.fullmatch(number)


def _names_pair(header: str) -> bool:
    return fit(header, "position") == EXACT or all(axis_fit(header, axis) for axis in _DEGREES)


def _unnamed_pair(table: SourceTable) -> Source | None:
    def precise_angle(cell: str) -> None:
        is_precise = parse_angle(cell).axis or re.search(r"\d[.,]\d|°|\d{6}", cell)
        if not is_precise or _TELEPHONE.fullmatch(cell):
            raise InputError("It could be anything.")

    found = [
        column
        for column, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True))
        if not (is_about(header, "telephone") or is_about(header, "address") or fit(header, "id"))
        and readable_share(cells, precise_angle) > 0.6
    ]
    return next((Source(c, c + 1, "numbers") for c in found if c + 1 in found), None)
