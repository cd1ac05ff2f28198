"""Where points are, judged by the base map's towns: a check on how coordinates were read."""

import math
from contextlib import suppress

import numpy as np

from accessnet_gui.core.basemap.mercator import Box, from_mercator, to_mercator
from accessnet_gui.core.basemap.towns import Town, find_towns, towns_in
from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.importing.positions.coordinate_text import parse_angle, split_pair
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import distance_km, points_in_space
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.parsing.name_search import folded

_POINTS_TRIED = 9
_NEAR_KM = 30
_REMOTE_KM = 150
_MOST_NAMESAKES = 6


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


def locate(near: str) -> Floats:
    """The towns of a name such as "Accra" or "Paris, United States"; or the point "lon,lat"."""
    with suppress(InputError):
        angles = sorted(map(parse_angle, split_pair(near)[:2]), key=lambda angle: angle.axis)
        if len(point := on_earth(np.array([[angle.degrees for angle in angles]]))):
            return point
    name, _, country = (part.strip() for part in folded(near).partition(","))
    towns = find_towns(name, most=100)
    towns = [town for town in towns if folded(town.country).startswith(country)] or towns
    if not towns:
        raise Question(
            f'No town called "{near[:60]}" is known. Name a larger one, or give a longitude and '
            "latitude such as 36.8,-1.3.",
            "Give it with --near TOWN.",
            typed="near",
        )
    towns = [town for town in towns if folded(town.name) == name][:_MOST_NAMESAKES] or towns[:1]
    # Whoever means Paris, Texas will say so.
    towns = [town for town in towns if town.population >= towns[0].population / 10]
    return from_mercator(np.array([(town.x, town.y) for town in towns]))


def people_near(lonlat: Floats, km: float = _NEAR_KM) -> int:
    """The population of the most prominent town close to the middle of these points."""
    town = _town_within(middle_of(lonlat), km)
    return town.population if town else 0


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
