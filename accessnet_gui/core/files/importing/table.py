"""Finding the table in a sheet: its header, and its rows without titles, units and totals."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from accessnet_gui.core.errors import InputError, suggestion
from accessnet_gui.core.files.importing.cells import Numbers, is_readable, tidy
from accessnet_gui.core.files.importing.coordinate_text import parse_angle, split_pair
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.sheet import Sheet
from accessnet_gui.core.files.importing.vocabulary import EXACT, fit, names, words_of
from accessnet_gui.core.phrases import listed

_ROWS_SEARCHED = 100
_LONGEST_HEADER = 300
_TOTALS = names("total totals grandtotal sum summe gesamt totale totaal totalgénéral suma razem")
_FOOTNOTE = re.compile(r"[#*©]|(source|note|quelle|fuente|fonte|bron|źródło)s?\b|\(\d+ rows", re.I)
_UNIT = re.compile(
    r"#[a-z].*|[(\[].*[)\]]|[-°%€$£]|°? ?[NE]|deg\w*( \w+)?|decimal.*|dd|grad\w*|wgs ?84|k?m|"
    r"[kmg]b(ps|it/s)|eur|usd|units?|text|string|number|float|double|:?-{3,}:?",
    re.IGNORECASE,
)

HeaderScore = Callable[[Sequence[str]], float]
"""How surely a row is the header; 0 if nothing says so."""


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    headers: list[str]
    """Distinct, and never empty."""
    columns: list[list[str]]
    row_numbers: Sequence[int]
    """As the user's own program numbers them."""
    header_row: int = 0
    """Counted from 1; 0 if there is none, or the format names its fields."""
    units: Sequence[str] = ()
    title: str = ""
    """The text above the header."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def texts(self, column: int) -> list[str]:
        """A column as plain text, fit to keep in a project."""
        return list(map(str, self.columns[column]))

    def caption(self, column: int) -> str:
        """A header with its unit, if a row of units gave one."""
        return " ".join((self.headers[column], *self.units[column : column + 1]))

    def place(self, row: int) -> str:
        noun = "row" if self.sheet.record_numbers is None else "feature"
        return f"{noun} {self.row_numbers[row]}"

    def places(self, rows: Sequence[int], most: int = 8) -> str:
        """Such as "rows 3, 8 and 12"."""
        noun = self.place(rows[0]).split()[0] + "s" * (len(rows) > 1)
        return f"{noun} {listed([str(self.row_numbers[row]) for row in rows], most)}"

    def column_named(self, name: str) -> int:
        """By its header, in any letter case, or by its number or letter."""
        if name in self.headers:
            return self.headers.index(name)
        for column, header in enumerate(self.headers):
            if header.casefold() == tidy(name).casefold():
                return column
        letter = ord(name) - ord("A") + 1 if re.fullmatch("[A-Z]", name) else 0
        number = int(name) if re.fullmatch("[0-9]{1,5}", name) else letter
        if 1 <= number <= len(self.headers):
            return number - 1
        raise InputError(
            f'There is no column "{name}".{suggestion(name, self.headers)} '
            f"The columns are {listed(self.headers, 30)}."
        )


def find_table(sheet: Sheet, header_row: int | None, score: HeaderScore, report: Report) -> Table:
    """Rows that are longer than the header are reported as bad."""
    if sheet.record_numbers is not None:
        headers = _distinct(list(map(tidy, sheet.rows[0])))
        return Table(sheet, headers, _columns(sheet.rows[1:], len(headers)), sheet.record_numbers)
    filled = [(n, row) for n, row in enumerate(sheet.rows, start=1) if "".join(row).strip()]
    if not filled:
        raise InputError("It is empty.")
    if header_row is None:
        header_row = _header_row(filled[:_ROWS_SEARCHED], score, report)
    if not 0 <= header_row <= filled[-1][0]:
        raise InputError(f"The header cannot be row {header_row}: the last is {filled[-1][0]}.")
    header = sheet.rows[header_row - 1] if header_row else []
    body = [(n, row) for n, row in filled if n > header_row and row != header]
    units = _take_units(body, report) if header else []
    _drop_footers(body, report)
    rows = [row for _, row in body]
    headers = _header_cells(sheet.rows[:header_row]) or [""] * max(map(len, rows), default=0)
    for position, row in enumerate(rows):
        if len(row) > len(headers) and "".join(row[len(headers) :]).strip():
            report.faults[position] = (
                f"It has {len(row)} cells, but the header has {len(headers)}. "
                "Is there a separator inside a value that is not in quotation marks?"
            )
    title = " ".join(cell for n, row in filled[:_ROWS_SEARCHED] if n < header_row for cell in row)
    columns, numbers = _columns(rows, len(headers)), [n for n, _ in body]
    return Table(sheet, _distinct(headers), columns, numbers, header_row, units, title)


def _header_row(rows: list[tuple[int, list[str]]], score: HeaderScore, report: Report) -> int:
    tidied = [(number, list(map(tidy, row))) for number, row in rows]
    number, cells = max(tidied, key=lambda entry: score(entry[1]))
    if not score(cells):
        widths = [sum(map(bool, cells)) for _, cells in tidied]
        usual = sorted(widths)[len(widths) // 2]
        number, cells = next(
            row for row, w in zip(tidied, widths, strict=True) if w > 0.6 * usual - 0.1
        )
        named = any(fit(cell, field) == EXACT for cell in cells for field in ("position", "name"))
        if any(map(_is_value, cells)) and not named:
            report.note("There seems to be no header, so the columns are numbered.", "--header-row")
            return 0
    if number != rows[0][0]:
        report.note(f"The header is row {number}; what is above it was left out.", "--header-row")
    return number


def _is_value(cell: str) -> bool:
    if re.fullmatch(r"(19|20)\d\d|\d", cell):  # Years and small numbers can head columns.
        return False
    return is_readable(cell, parse_angle) or is_readable(cell, split_pair)


def _header_cells(rows: list[list[str]]) -> list[str]:
    """The last row. Where it is blank, a cell merged down from the row above names the column."""
    cells = list(map(tidy, rows[-1])) if rows else []
    above = list(map(tidy, rows[-2])) if len(rows) > 1 else []
    if sum(map(bool, above)) > 1:
        cells = [cell or "".join(above[n : n + 1]) for n, cell in enumerate(cells)]
    return cells


def _distinct(headers: list[str]) -> list[str]:
    distinct: dict[str, None] = {}
    for number, header in enumerate(headers, start=1):
        name = header[:_LONGEST_HEADER] or f"Column {number}"
        while name in distinct:
            name += f" ({number})"
        distinct[name] = None
    return list(distinct)


def _take_units(body: list[tuple[int, list[str]]], report: Report) -> list[str]:
    cells = list(map(tidy, body[0][1])) if len(body) > 1 else []
    telling = [cell for cell in cells if cell not in ("", "-")]
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in telling)
    if not cells or units < 0.7 * len(telling) or any(map(_is_value, cells)):
        return []
    report.note(f"Row {body.pop(0)[0]} gives units, and was left out.")
    return cells


def _drop_footers(body: list[tuple[int, list[str]]], report: Report) -> None:
    for _ in range(min(len(body) - 1, _ROWS_SEARCHED)):
        number, row = body[-1]
        first, *others = list(filter(None, map(tidy, row))) or [""]
        if not others and _FOOTNOTE.match(first):
            report.note(f"Row {number} is a footnote, and was left out.")
        elif _is_total(body):
            report.note(f"Row {number} gives totals, and was left out.")
        else:
            return
        body.pop()


def _is_total(body: list[tuple[int, list[str]]]) -> bool:
    """A place may be called Total, so a row with numbers must also add up."""
    cells = list(map(tidy, body[-1][1]))
    if not any("".join(words_of(cell)) in _TOTALS for cell in cells):
        return False
    totals = {n: total for n, cell in enumerate(cells) if (total := _amount(cell))}
    return len(totals) < 2 or any(
        math.isclose(
            total,
            sum(_amount(row[n]) for _, row in islice(body, len(body) - 1) if n < len(row)),
            rel_tol=1e-4,
        )
        for n, total in totals.items()
        if len(body) > 2
    )


def _amount(cell: str) -> float:
    with suppress(InputError):
        return Numbers(".").read(cell)
    return 0.0


def _columns(rows: list[list[str]], width: int) -> list[list[str]]:
    return [[tidy(row[n]) if n < len(row) else "" for row in rows] for n in range(width)]
