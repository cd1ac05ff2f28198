"""Asking where street tiles come from. No server is contacted until the user names one."""

from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.map.painting.street_tiles import check_address
from accessnet_gui.views.map.painting.style import current_style


class TileServer(NamedTuple):
    address: str
    credit: str


_OPEN_STREET_MAP = TileServer(
    "https://tile.openstreetmap.org/{z}/{x}/{y}.png", "© OpenStreetMap contributors"
)


class TileServerDialog(QDialog):
    chosen = Signal(object)

    def __init__(self, server: TileServer, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Street tiles")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(520)
        self.address, self.credit = QLineEdit(server.address), QLineEdit(server.credit)
        self.address.setPlaceholderText("https://…/{z}/{x}/{y}.png")
        self.credit.setPlaceholderText("Shown on the map, as the provider asks")
        self.fault = plain_label(wrap=True)
        self.fault.setStyleSheet(f"color: {current_style().alarm}")
        self.address.textChanged.connect(self.fault.clear)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        explanation = (
            "Street tiles come from an XYZ tile server, which then learns what area you are "
            "looking at. Tiles are kept on this computer, and the built-in map fills any gaps."
        )
        form = QFormLayout(self)
        form.setVerticalSpacing(10)
        form.addRow(plain_label(explanation, wrap=True))
        form.addRow("&Address", self.address)
        form.addRow("&Credit", self.credit)
        form.addRow(self.fault)
        form.addRow(buttons)
        preset = buttons.addButton("Fill in &OpenStreetMap", QDialogButtonBox.ButtonRole.ResetRole)
        preset.setAutoDefault(False)
        preset.clicked.connect(self._fill_in_open_street_map)

    def accept(self) -> None:
        server = TileServer(self.address.text().strip(), self.credit.text().strip())
        try:
            check_address(server.address)
        except InputError as fault:
            self.fault.setText(str(fault))
            return
        self.chosen.emit(server)
        super().accept()

    def _fill_in_open_street_map(self) -> None:
        self.address.setText(_OPEN_STREET_MAP.address)
        self.credit.setText(_OPEN_STREET_MAP.credit)
