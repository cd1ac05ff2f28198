"""A row a plan, each with its stacked bar and a tick that chooses it."""

from collections.abc import Sequence

from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    Qt,
)
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPalette, QResizeEvent
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from accessnet_gui.views.common.report_table import ReportTable
from accessnet_gui.views.results.compare_columns import BARS, compare_columns
from accessnet_gui.views.results.compare_entries import Entry
from accessnet_gui.views.results.cost_bar import paint_cost

_Index = QModelIndex | QPersistentModelIndex
_Selection = QItemSelectionModel.SelectionFlag
_TICK_WIDTH = 24
_NARROWEST_BARS = 110
_MOST_ROWS_IN_SIGHT = 10
_TINT = 0.16


class CompareTable(ReportTable):
    """A ticked row is a selected row: the tick, or Space, adds it to those already chosen."""

    def __init__(self) -> None:
        super().__init__(faint=lambda entry: entry.state in ("out of date", "waiting"))
        self.setAccessibleName("Comparison of plans")
        self.setAlternatingRowColors(False)
        self.bars_column = -1
        self.dearest = 0.0
        self.setItemDelegate(_Cells(self))

    def show_entries(self, entries: Sequence[Entry]) -> None:
        columns = compare_columns(entries)
        self.bars_column = [column.title for column in columns].index(BARS)
        self.dearest = max((entry.plan.cost.total for entry in entries if entry.plan), default=0)
        self.set_rows(entries, columns)
        self.setColumnWidth(0, self.columnWidth(0) + _TICK_WIDTH)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.rows:
            self._fit()

    def selectionCommand(self, index: _Index, event: QEvent | None = None) -> _Selection:
        if isinstance(event, QMouseEvent) and self._is_on_tick(event):
            pressed = event.type() == QEvent.Type.MouseButtonPress
            return _Selection.Toggle | _Selection.Rows if pressed else _Selection.NoUpdate
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Space:
            return _Selection.Toggle | _Selection.Rows
        return super().selectionCommand(index, event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Two quick clicks on a tick are two ticks, and must not leave the view."""
        if not self._is_on_tick(event):
            super().mouseDoubleClickEvent(event)
        else:
            index = self.indexAt(event.position().toPoint())
            self.selectionModel().select(index, _Selection.Toggle | _Selection.Rows)

    def _is_on_tick(self, event: QMouseEvent) -> bool:
        return event.position().x() < self.columnViewportPosition(0) + _TICK_WIDTH

    def _fit(self) -> None:
        """The bars take the spare width, and the table no more height than its rows."""
        header = self.horizontalHeader()
        spare = self.viewport().width() - header.length() + self.columnWidth(self.bars_column)
        self.setColumnWidth(self.bars_column, max(spare, _NARROWEST_BARS))
        rows = min(len(self.rows), _MOST_ROWS_IN_SIGHT) * self.verticalHeader().defaultSectionSize()
        scroll_bar = self.horizontalScrollBar().sizeHint().height() * (spare < _NARROWEST_BARS)
        self.setMaximumHeight(
            header.sizeHint().height() + rows + scroll_bar + 2 * self.frameWidth()
        )


class _Cells(QStyledItemDelegate):
    """Chosen rows are only tinted, as the usual highlight would hide the bars' colours."""

    def __init__(self, table: CompareTable) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        table, cell = self._table, QStyleOptionViewItem(option)
        chosen = QStyle.StateFlag.State_Selected in cell.state
        cell.state &= ~QStyle.StateFlag.State_Selected
        painter.fillRect(cell.rect, cell.palette.base())
        if chosen:
            tint = cell.palette.color(QPalette.ColorGroup.Active, QPalette.ColorRole.Highlight)
            tint.setAlphaF(_TINT)
            painter.fillRect(cell.rect, tint)
        self.initStyleOption(cell, index)
        if index.column() == 0:
            cell.features |= QStyleOptionViewItem.ViewItemFeature.HasCheckIndicator
            cell.checkState = Qt.CheckState.Checked if chosen else Qt.CheckState.Unchecked
        table.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, cell, painter, table)
        if index.column() == table.bars_column:
            self._paint_bar(painter, QRectF(cell.rect), table.rows[index.row()])

    def _paint_bar(self, painter: QPainter, cell: QRectF, entry: Entry) -> None:
        if entry.plan is None or not self._table.dearest:
            return
        bar = cell.adjusted(8, 4, -4, -4)
        bar.setWidth(bar.width() * entry.plan.cost.total / self._table.dearest)
        painter.save()
        painter.setOpacity(0.4 if entry.state == "out of date" else 1)
        paint_cost(painter, bar, entry.plan.cost)
        painter.restore()
