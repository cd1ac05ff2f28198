"""Distances and paths, in both coordinate systems."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints, ranks_within

EARTH_RADIUS_KM = 6371.0088


class Paths(NamedTuple):
    """Lines in the project's coordinates. Path i is the rows from `start[i]` to `start[i + 1]`."""

    xy: Floats
    start: Ints

    def has_length(self) -> Flags:
        """By row, whether its path goes on to a different position."""
        moves = np.zeros(len(self.xy), dtype=bool)
        moves[:-1] = (np.diff(self.xy[:, 0]) != 0) | (np.diff(self.xy[:, 1]) != 0)
        moves[self.start[1:] - 1] = False
        return moves

    def segment_km(self, coordinates: str) -> Floats:
        """By row, the length to the next position of its path, or 0."""
        km = np.zeros(len(self.xy))
        km[:-1] = distance_km(coordinates, self.xy[:-1], self.xy[1:])
        km[self.start[1:] - 1] = 0
        return km

    def km(self, coordinates: str) -> Floats:
        return np.add.reduceat(self.segment_km(coordinates), self.start[:-1])

    def at(self, coordinates: str, rows: Ints, shares: Floats) -> Floats:
        """The positions at shares of the way from some rows to the next."""
        first = self.xy.take(rows, 0)
        xy = first + shares[:, None] * offsets(coordinates, first, self.xy.take(rows + 1, 0))
        return _wrapped(coordinates, xy)

    def followed_by(self, more: "Paths") -> "Paths":
        start = np.append(self.start[:-1], more.start + len(self.xy))
        return Paths(np.vstack((self.xy, more.xy)), start)

    def only(self, paths: Ints) -> "Paths":
        counts = np.diff(self.start)[paths]
        rows = np.repeat(self.start[paths], counts) + ranks_within(counts)
        return Paths(self.xy.take(rows, 0), np.concatenate(([0], np.cumsum(counts))))


def offsets(coordinates: str, start: Floats, end: Floats) -> Floats:
    """The change in x and y, the short way round the globe."""
    return _wrapped(coordinates, end - start)


def _wrapped(coordinates: str, xy: Floats) -> Floats:
    if coordinates == "lonlat":
        x = xy[..., 0]
        beyond = np.abs(x) > 180
        x[beyond] -= np.copysign(360, x[beyond])
    return xy


def distance_km(coordinates: str, start: Floats, end: Floats) -> Floats:
    """Direct distances between arrays of (x, y) that broadcast against each other."""
    if coordinates == "planar_km":
        return np.hypot(start[..., 0] - end[..., 0], start[..., 1] - end[..., 1])
    start, end = np.radians(start), np.radians(end)
    half_sine = np.sin((start - end) / 2)
    shrink = np.cos(start[..., 1]) * np.cos(end[..., 1])
    haversine = half_sine[..., 1] ** 2 + shrink * half_sine[..., 0] ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1.0, np.sqrt(haversine)))


def points_in_space(coordinates: str, xy: Floats) -> Floats:
    """Points in 3D km. Straight lines there rank as distances do, even across the date line."""
    if coordinates == "planar_km":
        return np.column_stack((xy, np.zeros(len(xy))))
    lon, lat = np.radians(xy).T
    unit = np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))
    return EARTH_RADIUS_KM * unit
