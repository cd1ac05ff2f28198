"""Which part of the world an exported map shows, and where on the page."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF

from accessnet_gui.core.arrays import Floats
from accessnet_gui.core.basemap.mercator import WORLD, Box
from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.costing.plan import Plan

_MARGIN = 34
_SPAN_OF_ONE_SPOT = 20.0
"""Map units shown when there is no extent to go by."""


@dataclass(frozen=True)
class MapFrame:
    projection: Projection
    area: QRectF
    centre: Floats
    units_per_pixel: float

    @classmethod
    def around(cls, plan: Plan, area: QRectF) -> "MapFrame":
        """Fitted to the terminals and open sites: a far, unused site must not shrink the rest."""
        projection, low, high = _extent(plan)
        room = np.array([area.width(), area.height()]) - 2 * _MARGIN
        scale = float(((high - low) / room).max())
        if scale < 1e-7:
            scale = _SPAN_OF_ONE_SPOT / room.min()
        return cls(projection, area, (low + high) / 2, scale)

    @property
    def box(self) -> Box:
        half = np.array([self.area.width(), self.area.height()]) * self.units_per_pixel / 2
        return Box.around(np.array([self.centre - half, self.centre + half]))

    @property
    def km_per_pixel(self) -> float:
        """In the middle of the map."""
        return self.units_per_pixel * self.projection.km_per_unit(self.centre[1])

    def on_page(self, map_points: Floats) -> Floats:
        middle = np.array([self.area.center().x(), self.area.center().y()])
        return middle + (map_points - self.centre) * (1, -1) / self.units_per_pixel

    def place(self, xy: Floats) -> Floats:
        """Page positions for the project's own coordinates."""
        return self.on_page(self.projection.to_map(xy))


def height_for(plan: Plan, width: float, lowest: float, highest: float) -> int:
    """The height of a map that suits the shape of the network."""
    _, low, high = _extent(plan)
    across, up = (high - low).tolist()
    height = (width - 2 * _MARGIN) * up / across + 2 * _MARGIN if across else highest
    return round(min(max(height, lowest), highest))


def _extent(plan: Plan) -> tuple[Projection, Floats, Floats]:
    project = plan.project
    projection = Projection.of(project)
    open_sites = project.site_xy[[project.site_index[site] for site in plan.equipment]]
    xy = np.concatenate((project.terminal_xy, open_sites if plan.equipment else project.site_xy))
    if not len(xy):
        corner = np.array([WORLD / 2.2, WORLD / 4]) * projection.geographic
        return projection, -corner, corner
    points = projection.to_map(xy)
    return projection, points.min(axis=0), points.max(axis=0)
