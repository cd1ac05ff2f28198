"""Working out the coordinate system of projected numbers, from a place that they are near."""

import re
import warnings
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.positions.gazetteer import (
    on_earth,
    people_near,
    whereabouts,
)
from accessnet_gui.core.files.importing.positions.reference_systems import (
    COMMON_GRIDS,
    ReferenceSystem,
    reference_system,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import length, listed

_POINTS_TRIED = 200
_REACH_DEGREES = 1.5
_NEAR_KM = 250
_BESIDE_KM = 25
_ALIKE_KM = 1.5
"""Systems that agree as closely as this are one grid on different datums."""
_CITY_KM, _CITY_METRES_ACROSS, _CITY_PEOPLE = 8, 50_000, 250_000
_SAME_KM = 0.05
_MOST_OFFERED = 6
_FLAGS = (
    "Name a town near the points with --near TOWN, or the system with --crs, such as "
    "--crs EPSG:2154; or give --crs planar-m for metres on a plain grid."
)


class SystemFit(NamedTuple):
    code: str
    is_northing_first: bool
    lonlat: Floats
    """Of a sample of the points."""
    km: float
    """From the place to the nearest of them."""
    is_home: bool
    """Whether they fall within the very area that the system is for."""

    @property
    def system(self) -> ReferenceSystem:
        return reference_system(self.code)


def choose_system(
    xy: Floats, near: Floats, choices: ImportChoices, cause: str, report: Report
) -> SystemFit:
    """The one grid that puts the points near the town that the user named; or `Question`.

    Without a town, `near` is where the project is, and its grids are only offered.
    """
    sample = xy[:: max(1, len(xy) // _POINTS_TRIED)]
    orders = [choices.order == "latlon"] if choices.order else [False, True]
    grids = _grids([fit for order in orders for fit in _fits(sample, near, order)])
    if not len(near) and (evident := _evident_grids(sample)):
        raise _question(cause, evident)
    if not grids:
        asked = f'No known system puts them near "{choices.near}". ' if choices.near else ""
        raise Question(f"{cause} {asked}Which town are they near?", _FLAGS, typed="near")
    (best, *datums), *rivals = grids
    offered = [fit for grid in grids for fit in _worth_offering(grid)]
    is_close = any(rival[0].km < 2 * best.km + _BESIDE_KM for rival in rivals)
    is_evident = best.km < _BESIDE_KM or (_is_usual(best) and not best.is_northing_first)
    if not choices.near or is_close or not is_evident or len(_worth_offering(grids[0])) > 1:
        raise _question(cause, offered[:_MOST_OFFERED])
    text = f'{best.system.name} was taken, since it puts the points near "{choices.near}"'
    text += ", with the northing first." if best.is_northing_first else "."
    apart = [(_km_apart(best, other), other.code) for other in datums if other.code != best.code]
    if others := [code for km, code in apart if km > _SAME_KM]:
        text += f" {listed(others, 4)} would move them by up to {length(max(apart)[0])}."
    report.warn(text, "--crs")
    return best


def _question(cause: str, fits: list[SystemFit]) -> Question:
    answers: dict[str, dict[str, Any]] = {}
    lines = ""
    for fit in fits:
        name = COMMON_GRIDS.get(fit.code) or _name(fit.system)
        text = f"{name}{', northing first' * fit.is_northing_first}: {whereabouts(fit.lonlat)}"
        order = {"order": "latlon"} if fit.is_northing_first else {}
        answers[text] = {"crs": fit.code, **order}
        lines += f"\n  --crs {fit.code}{' --order latlon' * fit.is_northing_first} ({text})"
    cause += " Which town are they near? Or choose a system that fits."
    return Question(cause, f"{_FLAGS} These would fit:{lines}", answers, typed="near")


def _name(system: ReferenceSystem) -> str:
    return system.name.rpartition(" (EPSG")[0]


def _evident_grids(sample: Floats) -> list[SystemFit]:
    """Almost any numbers fall somewhere in some grid's country. Few fill it, or a city's heart."""
    is_compact = np.ptp(sample, axis=0).max() < _CITY_METRES_ACROSS
    fits = []
    for code in COMMON_GRIDS:
        if (system := reference_system(code)).covers(sample, 0):
            lonlat = on_earth(system.to_lonlat(sample))
            in_city = is_compact and people_near(lonlat, _CITY_KM) > _CITY_PEOPLE
            if in_city or system.is_filled_by(lonlat):
                fits.append(SystemFit(code, False, lonlat, 0, is_home=True))
    return fits


def _fits(sample: Floats, near: Floats, is_northing_first: bool) -> list[SystemFit]:
    xy, fits = sample[:, ::-1] if is_northing_first else sample, []
    for place in near:
        for code, projection in _systems_around(*place.round(1).tolist()).items():
            # Without the change of datum, which takes far longer to set up.
            rough = on_earth(np.column_stack(projection(*xy.T.tolist(), inverse=True)))
            km = float(distance_km("lonlat", rough, place).min(initial=np.inf))
            if km > _NEAR_KM or len(rough) < 0.9 * len(xy):
                continue
            if (system := reference_system(code)).covers(xy, _REACH_DEGREES):
                lonlat = on_earth(system.to_lonlat(xy))
                fits.append(SystemFit(code, is_northing_first, lonlat, km, system.covers(xy, 0)))
    return fits


@lru_cache(maxsize=16)
def _systems_around(lon: float, lat: float) -> dict[str, Any]:
    """The projection of each system in EPSG's register that is meant for use near this place."""
    from pyproj import Proj
    from pyproj.aoi import AreaOfInterest
    from pyproj.database import query_crs_info
    from pyproj.enums import PJType
    from pyproj.exceptions import ProjError

    west, east = np.clip([lon - _REACH_DEGREES, lon + _REACH_DEGREES], -180, 180).tolist()
    south, north = np.clip([lat - _REACH_DEGREES, lat + _REACH_DEGREES], -90, 90).tolist()
    found = {}
    for about in query_crs_info(
        "EPSG", PJType.PROJECTED_CRS, AreaOfInterest(west, south, east, north)
    ):
        code, area = f"EPSG:{about.code}", about.area_of_use
        # Those for maps of the whole world or of a pole are not used for lists of places.
        if code in COMMON_GRIDS or (area and area.east - area.west < 360):
            with suppress(ProjError), warnings.catch_warnings(action="ignore"):
                found[code] = Proj(code)
    return found


def _grids(fits: list[SystemFit]) -> list[list[SystemFit]]:
    """The nearest grid first, each on its likeliest datum and then on the others."""
    grids: list[list[SystemFit]] = []
    for fit in sorted(fits, key=_rarity):
        alike = next((grid for grid in grids if _km_apart(grid[0], fit) < _ALIKE_KM), None)
        if alike is None:
            grids.append([fit])
        else:
            alike.append(fit)
    # Among those that are all close by, the usual ones come first.
    return sorted(grids, key=lambda grid: (max(grid[0].km, _BESIDE_KM), _rarity(grid[0])))


def _worth_offering(grid: list[SystemFit]) -> list[SystemFit]:
    """Its usual datum, if it has one; or else each that makes a difference."""
    distinct = grid[:1]
    for fit in () if _is_usual(grid[0]) else grid:
        if all(_km_apart(other, fit) > _SAME_KM for other in distinct):
            distinct.append(fit)
    return distinct


def _is_usual(fit: SystemFit) -> bool:
    return fit.code in COMMON_GRIDS or bool(re.fullmatch(r"EPSG:32[67]\d\d", fit.code))


def _rarity(fit: SystemFit) -> tuple[bool, ...]:
    is_common = fit.is_home and fit.code in COMMON_GRIDS
    return fit.is_northing_first, not is_common, not _is_usual(fit), not fit.is_home


def _km_apart(one: SystemFit, other: SystemFit) -> float:
    return float(distance_km("lonlat", other.lonlat, one.lonlat[0])[0])
