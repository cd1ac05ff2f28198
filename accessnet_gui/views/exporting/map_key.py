"""The legend, scale bar and credit under an exported map."""

import numpy as np
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.legend_entries import LegendEntry, legend_entries
from accessnet_gui.core.basemap.symbology import NEUTRAL, Symbology
from accessnet_gui.core.basemap.terminal_shapes import DOT
from accessnet_gui.views.exporting.map_ground import is_close_up
from accessnet_gui.views.exporting.map_marks import LARGEST_SCALE, PALETTE, Marks
from accessnet_gui.views.exporting.print_style import FAINT, INK, TextStyle, pen
from accessnet_gui.views.exporting.strokes import draw_segments, path_of
from accessnet_gui.views.map.painting.margins import credit_for, scale_bar

KEY_HEIGHT = 46
"""With one row of legend."""
_TEXT, _SMALL = TextStyle(10), TextStyle(9, FAINT)
_SYMBOL = "#6B7783"
_WIDTH_A_RATE, _WIDEST_TEXT, _ROW, _MOST_ROWS = 76, 220, 17, 6
_PLAIN_ENTRIES = 3
"""Open sites, closed sites and links."""
_SYMBOL_WIDTHS = {
    "open site": 14,
    "closed site": 10,
    "link": 16,
    "hub": 13,
    "uplink": 16,
    "shape": 14,
    "none": -4,
}


class MapKey:
    def __init__(self, symbology: Symbology, width: float) -> None:
        self._symbology, self._width = symbology, width

    @property
    def extra_height(self) -> int:
        """What further rows of legend need, even beside the largest symbols."""
        return _ROW * self._placed(Marks(LARGEST_SCALE))[-1][2]

    def draw(self, painter: QPainter, camera: Camera, marks: Marks) -> None:
        projection, top = self._symbology.scene.projection, camera.height + 7
        marks = Marks(max(marks.scale, 0.8))
        for entry, x, row in self._placed(marks):
            width, y = _symbol_width(entry, marks), top + row * _ROW
            _draw_symbol(painter, entry, x + width / 2, y + _TEXT.leading / 2, marks)
            _TEXT.draw(painter, x + width + 4, y, entry.text)
        top += self.extra_height
        _draw_scale_bar(painter, 1, top + 22, *scale_bar(camera, projection))
        if credit := credit_for(self._symbology.scene.project):
            shores = "Shores are approximate. " * (projection.geographic and is_close_up(camera))
            _SMALL.draw(painter, camera.width, top + 23, f"{shores}Base map: {credit}", anchor=1)

    def _placed(self, marks: Marks) -> list[tuple[LegendEntry, float, int]]:
        """Each entry with its left edge and its row. A last row counts those that do not fit."""
        placed = self._flowed(marks)
        shown = [each for each in placed if each[2] < _MOST_ROWS]
        if rest := sum(entry.symbol != "none" for entry, _, _ in placed[len(shown) :]):
            shown.append((LegendEntry("none", f"And {rest:,} more, not listed"), 0, _MOST_ROWS))
        return shown

    def _flowed(self, marks: Marks) -> list[tuple[LegendEntry, float, int]]:
        placed: list[tuple[LegendEntry, float, int]] = []
        x, row = 0.0, 0

        def place(entry: LegendEntry, gap: float) -> None:
            nonlocal x, row
            entry = entry._replace(text=_TEXT.elided(entry.text, _WIDEST_TEXT))
            width = _symbol_width(entry, marks) + _TEXT.width(entry.text)
            if x + width + 4 > self._width:
                x, row = 0, row + 1
            placed.append((entry, x, row))
            x += width + gap

        entries, by_type = legend_entries(self._symbology), self._symbology.by_type
        types = [entry for entry in entries if entry.symbol == "terminal"]
        for entry in entries[: len(entries) - len(types)]:
            place(entry, 16)
        if not types:
            return placed
        cramped = x + (1 + len(types)) * _WIDTH_A_RATE > self._width
        if by_type or (cramped and len(placed) > _PLAIN_ENTRIES):
            x, row = 0, row + 1
        place(LegendEntry("none", "Services:" if by_type else "Terminals:"), 12)
        if not by_type:  # A few rates are enough to read the sizes by, but every colour counts.
            fitting = min(max(int((self._width - x) / _WIDTH_A_RATE), 0), len(types))
            types = [types[round(at)] for at in np.linspace(0, len(types) - 1, fitting)]
        for entry in types:
            place(entry, 12)
        return placed


def _symbol_width(entry: LegendEntry, marks: Marks) -> float:
    return _SYMBOL_WIDTHS.get(entry.symbol) or entry.shape.size(entry.diameter) * marks.scale


def _draw_symbol(painter: QPainter, entry: LegendEntry, x: float, y: float, marks: Marks) -> None:
    point = np.array([[x, y]])
    match entry.symbol:
        case "open site":
            marks.draw_open_site(painter, x, y, INK if PALETTE[entry.colour] == INK else _SYMBOL)
        case "closed site":
            marks.draw_closed_site(painter, x, y)
        case "link":
            stroke, half = Marks(scale=1).link_pen(entry.line, _SYMBOL), np.array([8, 0])
            draw_segments(painter, point - half, point + half, stroke)
        case "hub":
            Marks(scale=0.5).draw_hub(painter, x, y)
        case "uplink":
            half = np.array([6.5, 0])
            draw_segments(painter, point - half, point + half, Marks(scale=1).uplink_pen)
        case "shape":
            for shape in (entry.shape,) if entry.shape.is_body else (DOT, entry.shape):
                Marks(scale=0.85).draw_terminals(painter, point, shape, entry.diameter, _SYMBOL)
        case "terminal":
            colour = _SYMBOL if entry.colour == NEUTRAL else PALETTE[entry.colour]
            marks.draw_terminals(painter, point, entry.shape, entry.diameter, colour)


def _draw_scale_bar(painter: QPainter, left: float, top: float, text: str, length: float) -> None:
    right = left + length
    bar = np.array([(left, top + 4), (left, top + 10), (right, top + 10), (right, top + 4)])
    painter.strokePath(path_of([bar]), pen(INK))
    _TEXT.draw(painter, right + 6, top, text)
