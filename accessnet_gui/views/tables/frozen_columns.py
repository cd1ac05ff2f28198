"""A table whose first columns stay in sight while the others scroll under them.

To Qt those columns scroll away as usual. They are painted again at the left, and the mouse is sent
to where Qt has them: so there is one selection, one cursor and one editor.
"""

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    Qt,
)
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from accessnet_gui.views.common.theme import ink, paper

_Index = QModelIndex | QPersistentModelIndex
_State = QStyle.StateFlag
_MOST_OF_THE_WIDTH = 0.6


class FrozenTable(QTableView):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.frozen = 0
        """How many columns are frozen."""
        self.setHorizontalHeader(_Header(self))
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)

    @property
    def frozen_width(self) -> int:
        """0 where they would leave the other columns too little room."""
        width = sum(map(self.columnWidth, range(self.frozen)))
        return width if width <= _MOST_OF_THE_WIDTH * self.viewport().width() else 0

    def is_frozen(self, column: int) -> bool:
        return 0 <= column < self.frozen and self.frozen_width > 0

    def cell_area(self, index: _Index) -> QRect:
        """Where a cell is seen in the viewport."""
        shift = self.horizontalOffset() if self.is_frozen(index.column()) else 0
        return self.visualRect(index).translated(shift, 0)

    def shift_at(self, x: float) -> int:
        """How far to the left of this pixel Qt has what is seen there."""
        return self.horizontalOffset() if 0 <= x < self.frozen_width else 0

    def scrollTo(
        self,
        index: _Index,
        hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible,
    ) -> None:
        bar, before = self.horizontalScrollBar(), self.horizontalScrollBar().value()
        super().scrollTo(index, hint)
        if self.is_frozen(index.column()):
            bar.setValue(before)
        elif index.isValid():
            covered = self.frozen_width - self.columnViewportPosition(index.column())
            bar.setValue(bar.value() - max(covered, 0))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx and self.frozen:
            self.updateEditorGeometries()
            self.horizontalHeader().viewport().update()
            self.viewport().update()

    def setModel(self, model: QAbstractItemModel | None) -> None:
        super().setModel(model)
        selection = self.selectionModel()
        for changed in (selection.selectionChanged, selection.currentChanged):
            changed.connect(self._repaint_frozen)

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent | QHelpEvent):
            return super().viewportEvent(event)
        pixel = _pixel(event)
        if not (shift := self.shift_at(pixel.x())):
            return super().viewportEvent(event)
        # Qt would take the shifted pointer for one dragged off the edge, and scroll.
        self.setAutoScroll(not self.viewport().rect().contains(pixel))
        handled = super().viewportEvent(_shifted(event, shift))
        self.setAutoScroll(True)
        return handled

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not (self.horizontalOffset() and (width := self.frozen_width)):
            return
        rows, height = self.verticalHeader(), self.viewport().height()
        first, last = self.rowAt(0), self.rowAt(height - 1)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(0, 0, width, height, paper())
            for row in range(max(first, 0), last + 1 if last >= 0 else rows.count()):
                for column in range(self.frozen):
                    self._paint_cell(painter, self.model().index(row, column))
            painter.fillRect(width - 1, 0, 1, height, ink(0.5))

    def _paint_cell(self, painter: QPainter, index: QModelIndex) -> None:
        option = QStyleOptionViewItem()
        self.initViewItemOption(option)
        option.rect = area = self.cell_area(index)
        if self.selectionModel().isSelected(index):
            option.state |= _State.State_Selected
        if self.hasFocus() and index == self.currentIndex():
            option.state |= _State.State_HasFocus
        grid = self.style().styleHint(QStyle.StyleHint.SH_Table_GridLineColor, option, self)
        painter.setPen(QColor.fromRgba(grid & 0xFFFFFFFF))
        painter.drawRect(area.adjusted(-1, -1, 0, 0))
        self.itemDelegate().paint(painter, option, index)

    def _repaint_frozen(self) -> None:
        if self.horizontalOffset():
            self.viewport().update(0, 0, self.frozen_width, self.viewport().height())


class _Header(QHeaderView):
    def __init__(self, table: FrozenTable) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._table = table
        self._shift = 0
        self.setSectionsClickable(True)

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent | QHelpEvent):
            return super().viewportEvent(event)
        # A drag keeps the shift that it began with, even when it leaves the frozen columns.
        held = isinstance(event, QMouseEvent) and event.buttons() ^ event.button()
        if not held:
            self._shift = self._table.shift_at(_pixel(event).x())
        return super().viewportEvent(_shifted(event, self._shift) if self._shift else event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.offset() and self._table.frozen_width:
            with QPainter(self.viewport()) as painter:
                for column in range(self._table.frozen):
                    left, width = self.sectionPosition(column), self.sectionSize(column)
                    painter.save()
                    self.paintSection(painter, QRect(left, 0, width, self.height()), column)
                    painter.restore()


def _pixel(event: QMouseEvent | QHelpEvent) -> QPoint:
    return event.pos() if isinstance(event, QHelpEvent) else event.position().toPoint()


def _shifted(event: QMouseEvent | QHelpEvent, shift: int) -> QEvent:
    pixel = _pixel(event) - QPoint(shift, 0)
    if isinstance(event, QHelpEvent):
        return QHelpEvent(event.type(), pixel, event.globalPos())
    buttons = event.button(), event.buttons(), event.modifiers()
    return QMouseEvent(event.type(), pixel.toPointF(), event.globalPosition(), *buttons)
