"""A table whose cells are typed into, and which explains a wrong value at its cell."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import (
    QElapsedTimer,
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
    QWidget,
)

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.palette import BAD
from accessnet_gui.views.common.text import tooltip
from accessnet_gui.views.tables.callout import Callout
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.frozen_columns import FrozenTable
from accessnet_gui.views.tables.sheet import CellError, Sheet
from accessnet_gui.views.tables.sheet_model import Index, SheetModel
from accessnet_gui.views.tables.value_edit import ValueEdit
from accessnet_gui.views.tables.value_kinds import Choice

_Hint = QAbstractItemDelegate.EndEditHint
_Select = QItemSelectionModel.SelectionFlag


class CellTable(FrozenTable):
    """What is typed in a cell goes into that column of every selected row."""

    typing = Signal(object, object, str)
    """The field, the positions of the rows and the text so far, for previews."""
    typing_ended = Signal()

    def __init__(self, sheet: Sheet, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.sheet = sheet
        self.enter_moves_down = True
        self.cells = SheetModel(sheet, self)
        self.setModel(self.cells)
        self.setItemDelegate(_Delegate(self))
        self.setWordWrap(False)
        self.setAccessibleName(f"Table of {sheet.noun}s")
        self.setTabKeyNavigation(False)  # Tab leaves the table, unless a cell is being typed in.
        self.setVerticalHeader(_RowNumbers(self))
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(
            self.fontMetrics().height() + (8 if sheet.compact else 5)
        )
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        # A header that knows the selection asks about every selected cell whenever it is painted.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.cells, self))

        self.refusal = Callout(BAD, self)
        self.refusal.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.refusal_age = QElapsedTimer()
        self.refusal_age.start()
        self._editor_refused = False
        sheet.document.project_changed.connect(self.refusal.hide)
        self.verticalScrollBar().valueChanged.connect(self.refusal.hide)
        self.horizontalScrollBar().valueChanged.connect(self.refusal.hide)
        self.cells.modelReset.connect(self.refusal.hide)

    def selected_blocks(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return list(map(selection.at, range(selection.size())))

    def selected_lines(self) -> list[int]:
        blocks = self.selected_blocks()
        return sorted({line for b in blocks for line in range(b.top(), b.bottom() + 1)})

    def selected_columns(self) -> list[int]:
        blocks = self.selected_blocks()
        return sorted({column for b in blocks for column in range(b.left(), b.right() + 1)})

    def selected_positions(self) -> list[int]:
        return list(map(self.cells.positions.__getitem__, self.selected_lines()))

    def select_lines(self, runs: list[range], column: int | None = None) -> None:
        """Select whole lines, and put the cursor on the first."""
        selection, last = QItemSelection(), self.cells.columnCount() - 1
        for run in runs:
            selection.select(self.cells.index(run[0], 0), self.cells.index(run[-1], last))
        if runs:
            column = max(0, self.currentIndex().column()) if column is None else column
            cursor = self.cells.index(runs[0][0], column)
            self.selectionModel().setCurrentIndex(cursor, _Select.NoUpdate)
        self.selectionModel().select(selection, _Select.ClearAndSelect)

    def attempt(self, edit: Callable[[], object], preface: str = "") -> bool:
        """Make an edit, or explain at the cell at fault why it was not made."""
        try:
            edit()
        except CellError as error:
            positions, message = self.cells.positions, str(error)
            line = positions.index(error.row) if error.row in positions else len(positions) - 1
            if preface:
                message = f"{preface} Row {error.row + 1:,}, {error.field.label}: {message}"
            column = max(self.cells.column_of(error.field.key), 0)
            self._explain(self.cells.index(line, column), message)
        except InputError as error:
            self._explain(self.currentIndex(), f"{preface} {error}".strip())
        else:
            self.refusal.hide()
            return True
        return False

    def _explain(self, index: QModelIndex, message: str) -> None:
        self.scrollTo(index)
        cell = self.cell_area(index).translated(self.viewport().pos())
        self.refusal.setText(message)
        width = min(self.fontMetrics().horizontalAdvance(message) + 32, 440, self.width() - 8)
        height = self.refusal.heightForWidth(width)
        below = cell.bottom() + 2
        top = below if below + height <= self.height() else max(0, cell.top() - height - 1)
        left = max(0, min(cell.left(), self.width() - width - 4))
        self.refusal.setGeometry(left, top, width, height)
        self.refusal.show()
        self.refusal.raise_()
        self.refusal_age.start()

    def typed_into(self, line: int, field: Field) -> list[int]:
        """The positions of the rows that take what is typed in a cell."""
        position, selected = self.cells.positions[line], self.selected_positions()
        return (
            selected if position in selected and (field.key,) != self.sheet.unique else [position]
        )

    def commitData(self, editor: QWidget) -> None:
        assert isinstance(editor, ValueEdit)
        self._editor_refused = False
        if not editor.isModified():
            return
        line, key = editor.property("cell")
        if (column := self.cells.column_of(key)) < 0:
            return
        field, text = self.cells.fields[column], editor.text()
        texts = dict.fromkeys(self.typed_into(line, field), text)
        editor.setModified(False)
        if not self.attempt(lambda: self.sheet.enter({field: texts})):
            self._editor_refused = True
            editor.setModified(True)
            editor.mark_wrong(True)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        refused, self._editor_refused = self._editor_refused, False
        if hint == _Hint.RevertModelCache:
            self.refusal.hide()
        elif refused and self.focusWidget() is editor:
            return  # It stays open, to be mended.
        on_its_cell = editor.property("cell")[0] == self.currentIndex().row()
        super().closeEditor(editor, hint)
        self.typing_ended.emit()
        entered = hint == _Hint.SubmitModelCache and on_its_cell
        if entered and self.enter_moves_down and len(self.selected_lines()) == 1:
            down = self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier)
            self.selectionModel().setCurrentIndex(down, _Select.ClearAndSelect)


class _RowNumbers(QHeaderView):
    def __init__(self, table: CellTable) -> None:
        super().__init__(Qt.Orientation.Vertical, table)
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def sizeHint(self) -> QSize:
        """Its width is set for it. Qt would measure 200 numbers after every change."""
        return QSize(self.minimumWidth(), 0)


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: CellTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        table = self._table
        field = table.cells.fields[index.column()]
        positions = table.typed_into(index.row(), field)
        editor = ValueEdit(field.kind, parent)
        editor.setProperty("cell", [index.row(), field.key])
        editor.setPlaceholderText(field.empty)
        editor.setText(index.data(Qt.ItemDataRole.EditRole))
        editor.picked.connect(self._finish)
        editor.textEdited.connect(lambda text: table.typing.emit(field, positions, text))
        table.refusal.hide()
        if isinstance(field.kind, Choice):
            QTimer.singleShot(0, editor, editor.offer_unless_typing)
        return editor

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(self._table.cell_area(index))

    def helpEvent(
        self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        """A text that is cut short shows whole."""
        cut = index.isValid() and self.sizeHint(option, index).width() > option.rect.width()
        QToolTip.showText(event.globalPos(), tooltip(index.data()) if cut else "", view)
        return True

    def setEditorData(self, editor: QWidget, index: Any) -> None:
        """Nothing: a plan that arrives while the user types must not overwrite the text."""

    def _finish(self) -> None:
        editor = self.sender()
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, _Hint.SubmitModelCache)
