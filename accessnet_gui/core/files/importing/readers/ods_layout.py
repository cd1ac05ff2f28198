"""The merges, hidden rows, error cells and number formats of an OpenDocument workbook."""

import io
import re
from contextlib import suppress
from itertools import product
from xml.etree.ElementTree import Element

from accessnet_gui.core.files.importing.limits import MAX_ROWS, check_size
from accessnet_gui.core.files.importing.readers.archive import Archive
from accessnet_gui.core.files.importing.readers.layout import CellLayout, Merge
from accessnet_gui.core.files.importing.readers.number_formats import unit_format
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.number_text import parse_number

_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_NUMBER = re.compile(r"-?\d([\d.,\s']*\d)?")
_PADDED = re.compile(r"[^\d.,]*0\d[^.,]*")


def ods_layouts(archive: Archive) -> dict[str, CellLayout]:
    """By the sheet's name; empty if the workbook is in another format."""
    from defusedxml.ElementTree import ParseError, iterparse

    if "content.xml" not in archive.names:
        return {}
    layouts, layout, row = {}, CellLayout(), 0
    try:
        for _, element in iterparse(io.BytesIO(archive.read("content.xml"))):
            if element.tag.endswith("}table-row"):
                row = _add_row(layout, element, row)
                element.clear()
            elif element.tag.endswith("}table"):
                layouts[_attributes(element).get("name", "")] = layout
                layout, row = CellLayout(), 0
    except ParseError:  # calamine forgives more, such as prefixes that are never declared.
        return {}
    return layouts


def _add_row(layout: CellLayout, element: Element, first: int) -> int:
    """Returns the number of the next row."""
    about = _attributes(element)
    end = first + int(about.get("number-rows-repeated", 1))
    rows, column = range(first, min(end, MAX_ROWS + 1)), 0
    for cell in element:
        attributes = _attributes(cell)
        columns = range(column, column + int(attributes.get("number-columns-repeated", 1)))
        if text := "".join(part for line in cell.iterfind("{*}p") for part in line.itertext()):
            check_size(rows.stop - 1, columns.stop)
            _add_cells(layout, attributes, text, list(product(rows, columns)))
            if about.get("visibility") in ("collapse", "filter"):
                layout.hidden_rows.update(rows)
        down, across = (int(attributes.get(f"number-{n}-spanned", 1)) for n in ("rows", "columns"))
        if down > 1 or across > 1:
            layout.merges.append(Merge(first, column, first + down - 1, column + across - 1))
        column = columns.stop
    return end


def _add_cells(
    layout: CellLayout, attributes: dict[str, str], text: str, cells: list[tuple[int, int]]
) -> None:
    """`text` is what the cells show, which the file keeps beside their value."""
    value, number = attributes.get("value", ""), _NUMBER.search(text)
    is_padded = _PADDED.fullmatch(text) and re.sub(r"\D", "", text).lstrip("0") == value
    if _ERROR.fullmatch(text) or (value and is_padded):
        layout.texts |= dict.fromkeys(cells, text)
    elif value and number and number[0] != text:
        words = text.replace(number[0], " ").strip()
        shown = unit_format(words, is_scaled=not _shows(number[0], float(value)))
        if shown := shown or unit_format(attributes.get("currency", ""), is_scaled=False):
            layout.formats |= dict.fromkeys(cells, shown)


def _shows(number: str, value: float) -> bool:
    """Whether this is the value, rounded, rather than its thousands."""
    with suppress(InputError):
        return abs(parse_number(number) - value) < 1
    return False


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}
