"""Tables on the report's pages. Text wraps, numbers never do, and each page repeats the header."""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from accessnet_gui.core.files.exporting.cancellation import Stop, until_stopped
from accessnet_gui.core.files.exporting.table import Cell, CellFormat, Cells, ExportTable, Fact
from accessnet_gui.core.presentation.phrases import money, percent
from accessnet_gui.views.exporting.pages import Pages
from accessnet_gui.views.exporting.print_style import (
    ACCENT,
    FAINT,
    INK,
    RULE,
    TINT,
    TextStyle,
    fill,
    rule,
)

_CELL, _HEADER, _TOTAL = TextStyle(10), TextStyle(10, ACCENT, bold=True), TextStyle(10, bold=True)
_SIDE, _ABOVE = 7, 3
_NARROWEST_TEXT = 50
_WORDING: dict[CellFormat, Callable[[float], str]] = {
    CellFormat.COUNT: "{:,}".format,
    CellFormat.MONEY: money,
    CellFormat.PRICE: "{:,.12g}".format,
    CellFormat.KM: "{:,.2f}".format,
    CellFormat.SHARE: percent,
}


def add_table(
    pages: Pages, table: ExportTable, stop: Stop = None, parts: Sequence[tuple[str, int]] = ()
) -> None:
    """`parts` cut it into runs of so many rows, each under a subheading, with the same columns."""
    kinds = [column.kind for column in table.columns]

    def worded(cells: Cells) -> list[str]:
        return [_worded(cell, kind) for cell, kind in zip(cells, kinds, strict=True)]

    titles = [column.title for column in table.columns]
    rows = [(worded(cells), _CELL) for cells in table.rows]
    if table.total:
        rows.append((worded(["" if cell is None else cell for cell in table.total]), _TOTAL))
    widths = _widths(titles, rows, kinds, pages.width)
    header, remaining = _Row(titles, _HEADER, widths, kinds), iter(until_stopped(rows, stop))
    for subheading, count in parts or [("", len(rows))]:
        if subheading:
            pages.add_subheading(subheading)
        for number, (texts, style) in enumerate(islice(remaining, count)):
            row = _Row(texts, style, widths, kinds)
            if pages.keep_together(row.height + header.height * (not number)) or not number:
                header.draw(pages)
            row.draw(pages)
        pages.skip(14)


def add_facts(pages: Pages, facts: Sequence[Fact]) -> None:
    for fact in facts:
        area = pages.take(_CELL.leading + 2)
        value = _CELL.elided(f"{_worded(fact.value, fact.kind)} {fact.unit}", pages.width - 190)
        _CELL._replace(colour=FAINT).draw(pages.painter, area.left(), area.top(), fact.label)
        _CELL.draw(pages.painter, area.left() + 190, area.top(), value)
    pages.skip(12)


class _Row:
    def __init__(
        self, texts: list[str], style: TextStyle, widths: list[float], kinds: list[CellFormat]
    ):
        self._style, self._widths, self._kinds = style, widths, kinds
        self._lines = [
            style.wrapped(text, width - 2 * _SIDE)
            for text, width in zip(texts, widths, strict=True)
        ]
        self.height = max(map(len, self._lines)) * style.leading + 2 * _ABOVE

    def draw(self, pages: Pages) -> None:
        painter, area, style = pages.painter, pages.take(self.height), self._style
        if style is _HEADER:
            fill(painter, area, TINT)
        if style is _TOTAL:
            rule(painter, area.left(), area.right(), area.top(), INK)
        else:
            rule(painter, area.left(), area.right(), area.bottom(), RULE)
        left = area.left()
        for lines, width, kind in zip(self._lines, self._widths, self._kinds, strict=True):
            x, anchor = (left + _SIDE, 0) if kind.is_text else (left + width - _SIDE, 1)
            for number, line in enumerate(lines):
                style.draw(painter, x, area.top() + _ABOVE + number * style.leading, line, anchor)
            left += width


def _worded(cell: Cell, kind: CellFormat) -> str:
    if cell is None or isinstance(cell, str):
        # A count stays on the line of the model that it counts.
        return "–" if cell is None else cell.replace(" × ", "\xa0×\xa0")
    return _WORDING.get(kind, _plain_number)(cell)


def _plain_number(number: float) -> str:
    return f"{round(number, 4):,.12g}"


def _widths(
    titles: list[str],
    rows: list[tuple[list[str], TextStyle]],
    kinds: list[CellFormat],
    whole: float,
) -> list[float]:
    """Each column gets what it needs. The rest unwraps the cells first, and then the titles."""
    columns = []
    for at, (title, kind) in enumerate(zip(titles, kinds, strict=True)):
        longest = sorted(rows, key=lambda row: len(row[0][at]))[-20:]
        content = max((style.width(texts[at]) for texts, style in longest), default=0)
        word = min(max(map(_HEADER.width, title.split())), 2 * _NARROWEST_TEXT)
        need = max(word, min(content, _NARROWEST_TEXT) if kind.is_text else content)
        unwrapped = max(need, min(content, whole / 2))
        columns.append((need, unwrapped, max(unwrapped, _HEADER.width(title))))
    stages = np.array(columns) + 2 * _SIDE + 2
    widths = [float(np.interp(whole, stages.sum(axis=0), column)) for column in stages]
    return [width * whole / sum(widths) for width in widths]
