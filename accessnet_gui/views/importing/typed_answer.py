"""The boxes in which a question's answer is typed: a town, a currency, rates of exchange."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QLineEdit, QPushButton, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.text import parse_exchange_rate
from accessnet_gui.views.common.text import menu_text, plain_label

_LABELS = {"near": "A town &nearby", "currency": "Another &currency"}
_MOST_RATES = 12


class TypedAnswer(QWidget):
    answered = Signal(object)
    """With the changes to `Choices`."""

    def __init__(self, field: str, currencies: list[str]) -> None:
        """`currencies` are those whose rates are asked for."""
        super().__init__()
        self._field = field
        labels = {field: _LABELS[field]} if field in _LABELS else {}
        labels = labels or {c: menu_text(f"1 {c[:20]} is worth") for c in currencies[:_MOST_RATES]}
        self.boxes = {key: QLineEdit() for key in labels}
        self.button = QPushButton("Use", autoDefault=False)
        self.fault = plain_label(wrap=True)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for key, box in self.boxes.items():
            label = QLabel(labels[key])
            label.setTextFormat(self.fault.textFormat())
            label.setBuddy(box)
            form.addRow(label, box)
            box.returnPressed.connect(self.button.click)
        form.addRow(self.fault)
        form.addRow("", self.button)
        self.fault.hide()
        self.button.clicked.connect(self._answer)
        self.setFocusProxy(next(iter(self.boxes.values())))

    def _answer(self) -> None:
        texts = {key: box.text().strip() for key, box in self.boxes.items()}
        if empty := [key for key, text in texts.items() if not text]:
            self.boxes[empty[0]].setFocus()
            return
        changes: dict[str, Any] = texts
        if self._field not in texts:
            try:
                changes = {self._field: {c: parse_exchange_rate(t) for c, t in texts.items()}}
            except InputError as error:
                self.fault.setText(str(error))
                self.fault.show()
                return
        self.answered.emit(changes)
