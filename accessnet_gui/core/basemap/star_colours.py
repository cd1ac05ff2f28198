"""Choosing a colour for each site, so that neighbouring stars differ whichever sites open."""

import math
import zlib
from functools import lru_cache

import numpy as np

from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS

_COLOURS = len(CATEGORY_COLOURS)
_NEIGHBOURS = 20


def site_colours(project: Project) -> Ints:
    """A position in `CATEGORY_COLOURS` for each site. No plan has a say, so all plans agree."""
    points = Projection.of(project).to_map(project.site_xy)
    return _coloured(tuple(project.site_index), points.tobytes())


@lru_cache(maxsize=8)
def _coloured(ids: tuple[str, ...], points: bytes) -> Ints:
    """Each site in turn takes the colour whose nearest holder is farthest away.

    Its id chooses among equals, so that adding, moving or deleting a site recolours few others.
    """
    colours: list[int] = []
    for site, near in enumerate(_neighbours(np.frombuffer(points).reshape(-1, 2)).tolist()):
        taken = list(dict.fromkeys([colours[other] for other in near if other < site]))
        colour = taken[-1] if len(taken) == _COLOURS else zlib.crc32(ids[site].encode()) % _COLOURS
        while colour in taken[: _COLOURS - 1]:
            colour = (colour + 1) % _COLOURS
        colours.append(colour)
    return np.array(colours, dtype=np.int64)


def _neighbours(points: Floats) -> Ints:
    """A row for each point: its nearest few, nearest first.

    Only points close in order along the longer axis are compared. That misses few, and spares
    the window the import of a spatial index.
    """
    count = len(points)
    nearest = np.empty((count, min(_NEIGHBOURS, max(count - 1, 0))), dtype=np.int64)
    if count < 2:
        return nearest
    order = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
    x, y = points[order].T.astype(np.float32)
    width = min(count, 60 + 5 * math.isqrt(count))
    ranks = np.arange(count)
    window = np.clip(ranks - width // 2, 0, count - width)[:, None] + np.arange(width)
    squared = (x[window] - x[:, None]) ** 2 + (y[window] - y[:, None]) ** 2
    squared[ranks, ranks - window[:, 0]] = np.inf
    for place in range(nearest.shape[1]):
        closest = squared.argmin(axis=1)
        nearest[order, place] = order[window[ranks, closest]]
        squared[ranks, closest] = np.inf
    return nearest
