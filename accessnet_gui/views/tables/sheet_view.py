"""A table with a spreadsheet's commands: copy, paste, fill, clear, add and delete."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QEvent, QItemSelectionModel, QSignalBlocker, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QContextMenuEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QMenu, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.common.commands import set_keys
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.theme import ink
from accessnet_gui.views.tables.cell_editing import CellTable
from accessnet_gui.views.tables.clipboard_cells import copied_text, place_block, read_block
from accessnet_gui.views.tables.column_widths import ColumnWidths
from accessnet_gui.views.tables.in_sight import WhenInSight
from accessnet_gui.views.tables.paste_targets import paste_targets
from accessnet_gui.views.tables.sheet import Sheet
from accessnet_gui.views.tables.value_edit import ENTER_KEYS

_Key = QKeySequence.StandardKey


class SheetView(CellTable):
    """It follows the document by itself."""

    menu_opening = Signal(QMenu)
    refreshed = Signal()
    rearranged = Signal()
    """Its lines were sorted, filtered or removed, which also cleared its selection."""

    def __init__(self, sheet: Sheet, when_empty: str = "", parent: QWidget | None = None) -> None:
        super().__init__(sheet, parent)
        self.remove_rows: Callable[[Collection[int]], None] = sheet.remove
        """Replace it to ask first."""
        self._when_empty = when_empty
        self.widths = ColumnWidths(self)
        self.commands: list[QAction] = []
        self._need_selection: list[QAction] = []
        self.command("Cu&t", self._cut, _Key.Cut)
        self.command("&Copy", self.copy, _Key.Copy)
        self.command("Copy with &headers", lambda: self.copy(headers=True), "Ctrl+Shift+C")
        self.command("&Paste", self.paste, _Key.Paste, always=True)
        self.command("Paste as &new rows", self._paste_at_end, "Ctrl+Shift+V", always=True)
        self.command("&Fill down", self._fill_down, "Ctrl+D")
        self.command("C&lear cells", self._clear, "Backspace")
        self.command("Select the c&olumn", self._select_column, "Ctrl+Space")
        self.add_action = self.command(f"&Add {sheet.noun}", self._add, "Ins", always=True)
        self.delete_action = self.command("&Delete rows", self._delete, "Ctrl+Del")
        self.add_action.setIcon(icon("add"))
        self.delete_action.setIcon(icon("remove"))
        self.delete_action.setIconText("Delete")
        self.delete_action.setToolTip(f"Delete the selected {sheet.noun}s")

        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.cells.modelReset.connect(self._arrange_columns)
        self.cells.modelReset.connect(self._enable_commands)
        self.selectionModel().selectionChanged.connect(self._enable_commands)
        self.cells.modelReset.connect(self.rearranged)
        self.setSortingEnabled(True)
        self._other_rows = True
        sheet.document.opened.connect(self.start_afresh)
        self.in_sight = WhenInSight(self, self._refresh, sheet.document.project_changed)

    def start_afresh(self) -> None:
        """The next refresh brings other rows altogether."""
        self._other_rows = True
        self.widths.forget()

    def _refresh(self) -> None:
        rearrange, self._other_rows = self._other_rows, False
        self.cells.refresh(rearrange=rearrange)
        if not rearrange:
            self._arrange_columns()
        self.refreshed.emit()

    def _arrange_columns(self) -> None:
        cells, header = self.cells, self.horizontalHeader()
        self.frozen = sum(field.key in self.sheet.naming for field in cells.fields)
        with QSignalBlocker(header):
            header.setSortIndicator(cells.sort_column, header.sortIndicatorOrder())
        self.widths.fit()
        header.viewport().update()

    def copy(self, *, headers: bool = False) -> None:
        fields = [self.cells.fields[column] for column in self.selected_columns()]
        rows = list(map(self.cells.rows.__getitem__, self.selected_positions()))
        QGuiApplication.clipboard().setText(copied_text(fields, rows, headers=headers))

    def _cut(self) -> None:
        self.copy()
        self._erase()

    def _erase(self) -> None:
        """Whole rows go; other cells are cleared."""
        if len(self.selected_columns()) == self.cells.columnCount():
            self._delete()
        else:
            self._clear()

    def _select_column(self) -> None:
        cursor, flags = self.currentIndex(), QItemSelectionModel.SelectionFlag
        self.selectionModel().select(cursor, flags.ClearAndSelect | flags.Columns)

    def paste(self) -> None:
        """Over the selected cells; with none, as new rows."""
        self.attempt(self._paste, "Nothing was pasted.")

    def _paste(self) -> None:
        block = read_block(QGuiApplication.clipboard().text())
        if not block:
            raise InputError("The clipboard holds no cells.")
        lines, before = self.selected_lines(), self.cells.rowCount()
        columns = self.selected_columns() or [0]
        paste = place_block(
            block,
            paste_targets(self.cells, block, columns[0]),
            columns,
            self.selected_positions(),
            self.cells.positions[lines[0] :] if lines else (),
            len(self.sheet.rows),
        )
        if paste.positions and not paste.entries:
            raise InputError("These cells are worked out, and cannot be changed.")
        action = f"Paste {counted(len(paste.positions), self.sheet.noun)}"
        self.sheet.enter(paste.entries, action, paste.decimal_mark)
        if not lines and self.cells.rowCount() > before:
            self.select_lines([range(before, self.cells.rowCount())])

    def _paste_at_end(self) -> None:
        self.clearSelection()
        self.paste()

    def _fill_down(self) -> None:
        first, *rest = self.selected_positions()
        fields = [self.cells.fields[column] for column in self.selected_columns()]
        entries = {f: dict.fromkeys(rest, f.text(self.cells.rows[first])) for f in fields}
        self.attempt(lambda: self.sheet.enter(entries), "Nothing was filled.")

    def _clear(self) -> None:
        entries: dict[int, dict[int, str]] = {}
        for block in self.selected_blocks():
            blanks = dict.fromkeys(self.cells.positions[block.top() : block.bottom() + 1], "")
            for column in range(block.left(), block.right() + 1):
                entries.setdefault(column, {}).update(blanks)
        by_field = {self.cells.fields[column]: texts for column, texts in entries.items()}
        self.attempt(lambda: self.sheet.enter(by_field), "Nothing was cleared.")

    def _add(self) -> None:
        self.append(self.sheet.add)

    def append(self, edit: Callable[[], object]) -> None:
        """Make an edit that adds rows, and select them, ready for typing."""
        self.setFocus()
        before = self.cells.rowCount()
        if self.attempt(edit):
            self.select_lines([range(before, self.cells.rowCount())], column=0)
            self.scrollToBottom()

    def _delete(self) -> None:
        self.setFocus()
        self.attempt(lambda: self.remove_rows(self.selected_positions()))

    def command(
        self, text: str, run: Callable[[], None], keys: _Key | str, *, always: bool = False
    ) -> QAction:
        """The keys are handled in `keyPressEvent`, so that they never clash with the window's."""
        action = QAction(text, self)
        set_keys(action, [keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: run())
        self.commands.append(action)
        if not always:
            self._need_selection.append(action)
        return action

    def _enable_commands(self) -> None:
        any_selected = not self.selectionModel().selection().isEmpty()
        for action in self._need_selection:
            action.setEnabled(any_selected)

    def _command_for(self, event: QKeyEvent) -> Callable[[], object] | None:
        if event.matches(_Key.Delete) and self.delete_action.isEnabled():
            return self._erase
        if event.matches(_Key.SelectAll):
            return self.selectAll
        if event.key() in ENTER_KEYS and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            return lambda: self.edit(self.currentIndex())
        keys = QKeySequence(event.keyCombination())
        return next((a.trigger for a in self.commands if keys in a.shortcuts()), None)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            # On Windows, ~ of one modifier loses all the others.
            plain = not event.modifiers() or event.modifiers() == Qt.KeyboardModifier.ShiftModifier
            typed = plain and bool(event.text()) and event.text().isprintable()
            if typed or self._command_for(event):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.state() == self.State.EditingState:
            return
        self.refusal.hide()
        if command := self._command_for(event):
            command()
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # A click that leaves an editor may itself cause a refusal, which must stay to be read.
        if self.refusal_age.hasExpired(200):
            self.refusal.hide()
        super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for action in self.commands:
            if action is self.add_action:
                menu.addSeparator()
            menu.addAction(action)
        self.menu_opening.emit(menu)
        menu.popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.positions:
            text = "No row matches the filter." if self.cells.rows else self._when_empty
            with QPainter(self.viewport()) as painter:
                painter.setPen(ink(0.65))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(16, 0, -16, 0), flags, text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.sheet.compact:
            self.widths.apply()
