"""Lengths and ways along roads, worked out when first asked for and kept.

A *place* is a position that has been joined to the roads. It keeps its number however the project
is edited, so what was measured for it stays good.
"""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from accessnet_gui.core.model.geometry import Paths, distance_km
from accessnet_gui.core.model.roads.graph import RoadGraph
from accessnet_gui.core.model.roads.joins import SegmentIndex
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

if TYPE_CHECKING:
    from accessnet_gui.core.model.roads.search import Tree

_MOST_LENGTHS_KEPT = 20_000_000
_MOST_WAYS_KEPT = 400_000
_DECIMALS = 9
"""A sum of segments that should land on a tariff band's edge must not fall just short."""
_NO_WAY = np.empty((0, 2))


class Places(NamedTuple):
    xy: Floats
    foot: Floats
    drop_km: Floats
    segment: Ints
    share: Floats
    stretch: Ints
    piece: Ints
    junctions: Ints
    offsets: Floats
    """The two ends of its stretch, and the lengths from its foot to them."""


class Reached(NamedTuple):
    """Places in rising order, and their lengths from one source, with both drops."""

    place: Ints
    km: Floats

    def km_to(self, places: Ints) -> Floats:
        """NaN for those that were not reached."""
        if not len(self.place):
            return np.full(len(places), np.nan)
        at = np.minimum(np.searchsorted(self.place, places), len(self.place) - 1)
        return np.where(self.place[at] == places, self.km[at], np.nan)


_NOTHING = Reached(np.empty(0, dtype=np.int64), np.empty(0))


