"""The symbols of an exported map, which its legend repeats."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.model.project import Project
from accessnet_gui.views.exporting.print_style import INK, pen

_CLOSED = "#9FA7AE"


@dataclass(frozen=True)
class Marks:
    scale: float
    """Symbols shrink as the map gets crowded."""
    rates: list[float]
    """The rates in use, in Mbps, lowest first."""

    @classmethod
    def suiting(cls, project: Project, camera: Camera) -> "Marks":
        spacing = math.sqrt(camera.width * camera.height / max(len(project.terminals), 1))
        rates = {project.links[at].mbps for at in np.unique(project.terminal_link).tolist()}
        return cls(min(max((spacing / 50) ** 0.55, 0.2), 1.25), sorted(rates))

    @property
    def link_width(self) -> float:
        return 1.2 * self.scale

    @property
    def site_side(self) -> float:
        return 2.5 + 8.5 * self.scale

    def terminal_diameter(self, mbps: float) -> float:
        rank = self.rates.index(mbps) / max(len(self.rates) - 1, 1)
        return (4 + min(1.6 * (len(self.rates) - 1), 5.5) * rank) * self.scale

    def draw_open_site(self, painter: QPainter, x: float, y: float, colour: str) -> None:
        _draw_square(painter, x, y, self.site_side, INK, colour)

    def draw_closed_site(self, painter: QPainter, x: float, y: float) -> None:
        _draw_square(painter, x, y, 6 * self.scale, _CLOSED, "white")


def _draw_square(painter: QPainter, x: float, y: float, side: float, edge: str, face: str) -> None:
    painter.setPen(pen(edge, side / 8))
    painter.setBrush(QColor(face))
    painter.drawRect(QRectF(x - side / 2, y - side / 2, side, side))
