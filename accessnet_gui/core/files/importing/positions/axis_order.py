"""Which of two angles is the longitude. Where both orders make sense, the user is asked."""

import re
from typing import Any

import numpy as np

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.positions.coordinate_columns import Source
from accessnet_gui.core.files.importing.positions.coordinate_text import Notation
from accessnet_gui.core.files.importing.positions.gazetteer import (
    is_inhabited,
    is_remote,
    middle_of,
    on_earth,
    people_near,
    whereabouts,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import fit, words_of
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.numerics.arrays import Floats

_NEAR_KM = 300
_BY_RANGE = "keeps latitudes within 90°"
_BY_PROJECT = "puts the points beside those of the project"
_BY_NEAR = "puts the points near the town that was named"
_BY_TOWNS = "puts the points near towns"


class AxisOrder:
    def __init__(
        self,
        table: SourceTable,
        source: Source,
        choices: ImportChoices,
        known: Floats,
        report: Report,
    ) -> None:
        """`known` has the longitudes and latitudes that the points should be near."""
        self._table, self._source, self._choices = table, source, choices
        self._known, self._report = known, report

    def must_swap(self, angles: Floats, notation: Notation) -> bool:
        """Whether the latitude comes first in these rows; or `Question`."""
        source = self._source
        in_one = source.x == source.y or source.basis == "geometry"
        if self._choices.order and (in_one or source.basis == "numbers"):
            return self._choices.order == "latlon"
        angles = angles[np.isfinite(angles).all(axis=1) & angles.any(axis=1)]
        if not len(angles) or (source.basis == "chosen" and not in_one):
            return False
        if source.basis == "numbers":
            raise self._question(angles, "No header says which columns hold the coordinates.")
        stated = self._stated_swap() if in_one and notation == "plain" else notation == "survey"
        swap, evidence = self._evident_swap(angles) or (None, None)
        if stated is not None:
            if evidence and swap != stated:
                cause = (
                    f"Longitude and latitude seem to be swapped: only the other order {evidence}."
                )
                raise self._question(angles, cause)
            if not evidence:
                self._doubt(
                    angles[:, ::-1] if stated else angles, "--order" if in_one else "--x and --y"
                )
            return stated
        header = self._table.headers[source.x]
        if swap is None or evidence is None:
            cause = f'Column "{header}" does not say whether latitude or longitude comes first.'
            raise self._question(angles, cause)
        tell = self._report.note if evidence == _BY_RANGE else self._report.warn
        first = "latitude" if swap else "longitude"
        tell(
            f'Column "{header}" was read with {first} first, since only that {evidence}.', "--order"
        )
        return swap

    def _doubt(self, lonlat: Floats, flag: str) -> None:
        """Evidence too weak to hold up an import is still worth a warning."""
        points, swapped = on_earth(lonlat), on_earth(lonlat[:, ::-1])
        if len(points) and len(swapped) and not is_inhabited(points) and is_inhabited(swapped):
            self._report.warn(
                "Few of these points are near a town. With longitude and latitude swapped, they "
                f"would be {whereabouts(swapped)}.",
                flag,
            )

    def _stated_swap(self) -> bool | None:
        """What the header of a column of pairs says, or its neighbour does."""
        table, column = self._table, self._source.x
        words = words_of(table.caption(column))
        joined = "".join(words)
        if found := re.search("(lat).*(?:lon|lng)|(?:lon|lng).*lat", joined):
            return bool(found[1])
        for word in words:
            for axis, other in (("latitude", "longitude"), ("longitude", "latitude")):
                if fit(word, axis) and fit(table.caption(column), other):
                    return axis == "latitude"
        if "xy" in words or words[-2:] == ("x", "y"):
            return False
        if joined == "geopoint2d":  # The name that Opendatasoft's portals give it.
            return True
        # GeoJSON flattened into a table has "type" beside "coordinates".
        for header, cells in zip(table.headers, table.columns, strict=True):
            is_twin = words_of(header) == (*words[:-1], "type") and joined.endswith("coordinates")
            if is_twin and "Point" in cells:
                return False
        return None

    def _evident_swap(self, angles: Floats) -> tuple[bool, str] | None:
        readings = on_earth(angles), on_earth(angles[:, ::-1])
        for swap in (False, True):
            if len(readings[not swap]) < len(readings[swap]) / 2:
                return swap, _BY_RANGE
        if not len(readings[0]):
            return None
        if len(self._known):
            km = [distance_km("lonlat", self._known, middle_of(r)).min() for r in readings]
            for swap in (False, True):
                if km[swap] < _NEAR_KM and km[not swap] > 3 * km[swap] + _NEAR_KM:
                    return swap, _BY_NEAR if self._choices.near else _BY_PROJECT
        for swap in (False, True):
            if is_remote(readings[not swap]) and is_inhabited(readings[swap]):
                return swap, _BY_TOWNS
        return None

    def _unlikeliness(self, lonlat: Floats) -> tuple[bool, int]:
        km = distance_km("lonlat", self._known, middle_of(lonlat)).min(initial=np.inf)
        return bool(km > _NEAR_KM), -people_near(lonlat)

    def _question(self, angles: Floats, cause: str) -> Question:
        first, second = (self._table.headers[column] for column in self._source[:2])
        in_one = first == second or self._source.basis == "geometry"
        flags = []
        answers: dict[str, dict[str, Any]] = {}
        readings = on_earth(angles), on_earth(angles[:, ::-1])
        possible = [swap for swap in (0, 1) if len(readings[swap]) >= len(angles) / 2]
        for swap in sorted(possible, key=lambda swap: self._unlikeliness(readings[swap])):
            points, order = readings[swap], ("lonlat", "latlon")[swap]
            x, y = (second, first) if swap else (first, second)
            where = whereabouts(points)
            if in_one:
                answers[f"{('Longitude', 'Latitude')[swap]} first: {where}"] = {"order": order}
                flags.append(f"--order {order} puts them {where}")
            else:
                answers[f'"{x}" is the longitude: {where}'] = {"columns": {"x": x, "y": y}}
                flags.append(f'--x "{x}" --y "{y}" puts them {where}')
        if not in_one:
            flags.append("--crs planar reads them as km on a plain grid")
        return Question(cause, "; ".join(flags) + ".", answers)
