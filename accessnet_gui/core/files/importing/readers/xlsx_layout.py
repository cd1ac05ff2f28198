"""The hidden rows, error cells and number formats of an XLSX workbook, which calamine omits."""

import io
import posixpath
import re
from xml.etree.ElementTree import Element

from accessnet_gui.core.files.importing.readers.archive import Archive
from accessnet_gui.core.files.importing.readers.encoding import decode
from accessnet_gui.core.files.importing.readers.layout import CellLayout, Format
from accessnet_gui.core.files.importing.readers.number_formats import excel_format
from accessnet_gui.core.files.importing.readers.xml_tree import parse_xml

# The built-in formats for money. Excel spells them out unless they are in dollars.
_BUILT_IN = dict.fromkeys(("5", "6", "7", "8", "42", "44"), "$0")
_HIDDEN_OR_ERROR = re.compile(rb"""hidden=["'][1t]|t=["']e["']""")


def xlsx_layouts(archive: Archive) -> dict[str, CellLayout]:
    """By the sheet's name; empty if the workbook is in another format."""
    paths = {
        link.get("id"): posixpath.join("/xl", link.get("target", ""))[1:]
        for link in _part(archive, "xl/_rels/workbook.xml.rels")
    }
    formats = _formats(_part(archive, "xl/styles.xml"))
    return {
        sheet.get("name", ""): _layout(archive.read(path), formats)
        for sheet in _part(archive, "xl/workbook.xml").iter("sheet")
        if (path := paths.get(sheet.get("id"), "")) in archive.names
    }


def column_number(letters: str) -> int:
    """A is 1."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _part(archive: Archive, name: str) -> Element:
    if name not in archive.names:
        return Element("")
    return parse_xml(decode(archive.read(name))[0])


def _formats(styles: Element) -> dict[str, Format]:
    """Those that matter, by the number of the style."""
    own = styles.iterfind("numfmts/numfmt")
    codes = _BUILT_IN | {each.get("numfmtid", ""): each.get("formatcode", "") for each in own}
    return {
        str(number): shown
        for number, style in enumerate(styles.iterfind("cellxfs/xf"))
        if (shown := excel_format(codes.get(style.get("numfmtid", ""), "")))
    }


def _layout(content: bytes, formats: dict[str, Format]) -> CellLayout:
    from defusedxml.ElementTree import iterparse

    layout = CellLayout()
    if not (formats or _HIDDEN_OR_ERROR.search(content)):
        return layout
    row = -1
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        if element.get("hidden") in ("1", "true"):
            layout.hidden_rows.add(row)
        for cell in element:
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_number(letters) - 1 if letters else column + 1
            if (kind := cell.get("t", "n")) == "e":
                layout.texts[row, column] = cell.findtext("{*}v") or "#N/A"
            elif kind == "n" and len(cell) and (shown := formats.get(cell.get("s", "0"))):
                layout.formats[row, column] = shown
        element.clear()
    return layout
