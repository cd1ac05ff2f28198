"""Dijkstra's search with Dial's buckets.

scipy's own holds the GIL, cannot stop at a goal, and checks the whole graph on each call.
"""

from typing import Any, NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel, small_kernel
from accessnet_gui.core.model.roads.graph import Arcs
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

NO_ARC = -1


class Tree(NamedTuple):
    km: Floats
    via: Ints
    """By junction: the length from the source, and the last arc of the way."""
    radius: float
    """Lengths up to this are the shortest, and no other is as short."""


class _Queue(NamedTuple):
    """Buckets by length, used round and round. Each is a ring of junctions through its head."""

    after: Any
    before: Any
    holds: Flags
    first_head: int
    buckets: int
    bucket_km: float


def grow(arcs: Arcs, junctions: Ints, offsets: Floats, beyond: float) -> Tree:
    """Search from the first place to `beyond` times as far as the farthest of the others.

    A place is a row of both tables: its stretch's two junctions, and its lengths to them.
    """
    count = len(arcs.first) - 1
    km, via = np.full(count, np.inf), np.empty(count, dtype=np.int64)
    ring = np.arange(count, count + arcs.buckets, dtype=np.uint32)
    after, before = np.empty((2, count + arcs.buckets), dtype=np.uint32)
    after[count:] = before[count:] = ring
    queue = _Queue(after, before, np.zeros(count, dtype=bool), count, arcs.buckets, arcs.bucket_km)
    return Tree(km, via, _grow(arcs, junctions, offsets, float(beyond), km, via, queue))


@entry_point
def _grow(
    arcs: Arcs,
    junctions: Ints,
    offsets: Floats,
    beyond: float,
    km: Floats,
    via: Ints,
    queue: _Queue,
) -> float:
    return _search(arcs, junctions, offsets, beyond, km, via, queue)


@kernel
def _search(
    arcs: Arcs,
    junctions: Ints,
    offsets: Floats,
    beyond: float,
    km: Floats,
    via: Ints,
    queue: _Queue,
) -> float:
    waiting = 0
    for end in range(2):
        if offsets[0, end] < km[junctions[0, end]]:
            km[junctions[0, end]], via[junctions[0, end]] = offsets[0, end], NO_ARC
            waiting += _put(queue, np.uint32(junctions[0, end]), offsets[0, end])
    bucket, goal, radius = 0, 1, np.inf
    while waiting:
        settled = bucket * queue.bucket_km
        while goal < len(junctions):
            one, other = km[junctions[goal, 0]], km[junctions[goal, 1]]
            if min(one + offsets[goal, 0], other + offsets[goal, 1]) > settled:
                break
            goal += 1
            radius = settled * beyond if goal == len(junctions) else radius
        if settled > radius:
            return radius
        # A junction that a short arc brings nearer joins this bucket again, so order is immaterial.
        head = np.uint32(queue.first_head + (bucket & (queue.buckets - 1)))
        while queue.after[head] != head:
            junction = queue.after[head]
            _take(queue, junction)
            waiting -= 1
            for arc in range(arcs.first[junction], arcs.first[junction + 1]):
                onward, length = arcs.head[arc], km[junction] + arcs.km[arc]
                if length < km[onward]:
                    km[onward], via[onward] = length, arc
                    waiting += _put(queue, onward, length)
        bucket += 1
    return np.inf


@small_kernel
def _put(queue: _Queue, junction: Any, km: float) -> int:
    """Last in the bucket for its length. Gives 1 if it was in none."""
    is_new = not queue.holds[junction]
    if not is_new:
        _take(queue, junction)
    head = np.uint32(queue.first_head + (int(km / queue.bucket_km) & (queue.buckets - 1)))
    last = queue.before[head]
    queue.after[last], queue.before[junction] = junction, last
    queue.after[junction], queue.before[head] = head, junction
    queue.holds[junction] = True
    return int(is_new)


@small_kernel
def _take(queue: _Queue, junction: Any) -> None:
    queue.after[queue.before[junction]] = queue.after[junction]
    queue.before[queue.after[junction]] = queue.before[junction]
    queue.holds[junction] = False
