"""A field for an amount that is paid once, which may be left empty."""

from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QLineEdit, QToolTip

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.ranges import PRICE
from accessnet_gui.core.parsing.amounts.text import read_amount
from accessnet_gui.core.parsing.number_text import parse_number
from accessnet_gui.views.common.text import tooltip


class AmountEdit(QLineEdit):
    def __init__(self, currency: str) -> None:
        super().__init__()
        self._currency = currency

    def amount(self) -> float | None:
        """None if it is empty. A wrong one is explained at the field, and raises `InputError`."""
        if not self.text().strip():
            return None
        try:
            number = partial(parse_number, decimal_mark=self.locale().decimalPoint())
            amount = read_amount(self.text(), number, self._currency, "one-off")
            if fault := PRICE.fault(amount):
                raise InputError(fault)
        except InputError as error:
            QToolTip.showText(
                self.mapToGlobal(QPoint(0, self.height() // 2)), tooltip(str(error)), self
            )
            raise
        return amount
