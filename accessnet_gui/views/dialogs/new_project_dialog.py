"""The one question that a new project asks."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QRadioButton, QVBoxLayout, QWidget

from accessnet_gui.core.model.project import Coordinates
from accessnet_gui.views.common.text import heading, hint, plain_label


class NewProjectDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New project")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.geography = QRadioButton("On real &geography", self)
        self.geography.setChecked(True)
        self.grid = QRadioButton("On a &plain grid", self)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        buttons.addButton("Create", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        layout.addWidget(heading("Where is the network?"))
        for choice, meaning in (
            (self.geography, "Longitude and latitude, over a map of the world."),
            (self.grid, "Positions in kilometres, for sketches and studies."),
        ):
            layout.addSpacing(4)
            layout.addWidget(choice)
            explanation = hint(meaning)
            explanation.setIndent(22)
            layout.addWidget(explanation)
        layout.addSpacing(8)
        layout.addWidget(plain_label("It starts with sample prices. Set yours under Catalogue."))
        layout.addSpacing(4)
        layout.addWidget(buttons)

    @property
    def coordinates(self) -> Coordinates:
        return "lonlat" if self.geography.isChecked() else "planar_km"
