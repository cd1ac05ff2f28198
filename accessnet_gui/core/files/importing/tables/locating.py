"""Finding the table in a sheet: its header, and its rows without titles, units and totals."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice, pairwise

from accessnet_gui.core.files.importing.positions.coordinate_text import parse_angle, split_pair
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import Numbers, is_readable, tidy
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, fit, names, words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.parsing.amounts.terms import Terms, terms_in
from accessnet_gui.core.parsing.amounts.text import split_amount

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


def find_table(
    sheet: SourceSheet, header_row: int | None, score: HeaderScore, report: Report
) -> SourceTable:
    """Rows that are longer than the header are reported as bad."""
    if sheet.record_numbers is not None:
        headers = _distinct(list(map(tidy, sheet.rows[0])))
        return SourceTable(
            sheet, headers, _columns(sheet.rows[1:], len(headers)), sheet.record_numbers
        )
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
    footnotes = _take_footers(body, report)
    rows = [row for _, row in body]
    headers, groups = _header_cells(sheet.rows[:header_row])
    headers = headers or [""] * max(map(len, rows), default=0)
    for position, row in enumerate(rows):
        if len(row) > len(headers) and "".join(row[len(headers) :]).strip():
            report.faults[position] = (
                f"It has {len(row)} cells, but the header has {len(headers)}. "
                "Is there a separator inside a value that is not in quotation marks?"
            )
    above = [_line(row) for n, row in filled[:_ROWS_SEARCHED] if n < header_row]
    asides = [*(above[:-1] if groups else above), *footnotes]
    columns, numbers = _columns(rows, len(headers)), [n for n, _ in body]
    return SourceTable(
        sheet,
        _distinct(headers),
        columns,
        numbers,
        header_row,
        units,
        " ".join(above),
        groups,
        asides,
    )


def _line(row: list[str]) -> str:
    """A merged cell's text comes in each of its columns, and counts once."""
    return " ".join(dict.fromkeys(filter(None, map(tidy, row))))


def _unmerged(row: list[str]) -> list[str]:
    """A title or a note that is merged across the table, as the one cell that it is."""
    cells = list(map(tidy, row))
    is_merged = len(cells) > 1 and cells[0] == cells[1] == _line(cells) and not _is_value(cells[0])
    return cells[:1] if is_merged else cells


def _header_row(rows: list[tuple[int, list[str]]], score: HeaderScore, report: Report) -> int:
    tidied = [(number, _unmerged(row)) for number, row in rows]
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
    if _continues(cells, dict(tidied).get(number + 1, [])):
        report.note(f"The header is rows {number} and {number + 1}.", "--header-row")
        return number + 1
    if number != rows[0][0]:
        report.note(f"The header is row {number}, below a title.", "--header-row")
    return number


def _continues(header: list[str], below: list[str]) -> bool:
    """Whether the next row divides some headers in parts, while the others reach down into it."""
    if any(_is_value(cell) or is_readable(cell, split_amount) for cell in below if cell):
        return False
    pairs = list(zip(header, below, strict=False))
    reaches_down = any(over and under in ("", over) for over, under in pairs)
    is_divided = any(
        left[0] and right[0] in ("", left[0]) and left[1] and right[1] not in ("", left[1])
        for left, right in pairwise(pairs)
    )
    return reaches_down and is_divided


def _is_value(cell: str) -> bool:
    if re.fullmatch(r"(19|20)\d\d|\d", cell):  # Years and small numbers can head columns.
        return False
    return is_readable(cell, parse_angle) or is_readable(cell, split_pair)


def _header_cells(rows: list[list[str]]) -> tuple[list[str], list[str]]:
    """The last row, and what stands over each of its cells if the row above groups them.

    Where the last is blank, a cell merged down from above names the column.
    """
    cells = list(map(tidy, rows[-1])) if rows else []
    above = _unmerged(rows[-2])[: len(cells)] if len(rows) > 1 else []
    above += [""] * (len(cells) - len(above))
    if sum(map(bool, above)) > 1:
        cells = [cell or over for cell, over in zip(cells, above, strict=True)]
    # A title starts at the left, and a line such as "Currency: USD" is about every column.
    if not any(above[2:]) or any(cell.endswith(":") for cell in above):
        return cells, []
    groups = above[:1]
    for cell in above[1:]:  # In a CSV file, a merged cell is empty after its first column.
        groups.append(cell or groups[-1])
    repeats = Counter(cells)
    return [
        f"{group} {cell}".strip() if repeats[cell] > 1 and group != cell else cell
        for group, cell in zip(groups, cells, strict=True)
    ], groups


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
    units = sum(bool(_UNIT.fullmatch(cell)) or _is_only_terms(cell) for cell in telling)
    if not cells or units < 0.7 * len(telling) or any(map(_is_value, cells)):
        return []
    report.note(f"Row {body.pop(0)[0]} gives units, and was left out.")
    return cells


def _is_only_terms(cell: str) -> bool:
    terms, rest = terms_in(cell)
    return terms != Terms() and not rest


def _take_footers(body: list[tuple[int, list[str]]], report: Report) -> list[str]:
    """Remove the totals and the footnotes, and give the latter."""
    footnotes = []
    for _ in range(min(len(body) - 1, _ROWS_SEARCHED)):
        number, row = body[-1]
        first, *others = list(filter(None, _unmerged(row))) or [""]
        is_merged = row.count(row[0]) > 2 and bool(row[0])
        if not others and (is_merged or _FOOTNOTE.match(first) or _speaks_of_money(first)):
            report.note(f"Row {number} is a footnote, and was left out.")
            footnotes.append(first)
        elif _is_total(body):
            report.note(f"Row {number} gives totals, and was left out.")
        else:
            break
        body.pop()
    return footnotes


def _speaks_of_money(text: str) -> bool:
    return len(text.split()) > 2 and read_heading(text).names_price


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
        return Numbers(".").read(split_amount(tidy(cell))[0])
    return 0.0


def _columns(rows: list[list[str]], width: int) -> list[list[str]]:
    return [[tidy(row[n]) if n < len(row) else "" for row in rows] for n in range(width)]
