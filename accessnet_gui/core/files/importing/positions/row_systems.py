"""Tables that name each row's UTM zone or coordinate system."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.importing.positions.coordinate_columns import Source
from accessnet_gui.core.files.importing.positions.coordinate_words import is_about
from accessnet_gui.core.files.importing.positions.gazetteer import (
    is_inhabited,
    is_remote,
    middle_of,
    whereabouts,
)
from accessnet_gui.core.files.importing.positions.reference_systems import (
    ReferenceSystem,
    reference_system,
    utm_code,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, fit, words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import listed

_SIDE = r"[C-HJ-NP-X]|NOR(?:TH|D|TE)|S(?:OUTH|UD|UR|UL)"
_ZONE = re.compile(rf"(?:UTM)?[ _]?(?:ZONE)? ?(0?[1-9]|[1-5]\d|60)(?:\.0)?[ -]?({_SIDE})?", re.I)
_CAPTIONED = re.compile(
    r"\butm (?:zone |zona |huso |fuso |fuseau )?(\d\d?)(?: ([ns]|north|south))?\b"
)
_CODE = re.compile(r"(?:EPSG:? ?)?(\d{4,6})(?:\.0)?", re.IGNORECASE)
# Northings in metres, a little widened. UTM runs from 80° S to 84° N.
_BAND_S = (3_500_000, 4_470_000)
_LEAST_SOUTHERN, _MOST_NORTHERN = 1_100_000, 9_350_000
_NEAR_KM = 1_000


class Grids(NamedTuple):
    labels: list[str]
    """For each row, a zone such as "37M" or a code such as "EPSG:2154"."""
    columns: list[int]
    is_certain: bool = True
    """A column that is only called "Zone" may be about something else."""


def stated_grids(table: SourceTable, source: Source) -> Grids | None:
    """From a column, or else from a header or a title such as "UTM zone 37S"."""
    for column, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        if column in source[:2]:
            continue
        if fit(header, "crs") == EXACT and _mostly(cells, _CODE) and len({*cells, ""}) > 2:
            return Grids([_CODE.sub(r"EPSG:\1", cell) for cell in cells], [column])
        if is_about(header, "zone") and _mostly(cells, _ZONE):
            return _with_hemispheres(table, column, source)
    for text in (table.caption(source.x), table.title):
        if found := _CAPTIONED.search(" ".join(words_of(text))):
            # WGS 84's 84 is no zone, and in "UTM 37 E" the letter is the axis.
            label = found[1] + (found[2] or "")
            return Grids([label] * len(table), []) if _ZONE.fullmatch(label) else None
    return None


def _with_hemispheres(table: SourceTable, column: int, source: Source) -> Grids:
    zones = table.columns[column]
    says_utm = any("utm" in table.headers[c].lower() for c in (column, source.x))
    for other, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        is_named = is_about(header, "hemisphere") or is_about(header, "zone")
        if is_named and _mostly(cells, re.compile(_SIDE, re.IGNORECASE)):
            words = {"N": "north", "S": "south"} if "hem" in header.lower() else {}
            labels = [
                zone.removesuffix(".0") + words.get(side.upper(), side) * zone[-1:].isdigit()
                for zone, side in zip(zones, cells, strict=True)
            ]
            return Grids(labels, [column, other], says_utm)
    return Grids(zones, [column], says_utm)


def _mostly(cells: list[str], pattern: re.Pattern[str]) -> bool:
    sample = sample_of(cells)
    return sum(bool(pattern.fullmatch(cell)) for cell in sample) > len(sample) / 2


class RowSystems:
    def __init__(
        self,
        table: SourceTable,
        grids: Grids,
        chosen: ReferenceSystem | None,
        near: Floats,
        report: Report,
    ) -> None:
        """A `chosen` zone of UTM gives the datum, and the hemisphere where that is in doubt."""
        self._grids, self._chosen, self._near, self._report = grids, chosen, near, report
        self._header = table.headers[grids.columns[0]] if grids.columns else "zone"
        self._zones = {label: _ZONE.fullmatch(label) for label in set(grids.labels)}

    def to_lonlat(self, xy: Floats) -> Floats | None:
        """None if the user has chosen otherwise, or the labels turn out not to be zones."""
        if self._is_overruled():
            return None
        lonlat, names, unread = self._converted(xy, south=self._is_south(xy))
        placed = lonlat[np.isfinite(lonlat).all(axis=1)]
        if not (self._grids.is_certain or self._chosen or (len(placed) and is_inhabited(placed))):
            return None
        for row, cause in unread.items():
            self._report.fault(row, self._header, cause)
        self._report.crs_name = listed(names, 3)
        if any(self._zones.values()) and not self._chosen:
            self._report.note(
                "UTM was taken to be on WGS 84. On an older datum, the points are up to a few "
                "hundred metres out.",
                "--crs",
            )
        return lonlat

    def _is_overruled(self) -> bool:
        if self._chosen is None:
            return False
        zones = {int(found[1]) for found in self._zones.values() if found}
        if self._chosen.utm_zone and int(self._chosen.utm_zone[:-1]) in zones:
            return False
        if not zones and self._grids.columns:  # Codes, which say all that there is to say.
            return False
        if self._grids.is_certain:
            self._report.warn(f"The file's UTM zone was overruled by {self._chosen.name}.", "--crs")
        return True

    def _is_south(self, xy: Floats) -> bool:
        """For the rows that could be in either hemisphere; or `Question`."""
        if self._chosen and self._chosen.utm_zone:
            return self._chosen.utm_zone.endswith("S")
        north, south = (self._converted(xy, south=south)[0] for south in (False, True))
        doubtful = np.isfinite(north).all(axis=1) & (north != south).any(axis=1)
        if not doubtful.any():
            return False
        readings = north[doubtful], south[doubtful]
        km = [distance_km("lonlat", self._near, middle_of(r)).min(initial=np.inf) for r in readings]
        if min(km) < _NEAR_KM:
            return bool(km[1] < km[0])
        label = self._grids.labels[doubtful.argmax()]
        has_letter = label[-1].isalpha()
        if not (self._grids.is_certain or any(map(is_inhabited, readings))):
            return False
        for side in (0, 1):
            if not has_letter and is_inhabited(readings[side]) and is_remote(readings[1 - side]):
                self._report.warn(
                    f"Zone {label} was taken to be {('north', 'south')[side]} of the equator, "
                    "since only that puts the points near towns.",
                    "--crs",
                )
                return bool(side)
        raise self._question(label, readings)

    def _question(self, label: str, readings: tuple[Floats, Floats]) -> Question:
        zone = int(re.findall(r"\d+", label)[0])
        answers, flags = {}, []
        for side in sorted((0, 1), key=lambda side: not is_inhabited(readings[side])):
            code, where = utm_code(zone, south=bool(side)), whereabouts(readings[side])
            answers[f"{('North', 'South')[side]} of the equator: {where}"] = {"crs": code}
            flags.append(f"--crs {code} puts them {where}")
        cause = f'UTM zone "{label}" could be north or south of the equator.'
        cause += (
            " S stands for south, but also for the band from 32° to 40° N." * label[-1].isalpha()
        )
        return Question(cause, "; ".join(flags) + ".", answers)

    def _converted(self, xy: Floats, *, south: bool) -> tuple[Floats, list[str], dict[int, str]]:
        """The positions, the names of their systems, and what is wrong with the other rows."""
        groups: dict[tuple[str, bool], list[int]] = defaultdict(list)
        for row, (label, y) in enumerate(zip(self._grids.labels, xy[:, 1].tolist(), strict=True)):
            found = self._zones[label]
            stated = _stated_south(found[2] or "", y) if found else False
            groups[label, south if stated is None else stated].append(row)
        lonlat, names = np.full(xy.shape, np.nan), []
        unread: dict[int, str] = {}
        for (label, is_south), rows in groups.items():
            try:
                system = self._system(label, south=is_south)
            except InputError as error:
                unread |= dict.fromkeys(rows, str(error))
                continue
            lonlat[rows] = system.to_lonlat(xy[rows])
            names.append(system.name)
        return lonlat, list(dict.fromkeys(names)), unread

    def _system(self, label: str, *, south: bool) -> ReferenceSystem:
        if found := self._zones[label]:
            if self._chosen:
                return self._chosen.in_zone(int(found[1]), south=south)
            return reference_system(utm_code(int(found[1]), south=south))
        if _CODE.fullmatch(label) and not label.isdigit():
            return reference_system(label)
        raise InputError(f'"{label[:40]}" is not a zone or a code.' if label else "It is empty.")


def _stated_south(side: str, northing: float) -> bool | None:
    """By the latitude band or the hemisphere; None if the row could be in either."""
    side = side.upper()
    if side == "S":
        return None if _BAND_S[0] <= northing <= _BAND_S[1] else northing >= _LEAST_SOUTHERN
    if side:
        return side.startswith("S") or side < "N"
    if _LEAST_SOUTHERN <= northing <= _MOST_NORTHERN:
        return None
    return northing > _MOST_NORTHERN
