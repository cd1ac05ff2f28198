"""Visiting the sites outward from a terminal, nearest first, without measuring most of them.

The sites are sorted along one axis. A strip around the terminal widens, and the sites in it wait
in a heap until none outside it could be nearer.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, small_kernel
from accessnet_gui.core.costing.link_costs import LinkCosts
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.numerics.arrays import Floats, Ints

_LEFT, _RIGHT, _WAITING = range(3)
_WIDENING = 8


class Outward(NamedTuple):
    """A *separation* is the square of the straight line, which is quicker to find than a length."""

    axis: int
    site: Ints
    point: Floats
    """These two are in order along the axis."""
    origin: Floats
    state: Ints
    heap_separation: Floats
    heap_site: Ints


def outward(links: LinkCosts) -> Outward:
    """Over the sites that are not excluded. Each thread needs its own."""
    sites = np.flatnonzero(~links.excluded)
    points = links.lengths.site_point[sites]
    axis = int(np.ptp(points, axis=0).argmax()) if len(sites) else 0
    order, state = np.argsort(points[:, axis], kind="stable"), np.zeros(3, dtype=np.int64)
    heap = np.empty(len(sites)), np.empty_like(sites)
    return Outward(axis, sites[order], points[order], np.zeros(3), state, *heap)


@kernel
def start_at(walk: Outward, point: Floats) -> None:
    low, high = 0, len(walk.site)
    while low < high:
        middle = (low + high) // 2
        is_before = walk.point[middle, walk.axis] < point[walk.axis]
        low, high = (middle + 1, high) if is_before else (low, middle)
    walk.origin[0], walk.origin[1], walk.origin[2] = point[0], point[1], point[2]
    walk.state[_LEFT], walk.state[_RIGHT], walk.state[_WAITING] = low, low, 0


@small_kernel
def next_site(walk: Outward, reach: float) -> tuple[int, float]:
    """And its separation; `NO_SITE` if none is left within the reach, which may only shrink."""
    state, along = walk.state, walk.origin[walk.axis]
    while True:
        left, right = state[_LEFT], state[_RIGHT]
        before = along - walk.point[left - 1, walk.axis] if left else np.inf
        after = walk.point[right, walk.axis] - along if right < len(walk.site) else np.inf
        edge = min(before, after) ** 2
        if state[_WAITING] and walk.heap_separation[0] <= min(edge, reach):
            return _pop(walk)
        if edge > reach or edge == np.inf:
            return NO_SITE, np.inf
        if before < after:
            state[_LEFT] = max(0, left - _WIDENING)
            first, end = state[_LEFT], left
        else:
            state[_RIGHT] = min(len(walk.site), right + _WIDENING)
            first, end = right, state[_RIGHT]
        for at in range(first, end):
            x, y = walk.origin[0] - walk.point[at, 0], walk.origin[1] - walk.point[at, 1]
            z = walk.origin[2] - walk.point[at, 2]
            separation = x * x + y * y + z * z
            if separation <= reach:
                _push(walk, walk.site[at], separation)


@small_kernel
def _push(walk: Outward, site: int, separation: float) -> None:
    keys, sites, place = walk.heap_separation, walk.heap_site, walk.state[_WAITING]
    walk.state[_WAITING] += 1
    while place and keys[(place - 1) >> 1] > separation:
        parent = (place - 1) >> 1
        keys[place], sites[place], place = keys[parent], sites[parent], parent
    keys[place], sites[place] = separation, site


@small_kernel
def _pop(walk: Outward) -> tuple[int, float]:
    keys, sites, place = walk.heap_separation, walk.heap_site, 0
    nearest, last = (sites[0], keys[0]), walk.state[_WAITING] - 1
    walk.state[_WAITING] = last
    while 2 * place + 1 < last:
        child = 2 * place + 1
        child += keys[child + 1] < keys[child]
        if keys[child] >= keys[last]:
            break
        keys[place], sites[place], place = keys[child], sites[child], child
    keys[place], sites[place] = keys[last], sites[last]
    return nearest
