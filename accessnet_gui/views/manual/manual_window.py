"""The manual's window: its pages, a search through them, and the one being read."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QKeySequence, QShortcut, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QPushButton,
    QTextEdit,
    QWidget,
)

from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.core.system.resources import manual_path
from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.manual.page_view import PageView

_READING_ORDER = (
    *("concepts", "walkthrough", "window", "map", "importing", "places", "editing", "comparing"),
    *("what-if", "services", "budgets", "backhaul", "resilience", "roads", "report", "exporting"),
    *("cost-model", "methods", "auto", "files-and-commands", "python-api", "installing"),
)
"""Any other page follows these."""
_Key = QKeySequence.StandardKey


class _Page(NamedTuple):
    path: Path
    text: str

    @property
    def title(self) -> str:
        return self.text.partition("\n")[0].lstrip("# ")


def _pages() -> list[_Page]:
    places = {name: place for place, name in enumerate(_READING_ORDER)}
    paths = sorted(manual_path().glob("*.md"), key=lambda p: (places.get(p.stem, len(places)), p))
    return [_Page(path, path.read_text(encoding="utf-8")) for path in paths]


class ManualWindow(QWidget):
    """A window of its own, to read beside the work."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("AccessNet manual")
        self._pages = _pages()
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setAccessibleName("Contents")
        self.contents.addItems([page.title for page in self._pages])
        self.back, self.forward = QPushButton("&Back"), QPushButton("&Forward")
        self.found = plain_label()
        self.view = PageView()
        self._lay_out()

        for button, go, possible, key in (
            (self.back, self.view.backward, self.view.backwardAvailable, _Key.Back),
            (self.forward, self.view.forward, self.view.forwardAvailable, _Key.Forward),
        ):
            button.clicked.connect(go)
            possible.connect(button.setEnabled)
            QShortcut(key, self).activated.connect(go)
        QShortcut(_Key.Find, self).activated.connect(self.search.setFocus)
        for key in (_Key.Cancel, _Key.Close):
            QShortcut(key, self).activated.connect(self.close)
        self.contents.currentRowChanged.connect(self._open)
        self.view.sourceChanged.connect(self._follow_view)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self._open(0)
        self.resize(1040, min(820, self.screen().availableGeometry().height() - 70))

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        for widget in (self.back, self.forward, self.found):
            top.addWidget(widget)
        top.addStretch()
        layout = QGridLayout(self)
        layout.addWidget(self.search, 0, 0)
        layout.addWidget(self.contents, 1, 0)
        layout.addLayout(top, 0, 1)
        layout.addWidget(self.view, 1, 1)
        layout.setColumnStretch(1, 1)

    def _open(self, row: int) -> None:
        if row >= 0 and self._pages[row].path != self.view.path:
            self.view.follow(QUrl.fromLocalFile(self._pages[row].path))
            self._find_next()

    def _follow_view(self) -> None:
        paths = [page.path for page in self._pages]
        row = paths.index(self.view.path) if self.view.path in paths else -1
        if row != self.contents.currentRow():
            self.contents.setCurrentRow(row)
        self._highlight()

    def _filter(self) -> None:
        words = self.search.text().strip().casefold()
        rows = [
            n for n, p in enumerate(self._pages) if words in " ".join(p.text.casefold().split())
        ]
        for row in range(len(self._pages)):
            self.contents.setRowHidden(row, row not in rows)
        self.found.setText(f"Found on {counted(len(rows), 'page')}" if words else "")
        if words and rows:
            if self.contents.currentRow() not in rows:
                self.contents.setCurrentRow(rows[0])
            self.view.moveCursor(QTextCursor.MoveOperation.Start)
            self._find_next()
        self._highlight()

    def _find_next(self) -> None:
        words = self.search.text().strip()
        if words and not self.view.find(words):
            self.view.moveCursor(QTextCursor.MoveOperation.Start)
            self.view.find(words)

    def _highlight(self) -> None:
        style = QTextCharFormat()
        style.setBackground(QColor(240, 200, 60, 110))
        words, document, marks = self.search.text().strip(), self.view.document(), []
        cursor = QTextCursor(document)
        while words and not (cursor := document.find(words, cursor)).isNull():
            mark = QTextEdit.ExtraSelection()
            mark.cursor, mark.format = cursor, style
            marks.append(mark)
        self.view.setExtraSelections(marks)
