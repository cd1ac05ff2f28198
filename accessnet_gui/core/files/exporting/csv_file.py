"""One table as CSV: a header, then nothing but rows."""

import csv
from io import StringIO

from accessnet_gui.core.files.exporting.cancellation import Stop, until_stopped
from accessnet_gui.core.files.exporting.inert_text import no_formula, printable
from accessnet_gui.core.files.exporting.table import Cell, ExportTable


def encode_csv(table: ExportTable, stop: Stop = None) -> bytes:
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(_field(column.key) for column in table.columns)
    for record in until_stopped(table.records(), stop):
        writer.writerow(map(_field, record.values()))
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig")


def _field(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return no_formula(printable(cell))
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
