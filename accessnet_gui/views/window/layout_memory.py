"""The window's size and the sharing of it, kept from one launch to the next."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtWidgets import QWidget

from accessnet_gui.document.preferences import preferences
from accessnet_gui.views.window.panels import Panels

_USUAL_SIZE = QSize(1500, 920)


def recall_layout(window: QWidget, panels: Panels) -> None:
    if not window.restoreGeometry(_saved("geometry")):
        room = window.screen().availableSize()
        window.resize(_USUAL_SIZE.boundedTo(room))
        if window.size() != _USUAL_SIZE:
            window.setWindowState(Qt.WindowState.WindowMaximized)
    panels.share_as_usual()
    for name, splitter in panels.splitters.items():
        splitter.restoreState(_saved(name))


def remember_layout(window: QWidget, panels: Panels) -> None:
    saved = preferences()
    saved.setValue("window/geometry", window.saveGeometry())
    for name, splitter in panels.splitters.items():
        saved.setValue(f"window/{name}", splitter.saveState())


def _saved(name: str) -> QByteArray:
    state = preferences().value(f"window/{name}")
    return state if isinstance(state, QByteArray) else QByteArray()
