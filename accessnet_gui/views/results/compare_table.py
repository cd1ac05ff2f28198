"""A row a plan, each with its stacked bar and a tick that chooses it."""

from collections.abc import Collection, Sequence
from statistics import median

from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QLineF,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    Qt,
)
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPalette, QPen, QResizeEvent
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from accessnet_gui.views.common.report_table import ReportTable
from accessnet_gui.views.common.theme import ink, paper
from accessnet_gui.views.results.compare_columns import AMOUNTS, BARS, compare_columns
from accessnet_gui.views.results.compare_entries import Entry, Key
from accessnet_gui.views.results.cost_bar import paint_cost

_Index = QModelIndex | QPersistentModelIndex
_Selection = QItemSelectionModel.SelectionFlag
_MARGIN = 3
_TICK_WIDTH = 24
_NARROWEST_NAMES = 150
_NARROWEST_BARS = 150
_OUTLIER = 1.75
"""To the scale of a plan this many times dearer than the median, the others would look alike."""
_FULL_SHARE = 0.92
_MOST_ROWS_IN_SIGHT = 10
_TINT = 0.16


class CompareTable(ReportTable):
    """A ticked row is a selected row: the tick, or Space, adds it to those already chosen."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Comparison of plans")
        self.setAlternatingRowColors(False)
        self.bars_column = -1
        self.full_bar = 0.0
        """The cost that fills the bars' column. A dearer plan's bar is drawn broken."""
        self._amount_column = -1
        self._name_width = self._amount_width = 0
        self.setItemDelegate(_Cells(self))

    def show_entries(self, entries: Sequence[Entry]) -> None:
        """The keyboard's place is kept, as rows fill in while the user is choosing."""
        columns = compare_columns(entries)
        titles = [column.title for column in columns]
        self.setColumnHidden(self._amount_column, False)
        self.bars_column = titles.index(BARS)
        self._amount_column = next(titles.index(title) for title in AMOUNTS if title in titles)
        totals = [entry.plan.cost.total for entry in entries if entry.plan] or [0]
        self.full_bar = max(total for total in totals if total <= _OUTLIER * median(totals))
        place = self.currentIndex().row()
        self.set_rows(entries, columns)
        self._move_to(place)

    def tick(self, keys: Collection[Key]) -> None:
        place = self.currentIndex().row()
        self.select_where(lambda entry: entry.key in keys)
        self._move_to(place)

    def fit_columns(self) -> None:
        self.setColumnHidden(self._amount_column, False)
        super().fit_columns()
        self._name_width = self.columnWidth(0) + _TICK_WIDTH
        self._amount_width = self.columnWidth(self._amount_column)
        self._share_width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.rows:
            self._share_width()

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

    def _move_to(self, place: int) -> None:
        if 0 <= place < len(self.rows):
            self.selectionModel().setCurrentIndex(self.model().index(place, 0), _Selection.NoUpdate)

    def _share_width(self) -> None:
        """The bars take the spare width. Where that is too little, the amount saved gives way, and
        then the names. The table is no higher than its rows."""
        header = self.horizontalHeader()
        elastic = (0, self.bars_column, self._amount_column)
        spare = self.viewport().width() - header.length() + sum(map(self.columnWidth, elastic))
        roomy = spare >= self._name_width + self._amount_width + _NARROWEST_BARS
        self.setColumnHidden(self._amount_column, not roomy)
        spare -= self._amount_width if roomy else 0
        names = min(self._name_width, max(spare - _NARROWEST_BARS, _NARROWEST_NAMES))
        self.setColumnWidth(0, names)
        self.setColumnWidth(self.bars_column, max(spare - names, _NARROWEST_BARS))
        height = min(len(self.rows), _MOST_ROWS_IN_SIGHT) * self.rowHeight(0)
        if spare < names + _NARROWEST_BARS:
            height += self.horizontalScrollBar().sizeHint().height()
        self.setMaximumHeight(header.sizeHint().height() + height + 2 * self.frameWidth())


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
        entry, column = table.rows[index.row()], table.columns[index.column()]
        if index.column() == table.bars_column:
            self._paint_bar(painter, QRectF(cell.rect), entry)
        area = cell.rect.adjusted(_MARGIN, 0, -_MARGIN, 0)
        if index.column() == 0:
            cell.features |= QStyleOptionViewItem.ViewItemFeature.HasCheckIndicator
            cell.checkState = Qt.CheckState.Checked if chosen else Qt.CheckState.Unchecked
            box = QStyle.SubElement.SE_ItemViewItemCheckIndicator
            area.setLeft(table.style().subElementRect(box, cell, table).right() + 2 * _MARGIN)
        if index.column() == 0 or QStyle.StateFlag.State_HasFocus in cell.state:
            table.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, cell, painter, table)
        # Qt's own way asks the model seven things about each cell, and each time waits for the GIL.
        text = cell.fontMetrics.elidedText(column.text(entry), cell.textElideMode, area.width())
        painter.setPen(ink(0.55 if entry.state in ("out of date", "waiting") else 1))
        painter.drawText(area, column.alignment, text)

    def _paint_bar(self, painter: QPainter, cell: QRectF, entry: Entry) -> None:
        full = self._table.full_bar
        if entry.plan is None or not entry.plan.cost.total:
            return
        total, bar = entry.plan.cost.total, cell.adjusted(8, 4, -4, -4)
        if total <= full:
            bar.setWidth(_FULL_SHARE * bar.width() * total / full)
        painter.save()
        painter.setOpacity(0.4 if entry.state == "out of date" else 1)
        paint_cost(painter, bar, entry.plan.cost)
        if total > full:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(paper(), 2.5))
            for x in (bar.center().x() - 3, bar.center().x() + 3):
                painter.drawLine(QLineF(x - 2, bar.bottom(), x + 2, bar.top()))
        painter.restore()
