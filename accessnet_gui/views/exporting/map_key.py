"""The legend, scale bar and credit under an exported map."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.legend_entries import LegendEntry, legend_entries
from accessnet_gui.core.basemap.symbology import Symbology
from accessnet_gui.views.exporting.map_ground import is_close_up
from accessnet_gui.views.exporting.map_marks import Marks
from accessnet_gui.views.exporting.print_style import FAINT, INK, TextStyle, pen
from accessnet_gui.views.exporting.strokes import draw_dots, draw_segments, path_of
from accessnet_gui.views.map.painting.margins import BASE_MAP_CREDIT, scale_bar

KEY_HEIGHT = 46
_TEXT, _SMALL = TextStyle(10), TextStyle(9, FAINT)
_SYMBOL = "#6B7783"
_WIDTH_A_RATE = 76


def draw_key(painter: QPainter, camera: Camera, symbology: Symbology, marks: Marks) -> None:
    projection = symbology.scene.projection
    area = QRectF(0, camera.height + 7, camera.width, KEY_HEIGHT)
    _draw_legend(painter, area, legend_entries(symbology), Marks(max(marks.scale, 0.8)))
    _draw_scale_bar(painter, area.left() + 1, area.top() + 22, *scale_bar(camera, projection))
    if projection.geographic:
        credit = "Shores are approximate. " * is_close_up(camera) + f"Base map: {BASE_MAP_CREDIT}"
        _SMALL.draw(painter, area.right(), area.top() + 23, credit, anchor=1)


def _draw_legend(painter: QPainter, area: QRectF, entries: list[LegendEntry], marks: Marks) -> None:
    x, y = area.left(), area.top() + _TEXT.leading / 2

    def caption(text: str, symbol_width: float) -> float:
        _TEXT.draw(painter, x + symbol_width + 4, area.top(), text)
        return x + symbol_width + _TEXT.width(text) + 16

    for entry in entries:
        match entry.symbol:
            case "open site":
                marks.draw_open_site(painter, x + 7, y, _SYMBOL)
                x = caption(entry.text, 14)
            case "closed site":
                marks.draw_closed_site(painter, x + 5, y)
                x = caption(entry.text, 10)
            case "link":
                stroke = Marks(scale=1).link_pen(entry.line, _SYMBOL)
                draw_segments(painter, np.array([[x, y]]), np.array([[x + 16, y]]), stroke)
                x = caption(entry.text, 16)
    if rates := [entry for entry in entries if entry.symbol == "terminal"]:
        x = caption("Terminals:", -4) - 4
    fitting = max(int((area.right() - x) / _WIDTH_A_RATE), 0)
    for sample in np.linspace(0, len(rates) - 1, min(len(rates), fitting)):
        entry = rates[round(sample)]
        diameter = entry.diameter * marks.scale
        draw_dots(painter, np.array([[x + diameter / 2, y]]), pen(_SYMBOL, diameter))
        x = caption(entry.text, diameter) - 4


def _draw_scale_bar(painter: QPainter, left: float, top: float, text: str, length: float) -> None:
    right = left + length
    bar = np.array([(left, top + 4), (left, top + 10), (right, top + 10), (right, top + 4)])
    painter.strokePath(path_of([bar]), pen(INK))
    _TEXT.draw(painter, right + 6, top, text)
