"""From a project's coordinates to the map's, and back."""

import math
from dataclasses import dataclass

import numpy as np

from accessnet_gui.core.basemap.mercator import WORLD, from_mercator, to_mercator
from accessnet_gui.core.model.geometry import EARTH_RADIUS_KM
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Floats


@dataclass(frozen=True)
class Projection:
    """Planar km are drawn as they are, and degrees in Web Mercator."""

    geographic: bool
    meridian: float = 0.0
    """Points are drawn within 180° of it, so that a network across the date line stays whole."""

    @classmethod
    def of(cls, project: Project) -> "Projection":
        if project.coordinates != "lonlat":
            return cls(geographic=False)
        longitudes = np.concatenate(
            [xy[:, 0] for xy in (project.site_xy, project.terminal_xy, project.hub_xy)]
        )
        if project.roads and not len(longitudes):
            longitudes = project.roads.xy[project.roads.start[:-1], 0]
        return cls(geographic=True, meridian=_middle_meridian(longitudes))

    def to_map(self, xy: Floats) -> Floats:
        if not self.geographic:
            return xy
        points = to_mercator(xy)
        points[..., 0] -= WORLD * np.round((xy[..., 0] - self.meridian) / 360)
        return points

    def from_map(self, points: Floats) -> Floats:
        return from_mercator(points) if self.geographic else points

    def km_per_unit(self, map_y: float) -> float:
        """The true length of one map unit, at this height on the map."""
        return 1 / math.cosh(map_y / EARTH_RADIUS_KM) if self.geographic else 1.0

    def circle(self, xy: Floats, km: float) -> Floats:
        """The outline on the map of all that lies within a direct distance of a place."""
        bearing = np.linspace(0, 2 * np.pi, 181)
        if not self.geographic:
            return xy + km * np.column_stack((np.sin(bearing), np.cos(bearing)))
        arc, start = min(km / EARTH_RADIUS_KM, math.pi), math.radians(xy[1])
        sine = math.sin(start) * math.cos(arc) + math.cos(start) * math.sin(arc) * np.cos(bearing)
        eastward = np.arctan2(
            np.sin(bearing) * math.sin(arc) * math.cos(start),
            math.cos(arc) - math.sin(start) * sine,
        )
        ring = to_mercator(np.degrees(np.column_stack((eastward, np.arcsin(sine.clip(-1, 1))))))
        ring[:, 0] += self.to_map(xy)[0]
        return ring


def _middle_meridian(longitudes: Floats) -> float:
    """The meridian opposite the widest stretch of longitude that holds no point."""
    if not len(longitudes):
        return 0.0
    occupied = np.flatnonzero(np.bincount((longitudes + 180).astype(np.int64) % 360))
    gaps = np.diff(occupied, append=occupied[0] + 360)
    widest = gaps.argmax()
    return float((occupied[widest] + (gaps[widest] + 1) / 2 + 180) % 360 - 180)
