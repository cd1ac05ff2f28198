"""Where each row is, in the project's coordinates."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.files.importing.choices import GRID_KM, GRID_METRES, ImportChoices, Question
from accessnet_gui.core.files.importing.positions.axis_order import AxisOrder
from accessnet_gui.core.files.importing.positions.coordinate_cells import Angles, CoordinateCells
from accessnet_gui.core.files.importing.positions.coordinate_columns import (
    find_coordinates,
    names_degrees,
)
from accessnet_gui.core.files.importing.positions.gazetteer import locate, middle_of
from accessnet_gui.core.files.importing.positions.likely_systems import choose_system
from accessnet_gui.core.files.importing.positions.reference_systems import (
    ReferenceSystem,
    is_plain_grid,
    names_a_file,
    reference_system,
    system_named_in,
)
from accessnet_gui.core.files.importing.positions.row_systems import Grids, RowSystems, stated_grids
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import sample_of
from accessnet_gui.core.files.importing.tables.sheet import WGS84
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, fit, words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Coordinates, Project
from accessnet_gui.core.model.ranges import range_of
from accessnet_gui.core.numerics.arrays import Floats

_LARGEST_LIKELY_KM = 20_000
_PLAIN_GRIDS = {
    "Kilometres on a plain grid": {"crs": GRID_KM},
    "Metres on a plain grid": {"crs": GRID_METRES},
}


class Positions(NamedTuple):
    xy: Floats
    """Meaningless in bad rows."""
    coordinates: Coordinates
    columns: set[int]
    decimal_mark: str | None


def read_positions(
    table: SourceTable, project: Project, choices: ImportChoices, report: Report
) -> Positions:
    return _Reading(table, project, choices, report).positions()


def node_positions(project: Project) -> Floats:
    return np.vstack((project.terminal_xy, project.site_xy, project.hub_xy))


class _Reading:
    def __init__(
        self, table: SourceTable, project: Project, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._source = find_coordinates(table, choices, report)
        self._cells = CoordinateCells(table, self._source, report)
        self._headers = table.headers[self._source.x], table.headers[self._source.y]
        self._known = node_positions(project)
        self._near = locate(choices.near) if choices.near else self._known
        """Longitudes and latitudes that the points should be near, if there are any."""

    def positions(self) -> Positions:
        crs = self._choices.crs or self._stated_system() or self._implied_grid()
        coordinates: Coordinates = "planar_km" if crs in (GRID_KM, GRID_METRES) else "lonlat"
        self._check_project_takes(coordinates)
        if coordinates == "planar_km":
            xy = self._on_plain_grid(in_metres=crs == GRID_METRES)
        else:
            xy = self._on_earth(crs)
        self._check_ranges(xy, coordinates)
        return Positions(xy, coordinates, self._cells.columns, self._cells.decimal_mark)

    def _on_earth(self, crs: str | None) -> Floats:
        system = None if crs is None or crs == WGS84 else self._system(crs)
        if (lonlat := self._by_row(system)) is not None:
            return lonlat
        if system and system.is_projected:
            self._report.crs_name = system.name
            return system.to_lonlat(self._projected(system))
        if _are_projected(self._angles.values):
            return self._in_unknown_system()
        self._report.crs_name = system.name if system else "WGS 84 longitude and latitude"
        return system.to_lonlat(self._in_degrees()) if system else self._in_degrees()

    @cached_property
    def _angles(self) -> Angles:
        return self._cells.angles()

    def _by_row(self, chosen: ReferenceSystem | None) -> Floats | None:
        """Where the cells, or a column beside them, name each row's zone or system."""
        table, cells = self._table, self._cells
        if self._source.basis == "geometry":
            return None
        grids = (
            Grids(cells.grids, [self._source.x])
            if cells.grids
            else stated_grids(table, self._source)
        )
        if grids is None or not (cells.grids or _are_projected(self._angles.values)):
            return None
        xy = cells.numbers(self._choices.decimal_mark)
        if self._choices.order == "latlon":
            xy = xy[:, ::-1]
        lonlat = RowSystems(table, grids, chosen, self._near, self._report).to_lonlat(xy)
        if lonlat is not None:
            cells.columns.update(grids.columns)
        return lonlat

    def _stated_system(self) -> str | None:
        table, source = self._table, self._source
        if table.sheet.has_geometry and {source.x, source.y} == {0, 1}:
            return GRID_KM if is_plain_grid(table.sheet.crs or "") else table.sheet.crs
        texts = [table.caption(source.x), *sample_of(table.columns[source.x])[:1]]
        if not names_degrees(table, source) and source.x != source.y:
            texts.append(table.title)
            for header, cells in zip(table.headers, table.columns, strict=True):
                if fit(header, "crs") == EXACT and len(codes := set(filter(None, cells))) == 1:
                    texts.append(f"EPSG {codes.pop()}")
        return next(filter(None, map(system_named_in, texts)), None)

    def _system(self, crs: str) -> ReferenceSystem:
        try:
            if not self._choices.crs and names_a_file(crs):
                raise InputError("A path in a file is never followed.")
            return reference_system(crs)
        except InputError as error:
            if self._choices.crs:
                raise
            cause = f'The file names a coordinate system that is not known: "{crs[:60]}".'
            raise Question(cause, "Name one with --crs EPSG:N.") from error

    def _implied_grid(self) -> str | None:
        if names_degrees(self._table, self._source) or self._source.basis in ("geometry", "grid"):
            return None
        in_km = "km" in words_of(self._table.caption(self._source.x))
        if self._project.coordinates == "planar_km":
            return GRID_KM if self._source.x != self._source.y or len(self._known) else None
        return GRID_KM if in_km and not len(self._known) else None

    def _check_project_takes(self, coordinates: Coordinates) -> None:
        if coordinates == self._project.coordinates:
            return
        if not len(self._known):
            kind = "a plain grid" if coordinates == "planar_km" else "real geography"
            self._report.note(f"The project has no points yet, and will use {kind}.", "--crs")
        elif coordinates == "lonlat":
            raise Question(
                "The project is on a plain grid in km, but these seem to be places on the Earth. "
                "Import them into a new project.",
                "If they are on the project's grid, say so with --crs planar.",
                _PLAIN_GRIDS,
            )
        else:
            raise InputError("The project uses real geography, so a plain grid has no place in it.")

    def _on_plain_grid(self, *, in_metres: bool) -> Floats:
        xy = self._cells.numbers(self._choices.decimal_mark)
        self._report.crs_name = f"{'metres' if in_metres else 'km'} on a plain grid"
        in_doubt = "m" in words_of(self._headers[0]) or (np.abs(xy) > _LARGEST_LIKELY_KM).any()
        if in_doubt and not self._choices.crs:
            raise Question(
                "The project's grid is in km, but these coordinates could be in metres.",
                "Say which with --crs planar (km) or --crs planar-m (metres).",
                _PLAIN_GRIDS,
            )
        if self._source.basis == "numbers":
            self._report.warn(
                '"{}" was taken for x and "{}" for y.'.format(*self._headers), "--x and --y"
            )
        return xy / 1000 if in_metres else xy

    def _in_degrees(self) -> Floats:
        angles, lettered = self._angles
        read = _readable(angles)
        order = AxisOrder(self._table, self._source, self._choices, self._near, self._report)
        if order.must_swap(angles[~lettered], self._cells.notation):
            angles[~lettered] = angles[~lettered, ::-1]
        if len(read) > 2 and (read == read.round()).all():
            self._report.warn("The coordinates are whole degrees, so may be 50 km or more out.")
        if self._source.basis == "headers" and not names_degrees(self._table, self._source):
            self._report.note(
                '"{}" was taken for longitude and "{}" for latitude.'.format(*self._headers),
                "--x and --y, or --crs planar",
            )
        return angles

    def _projected(self, system: ReferenceSystem) -> Floats:
        xy = self._cells.numbers(self._choices.decimal_mark)
        if self._choices.order == "latlon":
            xy = xy[:, ::-1]
        if not len(read := _readable(xy)):
            return xy
        if (np.abs(read) <= 180).all():
            raise Question(
                f"The coordinates look like degrees, but {system.name} is a projected system.",
                "If they are degrees, give --crs EPSG:4326.",
                {"They are degrees": {"crs": WGS84}},
            )
        if not system.covers(read):
            cause = f"The points fall outside the area that {system.name} is for."
            if system.covers(read[:, ::-1]):
                raise Question(
                    f"{cause} They fit if the northing comes first.",
                    "If it does, give --order latlon; if not, another --crs.",
                    {"The northing comes first": {"order": "latlon"}},
                )
            self._report.warn(f"{cause} Is it the right system?", "--crs")
        return xy

    def _in_unknown_system(self) -> Floats:
        read = _readable(self._angles.values)
        x, y = read[0]
        lost = " Or have they lost their decimal points?" * names_degrees(self._table, self._source)
        cause = (
            f"Coordinates such as {x:.10g}, {y:.10g} are not degrees, and the file does not say "
            f"which coordinate system they are in.{lost}"
        )
        near = self._near
        if len(near) and not self._choices.near:
            near = middle_of(near)[np.newaxis]
        found = choose_system(read, near, self._choices, cause, self._report)
        xy = self._cells.numbers(self._choices.decimal_mark)
        self._report.crs_name = found.system.name
        return found.system.to_lonlat(xy[:, ::-1] if found.is_northing_first else xy)

    def _check_ranges(self, xy: Floats, coordinates: Coordinates) -> None:
        for side, noun in enumerate(("longitude", "latitude")):
            allowed = range_of("xy"[side], coordinates)
            assert allowed is not None
            for row in np.flatnonzero(~(np.abs(xy[:, side]) <= allowed.high)).tolist():
                value = xy[row, side]
                cause = f"{value:.10g} is not a {noun}."
                if not math.isfinite(value) or coordinates == "planar_km":
                    cause = f"It is not a position in {self._report.crs_name}."
                elif side == 1 and abs(value) <= 180:
                    cause += " Are the longitude and latitude swapped?"
                self._report.fault(row, self._headers[side], cause)


def _are_projected(xy: Floats) -> bool:
    """One wild number is a bad row; most of them are another coordinate system."""
    if not len(read := np.abs(_readable(xy))):
        return False
    beyond = (read.max(axis=1) > 360) | (read.min(axis=1) > 90)
    return bool(beyond.mean() > 0.5 and (len(read) > 1 or read.min() > 360))


def _readable(xy: Floats) -> Floats:
    """Without bad rows, and those at 0, 0, which stands for "unknown"."""
    return xy[np.isfinite(xy).all(axis=1) & xy.any(axis=1)]
