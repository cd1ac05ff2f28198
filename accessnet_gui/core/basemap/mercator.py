"""Web Mercator, for drawing only: never price on it.

Map units are kilometres at the equator, east and north of (0°, 0°). The world repeats sideways.
"""

import math
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.model.geometry import EARTH_RADIUS_KM
from accessnet_gui.core.numerics.arrays import Flags, Floats

WORLD = 2 * math.pi * EARTH_RADIUS_KM
"""The side of the square world, in map units."""
MAX_LATITUDE = math.degrees(math.atan(math.sinh(math.pi)))


class Box(NamedTuple):
    """A rectangle in map units."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, points: Floats) -> "Box":
        x, y = points.T
        return cls(float(x.min()), float(y.min()), float(x.max()), float(y.max()))

    def grown(self, by: float) -> "Box":
        return Box(self.west - by, self.south - by, self.east + by, self.north + by)

    def holds(self, points: Floats) -> Flags:
        x, y = points.T
        return (x >= self.west) & (x <= self.east) & (y >= self.south) & (y <= self.north)


class Square(NamedTuple):
    """One square of the world cut 2**zoom ways, numbered from the north-west as XYZ tiles are.

    Columns past either end belong to the world's repeats.
    """

    zoom: int
    column: int
    row: int

    @property
    def box(self) -> Box:
        side = WORLD / 2**self.zoom
        west, north = self.column * side - WORLD / 2, WORLD / 2 - self.row * side
        return Box(west, north - side, west + side, north)

    @property
    def wrapped(self) -> "Square":
        """The same ground, in the world proper."""
        return self._replace(column=self.column % 2**self.zoom)


def squares_covering(box: Box, zoom: int) -> list[Square]:
    side = WORLD / 2**zoom
    left, right = (math.floor((x + WORLD / 2) / side) for x in (box.west, box.east))
    top, bottom = (math.floor((WORLD / 2 - y) / side) for y in (box.north, box.south))
    rows = range(max(top, 0), min(bottom + 1, 2**zoom))
    return [Square(zoom, column, row) for row in rows for column in range(left, right + 1)]


def to_mercator(lonlat: Floats) -> Floats:
    """Map units for an array of (longitude, latitude). The poles land on the world's edge."""
    latitude = np.radians(np.clip(lonlat[..., 1], -MAX_LATITUDE, MAX_LATITUDE))
    radians = np.radians(lonlat[..., 0]), np.arcsinh(np.tan(latitude))
    return EARTH_RADIUS_KM * np.stack(radians, axis=-1)


def from_mercator(points: Floats) -> Floats:
    """(Longitude, latitude) for an array of points, whichever repeat of the world they are in."""
    longitude = (np.degrees(points[..., 0] / EARTH_RADIUS_KM) + 180) % 360 - 180
    northing = np.clip(points[..., 1], -WORLD / 2, WORLD / 2) / EARTH_RADIUS_KM
    return np.stack((longitude, np.degrees(np.arctan(np.sinh(northing)))), axis=-1)
