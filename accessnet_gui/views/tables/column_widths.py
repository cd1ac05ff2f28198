"""Fitting a table's columns to what they hold."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt

from accessnet_gui.views.tables.cell_editing import CellTable
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.value_kinds import Choice

_ROWS_SAMPLED = 150
_LINES_IN_SIGHT = 50
_TEXTS_MEASURED = 6
_WIDEST_CHARACTERS = 32
_CELL_MARGINS, _HEADER_MARGINS = 12, 14


class ColumnWidths(QObject):
    """Measures a sample of the rows, so any table is as quick as a short one.

    Columns only widen, so that they keep still under edits and filters. The user's widths stay.
    """

    def __init__(self, table: CellTable) -> None:
        super().__init__(table)
        self._table = table
        self._fitted: dict[str, int] = {}
        self._chosen: dict[str, int] = {}
        self._measured: tuple[object, ...] = ()
        self._sizing = False
        header = table.horizontalHeader()
        header.sectionResized.connect(self._remember)
        header.sectionHandleDoubleClicked.disconnect()
        header.sectionHandleDoubleClicked.connect(self._fit_all_rows)

    def forget(self) -> None:
        """The next fit starts from nothing."""
        self._fitted.clear()

    def reset(self) -> None:
        self._chosen.clear()
        self.forget()
        self.fit()

    def fit(self) -> None:
        cells, top = self._table.cells, max(self._table.rowAt(0), 0)
        in_sight = map(cells.rows.__getitem__, cells.positions[top : top + _LINES_IN_SIGHT])
        sample = [*cells.rows[:: 1 + len(cells.rows) // _ROWS_SAMPLED], *in_sight]
        project = self._table.sheet.document.project
        only_plan_changed, self._measured = (project, sample) == self._measured, (project, sample)
        for field in cells.fields:
            if only_plan_changed and field.key in self._fitted and not field.derived:
                continue
            usual = min(self._measure(field, sample), self._characters(_WIDEST_CHARACTERS))
            self._fitted[field.key] = max(usual, self._fitted.get(field.key, 0))
        self.apply()
        self._fit_row_numbers()

    def apply(self) -> None:
        """A short table shares out its spare width, or narrows its widest columns to fit."""
        table, fields = self._table, self._table.cells.fields
        widths = [max(self._fitted.get(f.key, 0), self._title(n)) for n, f in enumerate(fields)]
        if table.sheet.compact and fields:
            widths = self._filling(widths, table.viewport().width())
        self._sizing = True
        for column, (field, width) in enumerate(zip(fields, widths, strict=True)):
            table.setColumnWidth(column, self._chosen.get(field.key, width))
        self._sizing = False

    def _filling(self, needed: list[int], room: int) -> list[int]:
        """Room to type in is given up first, and then the ends of the longest texts."""
        fields = self._table.cells.fields
        usual = [self._characters(field.width) for field in fields]
        widths = list(map(max, needed, usual))
        if sum(widths) > room:
            widths = list(needed)
            for n in sorted(range(len(fields)), key=needed.__getitem__, reverse=True):
                if not fields[n].numeric:
                    least = max(usual[n], self._title(n))
                    widths[n] -= max(0, min(sum(widths) - room, widths[n] - least))
        spare = room - sum(widths)
        return [width + spare // len(widths) for width in widths] if spare >= 0 else needed

    def _fit_all_rows(self, column: int) -> None:
        cells = self._table.cells
        width = max(self._measure(cells.fields[column], cells.rows), self._title(column))
        self._table.setColumnWidth(column, min(width, self._table.viewport().width()))

    def _fit_row_numbers(self) -> None:
        """To all the rows, whatever the filter shows."""
        numbers = self._table.verticalHeader()
        width = self._characters(max(len(str(len(self._table.cells.rows))), 2))
        if width != numbers.maximumWidth():
            numbers.setFixedWidth(width)
            self._table.updateGeometries()
            # Qt moves the header by copying its pixels, and spills some beyond the table's edge.
            self._table.window().update()

    def _measure(self, field: Field, rows: Sequence[Any]) -> int:
        texts = set(field.column(rows, lambda values: list(map(field.kind.show, values))))
        if isinstance(field.kind, Choice):
            texts.update(field.kind.options)
        longest = sorted(texts, key=len)[-_TEXTS_MEASURED:]
        metrics = self._table.fontMetrics()
        width = max((metrics.horizontalAdvance(text[:200]) for text in longest), default=0)
        roomy = not (self._table.sheet.compact or width or field.derived)
        return max(width + _CELL_MARGINS, self._characters(field.width) if roomy else 0)

    def _title(self, column: int) -> int:
        title = self._table.cells.headerData(column, Qt.Orientation.Horizontal)
        return self._table.fontMetrics().size(0, title).width() + _HEADER_MARGINS

    def _characters(self, count: int) -> int:
        return count * self._table.fontMetrics().horizontalAdvance("0") + 8

    def _remember(self, column: int, _old: int, width: int) -> None:
        fields = self._table.cells.fields
        if width and not self._sizing and column < len(fields):
            self._chosen[fields[column].key] = width
            self._table.viewport().update()
