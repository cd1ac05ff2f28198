"""Making the actions of the menus and the toolbar."""

import sys
from collections.abc import Callable, Sequence

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from accessnet_gui.views.common.icons import icon

# A Mac has no Insert, its "delete" is Backspace, and its Ctrl+Space (Cmd+Space) opens Spotlight.
_MAC_STAND_INS = {
    "Del": "Backspace",
    "Ctrl+Del": "Ctrl+Backspace",
    "Ins": "Ctrl+Shift+N",
    "Ctrl+Space": "Ctrl+Shift+Space",
}


def command(
    window: QWidget,
    text: str,
    run: Callable[[], object],
    *,
    keys: Sequence[QKeySequence.StandardKey | str] = (),
    picture: str = "",
    tip: str = "",
) -> QAction:
    """An action that sees what the user has typed so far, even without Enter."""

    def trigger() -> None:
        finish_typing()
        run()

    action = QAction(text, window)
    action.triggered.connect(trigger)
    set_keys(action, keys)
    if picture:
        action.setIcon(icon(picture))
    action.setStatusTip(tip)
    shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip((tip or action.iconText()) + (f" ({shortcut})" if shortcut else ""))
    return action


def set_keys(action: QAction, keys: Sequence[QKeySequence.StandardKey | str]) -> None:
    """A key that a Mac lacks gets a stand-in everywhere, which menus show on a Mac."""
    usual: list[QKeySequence] = []
    for key in keys:
        usual += [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
    stand_ins = [
        QKeySequence(new) for old, new in _MAC_STAND_INS.items() if QKeySequence(old) in usual
    ]
    sequences = [*stand_ins, *usual] if sys.platform == "darwin" else [*usual, *stand_ins]
    # Each once: Qt takes a key that is given twice for ambiguous, and does nothing.
    action.setShortcuts(list(dict.fromkeys(sequences)))


def finish_typing() -> None:
    """Editors apply their text on losing the focus, which a shortcut or a toolbar never takes."""
    editor = QApplication.focusWidget()
    if isinstance(editor, QLineEdit) and editor.isModified():
        editor.clearFocus()
        if editor.isVisible():
            editor.setFocus()
