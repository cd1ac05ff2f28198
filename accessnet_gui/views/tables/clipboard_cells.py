"""Blocks of cells as spreadsheets put them on the clipboard, and where a pasted one lands."""

import csv
import io
import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.ranges import PRICE
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.parsing.amounts.terms import terms_in
from accessnet_gui.core.parsing.amounts.text import restated
from accessnet_gui.core.parsing.number_text import evident_decimal_mark
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.sheet import Entries
from accessnet_gui.views.tables.value_kinds import Number

_FORMULA = re.compile(r"'*[=+\-@]")
_DIGITS = re.compile(r"\d[\d.,]*\d")


def copied_text(fields: Sequence[Field], rows: Sequence[object], *, headers: bool = False) -> str:
    """Tab-separated cells. An apostrophe keeps a name such as =1+1 from becoming a formula."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    if headers:
        writer.writerow(_as_text(field.title) for field in fields)
    columns = [field.column(rows, partial(_cells, field)) for field in fields]
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue()


def read_block(text: str) -> list[list[str]]:
    """The lines of cells in a text. An empty line is one empty cell."""
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # A stray quotation mark is part of its cell.
        lines = [line.split("\t") for line in text.splitlines()]
    return [[_unguarded(cell) for cell in line] or [""] for line in lines]


def _cells(field: Field, values: list[object]) -> list[str]:
    texts = map(field.kind.text, values)
    return list(texts if field.numeric else map(_as_text, texts))


def _as_text(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


class Paste(NamedTuple):
    entries: Entries
    decimal_mark: str | None
    """What its numbers prove, to settle those such as 1,444."""
    positions: list[int]
    """Of the rows that it fills."""


def place_block(
    block: list[list[str]],
    fields: Sequence[Field],
    columns: Sequence[int],
    selected: Sequence[int],
    following: Sequence[int],
    row_count: int,
) -> Paste:
    """Lay a block over the table, from its first selected column.

    One line of cells is repeated down the `selected` rows, and one cell across the selected
    `columns` too. A taller block fills the `selected` rows if there are as many; otherwise it
    runs down the `following` rows and on into new ones. Headers say where their columns go.
    """
    targets = _named_fields(block[0], fields) if len(block) > 1 else None
    if targets:
        block = [list(map(_with_terms, line, block[0], targets)) for line in block[1:]]
    elif len(block) == len(block[0]) == 1:
        targets = [fields[column] for column in columns]
        block = [block[0] * len(columns)]
    else:
        targets = [*fields[columns[0] :]]
        if any(cell.strip() for line in block for cell in line[len(targets) :]):
            width = counted(max(map(len, block)), "column")
            raise InputError(f"The clipboard holds {width}, but only {len(targets)} fit from here.")
    if len(block) == 1 and selected:
        block = block * len(selected)
    positions = list(selected if len(block) == len(selected) else following[: len(block)])
    # Blank lines past the end, as when whole columns were copied, are not rows.
    added = [line for line in block[len(positions) :] if any(map(str.strip, line))]
    block = block[: len(positions)] + added
    positions += range(row_count, row_count + len(added))

    entries: dict[Field, dict[int, str]] = {}
    for position, line in zip(positions, block, strict=True):
        for field, cell in zip(targets, line, strict=False):
            if field and not field.derived:
                entries.setdefault(field, {})[position] = cell
    _check_prices(entries)
    numbers = {cell for field, cells in entries.items() if field.numeric for cell in cells.values()}
    marks = {evident_decimal_mark(digits) for cell in numbers for digits in _DIGITS.findall(cell)}
    marks.discard(None)
    return Paste(entries, marks.pop() if len(marks) == 1 else None, positions)


def _named_fields(line: list[str], fields: Sequence[Field]) -> list[Field | None] | None:
    """The fields that a line names, if it is a line of headers."""
    known = {header.casefold(): field for field in fields for header in field.former_headers}
    for attribute in ("key", "label", "title"):  # Where two clash, the fuller name wins.
        known |= {getattr(field, attribute).casefold(): field for field in reversed(fields)}
    cells = [cell.strip() for cell in line]
    if not any(cells) or any(cell[:1].isdigit() for cell in cells):
        return None
    named = [known.get(c.casefold()) or _price_named(c, fields) if c else None for c in cells]
    if not all(field for field, cell in zip(named, cells, strict=True) if cell):
        return None
    for column, field in enumerate(named):
        if field and _is_price(field) and (first := named.index(field)) != column:
            raise InputError(
                f'"{cells[first]}" and "{cells[column]}" would both fill {field.title}. Paste one '
                "of them, or use File ▸ Import, which can add them."
            )
    return named


def _is_price(field: Field) -> bool:
    return isinstance(field.kind, Number) and field.kind.allowed is PRICE


def _price_named(header: str, fields: Sequence[Field]) -> Field | None:
    """The one field for a header such as "Monthly rent (k€)"."""
    heading = read_heading(header)
    is_in_doubt = heading.terms.unclear or heading.is_total or heading.is_no_charge or heading.rest
    if is_in_doubt or heading.period is None or heading.is_faint:
        return None
    alike = [
        field
        for field in filter(_is_price, fields)
        if not field.derived
        and (terms_in(field.unit)[0].period is None) == (heading.period == "one-off")
        and ("/km" in field.unit) == heading.per_unit
    ]
    return alike[0] if len(alike) == 1 and not (heading.per_unit and "km" not in header) else None


def _with_terms(cell: str, header: str, field: Field | None) -> str:
    """A price with the terms of its header, where those are not the field's own."""
    if field is None or not _is_price(field) or header.strip().casefold() == field.title.casefold():
        return cell
    terms = read_heading(header).terms
    is_own = terms.period in ("one-off", terms_in(field.unit)[0].period)
    return restated(cell, terms._replace(period=None) if is_own else terms)


def _check_prices(entries: Entries) -> None:
    """A gap in a pasted column of prices is a missing price. Only a tariff's stands for 0."""
    if any("/km" in field.unit for field in entries):
        return
    availability = next((cells for f, cells in entries.items() if f.key == "available"), {})
    for field, cells in entries.items():
        gaps = [
            line
            for line, (position, cell) in enumerate(cells.items(), start=1)
            if not cell.strip() and availability.get(position, "").strip().lower() != "no"
        ]
        if gaps and _is_price(field) and any(map(str.strip, cells.values())):
            raise InputError(
                f"Pasted row {gaps[0]:,} has no {field.title}. Write 0 if there is nothing to pay."
            )
