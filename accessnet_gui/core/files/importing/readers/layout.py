"""What a spreadsheet shows beyond its cells' values: merges, hidden rows, errors and formats."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet

Rows = list[list[str]]
Format = Callable[[str], str]
"""From the text of a cell's value to what the cell stands for."""


class Merge(NamedTuple):
    """Counted from 0, and including both ends."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class CellLayout:
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column: what a cell shows in place of its value, such as #N/A."""
    formats: dict[tuple[int, int], Format] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def sheet(self, name: str, rows: Rows) -> SourceSheet:
        """The sheet of these values, which are changed in place."""
        for (row, column), text in self.texts.items():
            _put(rows, row, column, text)
        for (row, column), shown in self.formats.items():
            if value := _cell(rows, row, column):
                rows[row][column] = shown(value)
        if self.merges:
            _fill(rows, self.merges)
        hidden = frozenset(n for n in self.hidden_rows if n < len(rows) and any(rows[n]))
        return SourceSheet(name, rows, notes=self.notes, hidden_rows=hidden)


def _fill(rows: Rows, merges: list[Merge]) -> None:
    """Copy each merged value to the cells that it covers.

    A title does not spread over rows that are otherwise empty, and a column that only widens
    its neighbour does not become a second copy of it.
    """
    filled = [sum(map(bool, row)) for row in rows]
    used = sorted({column for row in rows for column, cell in enumerate(row) if cell})
    covered = 0
    for top, left, bottom, right in merges:
        value = _cell(rows, top, left)
        columns = [column for column in used if left <= column <= right] if value else []
        below = range(top, min(bottom + 1, len(rows)))
        covered += len(below) * len(columns)
        check_size(covered // 1000, 1000)
        for row in below if columns else ():
            for column in columns if filled[row] > (row == top) else ():
                _put(rows, row, column, value)


def _cell(rows: Rows, row: int, column: int) -> str:
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else ""


def _put(rows: Rows, row: int, column: int, text: str) -> None:
    check_size(row, column)
    rows += [[] for _ in range(row + 1 - len(rows))]
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = text
