"""The symbols of an exported map, which its legend repeats."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import HUB_OUTLINE, UPLINK, LineStyle
from accessnet_gui.core.basemap.terminal_shapes import DOT, TerminalShape
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.views.exporting.print_style import FAINT, INK, pen
from accessnet_gui.views.exporting.strokes import draw_copies, draw_dots
from accessnet_gui.views.map.painting.bulk_painting import polygon
from accessnet_gui.views.map.painting.symbols import shape_line_width, shape_path

PALETTE = *CATEGORY_COLOURS, INK, FAINT
"""By the symbology's numbers for colours."""
LARGEST_SCALE = 1.25
_CLOSED = "#9FA7AE"
_UPLINK = "#A0A6AC"
_INK_SCALE = 0.8
"""Terminals are smaller on a page than on a screen."""


@dataclass(frozen=True)
class Marks:
    scale: float
    """Symbols shrink as the map gets crowded."""

    @classmethod
    def suiting(cls, scene: Scene, camera: Camera) -> "Marks":
        spacing = math.sqrt(camera.width * camera.height / max(len(scene.terminals), 1))
        return cls(min(max((spacing / 50) ** 0.55, 0.2), LARGEST_SCALE))

    @property
    def site_side(self) -> float:
        return 2.5 + 8.5 * self.scale

    @property
    def hub_radius(self) -> float:
        return max(self.site_side, 7)

    @property
    def uplink_pen(self) -> QPen:
        return Marks(max(self.scale, 0.5)).link_pen(UPLINK, _UPLINK)

    def link_pen(self, line: LineStyle, colour: str) -> QPen:
        stroke = pen(colour, 1.2 * self.scale * line.weight)
        if line.dashes:
            stroke.setCapStyle(Qt.PenCapStyle.FlatCap)  # Round ends would fill the gaps.
            stroke.setDashPattern(line.dashes)
        return stroke

    def draw_terminals(
        self,
        painter: QPainter,
        points: Floats,
        shape: TerminalShape,
        diameter: float,
        colour: str,
        stop: Stop = None,
    ) -> None:
        if shape == DOT:
            draw_dots(painter, points, pen(colour, diameter * self.scale), stop)
        elif len(points):
            colour, scale = (
                (INK, _INK_SCALE * self.scale) if shape.ink_size else (colour, self.scale)
            )
            outline = pen(colour, shape_line_width(shape, _INK_SCALE * self.scale))
            painter.setPen(Qt.PenStyle.NoPen if shape.filled else outline)
            painter.setBrush(QColor(colour) if shape.filled else Qt.BrushStyle.NoBrush)
            draw_copies(painter, points, shape_path(shape, shape.size(diameter) * scale), stop)

    def draw_open_site(self, painter: QPainter, x: float, y: float, colour: str) -> None:
        _draw_square(painter, x, y, self.site_side, INK, colour)

    def draw_hub(self, painter: QPainter, x: float, y: float) -> None:
        painter.setPen(pen(INK, self.hub_radius / 6))
        for share, face in ((1, "white"), (0.3, INK)):
            painter.setBrush(QColor(face))
            painter.drawPolygon(polygon(HUB_OUTLINE * share * self.hub_radius + (x, y)))

    def draw_closed_site(self, painter: QPainter, x: float, y: float) -> None:
        _draw_square(painter, x, y, 6 * self.scale, _CLOSED, "white")


def _draw_square(painter: QPainter, x: float, y: float, side: float, edge: str, face: str) -> None:
    painter.setPen(pen(edge, side / 8))
    painter.setBrush(QColor(face))
    painter.drawRect(QRectF(x - side / 2, y - side / 2, side, side))
