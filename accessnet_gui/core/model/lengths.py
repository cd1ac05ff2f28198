"""How long a link is and where it runs, for the solvers, the map and the exports alike.

The checker measures straight lines for itself. The solvers compile the last two functions as they
stand, so those must work on single positions as well as on arrays.
"""

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from accessnet_gui.core.model.geometry import EARTH_RADIUS_KM, Paths, distance_km, points_in_space
from accessnet_gui.core.model.roads.ways import Stretches, stretches_used, way_paths
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

if TYPE_CHECKING:
    from accessnet_gui.core.model.project import Project
    from accessnet_gui.core.model.roads.network import RoadNetwork


class StraightLines(NamedTuple):
    """What compiled code needs in order to measure directly."""

    terminal_point: Floats
    site_point: Floats
    """In 3D km."""
    on_sphere: bool
    route_factor: float

    def billed(self, km: float) -> float:
        """What a straight line of this length is billed as."""
        return self.route_factor * km


class Lengths:
    """`links` are positions among the project's link types. With none, all is measured directly."""

    def __init__(self, project: "Project") -> None:
        self._coordinates, self._roads = project.coordinates, project.roads
        self.terminal_xy, self.site_xy = project.terminal_xy, project.site_xy
        self.by_road = np.array([link.is_routed for link in project.links], dtype=bool)
        points = (points_in_space(self._coordinates, xy) for xy in (self.terminal_xy, self.site_xy))
        on_sphere, factor = self._coordinates == "lonlat", float(project.route_factor)
        self.straight = StraightLines(next(points), next(points), on_sphere, factor)

    @property
    def network(self) -> "RoadNetwork":
        assert self._roads is not None
        return self._roads.network(self._coordinates)

    @cached_property
    def places(self) -> tuple[Ints, Ints]:
        """The terminals and the sites, as the network numbers them."""
        return self.network.join(self.terminal_xy), self.network.join(self.site_xy)

    def km(
        self, terminals: Ints | int, sites: Ints | int, links: Ints | int | None = None
    ) -> Floats:
        """Billed lengths, of positions that broadcast together; infinite where there is no way."""
        if links is None or not self.by_road[links].any():
            return self.straight.route_factor * direct_km(self.straight, terminals, sites)
        return self.between(self.terminal_xy[terminals], self.site_xy[sites], self.by_road[links])

    def paths(self, terminals: Ints, sites: Ints, links: Ints | None = None) -> Paths:
        """The way from each terminal to its site."""
        ends = self.terminal_xy.take(terminals, 0), self.site_xy.take(sites, 0)
        return self.paths_between(*ends, links is not None and self.by_road[links])

    def between(self, start: Floats, end: Floats, by_road: Flags | bool) -> Floats:
        """The same as `km`, for arrays of any (x, y), such as sites' and hubs'."""
        km = self.straight.route_factor * distance_km(self._coordinates, start, end)
        km, routed = np.broadcast_arrays(km, by_road)
        km = km.copy()
        if self._roads is None:
            km[routed] = np.inf
        elif routed.any():
            ends = (np.broadcast_to(xy, (*km.shape, 2))[routed] for xy in (start, end))
            km[routed] = self.network.km(*map(self.network.join, ends))
        return km

    def paths_between(self, start: Floats, end: Floats, by_road: Flags | bool) -> Paths:
        """The same as `paths`, for rows of any (x, y). A pair with no way gets a straight line."""
        straight = Paths(np.hstack((start, end)).reshape(-1, 2), 2 * np.arange(len(start) + 1))
        routed = np.flatnonzero(np.broadcast_to(by_road, len(start)))
        if self._roads is None or not len(routed):
            return straight
        ways = way_paths(self.network, *(self.network.join(xy[routed]) for xy in (start, end)))
        chosen = np.arange(len(start))
        chosen[routed] = len(start) + np.arange(len(routed))
        return straight.followed_by(ways).only(chosen)

    def stretches(self, start: Floats, end: Floats, links: Ints) -> Stretches | None:
        """The roads that the ways between rows of (x, y) use, each way for so many `links`.

        None if there are no such ways.
        """
        if self._roads is None or not len(start):
            return None
        return stretches_used(self.network, self.network.join(start), self.network.join(end), links)

    def billed(self, km: float) -> float:
        return self.straight.billed(km)

    def radius(self, km: float, by_road: bool) -> float:
        """How far away, in a straight line, a link of this billed length can end."""
        return km if by_road else km / self.straight.route_factor


def squared_chord(lengths: StraightLines, terminal: Any, site: Any) -> Any:
    """The square of the straight line between two points, which no route is shorter than."""
    x = lengths.terminal_point[terminal, 0] - lengths.site_point[site, 0]
    y = lengths.terminal_point[terminal, 1] - lengths.site_point[site, 1]
    z = lengths.terminal_point[terminal, 2] - lengths.site_point[site, 2]
    return x * x + y * y + z * z


def direct_km(lengths: StraightLines, terminal: Any, site: Any) -> Any:
    if lengths.on_sphere:
        half_chord = np.sqrt(squared_chord(lengths, terminal, site)) / (2 * EARTH_RADIUS_KM)
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1.0, half_chord))
    # As in the checker, to the last bit: on a grid, lengths do land exactly on a band's edge.
    return np.hypot(
        lengths.terminal_point[terminal, 0] - lengths.site_point[site, 0],
        lengths.terminal_point[terminal, 1] - lengths.site_point[site, 1],
    )
