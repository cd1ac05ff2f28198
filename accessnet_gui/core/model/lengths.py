"""How long a link is and where it runs, for the solvers, the map and the exports alike.

The checker alone measures for itself. The solvers compile the last three functions as they stand,
so those must work on single positions as well as on arrays.
"""

from typing import Any, NamedTuple

import numpy as np

from accessnet_gui.core.model.geometry import EARTH_RADIUS_KM, points_in_space
from accessnet_gui.core.numerics.arrays import Floats, Ints


class Paths(NamedTuple):
    """Lines in the project's coordinates. Path i is the rows from `start[i]` to `start[i + 1]`."""

    xy: Floats
    start: Ints


class Lengths(NamedTuple):
    terminal_xy: Floats
    site_xy: Floats
    terminal_point: Floats
    site_point: Floats
    """The same places in 3D km."""
    on_sphere: bool
    route_factor: float

    def km(self, terminals: Ints | int, sites: Ints | int) -> Floats:
        """Billed lengths, between positions that broadcast against each other."""
        return billed_km(self, terminals, sites)

    def paths(self, terminals: Ints, sites: Ints) -> Paths:
        """The way from each terminal to its site."""
        ends = np.hstack((self.terminal_xy.take(terminals, 0), self.site_xy.take(sites, 0)))
        return Paths(ends.reshape(-1, 2), 2 * np.arange(len(terminals) + 1))

    def billed(self, direct_km: float) -> float:
        """What a straight line of this length is billed as."""
        return self.route_factor * direct_km

    def radius(self, km: float) -> float:
        """How far away, in a straight line, a link of this billed length can end."""
        return reach_radius(self, km)


def measure(coordinates: str, terminal_xy: Floats, site_xy: Floats, route_factor: float) -> Lengths:
    points = points_in_space(coordinates, terminal_xy), points_in_space(coordinates, site_xy)
    return Lengths(terminal_xy, site_xy, *points, coordinates == "lonlat", float(route_factor))


def reach_radius(lengths: Lengths, km: float) -> float:
    return km / lengths.route_factor


def squared_chord(lengths: Lengths, terminal: Any, site: Any) -> Any:
    """The square of the straight line between two points, which no route is shorter than."""
    x = lengths.terminal_point[terminal, 0] - lengths.site_point[site, 0]
    y = lengths.terminal_point[terminal, 1] - lengths.site_point[site, 1]
    z = lengths.terminal_point[terminal, 2] - lengths.site_point[site, 2]
    return x * x + y * y + z * z


def billed_km(lengths: Lengths, terminal: Any, site: Any) -> Any:
    if lengths.on_sphere:
        half_chord = np.sqrt(squared_chord(lengths, terminal, site)) / (2 * EARTH_RADIUS_KM)
        return lengths.route_factor * 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1.0, half_chord))
    # As in the checker, to the last bit: on a grid, lengths do land exactly on a band's edge.
    return lengths.route_factor * np.hypot(
        lengths.terminal_point[terminal, 0] - lengths.site_point[site, 0],
        lengths.terminal_point[terminal, 1] - lengths.site_point[site, 1],
    )
