"""Every key and gesture. Keys are read from the commands, so that the list is never out of date."""

from collections.abc import Iterable, Iterator
from operator import itemgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QMenu, QVBoxLayout, QWidget

from accessnet_gui.views.common.report_table import ReportColumn, ReportTable
from accessnet_gui.views.dialogs.gestures import GESTURES
from accessnet_gui.views.tables.network_tables import TerminalsTable

_Row = tuple[str, str, str]


class ShortcutsDialog(QDialog):
    def __init__(self, menu_bar: QWidget, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keys and gestures")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._rows = _gestures("Map") + _gestures("Tables")
        if table := parent.findChild(TerminalsTable):
            self._rows += _shortcuts([*table.view.commands, *table.actions()], "Tables")
        self._rows += [*_gestures("Window"), *_shortcuts(menu_bar.actions())]
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter the list")
        self.filter.textChanged.connect(self._show_matches)
        titles = ("Where", "To", "Keys or mouse")
        columns: list[ReportColumn[_Row]] = [
            ReportColumn(t, itemgetter(n)) for n, t in enumerate(titles)
        ]
        self.table = ReportTable(columns, "Nothing matches the filter.")
        self.table.setAccessibleName(self.windowTitle())
        self.table.horizontalHeader().setStretchLastSection(True)
        self._show_matches("")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for part in (self.filter, self.table, buttons):
            layout.addWidget(part)
        self.resize(720, 620)

    def _show_matches(self, query: str) -> None:
        words = query.casefold().split()
        texts = ((row, " ".join(row).casefold()) for row in self._rows)
        self.table.set_rows([row for row, text in texts if all(word in text for word in words)])


def _gestures(where: str) -> list[_Row]:
    return [(where, *gesture) for gesture in GESTURES[where]]


def _shortcuts(actions: Iterable[QAction], title: str = "") -> Iterator[_Row]:
    for action in actions:
        label, _, keys = action.text().replace("&", "").partition("\t")
        name = label.partition(":")[0].rstrip("…")
        keys = keys or action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        if isinstance(submenu := action.menu(), QMenu):
            yield from _shortcuts(submenu.actions(), f"{title} > {name}" if title else name)
        elif keys:
            yield title, name, keys
