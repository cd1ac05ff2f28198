"""Tables in HTML or in Excel 2003 XML, which many systems export under the name .xls."""

from html.parser import HTMLParser

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.sheet import Sheet

_ROWS = ("tr", "row")
_CELLS = ("td", "th", "cell")


def read_markup_tables(text: str) -> list[Sheet]:
    parser = _Tables()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError as error:  # The parser's way to report a broken declaration.
        raise InputError("Its markup is damaged. Save it again as XLSX or CSV.") from error
    tables = [rows for rows in parser.tables if any(rows)]
    if not tables:
        raise InputError("It is a web page with no table. Was the download cut short or refused?")
    return [Sheet(f"Table {number}", rows) for number, rows in enumerate(tables, start=1)]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = [[]]
        self._in_cell = False
        self._next_column = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, rows = tag.rpartition(":")[2], self.tables[-1]
        if tag == "table":
            self.tables.append([])
            self._in_cell = False
        elif tag in _ROWS:
            rows.append([])
            self._in_cell, self._next_column = False, 0
        elif tag in _CELLS and rows:
            counts = {name: int(n[:9]) for name, n in attrs if n and n.isdecimal()}
            column = max(self._next_column, counts.get("ss:index", 0) - 1)
            check_size(len(rows), column)
            rows[-1] += [""] * (column + 1 - len(rows[-1]))
            span = max(counts.get("colspan", 1), counts.get("ss:mergeacross", 0) + 1)
            self._in_cell, self._next_column = True, column + span
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in (*_CELLS, *_ROWS, "table"):
            self._in_cell = False

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.tables[-1][-1][-1] += data
