"""The strip that runs a comparison: which methods, their settings, and how far it has come."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSizePolicy, QWidget

from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.document.document import Document
from accessnet_gui.document.solving import Solving
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.text import hint, tooltip
from accessnet_gui.views.results.wording import method_offer, method_title


class CompareControls(QWidget):
    settings_requested = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.run_button = QPushButton()
        self.run_button.clicked.connect(self._run_or_stop)
        self.methods_menu = QMenu(self, toolTipsVisible=True)
        self._ticks = {key: self.methods_menu.addAction(method_title(key)) for key in METHODS}
        for action in self._ticks.values():
            action.setCheckable(True)
            action.setChecked(True)
            action.toggled.connect(self._name_button)
        self.methods_menu.aboutToShow.connect(self._describe_methods)
        methods_button = QPushButton("Methods")
        methods_button.setToolTip("Choose the methods to run")
        methods_button.setMenu(self.methods_menu)
        self.settings_button = QPushButton("Settings…")
        self.settings_button.setToolTip("Time limit, gap, seed and β")
        self.settings_button.clicked.connect(self.settings_requested)
        self.status = hint()
        self.status.setWordWrap(False)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for button in (self.run_button, methods_button, self.settings_button):
            layout.addWidget(button)
        layout.addSpacing(6)
        layout.addWidget(self.status, 1)
        solving.started.connect(self._name_button)
        solving.finished.connect(self._name_button)
        self._name_button()

    def _describe_methods(self) -> None:
        for key, action in self._ticks.items():
            title, tip = method_offer(key, self._document.project)
            action.setText(title)
            action.setToolTip(tooltip(tip))

    def _methods(self) -> list[str]:
        return [key for key, action in self._ticks.items() if action.isChecked()]

    def _name_button(self) -> None:
        count, running = len(self._methods()), self._solving.running
        run = "Compare all" if count == len(METHODS) else f"Run {counted(count, 'method')}"
        self.run_button.setText("Stop" if running else run)
        self.run_button.setIcon(icon("stop" if running else "compare"))
        self.run_button.setEnabled(running or count > 0)

    def _run_or_stop(self) -> None:
        if self._solving.running:
            self._solving.stop()
        else:
            self._solving.compare(self._methods())
