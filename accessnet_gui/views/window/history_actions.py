"""Undo and Redo."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence, QUndoStack
from PySide6.QtWidgets import QWidget

from accessnet_gui.views.common.commands import command
from accessnet_gui.views.common.text import menu_text, tooltip

_Key = QKeySequence.StandardKey


class HistoryActions(QObject):
    """Not the stack's own actions, which would take a & in a name for a shortcut."""

    def __init__(self, stack: QUndoStack, window: QWidget) -> None:
        super().__init__(window)
        self._stack = stack
        self.undo = command(window, "&Undo", stack.undo, keys=[_Key.Undo], picture="undo")
        redo_keys = (_Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y")
        self.redo = command(window, "&Redo", stack.redo, keys=redo_keys, picture="redo")
        for signal in (stack.undoTextChanged, stack.redoTextChanged):
            signal.connect(self._follow_stack)
        self._follow_stack()

    def _follow_stack(self) -> None:
        stack = self._stack
        for action, verb, step, possible in (
            (self.undo, "&Undo", stack.undoText(), stack.canUndo()),
            (self.redo, "&Redo", stack.redoText(), stack.canRedo()),
        ):
            action.setText(f"{verb}: {menu_text(step)}" if step else verb)
            action.setToolTip(tooltip(f"{verb[1:]}: {step}" if step else verb[1:]))
            action.setEnabled(possible)
