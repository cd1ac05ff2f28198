"""The symbols of an exported map, which its legend repeats."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import LineStyle
from accessnet_gui.views.exporting.print_style import INK, pen

_CLOSED = "#9FA7AE"


@dataclass(frozen=True)
class Marks:
    scale: float
    """Symbols shrink as the map gets crowded."""

    @classmethod
    def suiting(cls, scene: Scene, camera: Camera) -> "Marks":
        spacing = math.sqrt(camera.width * camera.height / max(len(scene.terminals), 1))
        return cls(min(max((spacing / 50) ** 0.55, 0.2), 1.25))

    @property
    def site_side(self) -> float:
        return 2.5 + 8.5 * self.scale

    def link_pen(self, line: LineStyle, colour: str) -> QPen:
        stroke = pen(colour, 1.2 * self.scale * line.weight)
        if line.dashes:
            stroke.setCapStyle(Qt.PenCapStyle.FlatCap)  # Round ends would fill the gaps.
            stroke.setDashPattern(line.dashes)
        return stroke

    def draw_open_site(self, painter: QPainter, x: float, y: float, colour: str) -> None:
        _draw_square(painter, x, y, self.site_side, INK, colour)

    def draw_closed_site(self, painter: QPainter, x: float, y: float) -> None:
        _draw_square(painter, x, y, 6 * self.scale, _CLOSED, "white")


def _draw_square(painter: QPainter, x: float, y: float, side: float, edge: str, face: str) -> None:
    painter.setPen(pen(edge, side / 8))
    painter.setBrush(QColor(face))
    painter.drawRect(QRectF(x - side / 2, y - side / 2, side, side))
