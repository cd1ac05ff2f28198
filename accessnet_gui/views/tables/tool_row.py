"""The row of small buttons above a table."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from accessnet_gui.views.common.commands import finish_typing


def action_button(action: QAction) -> QToolButton:
    button = _button()
    button.setDefaultAction(action)
    return button


def menu_button(text: str, fill: Callable[[QMenu], None]) -> QToolButton:
    """Its menu is filled afresh each time that it opens."""
    button = _button()
    button.setText(text)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    menu = QMenu(button)
    menu.aboutToShow.connect(finish_typing)
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    button.setMenu(menu)
    return button


def _button() -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.pressed.connect(finish_typing)
    return button


def tool_row(left: list[QWidget], right: list[QWidget]) -> QHBoxLayout:
    row = QHBoxLayout()
    row.setContentsMargins(4, 2, 2, 2)
    row.setSpacing(4)
    row.addStrut(26)  # So that rows side by side line up, with buttons or without.
    for widget in left:
        row.addWidget(widget)
    row.addStretch()
    for widget in right:
        row.addWidget(widget)
    return row


def stack_under(owner: QWidget, tools: QHBoxLayout, body: QWidget, *notes: QWidget) -> QWidget:
    """Lay out `owner` with its tools on top, and the body taking the room."""
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addLayout(tools)
    column.addWidget(body, 1)
    for note in notes:
        note.setContentsMargins(8, 4, 8, 4)
        column.addWidget(note)
    return owner
