"""The one editor for every kind of value, in a cell or in a form."""

from PySide6.QtCore import QEvent, QPointF, QStringListModel, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QIcon,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
)
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.palette import BAD
from accessnet_gui.views.common.theme import ink
from accessnet_gui.views.tables.value_kinds import Choice, Name, NodeReference, Several, ValueKind

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_LIST_KEYS = (Qt.Key.Key_Down, Qt.Key.Key_F4)
_HISTORY_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class ValueEdit(QLineEdit):
    """A line of text, with a list to pick from if its kind has options."""

    picked = Signal()
    """The user has settled on a text while the list was open."""

    def __init__(self, kind: ValueKind, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.kind = kind
        self._wrong = False
        self._list: QCompleter | None = None
        self._listed: ValueKind | None = None
        if isinstance(kind, Choice | NodeReference | Several) or (
            isinstance(kind, Name) and kind.options
        ):
            self._arrow = self.addAction(_arrow(), QLineEdit.ActionPosition.TrailingPosition)
            self._arrow.setText("Show the choices")
            self._arrow.triggered.connect(self._offer_all)
            self.textEdited.connect(self._offer_matches)
            self._list = self._make_list()

    def mark_wrong(self, wrong: bool) -> None:
        self._wrong = wrong
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._wrong:
            with QPainter(self) as painter:
                painter.setPen(QPen(QColor(BAD), 2))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))

    def event(self, event: QEvent) -> bool:
        # With nothing typed here, Undo belongs to the project.
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and not self.isModified()
            and any(map(event.matches, _HISTORY_KEYS))
        ):
            return False
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Tab and self._list_is_open:
            self._take_from_list()
        return super().event(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._list:
            self._arrow.setIcon(_arrow())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._list_is_open and event.key() in ENTER_KEYS:
            self._take_from_list()
            self.picked.emit()
        elif self._list and not self._list_is_open and event.key() in _LIST_KEYS:
            self._offer_all()
        else:
            super().keyPressEvent(event)

    def offer_unless_typing(self) -> None:
        if self.hasFocus() and not self.isModified():
            self._offer_all()

    @property
    def _list_is_open(self) -> bool:
        popup = self._list.popup() if self._list else None
        return popup is not None and popup.isVisible()

    def _take_from_list(self) -> None:
        """The highlighted option, or the only one that an unfinished text could mean."""
        assert self._list
        popup = self._list.popup()
        assert popup
        popup.hide()
        if popup.currentIndex().isValid():
            self._take(popup.currentIndex().data())
        elif self._list.completionCount() == 1:
            try:
                self.kind.parse(self.text())
            except InputError:
                self._take(self._list.currentCompletion())

    def _make_list(self) -> QCompleter:
        completer = QCompleter(self)
        completer.setWidget(self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setMaxVisibleItems(12)
        completer.activated.connect(self._pick)
        if isinstance(popup := completer.popup(), QListView):
            popup.setUniformItemSizes(True)
        return completer

    def _offer_all(self) -> None:
        self.setFocus()
        self._offer("")

    def _offer_matches(self, text: str) -> None:
        self._offer(text.rpartition(";")[2].strip() if isinstance(self.kind, Several) else text)

    def _offer(self, part: str) -> None:
        assert self._list
        if self._listed is not self.kind:  # Only now, as there may be 100,000 of them.
            self._listed = self.kind
            self._list.setModel(QStringListModel(list(self.kind.options or ()), self._list))
        self._list.setCompletionPrefix(part)
        area = self.rect()
        area.setWidth(max(area.width(), 28 * self.fontMetrics().averageCharWidth()))
        self._list.complete(area)

    def _pick(self, option: str) -> None:
        self._take(option)
        self.picked.emit()

    def _take(self, option: str) -> None:
        assert self._list
        if isinstance(self.kind, Several):
            typing = self._list.completionPrefix()
            earlier = self.text().rstrip().removesuffix(typing).rstrip("; ")
            option = f"{earlier}; {option}" if earlier else option
        self.setText(option)
        self.setModified(True)


def _arrow() -> QIcon:
    pixmap = QPixmap(32, 32)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(ink(0.7), 3))
        painter.drawPolyline([QPointF(9, 13), QPointF(16, 20), QPointF(23, 13)])
    return QIcon(pixmap)
