"""How long and how far the methods search."""

from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.palette import BAD
from accessnet_gui.core.solvers.settings import SETTING_RANGES, DefaultLimit, Settings
from accessnet_gui.views.common.text import hint
from accessnet_gui.views.tables.value_edit import ValueEdit
from accessnet_gui.views.tables.value_kinds import Number

_Button = QDialogButtonBox.StandardButton


class _Entry(NamedTuple):
    label: str
    meaning: str
    unit: str = ""
    scale: float = 1.0


_ENTRIES = {
    "time_limit": _Entry(
        "&Time limit (s)",
        "For each method, which keeps its best plan if it runs out. Left empty, it is 60 s, but a "
        "comparison of a small region takes seconds and a search that cannot finish ends early.",
        "s",
    ),
    "gap": _Entry(
        "&Gap (%)",
        "Auto stops once its plan is proven this near the best possible. Left empty, it is 0.01 %. "
        "With both empty, Auto also ends once more time is buying next to nothing.",
        "%",
        100,
    ),
    "beta": _Entry(
        "&Moves, β", "Limited discrepancy search (LDS) moves up to this many terminals at once."
    ),
    "seed": _Entry("&Seed", "The same seed makes the same random choices."),
}


class SolverSettingsDialog(QDialog):
    chosen = Signal(object)
    """The new `Settings`."""

    def __init__(self, settings: Settings, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Solver settings")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.editors: dict[str, ValueEdit] = {}
        self.notes: dict[str, QLabel] = {}
        form = QFormLayout(self)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        width = self.fontMetrics().averageCharWidth()
        for name, entry in _ENTRIES.items():
            required = not isinstance(getattr(Settings(), name), DefaultLimit)
            kind = Number(SETTING_RANGES[name], entry.unit, required=required, scale=entry.scale)
            self.editors[name], self.notes[name] = ValueEdit(kind), hint()
            self.editors[name].setPlaceholderText("" if required else "Automatic")
            self.editors[name].setFixedWidth(16 * width)
            self.notes[name].setFixedWidth(66 * width)
            self.notes[name].setContentsMargins(0, 0, 0, 6)
            form.addRow(entry.label, self.editors[name])
            form.addRow("", self.notes[name])
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel | _Button.RestoreDefaults)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.buttons.button(_Button.RestoreDefaults).clicked.connect(self._restore_defaults)
        form.addRow(self.buttons)
        self._show(settings)
        self.editors["time_limit"].selectAll()

    def accept(self) -> None:
        values: dict[str, Any] = {}
        # Last to first, which leaves the focus on the first wrong value.
        for name, editor in reversed(self.editors.items()):
            try:
                values[name] = editor.kind.parse(editor.text())
                self._explain(name)
            except InputError as error:
                self._explain(name, str(error))
                editor.setFocus()
                editor.selectAll()
        if len(values) == len(self.editors):
            self.chosen.emit(Settings(**{k: v for k, v in values.items() if v is not None}))
            super().accept()

    def _restore_defaults(self) -> None:
        self._show(Settings())

    def _show(self, settings: Settings) -> None:
        for name, editor in self.editors.items():
            value = getattr(settings, name)
            editor.setText("" if isinstance(value, DefaultLimit) else editor.kind.text(value))
            self._explain(name)

    def _explain(self, name: str, fault: str = "") -> None:
        self.editors[name].mark_wrong(bool(fault))
        self.notes[name].setText(fault or _ENTRIES[name].meaning)
        self.notes[name].setStyleSheet(f"color: {BAD}" if fault else "")
