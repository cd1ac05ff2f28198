"""A form over some fields of one row or of many."""

from collections.abc import Sequence
from functools import partial
from operator import ne
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.palette import BAD
from accessnet_gui.views.common.text import hint, plain_label, tooltip
from accessnet_gui.views.tables.callout import Callout
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.sheet import CellError, Sheet
from accessnet_gui.views.tables.value_edit import ValueEdit

MIXED = "(mixed)"
_LONGEST_LABEL = 24
_LINES = 3
"""Of the grid, for each field: its editor, a refusal and its help."""


class FieldForm(QWidget):
    """A value is applied on Enter or on leaving it; if not `immediate`, only by `commit`."""

    def __init__(self, sheet: Sheet, *, immediate: bool = True, explain: bool = False) -> None:
        """With `explain`, each field's help stands under it, and not only in its tooltip."""
        super().__init__()
        self.sheet = sheet
        self.editors: dict[str, ValueEdit] = {}
        self.refusal = Callout(BAD)
        self._immediate, self._explained = immediate, explain
        self._fields: list[Field] = []
        self._labels: list[QLabel] = []
        self._positions: Sequence[int] = ()
        self._rows: Sequence[Any] = ()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnMinimumWidth(0, 17 * self.fontMetrics().horizontalAdvance("0"))
        self._grid.addWidget(self.refusal, 1, 0)

    def show_rows(self, fields: Sequence[Field], positions: Sequence[int]) -> None:
        """Show the values of these rows. Text being typed stays, unless the rows have changed."""
        all_rows = self.sheet.rows
        rows = [all_rows[position] for position in positions]
        same_rows = rows == self._rows
        rebuild = [(f.key, f.title) for f in fields] != [(f.key, f.title) for f in self._fields]
        self._fields, self._positions, self._rows = list(fields), positions, rows
        if rebuild:
            self._build()
        if rebuild or not same_rows:
            self.refusal.hide()
        for field in fields:
            if not (same_rows and self.editors[field.key].isModified()):
                self._fill(field)

    def forget_rows(self) -> None:
        """Whatever was being typed must not land on rows that are no longer shown."""
        self._positions = self._rows = ()
        for editor in self.editors.values():
            editor.setModified(False)

    def commit(self, action: str = "", only: ValueEdit | None = None) -> bool:
        """Apply what was typed as one undo step, or explain under its field why not."""
        typed = {
            field: editor
            for field in self._fields
            if (editor := self.editors[field.key]).isModified() and only in (None, editor)
        }
        entries = {f: dict.fromkeys(self._positions, e.text()) for f, e in typed.items()}
        for editor in typed.values():
            editor.setModified(False)
            editor.mark_wrong(False)
        try:
            self.sheet.enter(entries, action)
        except InputError as error:
            for editor in typed.values():
                editor.setModified(True)
            self._explain(error.field if isinstance(error, CellError) else next(iter(typed)), error)
            return False
        if typed:
            self.refusal.hide()
            for field in self._fields:  # An edit that changes nothing brings no refresh.
                if self._immediate and self.editors[field.key] in typed.values():
                    self._fill(field)
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Escape takes back what was typed."""
        if (
            isinstance(event, QKeyEvent)
            and event.key() == Qt.Key.Key_Escape
            and isinstance(watched, ValueEdit)
            and watched.isModified()
        ):
            if event.type() == QEvent.Type.KeyPress:
                self._fill(next(f for f in self._fields if self.editors[f.key] is watched))
                self.refusal.hide()
            event.accept()
            return True
        return False

    def _build(self) -> None:
        for editor in self.editors.values():
            # Hiding one ends its editing, which must not commit to a form that is half built.
            editor.blockSignals(True)
        for widget in (*self._labels, *self.editors.values()):
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        self._labels, self.editors = [], {}
        for line, field in enumerate(self._fields):
            label, editor = plain_label(_shortened(field.title)), self._editor(field)
            label.setToolTip(tooltip(field.help if label.text() == field.title else field.title))
            self._grid.addWidget(label, _LINES * line, 0)
            self._grid.addWidget(editor, _LINES * line, 1)
            if self._explained and field.help:
                self._labels.append(hint(field.help))
                self._grid.addWidget(self._labels[-1], _LINES * line + 2, 1)
            self._labels.append(label)
            self.editors[field.key] = editor

    def _editor(self, field: Field) -> ValueEdit:
        editor = ValueEdit(field.kind)
        editor.setAccessibleName(field.title)
        editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        editor.setMinimumWidth(70)
        if field.derived:
            editor.setReadOnly(True)
            editor.setFrame(False)
            clear = QPalette()
            clear.setColor(QPalette.ColorRole.Base, Qt.GlobalColor.transparent)
            editor.setPalette(clear)
        elif self._immediate:
            editor.editingFinished.connect(self._commit_sender)
            editor.picked.connect(self._commit_sender)
            editor.installEventFilter(self)
        return editor

    def _commit_sender(self) -> None:
        editor = self.sender()
        assert isinstance(editor, ValueEdit)
        self.commit(only=editor)

    def _fill(self, field: Field) -> None:
        editor = self.editors[field.key]
        values = map(field.value, self._rows)
        first = next(values)
        mixed = any(map(partial(ne, first), values))
        write = field.kind.show if field.derived else field.kind.show_exactly
        text = "" if mixed else write(first)
        editor.kind = field.kind
        editor.setText(f"{text} (out of date)" if field.out_of_date and text else text)
        editor.setCursorPosition(0)
        editor.setPlaceholderText(MIXED if mixed else field.empty)
        editor.setToolTip(tooltip(field.help))
        editor.mark_wrong(False)

    def _explain(self, field: Field, error: InputError) -> None:
        self.editors[field.key].mark_wrong(True)
        line = self._fields.index(field)
        self._grid.removeWidget(self.refusal)
        self._grid.addWidget(self.refusal, _LINES * line + 1, 0, 1, 2)
        self.refusal.setText(str(error))
        self.refusal.show()


def _shortened(title: str) -> str:
    return title if len(title) <= _LONGEST_LABEL else f"{title[: _LONGEST_LABEL - 1]}…"
