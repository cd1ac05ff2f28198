"""Message boxes. None blocks: `exec` would nest an event loop under running solves."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


def tell(parent: QWidget, title: str, text: str, details: str = "") -> QMessageBox:
    box = _box(parent, QMessageBox.Icon.Warning, title, text)
    box.setDetailedText(details)
    box.open()
    return box


def ask(
    parent: QWidget, title: str, text: str, choices: Mapping[str, Callable[[], object]]
) -> QMessageBox:
    """Offer a button for each choice, the first as the default, and Cancel."""
    box = _box(parent, QMessageBox.Icon.Question, title, text)
    actions = {
        box.addButton(label, QMessageBox.ButtonRole.AcceptRole): action
        for label, action in choices.items()
    }
    box.setDefaultButton(next(iter(actions)))
    box.addButton(QMessageBox.StandardButton.Cancel)
    for button, action in actions.items():
        button.clicked.connect(lambda _=False, action=action: action())
    box.open()
    return box


def _box(parent: QWidget, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
