"""Where points are, judged by the base map's towns: a check on how coordinates were read."""

import math

import numpy as np

from accessnet_gui.core.arrays import Floats
from accessnet_gui.core.basemap.mercator import Box, to_mercator
from accessnet_gui.core.basemap.towns import Town, towns_in
from accessnet_gui.core.model.geometry import distance_km, points_in_space

_POINTS_TRIED = 9
_NEAR_KM = 30
_REMOTE_KM = 150


def on_earth(lonlat: Floats) -> Floats:
    """The rows that are a longitude and a latitude."""
    return lonlat[(np.abs(lonlat) <= (180, 90)).all(axis=1)]


def middle_of(lonlat: Floats) -> Floats:
    """The point nearest to the median of them all."""
    points = points_in_space("lonlat", lonlat)
    return lonlat[np.linalg.norm(points - np.median(points, axis=0), axis=1).argmin()]


def whereabouts(lonlat: Floats) -> str:
    """Such as "around Toulouse, France"."""
    middle = middle_of(lonlat)
    # Points all over a country are better told by a large town than by the nearest.
    spread = float(np.median(distance_km("lonlat", lonlat, middle))) / 2
    for km in (10, _NEAR_KM, _REMOTE_KM):
        if town := _town_within(middle, max(km, min(spread, _REMOTE_KM))):
            return f"around {town.name}, {town.country}"
    lon, lat = middle
    position = (
        f"{abs(lat):.1f}° {'S' if lat < 0 else 'N'}, {abs(lon):.1f}° {'W' if lon < 0 else 'E'}"
    )
    return f"far from any town, at {position}"


def is_inhabited(lonlat: Floats) -> bool:
    return _share_within(lonlat, _NEAR_KM) > 0.75


def is_remote(lonlat: Floats) -> bool:
    """At sea, or in a desert."""
    return _share_within(lonlat, _REMOTE_KM) < 0.25


def _share_within(lonlat: Floats, km: float) -> float:
    tried = lonlat[:: max(1, len(lonlat) // _POINTS_TRIED)]
    return sum(_town_within(point, km) is not None for point in tried) / len(tried)


def _town_within(point: Floats, km: float) -> Town | None:
    x, y = to_mercator(point[np.newaxis])[0]
    stretch = 1 / max(0.1, math.cos(math.radians(point[1])))
    reach = stretch * km
    box = Box(west=x - reach, south=y - reach, east=x + reach, north=y + reach)
    return next(iter(towns_in(box, units_per_pixel=0, most=1)), None)
