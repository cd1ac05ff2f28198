"""Every shortcut, read from the menus so that the list is never out of date."""

from collections.abc import Iterator
from operator import itemgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMenu, QVBoxLayout, QWidget

from accessnet_gui.views.common.report_table import Column, ReportTable


class ShortcutsDialog(QDialog):
    def __init__(self, menu_bar: QWidget, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keyboard shortcuts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        titles = ("Menu", "Command", "Keys")
        self.table = ReportTable([Column(title, itemgetter(n)) for n, title in enumerate(titles)])
        self.table.setAccessibleName(self.windowTitle())
        self.table.set_rows(list(_shortcuts(menu_bar)))
        self.table.horizontalHeader().setStretchLastSection(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.table)
        layout.addWidget(buttons)
        self.resize(560, 560)


def _shortcuts(menu: QWidget, title: str = "") -> Iterator[tuple[str, str, str]]:
    for action in menu.actions():
        label, _, keys = action.iconText().partition("\t")
        name = label.partition(":")[0].rstrip("…")
        keys = keys or action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        if isinstance(submenu := action.menu(), QMenu):
            yield from _shortcuts(submenu, f"{title} > {name}" if title else name)
        elif keys:
            yield title, name, keys
