"""CSV, TSV and their relatives."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from accessnet_gui.core.files.importing.limits import MAX_BYTES, MAX_CELLS, check_size
from accessnet_gui.core.files.importing.positions.coordinate_text import split_pair
from accessnet_gui.core.files.importing.tables.cells import is_readable
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError

_SEPARATORS = "\t;|,"
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[\t;,]*$', re.IGNORECASE)
_LONGEST_RECORD = 200
"""In lines. A quotation mark that stays open for longer was never meant to open."""


def read_delimited(text: str) -> SourceSheet:
    csv.field_size_limit(MAX_BYTES)  # An outline in WKT can exceed the default.
    text = re.sub(r"\r\r?\n|\r", "\n", text.replace("\0", ""))
    check_size(text.count("\n") - 1)
    lines = text.rstrip("\x1a").split("\n")
    if stated := _STATED_SEPARATOR.match(lines[0]):
        separator, lines[0] = stated[1], ""
    else:
        separator = _likeliest_separator(lines)
    if (cells := text.count(separator)) > MAX_CELLS:  # Refuse before making them all.
        check_size(len(lines), cells // len(lines) + 1)
    rows = list(_records(lines, separator))
    check_size(len(rows) - 2, max(map(len, rows)))
    return SourceSheet("Table", rows)


def _likeliest_separator(lines: list[str]) -> str:
    """The one that gives the most lines the same number of cells; the comma loses ties."""
    sample = [line[:100_000] for line in islice(filter(str.strip, lines), 200)]

    def agreement(separator: str) -> float:
        rows = list(_records(sample, separator))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        share = max(widths.values(), default=0) / max(1, len(rows))
        # Commas also occur within names and numbers, so regular ones prove less.
        return share * (0.7 if separator == "," else 1)

    def splits_header(separator: str) -> bool:
        return bool(sample) and separator in sample[0]

    best = max(_SEPARATORS, key=lambda s: agreement(s) + 0.35 * splits_header(s) * agreement(s))
    if agreement(best) < 0.3 and agreement(" ") > 0.9:
        return " "
    # A lone header over "43.6, 1.44" is one column; over another header, it is a title.
    is_lone = bool(sample) and re.fullmatch(r"[^\d\s,;|]{1,30}", sample[0])
    in_pairs = all(is_readable(line.strip('"'), split_pair) for line in sample[1:3])
    return "\t" if is_lone and in_pairs else best


def _records(lines: list[str], separator: str) -> Iterator[list[str]]:
    """Rows of cells. A misplaced quotation mark spoils its own line, and swallows no others."""
    if separator in '"\n':
        raise InputError(f"{separator} cannot separate cells.")
    start = 0
    while start < len(lines):
        line = lines[start]
        if '"' not in line:
            yield line.split() if separator == " " else line.split(separator)
            start += 1
            continue
        following = (
            lines[n] + "\n" for n in range(start, min(len(lines), start + _LONGEST_RECORD))
        )
        reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
            start += reader.line_num
        except csv.Error:
            cells = _leniently(line, separator)
            start += 1
        # A spreadsheet that expected another separator saves a whole row as one quoted cell.
        is_wrapped = len(cells) == 1 and separator != " " and "\n" not in cells[0]
        yield _leniently(cells[0], separator) if is_wrapped else cells


def _leniently(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
