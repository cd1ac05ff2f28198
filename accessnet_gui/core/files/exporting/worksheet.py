"""Laying tables out on one sheet of a workbook, from the top down."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from accessnet_gui.core.files.exporting.cancellation import Stop, until_stopped
from accessnet_gui.core.files.exporting.inert_text import printable
from accessnet_gui.core.files.exporting.table import Cell, CellFormat, Cells, ExportTable, Fact
from accessnet_gui.core.model.errors import InputError

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_NUMBER_FORMATS = {
    CellFormat.TEXT: "@",  # So that editing a name such as =1+1 does not turn it into a formula.
    CellFormat.IMPORTED: "@",
    CellFormat.COUNT: "#,##0",
    CellFormat.NUMBER: "General",
    CellFormat.MONEY: "#,##0.00",
    CellFormat.PRICE: "#,##0.00##",
    CellFormat.KM: "#,##0.00",
    CellFormat.SHARE: "0.00%",
    CellFormat.COORDINATE: "0.000000",
}
_HEADER = {"bold": True, "font_color": "white", "bg_color": "#1F3A52", "text_wrap": True}
_TEXT_SIDE: dict[str, Any] = {"align": "left", "indent": 1}
_NUMBER_SIDE: dict[str, Any] = {"align": "right"}
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,9})(?:\.([0-9]{1,17}))?")
_ROWS_MEASURED = 500
_NARROWEST, _WIDEST = 11, 50


class Worksheet:
    def __init__(self, book: Any, name: str, stop: Stop) -> None:
        self.sheet = book.add_worksheet(name)
        self.row = 0
        """The next one to be written."""
        self._style: Callable[[dict[str, Any]], Any] = book.add_format
        self._stop = stop
        self._widths: dict[int, int] = {}
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{MOST_ROWS}"})

    def add_heading(self, text: str, size: int = 12) -> None:
        self.sheet.hide_gridlines(2)
        self.sheet.set_row(self.row, size * 1.6)
        self._add_row([text], [self._style({"bold": True, "font_size": size})])

    def add_facts(self, facts: Sequence[Fact]) -> None:
        text = self._style({"num_format": _NUMBER_FORMATS[CellFormat.TEXT]})
        unit = self._style({"font_color": "#666666", "indent": 1})
        for fact in facts:
            value = self._style({"num_format": _NUMBER_FORMATS[fact.kind]})
            self._widen([fact.label] if fact.kind.is_text else [fact.label, fact.value])
            self._add_row([fact.label, fact.value, fact.unit], [text, value, unit])
        self.row += 1

    def add_table(self, table: ExportTable, *, filtered: bool = False) -> None:
        """A `filtered` table has the sheet to itself, and keeps its header in view."""
        if self.row + len(table.rows) + 3 > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
            raise InputError(f"The {table.title} table is too large for a workbook. Export CSV.")
        kinds = [_kind_of(table, at) for at in range(len(table.columns))]
        sides = [_TEXT_SIDE if kind.is_text else _NUMBER_SIDE for kind in kinds]
        formats = [
            s | {"num_format": _NUMBER_FORMATS[k]} for s, k in zip(sides, kinds, strict=True)
        ]
        styles = [self._style(each) for each in formats]
        converted = [at for at, c in enumerate(table.columns) if c.kind is not kinds[at]]
        self._add_header(table, sides, filtered)
        for cells in until_stopped(table.rows, self._stop):
            self._add_row(_with_numbers(cells, converted) if converted else cells, styles)
        if table.total:
            if filtered:
                self.row += 1  # Excel would sort an adjoining total among the rows.
            bold = [self._style(each | {"bold": True}) for each in formats]
            self._add_row(table.total, bold)
        for cells in (*table.rows[:_ROWS_MEASURED], table.total or ()):
            self._widen(cells)
        self.row += 1

    def _add_header(self, table: ExportTable, sides: list[dict[str, Any]], filtered: bool) -> None:
        if filtered:
            self.sheet.autofilter(self.row, 0, self.row + len(table.rows), len(sides) - 1)
            self.sheet.freeze_panes(self.row + 1, 1)
            self.sheet.repeat_rows(self.row)
        titles = [column.title for column in table.columns]
        # A title may take two lines, and leaves room for its filter's button.
        self._widen([title[: max(len(title) // 2 + 4, 12)] + "  " for title in titles])
        self.sheet.set_row(self.row, 32)
        self._add_row(titles, [self._style(_HEADER | side | {"valign": "top"}) for side in sides])

    def _add_row(self, cells: Cells, styles: Sequence[Any]) -> None:
        sheet, row = self.sheet, self.row
        for column, (cell, style) in enumerate(zip(cells, styles, strict=True)):
            if cell is None or cell == "":
                continue
            if not isinstance(cell, str):
                sheet.write_number(row, column, cell, style)
            elif (text := printable(cell)).startswith("<r>"):
                # XlsxWriter would copy this into the file as markup. In pieces, it is escaped.
                sheet.write_rich_string(row, column, "<", "r", text[2:32_000], style)
            else:
                sheet.write_string(row, column, text, style)
        self.row += 1

    def _widen(self, cells: Cells) -> None:
        for column, cell in enumerate(cells):
            width = min(max(_width(cell) + 3, _NARROWEST), _WIDEST)
            if width > self._widths.get(column, 0):
                self._widths[column] = width
                self.sheet.set_column(column, column, width)


def _kind_of(table: ExportTable, at: int) -> CellFormat:
    kind = table.columns[at].kind
    if kind is CellFormat.IMPORTED and _are_numbers({str(row[at] or "") for row in table.rows}):
        return CellFormat.NUMBER
    return kind


def _are_numbers(texts: set[str]) -> bool:
    """Words such as NA may stand among numbers; a code such as 081, 12A or 1.10 makes all codes."""
    numbers = [_PLAIN_NUMBER.fullmatch(text) for text in texts if re.search(r"\d", text)]
    fractions = [number[1] or "" for number in numbers if number]
    if not numbers or len(fractions) < len(numbers):
        return False
    is_padded = any(fraction.endswith("0") and fraction != "0" for fraction in fractions)
    return not is_padded or len(set(map(len, filter(None, fractions)))) == 1


def _with_numbers(cells: Cells, places: list[int]) -> Cells:
    row = list(cells)
    for at in places:
        if _PLAIN_NUMBER.fullmatch(text := str(row[at])):
            row[at] = float(text)
    return row


def _width(cell: Cell) -> int:
    return len(cell or "") if isinstance(cell, str | None) else len(f"{cell:,.2f}") + 1
