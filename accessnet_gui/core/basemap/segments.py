"""Straight lines in bulk. A segment is a row of (x1, y1, x2, y2)."""

import math
from functools import cached_property

import numpy as np

from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.numerics.arrays import Floats, Ints

_LEAST_CELL_PIXELS = 1.0
_WORTHWHILE_SHARE = 0.75


class Segments:
    """Segments with their bounds, to find quickly the few that a view or a click touches."""

    def __init__(self, starts: Floats, ends: Floats, lines: Ints | None = None) -> None:
        self.starts, self.ends = starts, ends
        self.lines = np.arange(len(starts)) if lines is None else lines
        """The number of the line that each is part of."""
        self._low = np.minimum(starts, ends).T.copy()
        self._high = np.maximum(starts, ends).T.copy()

    @classmethod
    def along(cls, points: Floats, start: Ints, lines: Ints) -> "Segments":
        """Line `lines[i]` runs through the points from `start[i]` up to `start[i + 1]`."""
        goes_on = np.ones(len(points), dtype=bool)
        goes_on[start[1:] - 1] = False
        first = np.flatnonzero(goes_on)
        ends = points.take(first, axis=0), points.take(first + 1, axis=0)
        return cls(*ends, lines.repeat(np.diff(start) - 1))

    def __len__(self) -> int:
        return len(self.starts)

    def within(self, box: Box) -> tuple[Ints, Floats]:
        """The lines of those that enter a box, and the part of each that lies in it."""
        near = self._near(box)
        start = self.starts[near]
        run = self.ends[near] - start
        safe_run = np.where(run == 0, 1e-30, run)
        to_low = ((box.west, box.south) - start) / safe_run
        to_high = ((box.east, box.north) - start) / safe_run
        entries, exits = np.minimum(to_low, to_high).T, np.maximum(to_low, to_high).T
        enters = np.maximum(np.maximum(entries[0], entries[1]), 0)[:, None]
        leaves = np.minimum(np.minimum(exits[0], exits[1]), 1)[:, None]
        inside = (enters <= leaves).ravel()
        parts = np.hstack((start + enters * run, start + leaves * run))
        return self.lines[near[inside]], parts[inside]

    def nearest(self, point: Floats, radius: float) -> int | None:
        """The line of the one closest to a point, if any is within the radius."""
        near = self._near(Box.around(point[None]).grown(radius))
        offset, run = point - self.starts[near], self.ends[near] - self.starts[near]
        along = (offset * run).sum(axis=1) / np.maximum((run * run).sum(axis=1), 1e-30)
        distance = np.hypot(*(offset - along.clip(0, 1)[:, None] * run).T)
        return int(self.lines[near[distance.argmin()]]) if (distance <= radius).any() else None

    def _near(self, box: Box) -> Ints:
        (west, south), (east, north) = self._low, self._high
        across = (east >= box.west) & (west <= box.east)
        return np.flatnonzero(across & (north >= box.south) & (south <= box.north))


class Polylines:
    """Lines with many corners, such as roads, and their segments as coarse as a scale allows."""

    def __init__(self, points: Floats, start: Ints, lines: Ints) -> None:
        self._points, self._start, self._lines = points, start, lines
        self._by_cell: dict[float, Segments] = {}

    @cached_property
    def segments(self) -> Segments:
        return Segments.along(self._points, self._start, self._lines)

    def at_scale(self, scale: float) -> Segments:
        """Of the corners in a row within one cell of a pixel or two, only the first stays."""
        if len(self._points) == 2 * len(self._lines):
            return self.segments
        cell = 2.0 ** math.ceil(math.log2(_LEAST_CELL_PIXELS / scale))
        if cell not in self._by_cell:
            x, y = np.floor(self._points / cell).T
            kept = np.append(True, (x[1:] != x[:-1]) | (y[1:] != y[:-1]))
            kept[self._start[:-1]] = kept[self._start[1:] - 1] = True
            if kept.mean() > _WORTHWHILE_SHARE:
                self._by_cell[cell] = self.segments
            else:
                rows = np.flatnonzero(kept)
                start = np.searchsorted(rows, self._start)
                self._by_cell[cell] = Segments.along(self._points.take(rows, 0), start, self._lines)
        return self._by_cell[cell]
