"""Choosing a method, and starting and stopping it."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from accessnet_gui.core.model.guidance import what_to_add
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.document.saved_settings import recall_settings, remember_settings
from accessnet_gui.document.workspace import Workspace
from accessnet_gui.views.common.commands import command
from accessnet_gui.views.common.text import tooltip
from accessnet_gui.views.dialogs.solver_settings_dialog import SolverSettingsDialog
from accessnet_gui.views.results.wording import KEEP_GOING_TIP, method_offer, method_title
from accessnet_gui.views.whatif.sweep_run import SweepRun


class _MethodChooser(QComboBox):
    opening = Signal()

    def showPopup(self) -> None:
        self.opening.emit()
        super().showPopup()


class SolveActions(QObject):
    comparing = Signal()
    """The user has asked for a comparison."""

    def __init__(self, workspace: Workspace, sweep: SweepRun, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._solving, self._window = workspace.document, workspace.solving, window
        self._sweep = sweep
        self._document.settings = recall_settings()
        make = partial(command, window)
        self.solve = make(
            "&Solve",
            self._solve,
            keys=["F5", "Ctrl+R"],
            picture="solve",
            tip="Find a plan by the chosen method",
        )
        self.keep_going = make(
            "Keep &going", self._solving.keep_going, keys=["Ctrl+F5", "Ctrl+K"], tip=KEEP_GOING_TIP
        )
        self.compare = make(
            "&Compare all",
            self._compare,
            keys=["F6", "Ctrl+Shift+R"],
            picture="compare",
            tip="Solve by every method, and show the plans side by side",
        )
        self.stop = make(
            "S&top",
            self._stop,
            keys=["Shift+F5", "Ctrl+."],
            picture="stop",
            tip="Stop solving or sweeping, and keep the best so far",
        )
        self.live = make(
            "&Live",
            self._toggle_live,
            keys=["Ctrl+L"],
            picture="live",
            tip="Solve again by Auto after every edit",
        )
        self.live.setCheckable(True)
        self.settings = make("Solver s&ettings…", self._edit_settings, picture="settings")
        self.settings.setMenuRole(QAction.MenuRole.NoRole)
        self.chooser = _MethodChooser()
        self.chooser.setAccessibleName("Method")
        self.method_menu = QMenu("&Method", window, toolTipsVisible=True)
        self._list_methods()
        for signal in (self._solving.started, self._solving.finished, sweep.points_changed):
            signal.connect(self._enable_stop)
        self._enable_stop()
        self._solving.offer_changed.connect(self._enable_keep_going)
        self._enable_keep_going()

    def _list_methods(self) -> None:
        group = QActionGroup(self)
        for place, method in enumerate(METHODS.values()):
            self.chooser.addItem(method_title(method.key), method.key)
            action = self.method_menu.addAction(method_title(method.key))
            action.setCheckable(True)
            action.triggered.connect(partial(self.chooser.setCurrentIndex, place))
            group.addAction(action)
        # The toolbar has no room for the longest name, but the open list has.
        self.chooser.view().setMinimumWidth(self.chooser.sizeHint().width())
        self.chooser.setFixedWidth(26 * self.chooser.fontMetrics().averageCharWidth())
        self.chooser.currentIndexChanged.connect(self._follow_chooser)
        self._document.project_changed.connect(self._follow_chooser)
        # The others wait until they are seen, as looking for a rule in a large project takes time.
        self.chooser.opening.connect(self._describe_all)
        self.method_menu.aboutToShow.connect(self._describe_all)
        self._follow_chooser()

    def _follow_chooser(self) -> None:
        place = self.chooser.currentIndex()
        self.method_menu.actions()[place].setChecked(True)
        self.chooser.setToolTip(tooltip("\n".join(self._describe(place))))

    def _describe_all(self) -> None:
        for place in range(self.chooser.count()):
            self._describe(place)

    def _describe(self, place: int) -> tuple[str, str]:
        title, tip = method_offer(self.chooser.itemData(place), self._document.project)
        self.chooser.setItemText(place, title)
        self.chooser.setItemData(place, tooltip(tip), Qt.ItemDataRole.ToolTipRole)
        action = self.method_menu.actions()[place]
        action.setText(title)
        action.setStatusTip(tip)
        action.setToolTip(tooltip(tip))
        return title, tip

    def _solve(self) -> None:
        if self._has_terminals():
            self._solving.solve(self.chooser.currentData())

    def _compare(self) -> None:
        if self._has_terminals():
            self._solving.compare()
            self.comparing.emit()

    def _has_terminals(self) -> bool:
        """If not, says what to add."""
        project = self._document.project
        if not project.terminals:
            self._document.noticed.emit(f"There is nothing to solve yet. {what_to_add(project)}")
        return bool(project.terminals)

    def _stop(self) -> None:
        self._solving.stop()
        self._sweep.stop()

    def _toggle_live(self) -> None:
        self._solving.live = self.live.isChecked()

    def _enable_stop(self) -> None:
        self.stop.setEnabled(self._solving.running or self._sweep.running)

    def _enable_keep_going(self) -> None:
        self.keep_going.setEnabled(self._solving.can_keep_going)

    def _edit_settings(self) -> None:
        dialog = SolverSettingsDialog(self._document.settings, self._window)
        dialog.chosen.connect(self._use_settings)
        dialog.open()

    def _use_settings(self, settings: Settings) -> None:
        self._document.settings = settings
        remember_settings(settings)
