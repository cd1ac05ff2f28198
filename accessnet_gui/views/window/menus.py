"""Which command stands where, in the menus and on the toolbar."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from accessnet_gui.document.workspace import Workspace
from accessnet_gui.views.catalogue.project_settings_dialog import ProjectSettingsDialog
from accessnet_gui.views.common.commands import command
from accessnet_gui.views.dialogs.about_dialog import AboutDialog
from accessnet_gui.views.dialogs.shortcuts_dialog import ShortcutsDialog
from accessnet_gui.views.exporting.export_actions import ExportActions
from accessnet_gui.views.importing.import_actions import ImportActions
from accessnet_gui.views.manual.manual_window import ManualWindow
from accessnet_gui.views.results.plan_actions import add_plan_actions
from accessnet_gui.views.window.appearance import theme_menu
from accessnet_gui.views.window.file_actions import FileActions
from accessnet_gui.views.window.focus_ring import FocusMarker
from accessnet_gui.views.window.history_actions import HistoryActions
from accessnet_gui.views.window.opening import Opening
from accessnet_gui.views.window.panels import Panels
from accessnet_gui.views.window.saving import Saving
from accessnet_gui.views.window.solve_actions import SolveActions
from accessnet_gui.views.window.view_actions import add_layout_actions, add_page_actions

_NOTICE_MS = 12_000


class Menus:
    def __init__(
        self,
        window: QMainWindow,
        workspace: Workspace,
        panels: Panels,
        opening: Opening,
        saving: Saving,
    ) -> None:
        self._window, self._document, self._panels = window, workspace.document, panels
        self.files = FileActions(opening, saving, window)
        self.imports = ImportActions(self._document, window)
        self.imports.project_started.connect(opening.open_unsaved)
        self.exports = ExportActions(self._document, window)
        self.history = HistoryActions(self._document.undo_stack, window)
        self.solves = SolveActions(workspace, panels.what_if.run, window)
        self.solves.comparing.connect(lambda: panels.reveal(panels.compare))
        panels.compare.settings_requested.connect(self.solves.settings.trigger)
        panels.problems.equipment_requested.connect(lambda: panels.reveal(panels.catalogue))
        panels.problems.equipment_requested.connect(panels.catalogue.show_model)
        self._document.noticed.connect(self._show_notice)
        self.focus_marker = FocusMarker(window)
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))

        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"))
        self._fill_solve(bar.addMenu("&Solve"))
        self._fill_help(bar.addMenu("&Help"))
        self._fill_toolbar(self.toolbar)
        window.addToolBar(self.toolbar)

    def _show_notice(self, text: str) -> None:
        self._window.statusBar().showMessage(text, _NOTICE_MS)

    def _fill_file(self, menu: QMenu) -> None:
        files = self.files
        menu.addActions([files.new, files.open])
        menu.addMenu(files.recent)
        menu.addMenu(files.examples)
        menu.addSeparator()
        menu.addActions([files.save, files.save_as])
        menu.addSeparator()
        self.imports.add_to(menu)
        self.exports.add_to(menu)
        menu.addSeparator()
        menu.addAction(files.quit)

    def _fill_edit(self, menu: QMenu) -> None:
        menu.addActions([self.history.undo, self.history.redo])
        menu.addSeparator()
        self._panels.map.add_edit_actions(menu)
        for action in menu.actions():
            if action.shortcutContext() == Qt.ShortcutContext.WidgetShortcut:
                _StandIn(action, menu)
        menu.addSeparator()
        self.imports.add_site_actions(menu)
        menu.addSeparator()
        settings = command(
            self._window,
            "Project settin&gs…",
            lambda: ProjectSettingsDialog(self._document, self._window).open(),
            keys=["Ctrl+,"],
            tip="Name, currency, horizon, discount rate, route factor, budget and cap on sites",
        )
        settings.setMenuRole(QAction.MenuRole.NoRole)
        menu.addAction(settings)

    def _fill_view(self, menu: QMenu) -> None:
        add_page_actions(menu, self._panels)
        menu.addSeparator()
        self._panels.map.add_view_actions(menu)
        menu.addSeparator()
        add_layout_actions(menu, self._panels)
        menu.addMenu(theme_menu(self._window))

    def _fill_solve(self, menu: QMenu) -> None:
        solves = self.solves
        menu.addActions([solves.solve, solves.keep_going, solves.compare, solves.stop, solves.live])
        menu.addSeparator()
        menu.addMenu(solves.method_menu)
        menu.addAction(solves.settings)
        menu.addSeparator()
        failures = command(
            self._window,
            "Analyse &failures",
            lambda: self._panels.go_to(self._panels.failures),
            keys=["F7"],
            tip="See what the loss of each site, zone or hub would cut off",
        )
        menu.addAction(failures)
        add_plan_actions(menu, self._document, self._window)

    def _fill_help(self, menu: QMenu) -> None:
        window = self._window
        manual = command(window, "&Manual", self._open_manual, keys=["Shift+F1"])
        shortcuts = command(
            window,
            "&Keys and gestures",
            lambda: ShortcutsDialog(window.menuBar(), window).open(),
            keys=[QKeySequence.StandardKey.HelpContents],
        )
        about = command(window, "&About AccessNet", lambda: AboutDialog(window).open())
        about.setMenuRole(QAction.MenuRole.AboutRole)
        menu.addActions([manual, shortcuts, about])

    def _open_manual(self) -> None:
        manual = self._window.findChild(ManualWindow) or ManualWindow(self._window)
        manual.showNormal()
        manual.raise_()
        manual.activateWindow()

    def _fill_toolbar(self, toolbar: QToolBar) -> None:
        solves = self.solves
        toolbar.toggleViewAction().setVisible(False)
        toolbar.addActions([self.files.new, self.files.open, self.files.save])
        toolbar.addSeparator()
        toolbar.addActions([self.history.undo, self.history.redo])
        toolbar.addSeparator()
        first_named = len(toolbar.actions())
        self._panels.map.add_tools(toolbar)
        toolbar.addSeparator()
        toolbar.addWidget(solves.chooser)
        toolbar.addActions([solves.solve, solves.compare, solves.stop, solves.live])
        # These icons are not ones that everybody knows.
        for action in toolbar.actions()[first_named:]:
            if isinstance(button := toolbar.widgetForAction(action), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.addAction(solves.settings)


class _StandIn(QAction):
    """Takes a view's action's place in a menu, where it only names the key.

    Otherwise the menu bar would answer to that key too, and Alt+F, S would add a site, not save.
    """

    def __init__(self, action: QAction, menu: QMenu) -> None:
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        super().__init__(action.icon(), f"{action.text()}\t{keys}", menu)
        self.setStatusTip(action.statusTip())
        self.setEnabled(action.isEnabled())
        action.enabledChanged.connect(self.setEnabled)
        self.triggered.connect(action.trigger)
        menu.insertAction(action, self)
        menu.removeAction(action)
