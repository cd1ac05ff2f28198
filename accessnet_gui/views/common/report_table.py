"""A read-only table that sorts and copies. Only the cells in sight are ever formatted."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QAction,
    QColor,
    QGuiApplication,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPixmap,
)
from PySide6.QtWidgets import QTableView, QWidget

from accessnet_gui.views.common.text import tooltip
from accessnet_gui.views.common.theme import ink

R = TypeVar("R")
_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_ROWS_MEASURED = 30
_WIDEST_COLUMN = 340
_CELL_MARGINS = 14
_SWATCH = 10


@dataclass(frozen=True)
class ReportColumn(Generic[R]):
    title: str
    value: Callable[[R], str | float | None]
    """What is sorted and copied. None leaves the cell empty."""
    number: Callable[[Any], str] | None = None
    """How a column of numbers shows them, such as `money`; None for a column of text."""
    help: str = ""
    tip: Callable[[R], str] | None = None
    swatch: Callable[[R], str | None] | None = None
    """A colour to show beside the text."""
    instead: Callable[[R], str] | None = None
    """What to show where there is no value, such as "waiting"."""
    mark: Callable[[R], str] | None = None
    """What to put before the value, such as the sign of a footnote."""
    key: str | None = None
    """A colour to show in the header, which makes it the legend of a chart."""

    def text(self, row: R) -> str:
        value = self.value(row)
        if value is None:
            return self.instead(row) if self.instead else ""
        return (self.mark(row) if self.mark else "") + (self.number or str)(value)

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.number else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.columns: Sequence[ReportColumn[Any]] = ()
        self.rows: list[Any] = []

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        column, row = self.columns[index.column()], self.rows[index.row()]
        match role:
            case _Role.DisplayRole:
                return column.text(row)
            case _Role.TextAlignmentRole:
                return column.alignment
            case _Role.ToolTipRole if column.tip:
                return tooltip(column.tip(row))
            case _Role.DecorationRole if column.swatch and (colour := column.swatch(row)):
                return _square(colour)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation == Qt.Orientation.Horizontal and section < len(self.columns):
            column = self.columns[section]
            match role:
                case _Role.DisplayRole:
                    return column.title
                case _Role.TextAlignmentRole:
                    return column.alignment
                case _Role.ToolTipRole:
                    return tooltip(column.help)
                case _Role.DecorationRole if column.key:
                    return _square(column.key)
        return None


class ReportTable(QTableView):
    """Rows are any objects; each `ReportColumn` says how to read one. A third click on a header
    restores the order in which they were given."""

    row_clicked = Signal(object)
    row_activated = Signal(object)
    """By a double click or Enter."""
    selection_changed = Signal()
    """By the user: `set_rows` and `select_where` are silent."""

    def __init__(
        self,
        columns: Sequence[ReportColumn[Any]] = (),
        empty_text: str = "",
    ) -> None:
        """`empty_text` says what to do when there are no rows."""
        super().__init__()
        self.empty_text = empty_text
        self._given: Sequence[Any] = ()
        self._silent = False
        self._model = _Model(self)
        self._model.columns = columns
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort_again)
        # A click on a header sorts; it must not also select the column.
        header.sectionPressed.disconnect()

        copy = QAction("Copy", self, shortcut=QKeySequence(QKeySequence.StandardKey.Copy))
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.clicked.connect(self._announce_click)
        self.activated.connect(self._announce_activation)

    @property
    def rows(self) -> Sequence[Any]:
        """In the order shown."""
        return self._model.rows

    @property
    def columns(self) -> Sequence[ReportColumn[Any]]:
        return self._model.columns

    def set_rows(self, rows: Sequence[R], columns: Sequence[ReportColumn[R]] | None = None) -> None:
        """Show these rows, in the user's sort order, with none selected."""
        self._given = rows
        self._model.beginResetModel()
        if columns is not None:
            self._model.columns = columns
        self._model.rows = self._sorted()
        self._model.endResetModel()
        self.fit_columns()

    def fit_columns(self) -> None:
        """From the first and last rows: Qt's own measuring takes too long to do on each edit."""
        sample = self.rows[:_ROWS_MEASURED], self.rows[_ROWS_MEASURED:][-_ROWS_MEASURED:]
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        for place, column in enumerate(self._model.columns):
            texts = {column.text(row) for rows in sample for row in rows}
            cells = max(map(metrics.horizontalAdvance, texts), default=0)
            cells += metrics.height() if column.swatch else 0
            title = metrics.horizontalAdvance(column.title)
            title += _SWATCH if column.key else 0
            title += metrics.height() if place == header.sortIndicatorSection() else 0
            header.resizeSection(place, max(min(cells, _WIDEST_COLUMN), title) + _CELL_MARGINS)

    def selected_rows(self) -> list[Any]:
        selection = self.selectionModel().selection()
        spans = (selection.at(place) for place in range(selection.count()))
        places = {place for span in spans for place in range(span.top(), span.bottom() + 1)}
        return [self.rows[place] for place in sorted(places)]

    def select_where(self, wanted: Callable[[Any], bool]) -> None:
        selection = QItemSelection()
        last_column = len(self._model.columns) - 1
        for place, row in enumerate(self.rows):
            if wanted(row):
                selection.select(self._model.index(place, 0), self._model.index(place, last_column))
        flags = QItemSelectionModel.SelectionFlag
        self._silent = True
        self.selectionModel().select(selection, flags.ClearAndSelect)
        if not selection.isEmpty():
            self.selectionModel().setCurrentIndex(selection.first().topLeft(), flags.NoUpdate)
        self._silent = False

    def copy(self) -> None:
        """Put the selected rows, or else all, on the clipboard as a spreadsheet reads them."""
        columns = self._model.columns
        text = io.StringIO()
        writer = csv.writer(text, dialect="excel-tab", lineterminator="\n")
        writer.writerow(_copied(column.title) for column in columns)
        for row in self.selected_rows() or self.rows:
            writer.writerow(_copied(column.value(row)) for column in columns)
        QGuiApplication.clipboard().setText(text.getvalue())

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._silent:
            self.selection_changed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(ink(0.6))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self.empty_text)

    def _announce_click(self, index: QModelIndex) -> None:
        self.row_clicked.emit(self.rows[index.row()])

    def _announce_activation(self, index: QModelIndex) -> None:
        self.row_activated.emit(self.rows[index.row()])

    def _sort_again(self) -> None:
        selected = {id(row) for row in self.selected_rows()}
        self._model.beginResetModel()
        self._model.rows = self._sorted()
        self._model.endResetModel()
        self.select_where(lambda row: id(row) in selected)
        self.fit_columns()

    def _sorted(self) -> list[Any]:
        header = self.horizontalHeader()
        if not 0 <= header.sortIndicatorSection() < len(self._model.columns):
            return list(self._given)
        value = self._model.columns[header.sortIndicatorSection()].value
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        filled = [row for row in self._given if value(row) is not None]
        filled.sort(key=lambda row: _natural(value(row)), reverse=descending)
        return filled + [row for row in self._given if value(row) is None]


def _square(colour: str) -> QPixmap:
    square = QPixmap(_SWATCH, _SWATCH)
    square.fill(QColor(colour))
    return square


def _natural(value: str | float | None) -> Any:
    """A sort key that puts S2 before S10."""
    if isinstance(value, str):
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), value.casefold())
    return value


def _copied(value: str | float | None) -> str:
    if isinstance(value, str):
        # A spreadsheet would run a name such as =1+1.
        return f"'{value}" if value.startswith(("=", "+", "-", "@")) else value
    return "" if value is None else f"{round(value, 6):z.15g}"
