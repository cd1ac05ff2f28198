"""Choosing a colour for each open site, so that neighbouring stars differ."""

import math

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.palette import CATEGORY_COLOURS

_NEIGHBOURS = 6


def star_colours(points: Floats, preferred: Ints | None = None) -> Ints:
    """A position in `CATEGORY_COLOURS` for each point.

    A point keeps its preferred colour (-1 for none) unless a neighbour has it, so that the map
    stays calm from one plan to the next.
    """
    wishes = [-1] * len(points) if preferred is None else preferred.tolist()
    neighbours = _neighbours(points)
    colours = [-1] * len(points)
    for point, wish in enumerate(wishes):
        if all(colours[other] != wish for other in neighbours[point]):
            colours[point] = wish
    uses = [colours.count(colour) for colour in range(len(CATEGORY_COLOURS))]
    for point, near in enumerate(neighbours):
        if colours[point] < 0:
            taken = [colours[other] for other in near]
            free = [colour for colour in range(len(uses)) if colour not in taken]
            colours[point] = (
                min(free, key=uses.__getitem__) if free else max(range(len(uses)), key=taken.index)
            )
            uses[colours[point]] += 1
    return np.array(colours, dtype=np.int64)


def _neighbours(points: Floats) -> list[list[int]]:
    """Each point's nearest few, nearest first, then those that count it among theirs.

    Only points close in order along the longer axis are compared. That misses few, and spares
    the window the import of a spatial index.
    """
    count = len(points)
    if count < 2:
        return [[] for _ in points]
    order = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
    x, y = points[order].T.astype(np.float32)
    width = min(count, 40 + 4 * math.isqrt(count))
    ranks = np.arange(count)
    window = np.clip(ranks - width // 2, 0, count - width)[:, None] + np.arange(width)
    squared = (x[window] - x[:, None]) ** 2 + (y[window] - y[:, None]) ** 2
    squared[ranks, ranks - window[:, 0]] = np.inf
    nearest = np.empty((count, min(_NEIGHBOURS, count - 1)), dtype=np.int64)
    for place in range(nearest.shape[1]):
        closest = squared.argmin(axis=1)
        nearest[order, place] = order[window[ranks, closest]]
        squared[ranks, closest] = np.inf
    neighbours: list[list[int]] = nearest.tolist()
    for point, near in enumerate(nearest.tolist()):
        for other in near:
            if point not in neighbours[other]:
                neighbours[other].append(point)
    return neighbours
