"""The nearest position on any road."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from accessnet_gui.core.model.geometry import (
    EARTH_RADIUS_KM,
    Paths,
    distance_km,
    offsets,
    points_in_space,
)
from accessnet_gui.core.numerics.arrays import Floats, Ints, ranks_within

_NEIGHBOURS = (8, 64, 512, 4096)
_PAIRS_AT_ONCE = 500_000


class Feet(NamedTuple):
    """Where points meet the roads: a share of the way along a segment."""

    segment: Ints
    share: Floats
    xy: Floats
    drop_km: Floats


class SegmentIndex:
    """Samples along every segment, so close that one is near wherever a point may meet it."""

    def __init__(self, coordinates: str, lines: Paths, segment_km: Floats) -> None:
        self._coordinates, self._lines = coordinates, lines
        segments = np.flatnonzero(lines.has_length())
        km = segment_km[segments]
        self._spacing = max(float(km.sum()) / max(len(km) / 2, 2_000), 1e-9)
        counts = np.maximum(np.ceil(km / self._spacing), 1).astype(np.int64)
        self._segment = np.repeat(segments, counts)
        shares = (ranks_within(counts) + 0.5) / np.repeat(counts, counts)
        samples = points_in_space(coordinates, lines.at(coordinates, self._segment, shares))
        self._tree = KDTree(samples, 128, compact_nodes=False, balanced_tree=False)

    def nearest(self, xy: Floats) -> Feet:
        segment, share = np.zeros(len(xy), dtype=np.int64), np.zeros(len(xy))
        points, unsure = points_in_space(self._coordinates, xy), np.arange(len(xy))
        for count in _NEIGHBOURS:
            left = [unsure[:0]]
            for rows in np.array_split(unsure, 1 + len(unsure) * count // _PAIRS_AT_ONCE):
                km, samples = self._tree.query(points[rows], range(1, count + 1))
                candidates = self._segment[np.minimum(samples, len(self._segment) - 1)]
                segment[rows], share[rows] = self._best(xy[rows], candidates)
                drop = self._feet(xy[rows], segment[rows], share[rows]).drop_km
                left.append(rows[km[:, -1] <= self._widened(xy[rows], drop)])
            unsure = np.concatenate(left)
        return self._feet(xy, segment, share)

    def near(self, xy: Floats, km: float) -> tuple[Ints, Feet]:
        """Every segment within a short distance of each point: the point's row, and the foot."""
        points = KDTree(points_in_space(self._coordinates, xy))
        reach = km + 0.51 * self._spacing
        pairs = points.sparse_distance_matrix(self._tree, reach, output_type="ndarray")
        rows, segments = pairs["i"], self._segment[pairs["j"]]
        shares = self._projected(xy[rows], segments[:, None])[1][:, 0]
        feet = self._feet(xy[rows], segments, shares)
        close = feet.drop_km <= km
        return rows[close], Feet._make(column[close] for column in feet)

    def _widened(self, xy: Floats, drop_km: Floats) -> Floats:
        """How far off the sample of a nearer segment could be."""
        if self._coordinates == "lonlat":  # The flat map around a point bends distances a little.
            bend = 1 + np.abs(np.tan(np.radians(xy[:, 1])))
            drop_km = drop_km * (1 + bend * drop_km / EARTH_RADIUS_KM)
        return drop_km + 0.51 * self._spacing

    def _feet(self, xy: Floats, segments: Ints, shares: Floats) -> Feet:
        feet = self._lines.at(self._coordinates, segments, shares)
        return Feet(segments, shares, feet, distance_km(self._coordinates, xy, feet))

    def _projected(self, xy: Floats, segments: Ints) -> tuple[Floats, Floats]:
        """For a row of segments a point: the gaps on a flat map around it, and the shares."""
        coordinates, starts = self._coordinates, self._lines.xy[segments]
        x, y = np.moveaxis(offsets(coordinates, xy[:, None], starts), -1, 0)
        dx, dy = np.moveaxis(offsets(coordinates, starts, self._lines.xy[segments + 1]), -1, 0)
        if coordinates == "lonlat":
            squash = np.cos(np.radians(xy[:, 1:]))
            x, dx = x * squash, dx * squash
        shares = np.clip(-(x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-300), 0, 1)
        return np.hypot(x + shares * dx, y + shares * dy), shares

    def _best(self, xy: Floats, segments: Ints) -> tuple[Ints, Floats]:
        """Ties, which are common on a grid, go to the least share and then the least position."""
        gaps, shares = self._projected(xy, segments)
        rows, columns = np.nonzero(gaps == gaps.min(axis=1, keepdims=True))
        tied, shares = segments[rows, columns], shares[rows, columns]
        first, last = self._lines.xy[tied].T, self._lines.xy[tied + 1].T
        order = np.lexsort((*last[::-1], *first[::-1], shares, rows))
        best = order[np.searchsorted(rows, np.arange(len(xy)))]
        return tied[best], shares[best]
