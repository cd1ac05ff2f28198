"""Making lines join where they should, and only there."""

from itertools import pairwise

import numpy as np

from accessnet_gui.core.model.geometry import Paths, distance_km
from accessnet_gui.core.model.roads.graph import RoadGraph, first_alike
from accessnet_gui.core.model.roads.joins import SegmentIndex
from accessnet_gui.core.model.roads.packing import DECIMALS
from accessnet_gui.core.numerics.arrays import Flags, Ints

_LEAST_RING = 10
"""A line joins itself only this many gaps further along."""


def line_of_each(lines: Paths) -> Ints:
    return np.repeat(np.arange(len(lines.start) - 1), np.diff(lines.start))


def _is_end(lines: Paths) -> Flags:
    is_end = np.zeros(len(lines.xy), dtype=bool)
    is_end[lines.start[:-1]] = is_end[lines.start[1:] - 1] = True
    return is_end


def parted_at_crossings(lines: Paths, level: Ints, node: Ints | None) -> tuple[Paths, int]:
    """Move a bridge's or a tunnel's position by a hair, where it is also that of a road it crosses.

    With no node ids, lines at different levels meet only where one of them ends.
    """
    if not level.any():
        return lines, 0
    level, twin = level[line_of_each(lines)], first_alike(lines.xy)
    rows = np.flatnonzero((np.bincount(twin, level != 0) > 0)[twin] & (np.bincount(twin) > 1)[twin])
    if node is None:
        rows = rows[(np.bincount(twin, _is_end(lines)) == 0)[twin[rows]]]
    keys = np.column_stack((twin[rows], (level if node is None else node)[rows]))
    distinct, which = np.unique(keys, axis=0, return_inverse=True)
    rank = np.arange(len(distinct)) - np.searchsorted(distinct[:, 0], distinct[:, 0])
    xy = lines.xy.copy()
    xy[rows, 1] -= np.copysign(rank[which.ravel()] / 10**DECIMALS, xy[rows, 1])
    return Paths(xy.round(DECIMALS), lines.start), int((rank == 1).sum())


def with_gaps_closed(
    coordinates: str, lines: Paths, level: Ints, is_new: Flags, gap_km: float
) -> tuple[Paths, int]:
    """Add a short line from each loose end to each line within the gap; and count those ends.

    An end meets another end at any level, as at a bridge's foot, but the middle of a line only at
    its own. One line of the two must be new.
    """
    twin, line, is_end = first_alike(lines.xy), line_of_each(lines), _is_end(lines)
    loose = np.flatnonzero(is_end & (np.bincount(twin)[twin] == 1))
    segment_km = lines.segment_km(coordinates)
    rows, feet = SegmentIndex(coordinates, lines, segment_km).near(lines.xy[loose], gap_km)
    end, segment, other = loose[rows], feet.segment, line[feet.segment]
    # A vertex within the gap serves in place of the foot, and an end before any other.
    corners = segment[:, None] + np.arange(2)
    to_corners = distance_km(coordinates, lines.xy[end, None], lines.xy[corners])
    is_close = to_corners <= gap_km
    best = np.where(is_close, to_corners - 2 * gap_km * is_end[corners], np.inf).argmin(axis=1)
    corner, at_corner = segment + best, is_close[:, 0] | is_close[:, 1]
    meets_end = at_corner & is_end[corner]
    chainage = np.cumsum(segment_km) - segment_km
    along = np.abs(chainage[end] - chainage[segment] - feet.share * segment_km[segment])
    is_level = level[line[end]] == level[other]
    # Ends that other lines share are a bridge's spans, or a road's stretches, passing by.
    allowed = is_level | (meets_end & (np.bincount(twin)[twin[corner]] == 1))
    allowed &= (other != line[end]) | (along > _LEAST_RING * gap_km)
    allowed &= is_new[line[end]] | is_new[other]
    order = np.lexsort((feet.drop_km, ~meets_end, other, end))
    order = order[allowed[order]]
    order = order[np.unique(end[order] * len(level) + other[order], return_index=True)[1]]

    targets = np.where(at_corner[:, None], lines.xy[corner], feet.xy.round(DECIMALS))
    inserted = order[~at_corner[order]]
    inserted = inserted[np.lexsort((feet.share[inserted], segment[inserted]))]
    xy = np.insert(lines.xy, segment[inserted] + 1, targets[inserted], axis=0)
    start = lines.start + np.searchsorted(segment[inserted], lines.start)
    # Two loose ends find each other, and need only one line.
    is_mutual = at_corner & np.isin(corner * len(twin) + end, (end * len(twin) + corner)[order])
    order = order[~(is_mutual & (end > corner))[order]]
    closed = len(np.unique(end[order]))
    order = order[(lines.xy[end[order]] != targets[order]).any(axis=1)]
    bridging = np.hstack((lines.xy[end[order]], targets[order])).reshape(-1, 2)
    return Paths(xy, start).followed_by(Paths(bridging, 2 * np.arange(len(order) + 1))), closed


def pieces_of(coordinates: str, lines: Paths) -> Ints:
    """By line. Lines of one piece are connected."""
    graph = RoadGraph(lines, lines.segment_km(coordinates))
    return graph.piece[graph.stretch_of(lines.start[:-1])]


def are_repeats(lines: Paths) -> Flags:
    """By line, whether an earlier one has the same positions, in either direction."""
    content, seen = lines.xy.view(complex).ravel() + 0.0, set[bytes]()
    repeats = np.zeros(len(lines.start) - 1, dtype=bool)
    for at, (first, end) in enumerate(pairwise(lines.start.tolist())):
        line = content[first:end]
        key = min(line.tobytes(), line[::-1].tobytes())
        repeats[at] = key in seen
        seen.add(key)
    return repeats
