"""Excel and OpenDocument workbooks."""

import io
import re
from dataclasses import replace

from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.readers.archive import Archive
from accessnet_gui.core.files.importing.readers.layout import CellLayout, Merge
from accessnet_gui.core.files.importing.readers.ods_layout import ods_layouts
from accessnet_gui.core.files.importing.readers.xlsx_layout import column_number, xlsx_layouts
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet, cell_text
from accessnet_gui.core.model.errors import InputError

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]{0,200}?\br="([A-Z]{1,7})(\d{1,12})"[^<>/]{0,200}>')
_OPEN_DOCUMENT_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>")
_REPEATS = re.compile(rb"-repeated\s*=\s*[\"'](\d{1,12})")
_VALUES_ONLY = (
    "In this format, hidden rows are read like the others, error cells as empty, and numbers "
    "without the currency or leading zeros of their format. If it has those, save it as XLSX."
)


def is_workbook(archive: Archive) -> bool:
    return not {"[Content_Types].xml", "content.xml"}.isdisjoint(archive.names)


def read_workbook(content: bytes, archive: Archive | None) -> list[SourceSheet]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    if archive:
        _check_extent(archive)
    sheets, cells = [], 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        layouts = (ods_layouts(archive) | xlsx_layouts(archive)) if archive else {}
        for about in workbook.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            check_size(last_row, last_column + 1)
            cells += last_row * (last_column + 1)
            check_size(cells // 1000, 1000)
            rows = [list(map(cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]
            if rows:
                layout = layouts.get(about.name) or CellLayout(notes=(_VALUES_ONLY,))
                layout.merges += [Merge(*a, *b) for a, b in sheet.merged_cell_ranges or ()]
                hidden = about.visible != SheetVisibleEnum.Visible
                sheets.append(replace(layout.sheet(about.name, rows), on_request=hidden))
    except PasswordError as error:
        raise InputError("It has a password. Save a copy without one.") from error
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the library is not an Exception.
        raise InputError(
            f"It is damaged, or not a workbook ({str(error)[:100]}). Save it again as XLSX or CSV."
        ) from error
    if not sheets:
        raise InputError("It is empty.")
    return sheets


def _check_extent(archive: Archive) -> None:
    """The library lays out a full grid, so one far cell in a tiny file could exhaust memory."""
    for name in archive.names:
        content = archive.read(name)  # This also proves the sizes that the archive states.
        if name == "content.xml":
            _check_repeats(content)
        if not name.endswith(".xml") or "worksheets/" not in name.lower():
            continue
        last_row, widest = 0, b"A"
        for cell in _FILLED_CELL.finditer(content):
            letters = cell[1]
            if len(letters) >= len(widest) and (len(letters) > len(widest) or letters > widest):
                widest = letters
            last_row = max(last_row, int(cell[2]))
        check_size(last_row - 1, column_number(widest.decode()))


def _check_repeats(content: bytes) -> None:
    """OpenDocument can repeat a row or a cell any number of times. Only filled ones count."""
    row = column = widest = 0
    for tag, attributes in map(re.Match.groups, _OPEN_DOCUMENT_TAG.finditer(content)):
        repeats = _REPEATS.search(attributes or b"")
        times = int(repeats[1]) if repeats else 1
        if tag == b"table":
            row = widest = 0
        elif tag == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in (attributes or b""):
                widest = max(widest, column)
                check_size(row - 1, widest)
