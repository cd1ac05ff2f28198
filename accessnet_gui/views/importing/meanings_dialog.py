"""The dialog in which a column's words and ranges of numbers are given their meanings."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QLineEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.files.importing.report import Mappable
from accessnet_gui.core.files.importing.tables.meanings import ANY_OTHER, span_of
from accessnet_gui.views.common.text import heading, hint, plain_label

_LONGEST_WORD = 40
_TALLEST = 460


class MeaningsDialog(QDialog):
    chosen = Signal(object)
    """With the changes to `Choices`."""

    def __init__(self, column: Mappable, given: Mapping[str, str], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Meanings")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._column, self._given = column, given
        page = QWidget()
        self._form = QFormLayout(page)
        self._form.setContentsMargins(0, 0, 6, 0)
        self.words = {word: self._box(word) for word in column.words}
        self.ranges: list[tuple[QLineEdit, QComboBox]] = []
        self.others = self._box(ANY_OTHER)
        for word, box in self.words.items():
            self._form.addRow(plain_label(word[:_LONGEST_WORD]), box)
        self._form.addRow("Anything &else", self.others)
        self._old_ranges = [text for text in given if span_of(text) and text not in self.words]
        self.advice = hint()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        if column.has_numbers:
            self.advice.setText("Type ranges such as 200-800, >800 or up to 200.")
            for text in (*self._old_ranges, ""):
                self._add_range(text)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(page)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QVBoxLayout(self)
        layout.addWidget(heading(f"Meanings in column “{column.header[:_LONGEST_WORD]}”"))
        for widget in (scroller, self.advice, buttons):
            layout.addWidget(widget)
        self.advice.setVisible(column.has_numbers)
        spare = 220 if column.has_numbers else 110
        self.resize(440, min(_TALLEST, page.sizeHint().height() + spare))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        next(
            iter((*self.words.values(), *(edit for edit, _ in self.ranges), self.others))
        ).setFocus()

    def accept(self) -> None:
        meanings: dict[str, str | None] = dict.fromkeys(self._old_ranges)
        for edit, box in self.ranges:
            if not (text := edit.text().strip()):
                continue
            if span_of(text) is None or box.currentData() is None:
                fault = "needs a meaning" if span_of(text) else "is not a range such as 200-800"
                self.advice.setText(f"“{text[:_LONGEST_WORD]}” {fault}.")
                self.advice.setForegroundRole(self.foregroundRole())
                edit.setFocus()
                return
            meanings[text] = box.currentData()
        boxes = {**self.words, ANY_OTHER: self.others}
        self.chosen.emit({"meanings": meanings | {w: b.currentData() for w, b in boxes.items()}})
        super().accept()

    def _add_range(self, text: str) -> None:
        edit, box = QLineEdit(text, placeholderText="A range"), self._box(text)
        edit.setAccessibleName("A range of numbers")
        before = self.ranges[-1][1] if self.ranges else next(reversed(self.words.values()), None)
        self._form.insertRow(self._form.rowCount() - 1, edit, box)
        self.ranges.append((edit, box))
        for first, second in ((before, edit), (edit, box), (box, self.others)):
            if first:
                self.setTabOrder(first, second)
        edit.textEdited.connect(self._keep_a_line_free)

    def _keep_a_line_free(self) -> None:
        if self.ranges[-1][0].text():
            self._add_range("")

    def _box(self, word: str) -> QComboBox:
        box, usual = QComboBox(), self._column.understood.get(word)
        box.setAccessibleName(f"Meaning of {word or 'the range'}")
        box.addItem(f"Auto: {usual}" if usual else "Choose…", None)
        for option in self._column.options:
            box.addItem(option, option)
        box.addItem("As if the cell were empty", "")
        if word in self._given:
            box.setCurrentIndex(max(0, box.findData(self._given[word])))
        return box
