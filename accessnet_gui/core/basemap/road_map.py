"""A project's roads as a base map, with the detail that suits a scale."""

from functools import lru_cache

import numpy as np

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.basemap.segments import Polylines
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.roads.lines import Roads
from accessnet_gui.core.numerics.arrays import Floats, Ints

MINOR, SECONDARY, MAIN = range(3)
ROAD_STRENGTHS = {MINOR: 0.45, SECONDARY: 0.7, MAIN: 1.0}
_LEAST_SCALE = {MINOR: 20.0, SECONDARY: 2.0, MAIN: 0.0}
"""Pixels to a map unit. Further out, roads of a rank show only while they are few."""
_FEW_PIXELS = 40_000


class RoadMap:
    def __init__(self, roads: Roads, ranks: str, projection: Projection) -> None:
        rank = ranks_of(ranks, len(roads))
        self._ranks: dict[int, tuple[Polylines, float]] = {}
        for own in np.unique(rank).tolist():
            lines = roads.lines.only(np.flatnonzero(rank == own))
            lines = lines._replace(xy=projection.to_map(lines.xy))
            length = float(lines.segment_km("planar_km").sum())
            self._ranks[own] = Polylines(*lines, np.arange(len(lines.start) - 1)), length

    def seen_by(self, camera: Camera) -> list[tuple[int, Floats]]:
        """Each rank that shows, the least first, with its segments."""
        scale, box, highest = camera.scale, camera.box.grown(3 / camera.scale), max(self._ranks)
        return [
            (rank, lines.at_scale(scale).within(box)[1])
            for rank, (lines, length) in self._ranks.items()
            if rank == highest or scale >= _LEAST_SCALE[rank] or length * scale < _FEW_PIXELS
        ]


def ranks_of(digits: str, lines: int) -> Ints:
    """Lines are all alike, unless there is a rank for each."""
    if len(digits) == lines and set(digits) <= set("012"):
        return np.frombuffer(digits.encode(), np.uint8).astype(np.int64) - ord("0")
    return np.full(lines, SECONDARY)


def road_map(project: Project) -> RoadMap | None:
    if project.roads is None:
        return None
    return _road_map(project.roads, project.road_ranks, Projection.of(project))


_road_map = lru_cache(maxsize=2)(RoadMap)
