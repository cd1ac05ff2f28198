"""Tables in HTML or in Excel 2003 XML, which many systems export under the name .xls."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.readers.layout import CellLayout, Merge
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError

_ROWS = ("tr", "row")
_CELLS = ("td", "th", "cell")


@dataclass
class MarkupTable:
    rows: list[list[str]] = field(default_factory=list)
    layout: CellLayout = field(default_factory=CellLayout)
    has_header: bool = False
    """Whether the first row has two or more heading cells, and no others."""


def read_markup_tables(text: str) -> list[SourceSheet]:
    if not (tables := tables_in(text)):
        raise InputError("It is a web page with no table. Was the download cut short or refused?")
    return [table.layout.sheet(f"Table {n}", table.rows) for n, table in enumerate(tables, start=1)]


def tables_in(text: str) -> list[MarkupTable]:
    parser = _Tables()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError as error:  # The parser's way to report a broken declaration.
        raise InputError("Its markup is damaged. Save it again as XLSX or CSV.") from error
    return [table for table in parser.tables if any(table.rows)]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables = [MarkupTable()]
        self._in_cell = False
        self._next_column = 0
        self._covered_until: dict[int, int] = {}
        """The last row that a cell from above covers in each column."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, table = tag.rpartition(":")[2], self.tables[-1]
        counts = {name: int(n[:9]) for name, n in attrs if n and n.isdecimal()}
        if tag == "table":
            self.tables.append(MarkupTable())
            self._in_cell, self._covered_until = False, {}
        elif tag in _ROWS:
            if counts.get("ss:hidden"):
                table.layout.hidden_rows.add(len(table.rows))
            table.rows.append([])
            self._in_cell, self._next_column = False, 0
        elif tag in _CELLS and table.rows:
            if len(table.rows) == 1:
                is_second = len(table.rows[0]) == 1
                table.has_header = tag == "th" and (table.has_header or is_second)
            self._start_cell(table, counts)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in (*_CELLS, *_ROWS, "table"):
            self._in_cell = False

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.tables[-1].rows[-1][-1] += data

    def _start_cell(self, table: MarkupTable, counts: dict[str, int]) -> None:
        row, column = len(table.rows) - 1, max(self._next_column, counts.get("ss:index", 0) - 1)
        while self._covered_until.get(column, -1) >= row:
            column += 1
        across = max(counts.get("colspan", 1) - 1, counts.get("ss:mergeacross", 0))
        down = max(counts.get("rowspan", 1) - 1, counts.get("ss:mergedown", 0))
        check_size(row, column + across)
        table.rows[-1] += [""] * (column + 1 - len(table.rows[-1]))
        if across or down:
            table.layout.merges.append(Merge(row, column, row + down, column + across))
            self._covered_until |= dict.fromkeys(range(column, column + across + 1), row + down)
        self._in_cell, self._next_column = True, column + across + 1
