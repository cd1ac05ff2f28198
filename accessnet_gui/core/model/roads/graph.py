"""Lines as a graph: junctions, and the stretches between them.

A *vertex* is a row of the lines' `xy`, and *segment* i runs from vertex i to the next.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from accessnet_gui.core.model.geometry import Paths
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

_MOST_BUCKETS = 4096


class Arcs(NamedTuple):
    """Each stretch in both directions. Junction i's are from `first[i]` to `first[i + 1]`."""

    first: NDArray[np.uint32]
    head: NDArray[np.uint32]
    km: Floats
    bucket_km: float
    buckets: int
    """For the search. Both are powers of two, and together they span the longest arc."""


class RoadGraph:
    def __init__(self, lines: Paths, segment_km: Floats) -> None:
        self.chainage = np.concatenate(([0], np.cumsum(segment_km[:-1])))
        """By vertex. The difference between two of one line is the length between them."""
        twin = first_alike(lines.xy)
        is_junction = np.bincount(twin)[twin] > 1
        is_junction[lines.start[:-1]] = is_junction[lines.start[1:] - 1] = True
        is_last = np.zeros(len(twin), dtype=bool)
        is_last[lines.start[1:] - 1] = True
        marks = np.flatnonzero(is_junction)
        self.ends = np.column_stack((marks[:-1], marks[1:]))[~is_last[marks[:-1]]]
        """By stretch, its first vertex and its last."""
        number = np.cumsum(is_junction & (twin == np.arange(len(twin)))) - 1
        self.junctions = number[twin[self.ends]]
        """The same, as junctions."""
        self.km: Floats = np.diff(self.chainage[self.ends])[:, 0]

        count, tails = int(number[-1]) + 1, self.junctions.ravel()
        self.arc_end = np.argsort(tails, kind="stable")
        """By arc, the end that it leaves from, as a position in the flattened `ends`."""
        first = np.concatenate(([0], np.cumsum(np.bincount(tails, minlength=count))))
        heads, arc_km = tails[self.arc_end ^ 1], self.km[self.arc_end // 2]
        # Compiled code checks a signed index for being negative, each time.
        self.arcs = Arcs(
            first.astype(np.uint32), heads.astype(np.uint32), arc_km, *_buckets(self.km)
        )
        matrix = csr_array((np.ones(len(heads)), heads, first), (count, count))
        self.piece: Ints = connected_components(matrix, directed=False)[1][self.junctions[:, 0]]
        """By stretch. There is a way between two only if they are in the same piece."""

    def originals(self, segments: Ints) -> tuple[Ints, Flags]:
        """Of a segment that several lines have, the first copy, and whether that runs backwards.

        Two places on it would otherwise be on two roads side by side.
        """
        single = np.flatnonzero(np.diff(self.ends)[:, 0] == 1)
        pair = self.junctions.min(axis=1) * len(self.arcs.first) + self.junctions.max(axis=1)
        _, first, which = np.unique(pair[single], return_index=True, return_inverse=True)
        original, own = np.arange(len(pair)), self.stretch_of(segments)
        original[single] = single[first[which]]
        shift = self.ends[original[own], 0] - self.ends[own, 0]
        return segments + shift, self.junctions[original[own], 0] != self.junctions[own, 0]

    def stretch_of(self, segments: Ints) -> Ints:
        return np.searchsorted(self.ends[:, 0], segments, side="right") - 1


def _buckets(km: Floats) -> tuple[float, int]:
    """Most arcs lead out of a bucket, yet there are not too many to look through."""
    longest = max(float(km.max()), 1e-9)
    width = 2.0 ** math.floor(math.log2(max(np.quantile(km, 0.25) / 2, longest / _MOST_BUCKETS)))
    return width, 2 ** math.ceil(math.log2(2 * longest / width + 2))


def first_alike(xy: Floats) -> Ints:
    """For each position, the first row that has it."""
    # Sorting one hash is several times quicker than sorting by x and y.
    x, y = np.ascontiguousarray(xy.T + 0.0).view(np.uint64)
    mixed = (x ^ (x >> 31)) * np.uint64(0x9E3779B97F4A7C15)
    key = (mixed ^ (mixed >> 29)) * np.uint64(0xBF58476D1CE4E5B9) + y
    order = np.argsort(key)
    is_new = (np.diff(x[order]) != 0) | (np.diff(y[order]) != 0)
    if (is_new & (np.diff(key[order]) == 0)).any():
        order = np.lexsort((y, x))
        is_new = (np.diff(x[order]) != 0) | (np.diff(y[order]) != 0)
    is_new = np.concatenate(([True], is_new))
    first = np.empty(len(xy), dtype=np.int64)
    first[order] = np.minimum.reduceat(order, np.flatnonzero(is_new))[np.cumsum(is_new) - 1]
    return first
