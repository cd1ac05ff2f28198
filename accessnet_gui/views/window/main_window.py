"""The main window: it puts the parts together, and hands each event to the one it concerns."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QToolButton

from accessnet_gui.document.workspace import Workspace
from accessnet_gui.views.common.commands import finish_typing
from accessnet_gui.views.window.appearance import recolour_links
from accessnet_gui.views.window.drops import way_to_take
from accessnet_gui.views.window.fault_reporter import FaultReporter
from accessnet_gui.views.window.launch import Launch
from accessnet_gui.views.window.layout_memory import recall_layout, remember_layout
from accessnet_gui.views.window.menus import Menus
from accessnet_gui.views.window.opening import Opening
from accessnet_gui.views.window.panels import Panels
from accessnet_gui.views.window.saving import Saving
from accessnet_gui.views.window.status_bar import StatusBar
from accessnet_gui.views.window.tab_order import TabOrder


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._tab_order = TabOrder(self)
        self.workspace = Workspace(self)
        self.document = self.workspace.document
        self.faults = FaultReporter(self)
        self.saving = Saving(self.workspace, self)
        self.opening = Opening(self.workspace, self.saving, self)
        self.panels = Panels(self.document, self.workspace.solving)
        self.menus = Menus(self, self.workspace, self.panels, self.opening, self.saving)
        self.status = StatusBar(self.workspace)
        self._settled = False

        self.setCentralWidget(self.panels)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        for button in self.menus.toolbar.findChildren(QToolButton):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.document.tasks.failed.connect(self.faults.report)
        self.panels.map.cursor_moved.connect(self.status.position.setText)
        checks = self.panels.problems.problems
        checks.changed.connect(
            lambda: self.status.count_problems(len(checks.findings), len(checks.warnings))
        )
        self.status.problems.clicked.connect(lambda: self.panels.go_to(self.panels.problems))
        self.workspace.storage.changed.connect(self._show_title)
        self._show_title()
        recall_layout(self, self.panels)
        self.panels.map.setFocus()

    def launch(self, path: Path | None) -> None:
        self.show()
        Launch(self.workspace, self.opening, self).begin(path)
        self.workspace.engine.load_solvers()

    def dispose(self) -> None:
        """End every thread and destroy the window, asking nothing."""
        self.hide()
        self.workspace.close()
        self.deleteLater()
        QCoreApplication.sendPostedEvents(self, QEvent.Type.DeferredDelete)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return self._tab_order.pass_focus(forward=forward)

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        storage = self.workspace.storage
        if self._settled or not (storage.busy or storage.modified):
            remember_layout(self, self.panels)
            event.accept()
        else:
            event.ignore()
            self.saving.settle(self._close_settled)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            recolour_links(self)
        returned = event.type() == QEvent.Type.ActivationChange and self.isActiveWindow()
        if returned and not QApplication.activeModalWidget():
            self.opening.offer_reload()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not event.source() and way_to_take(event.mimeData(), self.opening, self.menus.imports):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if take := way_to_take(event.mimeData(), self.opening, self.menus.imports):
            # Never a move, after which the program it came from would delete the original.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            take()

    def _close_settled(self) -> None:
        self._settled = True
        QTimer.singleShot(0, self, self.close)

    def _show_title(self) -> None:
        title = self.document.title.replace("[*]", "[*][*]")  # Qt's mark for unsaved work.
        self.setWindowTitle(f"{title}[*] – AccessNet")
        self.setWindowModified(self.workspace.storage.modified)
