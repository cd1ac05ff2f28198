"""Ways along the roads as lines to draw, and the stretches that they share."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from accessnet_gui.core.model.geometry import Paths
from accessnet_gui.core.numerics.arrays import Floats, Ints, ranks_within

if TYPE_CHECKING:
    from accessnet_gui.core.model.roads.network import RoadNetwork


class Stretches(NamedTuple):
    """Lengths of road, each with the same links all along it. The drops are no part of them."""

    paths: Paths
    links: Ints
    km: Floats


def way_paths(network: "RoadNetwork", starts: Ints, ends: Ints) -> Paths:
    """From place to place, with the drops; straight for a pair that does not go by road."""
    ways = network.ways(starts, ends)
    runs = _run_paths(network, np.concatenate([np.empty((0, 2)), *ways]))
    start = runs.start[np.cumsum([0, *map(len, ways)])] + 2 * np.arange(len(ways) + 1)
    xy, is_on_road = np.empty((start[-1], 2)), np.ones(start[-1], dtype=bool)
    is_on_road[start[:-1]] = is_on_road[start[1:] - 1] = False
    xy[is_on_road] = runs.xy
    xy[start[:-1]], xy[start[1:] - 1] = network.places.xy[starts], network.places.xy[ends]
    is_kept = np.append(Paths(xy, start).has_length()[:-1], True)
    is_kept[start[1:] - 1] = True
    is_kept[start[:-1]] |= np.add.reduceat(is_kept, start[:-1], dtype=np.int64) < 2
    return Paths(xy[is_kept], np.concatenate(([0], np.cumsum(is_kept)))[start])


def stretches_used(network: "RoadNetwork", starts: Ints, ends: Ints, counts: Ints) -> Stretches:
    """`counts` says how many links take each way."""
    ways = network.ways(starts, ends)
    runs = np.sort(np.concatenate([np.empty((0, 2)), *ways]), axis=1)
    steps = np.outer(counts.repeat(list(map(len, ways))), (1, -1)).ravel()
    marks, which = np.unique(runs.ravel(), return_inverse=True)
    change = np.bincount(which, steps, len(marks)).astype(np.int64)
    marks, links = marks[change != 0], np.cumsum(change[change != 0])[:-1]
    paths = _run_paths(network, np.column_stack((marks[:-1], marks[1:]))[links > 0])
    return Stretches(paths, links[links > 0], paths.km(network.coordinates))


def _run_paths(network: "RoadNetwork", runs: Floats) -> Paths:
    low, high = runs.min(axis=1), runs.max(axis=1)
    counts = np.maximum(np.ceil(high) - np.floor(low), 1).astype(np.int64) + 1
    run, step = np.repeat(np.arange(len(runs)), counts), ranks_within(counts)
    is_rising = (runs[:, 0] <= runs[:, 1])[run]
    vertex = np.where(is_rising, np.floor(low)[run] + step, np.ceil(high)[run] - step)
    vertex = np.clip(vertex, low[run], high[run])
    whole = vertex.astype(np.int64)
    xy, partway = network.lines.xy[whole], np.flatnonzero(vertex != whole)
    feet = network.lines.at(network.coordinates, whole[partway], (vertex - whole)[partway])
    xy[partway] = feet.round(9)
    return Paths(xy, np.concatenate(([0], np.cumsum(counts))))
