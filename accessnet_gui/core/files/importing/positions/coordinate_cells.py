"""From the cells of the coordinate columns to numbers, in the order that the file has them."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.importing.positions.angle_parts import (
    angle_parts,
    is_lettered,
    whole_number,
)
from accessnet_gui.core.files.importing.positions.coordinate_columns import Source
from accessnet_gui.core.files.importing.positions.coordinate_text import (
    Notation,
    compass_point,
    parse_angle,
    split_pair,
)
from accessnet_gui.core.files.importing.positions.grid_references import parse_grid_reference
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import Numbers, proven_mark, sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import names, words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.numerics.arrays import Flags, Floats

_PLAIN = re.compile(r"-?[0-9]{1,12}(\.[0-9]{1,30})?")
_WHERE_O_IS_EAST = names("längengrad laengengrad länge laenge lengtegraad lengte")


class Angles(NamedTuple):
    values: Floats
    """NaN in bad rows."""
    lettered: Flags
    """The rows whose letters, such as N and E, prove their order. These have x first."""


class CoordinateCells:
    """Whatever cannot be read is reported as a bad row."""

    def __init__(self, table: SourceTable, source: Source, report: Report) -> None:
        self._table, self._report = table, report
        self._headers = table.headers[source.x], table.headers[source.y]
        self.notation: Notation = "geometry" if source.basis == "geometry" else "plain"
        self.grids: list[str] = []
        """For grid references, each row's system or UTM zone."""
        self.columns = {source.x, source.y}
        """With those of minutes, seconds and compass letters."""
        if source.basis == "grid":
            self._texts = self._split_references(table.columns[source.x])
        elif source.x == source.y:
            self._texts = self._split(table.columns[source.x])
        else:
            self._texts = self._joined(source.x), self._joined(source.y)
        self.decimal_mark = proven_mark([*sample_of(self._texts[0]), *sample_of(self._texts[1])])

    def angles(self) -> Angles:
        values = np.empty((len(self._table), 2))
        axes = np.full(values.shape, "")
        for side in (0, 1):
            values[:, side] = self._read(side, self._angle_reader(side, axes))
            self._apply_header_sign(side, values[:, side], axes[:, side] == "")
        for row in np.flatnonzero((axes[:, 0] == axes[:, 1]) & (axes[:, 0] != "")):
            both = "longitudes" if axes[row, 0] == "x" else "latitudes"
            self._report.fault(int(row), self._headers[1], f"Both coordinates are {both}.")
            values[row] = math.nan
        reversed_rows = (axes[:, 0] == "y") | (axes[:, 1] == "x")
        values[reversed_rows] = values[reversed_rows, ::-1]
        return Angles(values, (axes != "").any(axis=1) | (self.notation == "named"))

    def numbers(self, chosen_mark: str | None) -> Floats:
        mark = chosen_mark or self.decimal_mark
        if mark is None and not any("," in cell for texts in self._texts for cell in texts):
            mark = "."
        numbers = Numbers(mark)

        def read(row: int, cell: str) -> float:
            return numbers.read(cell)

        return np.column_stack([self._read(side, read, mark != ",") for side in (0, 1)])

    def _read(
        self, side: int, read: Callable[[int, str], float], points: bool = True
    ) -> list[float]:
        values = []
        for row, cell in enumerate(self._texts[side]):
            try:
                values.append(float(cell) if points and _PLAIN.fullmatch(cell) else read(row, cell))
            except Question as question:
                raise question.at(self._table.place(row)) from None
            except InputError as error:
                self._report.fault(row, self._headers[side], error)
                values.append(math.nan)
        return values

    def _angle_reader(self, side: int, axes: np.ndarray) -> Callable[[int, str], float]:
        header = self._headers[side]
        letters = set(
            re.findall(r"\b[OWE]\b", re.sub(r"\d", " ", " ".join(self._texts[side]).upper()))
        )
        o_is_east = "W" in letters or not _WHERE_O_IS_EAST.isdisjoint(words_of(header))
        if letters == {"O"} and not o_is_east:
            self._report.warn(
                f'The O in column "{header}" was read as west (ouest, oeste). '
                "If it is east (Ost, oost), write E."
            )

        def read(row: int, cell: str) -> float:
            degrees, axes[row, side] = parse_angle(cell, o_is_east=o_is_east)
            return degrees

        return read

    def _apply_header_sign(self, side: int, values: Floats, unlettered: Flags) -> None:
        """Under "Longitude (W)", 73.5 is -73.5."""
        header = self._headers[side]
        words = words_of(header)
        point = compass_point(words[-1]) if len(words) > 1 and words[-1] not in "oz" else None
        both_ways = len(words) > 2 and compass_point(words[-2])
        says_negative = point == ("xy"[side], -1) and not both_ways and "'" not in header
        if says_negative and unlettered.any() and not (values[unlettered] < 0).any():
            values[unlettered] *= -1
            self._report.warn(f'Column "{header}" was read as degrees {("west", "south")[side]}.')

    def _split(self, cells: list[str]) -> tuple[list[str], list[str]]:
        first, second = [""] * len(cells), [""] * len(cells)
        notations = set()
        for row, cell in enumerate(cells):
            try:
                first[row], second[row], notation = split_pair(cell)
                notations.add(notation)
            except InputError as error:
                self._report.fault(row, self._headers[0], error)
        if "survey" in notations:  # A position that was typed in has no altitude.
            notations.discard("plain")
        if len(notations) > 1:
            raise InputError(
                f'Column "{self._headers[0]}" mixes geometries with plain pairs of numbers, whose '
                "order may differ. Write them all in one way."
            )
        self.notation = notations.pop() if notations else "plain"
        return first, second

    def _split_references(self, cells: list[str]) -> tuple[list[str], list[str]]:
        eastings, northings, self.grids = ([""] * len(cells) for _ in range(3))
        for row, cell in enumerate(cells):
            try:
                eastings[row], northings[row], self.grids[row] = parse_grid_reference(cell)
            except InputError as error:
                self._report.fault(row, self._headers[0], error)
        return eastings, northings

    def _joined(self, column: int) -> list[str]:
        """A column, with any others that give its minutes, seconds or compass letter."""
        table, cells = self._table, self._table.columns[column]
        if not (parts := angle_parts(table, column, self.columns)):
            return cells
        cells = list(map(whole_number, cells))
        for part in parts:
            blank = "" if is_lettered(table.columns[part]) else "0"
            texts = (whole_number(text) or blank for text in table.columns[part])
            cells = [cell and f"{cell} {text}" for cell, text in zip(cells, texts, strict=True)]
            self.columns.add(part)
            self._report.note(
                f'Column "{table.headers[part]}" was read as part of "{table.headers[column]}".'
            )
        return cells
