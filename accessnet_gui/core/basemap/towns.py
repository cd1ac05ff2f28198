"""Towns from GeoNames: those worth naming at a scale, and those that match a name."""

from collections.abc import Callable
from functools import cache, cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from accessnet_gui.core.basemap.mercator import WORLD, Box, from_mercator
from accessnet_gui.core.numerics.arrays import Flags, Floats
from accessnet_gui.core.parsing.name_search import NameSearch
from accessnet_gui.core.system.resources import resource_path

TOWN_STEP = WORLD / 2**19
"""Stored positions are whole numbers of this many map units."""
_PIXELS_APART = 80
_ALWAYS_PROMINENT = 40
"""Even the whole world gets a few names."""


class Town(NamedTuple):
    """`x` and `y` are in map units."""

    name: str
    country: str
    population: int
    x: float
    y: float
    region: str
    """Its district and its region or state, such as "Tarn, Occitanie"; empty if unknown."""


def towns_in(box: Box, units_per_pixel: float, most: int = 80) -> list[Town]:
    """The towns that stand out in a box at this scale, the most prominent first."""
    table = _table()
    prominent = np.searchsorted(-table.prominence, -_PIXELS_APART * units_per_pixel)
    points = table.points[: max(prominent, _ALWAYS_PROMINENT)].copy()
    points[:, 0] += WORLD * np.ceil((box.west - points[:, 0]) / WORLD)
    return [table.town(row, points[row]) for row in np.flatnonzero(box.holds(points))[:most]]


def largest_town(box: Box, is_wanted: Callable[[Floats], Flags]) -> Town | None:
    """Of the most prominent in a box, the first whose longitude and latitude pass a test."""
    towns = towns_in(box, 0, most=20)
    wanted = is_wanted(from_mercator(np.array([(t.x, t.y) for t in towns]).reshape(-1, 2)))
    return next(compress(towns, wanted), None)


def find_towns(query: str, most: int = 8) -> list[Town]:
    """The best matches first, and among equal matches the most prominent."""
    table = _table()
    return [table.town(row, table.points[row]) for row in table.search.find(query, most)]


def prepare_town_search() -> NameSearch:
    """Index the names, which the first search would otherwise have to wait for."""
    return _table().search


class _Lines:
    """The lines of a text in UTF-8, each decoded only when it is wanted."""

    def __init__(self, codes: NDArray[np.uint8]) -> None:
        self.encoded = codes.tobytes()
        self._breaks = np.concatenate(([-1], np.flatnonzero(codes == ord("\n")), [len(codes)]))

    def __getitem__(self, line: int) -> str:
        return self.encoded[self._breaks[line] + 1 : self._breaks[line + 1]].decode()


class _Table:
    """Columns, sorted by prominence: the distance in map units over which a town dominates."""

    def __init__(self) -> None:
        with np.load(resource_path("basemap", "towns.npz")) as stored:
            self.points: Floats = stored["position"].T * TOWN_STEP
            self.prominence: Floats = stored["prominence"].astype(np.float64)
            self._population = stored["population"]
            self._country = stored["country"]
            self._country_names = stored["country_names"]
            self._region = stored["region"]
            self._region_names = _Lines(stored["region_names"])
            self._names = _Lines(stored["names"])

    @cached_property
    def search(self) -> NameSearch:
        return NameSearch(self._names.encoded.decode())

    def town(self, row: int, point: Floats) -> Town:
        country = str(self._country_names[self._country[row]])
        region = self._region_names[int(self._region[row])]
        x, y = point.tolist()
        return Town(self._names[row], country, int(self._population[row]), x, y, region)


@cache
def _table() -> _Table:
    return _Table()
