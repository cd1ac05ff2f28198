"""From the cells of the coordinate columns to numbers, in the order that the file has them."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats
from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.cells import Numbers, proven_mark, sample_of
from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.importing.coordinate_columns import Source
from accessnet_gui.core.files.importing.coordinate_text import (
    compass_point,
    parse_angle,
    split_pair,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.table import Table
from accessnet_gui.core.files.importing.vocabulary import names, words_of

_PLAIN = re.compile(r"-?[0-9]{1,12}(\.[0-9]{1,30})?")
_ANGLE_PARTS = names("min mins minute minutes minuten minutos sec secs second seconds secondes "
                     "sekunden seg segundos")  # fmt: skip
_WHERE_O_IS_EAST = names("längengrad laengengrad länge laenge lengtegraad lengte")


class Angles(NamedTuple):
    values: Floats
    """NaN in bad rows."""
    lettered: Flags
    """The rows whose letters, such as N and E, prove their order. These have x first."""


class CoordinateCells:
    """Whatever cannot be read is reported as a bad row."""

    def __init__(self, table: Table, source: Source, report: Report) -> None:
        self._table, self._report = table, report
        self._headers = table.headers[source.x], table.headers[source.y]
        self.is_geometry = source.basis == "geometry"
        """Whether the format or the notation puts x first."""
        self.columns = {source.x, source.y}
        """With those of minutes, seconds and compass letters."""
        if source.x == source.y:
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
        return Angles(values, (axes != "").any(axis=1))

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
                first[row], second[row], is_geometry = split_pair(cell)
                notations.add(is_geometry)
            except InputError as error:
                self._report.fault(row, self._headers[0], error)
        if len(notations) > 1:
            raise InputError(
                f'Column "{self._headers[0]}" mixes geometries with plain pairs of numbers, whose '
                "order may differ. Write them all in one way."
            )
        self.is_geometry = notations == {True}
        return first, second

    def _joined(self, column: int) -> list[str]:
        """A column, with any that follow it to give minutes, seconds or a compass letter."""
        table, cells = self._table, self._table.columns[column]
        for following in range(column + 1, min(column + 4, len(table.headers))):
            header, parts = table.headers[following], table.columns[following]
            if following in self.columns or not self._continues(column, following):
                break
            cells = [
                f"{cell} {part}" if cell else "" for cell, part in zip(cells, parts, strict=True)
            ]
            self.columns.add(following)
            self._report.note(f'Column "{header}" was read as part of "{table.headers[column]}".')
        return cells

    def _continues(self, column: int, following: int) -> bool:
        table = self._table
        own, parts = sample_of(table.columns[column]), sample_of(table.columns[following])
        words = set(words_of(table.headers[following]))
        if not _ANGLE_PARTS.isdisjoint(words):
            return all(re.fullmatch(r"-?\d{1,3}", cell) for cell in own)
        # A column of N may well mean "no", so its header must speak of direction too.
        speaks = words & {*words_of(table.headers[column]), "ns", "ew", "hemisphere", "hem"}
        letters = bool(parts) and all(map(compass_point, parts))
        return letters and bool(speaks or words in ({"n", "s"}, {"e", "w"}))
