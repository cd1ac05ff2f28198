"""Choosing the report's sections. The choice is remembered."""

from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QGridLayout, QWidget

from accessnet_gui.core.files.exporting.report_sections import (
    SECTIONS,
    parse_sections,
    usual_sections,
)
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.core.whatif.failures import plans_for_failure
from accessnet_gui.document.preferences import preferences
from accessnet_gui.views.common.text import heading, hint

_KEY = "report/sections"


class ReportDialog(QDialog):
    chosen = Signal(object)
    """A set of keys of `SECTIONS`."""

    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        layout = QGridLayout(self)
        layout.setSizeConstraint(QGridLayout.SizeConstraint.SetFixedSize)
        layout.setHorizontalSpacing(18)
        layout.addWidget(heading("What should the report hold?"), 0, 0, 1, 2)
        self.boxes: dict[str, QCheckBox] = {}
        self._key = _key_for(project)
        ticked = _last_choice(project)
        for row, (key, section) in enumerate(SECTIONS.items(), start=1):
            box = self.boxes[key] = QCheckBox(section.title)
            box.setChecked(key in ticked)
            box.toggled.connect(self._enable)
            size = f": {counted(len(project.terminals), 'row')}" * (key == "terminals")
            summary = hint(section.summary + size)
            summary.setWordWrap(False)
            layout.addWidget(box, row, 0)
            layout.addWidget(summary, row, 1)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        layout.addWidget(buttons, len(SECTIONS) + 1, 0, 1, 2)
        self.export = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.export.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def accept(self) -> None:
        sections = self._ticked()
        preferences().setValue(self._key, " ".join(sections))
        super().accept()
        self.chosen.emit(frozenset(sections))

    def _ticked(self) -> list[str]:
        return [key for key, box in self.boxes.items() if box.isChecked()]

    def _enable(self) -> None:
        self.export.setEnabled(bool(self._ticked()))


def _key_for(project: Project) -> str:
    """A choice made with no backups or zones must not leave the failures out once there are."""
    return _KEY + "_with_failures" * plans_for_failure(project)


def _last_choice(project: Project) -> frozenset[str]:
    with suppress(InputError):
        return parse_sections(str(preferences().value(_key_for(project), "")), project)
    return usual_sections(project)