class RoadNetwork:
    """Safe to use from several threads."""

    def __init__(self, coordinates: str, lines: Paths) -> None:
        self.coordinates, self.lines = coordinates, lines
        segment_km = lines.segment_km(coordinates)
        with ThreadPoolExecutor(1) as pool:
            index = pool.submit(SegmentIndex, coordinates, lines, segment_km)
            self.graph, self._index = RoadGraph(lines, segment_km), index.result()
        self.places = self._joined(np.empty((0, 2)))
        self._numbers: dict[complex, int] = {}
        self._reached: dict[int, Reached] = {}
        self._lengths_kept = 0
        self._ways: dict[tuple[int, int], Floats] = {}
        self._lock = threading.Lock()

    def join(self, xy: Floats) -> Ints:
        """The place at each position."""
        keys = np.ascontiguousarray(xy, dtype=float).view(complex).ravel().tolist()
        with self._lock:
            if new := list(dict.fromkeys(key for key in keys if key not in self._numbers)):
                more = self._joined(np.array(new).view(float).reshape(-1, 2))
                self.places = Places._make(map(np.concatenate, zip(self.places, more, strict=True)))
                self._numbers.update((key, at) for at, key in enumerate(new, len(self._numbers)))
            return np.array([self._numbers[key] for key in keys], dtype=np.int64)

    def km(self, starts: Ints, ends: Ints) -> Floats:
        """Between pairs of places; infinite where there is no way."""
        km, by_road = self._without_search(starts, ends)
        if 4 * len(np.unique(starts)) <= len(np.unique(ends)):
            starts, ends = ends, starts
        for source, rows in _grouped(ends, np.flatnonzero(by_road)):
            km[rows] = self.reach(source, starts[rows]).km_to(starts[rows])
        return km

    def reach(self, source: int, goals: Ints, beyond: float = 1.0) -> Reached:
        """All that is known from a source, once that includes the goals, which are in its piece.

        A search goes `beyond` times as far as it must, to spare the next.
        """
        known = self._reached.get(source, _NOTHING)
        missing = goals[np.isnan(known.km_to(goals))]
        if not len(missing):
            return known
        tree, places = self._tree(source, missing, beyond), self.places
        by_end = tree.km[places.junctions] + places.offsets
        km = np.minimum(by_end[:, 0], by_end[:, 1])
        beside = np.flatnonzero(places.stretch == places.stretch[source])
        km[beside] = np.minimum(km[beside], self._along(source, beside))
        km[km > tree.radius] = np.inf
        km = np.round(km + (places.drop_km + places.drop_km[source]), _DECIMALS)
        with self._lock:
            known = self._reached.pop(source, _NOTHING)
            kept = known.place < len(km)
            km[known.place[kept]] = known.km[kept]
            found = np.flatnonzero(km < np.inf)
            self._reached[source] = reached = Reached(found, km[found])
            self._lengths_kept += len(found) - len(known.place)
            while self._lengths_kept > _MOST_LENGTHS_KEPT:
                self._lengths_kept -= len(self._reached.pop(next(iter(self._reached))).place)
        return reached

    def ways(self, starts: Ints, ends: Ints) -> list[Floats]:
        """For each pair, the runs along lines from foot to foot; none if it keeps off the roads.

        A run is from one vertex to another, with a fraction for a foot partway along a segment.
        """
        if len(self._ways) > _MOST_WAYS_KEPT:
            self._ways = {}
        ways, pairs = self._ways, list(zip(starts.tolist(), ends.tolist(), strict=True))
        is_new = np.array([pair not in ways for pair in pairs], dtype=bool)
        wanted = np.flatnonzero(is_new & self._without_search(starts, ends)[1])
        for source, rows in _grouped(ends, wanted):
            tree = self._tree(source, starts[rows], 1.0)
            for start in starts[rows].tolist():
                ways[start, source] = self._traced(tree, source, start)
        return [ways.get(pair, _NO_WAY) for pair in pairs]

    def _without_search(self, starts: Ints, ends: Ints) -> tuple[Floats, Flags]:
        """The lengths of pairs that keep off the roads or have no way, and which are the others."""
        places = self.places
        direct = distance_km(self.coordinates, places.xy[starts], places.xy[ends])
        is_direct = direct <= places.drop_km[starts] + places.drop_km[ends]
        has_way = places.piece[starts] == places.piece[ends]
        return np.where(is_direct, direct, np.inf), has_way & ~is_direct

    def _tree(self, source: int, goals: Ints, beyond: float) -> "Tree":
        from accessnet_gui.core.model.roads.search import grow

        rows, places = np.append(source, goals), self.places
        return grow(self.graph.arcs, places.junctions[rows], places.offsets[rows], beyond)

    def _along(self, source: int, others: Ints) -> Floats:
        """From foot to foot within one stretch."""
        places = self.places
        order = places.segment[others] - places.segment[source]
        across = distance_km(self.coordinates, places.foot[others], places.foot[source])
        # Each foot makes for the end of its segment that faces the other.
        ahead = (order > 0).astype(np.int64)
        own, theirs = places.segment[source] + ahead, places.segment[others] + 1 - ahead
        km = np.abs(self.graph.chainage[own] - self.graph.chainage[theirs])
        km += distance_km(self.coordinates, places.foot[source], self.lines.xy[own])
        km += distance_km(self.coordinates, places.foot[others], self.lines.xy[theirs])
        return np.where(order == 0, across, km)

    def _traced(self, tree: "Tree", source: int, start: int) -> Floats:
        places, graph = self.places, self.graph
        here, there = (places.segment[place] + places.share[place] for place in (start, source))
        by_end = tree.km[places.junctions[start]] + places.offsets[start]
        is_beside = places.stretch[start] == places.stretch[source]
        if is_beside and self._along(source, np.array([start]))[0] <= by_end.min():
            return np.array([[here, there]])
        end = int(by_end.argmin())
        junction, left = int(places.junctions[start, end]), []
        # One at a time, numbers come far quicker from plain memory than from an array.
        via, arc_end, junction_at = tree.via.data, graph.arc_end.data, graph.junctions.ravel().data
        while (arc := via[junction]) >= 0:
            left.append(arc_end[arc])
            junction = junction_at[left[-1]]
        tails, vertex_at = np.array(left, dtype=np.int64), graph.ends.ravel()
        offsets = np.where(places.junctions[source] == junction, places.offsets[source], np.inf)
        first = here, graph.ends[places.stretch[start], end]
        last = graph.ends[places.stretch[source], offsets.argmin()], there
        return np.vstack((first, np.column_stack((vertex_at[tails ^ 1], vertex_at[tails])), last))

    def _joined(self, xy: Floats) -> Places:
        graph, feet = self.graph, self._index.nearest(xy)
        segment, is_reversed = graph.originals(feet.segment)
        feet = feet._replace(segment=segment, share=np.abs(is_reversed - feet.share))
        stretch, corners = graph.stretch_of(feet.segment), feet.segment[:, None] + np.arange(2)
        offsets = np.abs(graph.chainage[graph.ends[stretch]] - graph.chainage[corners])
        offsets += distance_km(self.coordinates, feet.xy[:, None], self.lines.xy[corners])
        on_road = feet.segment, feet.share, stretch, graph.piece[stretch], graph.junctions[stretch]
        return Places(xy, feet.xy, feet.drop_km, *on_road, offsets)


def _grouped(keys: Ints, rows: Ints) -> Iterator[tuple[int, Ints]]:
    rows = rows[np.argsort(keys[rows], kind="stable")]
    for group in np.split(rows, np.flatnonzero(np.diff(keys[rows])) + 1) if len(rows) else ():
        yield int(keys[group[0]]), group
