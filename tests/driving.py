"""Using the main window as a planner does: by its buttons, keys and dialogs."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLineEdit, QListView, QMessageBox

from accessnet_gui.core.model.edits import add_site

PATIENCE_MS = 120_000
"""Only ever used up by a failure, or by compiling the solvers."""


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.document = qtbot, window, window.document

    def wait_until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def wait_for_files(self):
        self.wait_until(lambda: not self.window.workspace.storage.busy)

    def wait_for_solve(self):
        self.wait_until(lambda: not self.window.workspace.solving.running)

    def focus_window(self):
        self.window.activateWindow()
        self.wait_until(lambda: QApplication.activeWindow() is self.window)

    def press(self, keys):
        self.focus_window()
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))

    def type_into(self, editor, text):
        editor.setFocus()
        editor.selectAll()
        QTest.keyClicks(editor, text)

    def click(self, widget, **where):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, **where)

    def click_tool(self, name):
        toolbar = self.window.menus.toolbar
        action = next(action for action in toolbar.actions() if name in action.iconText())
        self.click(toolbar.widgetForAction(action))

    def click_map(self, x, y):
        panel = self.window.panels.map
        self.click(panel.viewport, pos=panel.viewport_position(x, y))

    def dialogs(self, kind=QDialog):
        return [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]

    def dialog(self, kind=QMessageBox):
        self.wait_until(lambda: self.dialogs(kind))
        return self.dialogs(kind)[-1]

    def answer(self, label):
        """Press a button of the message box, and return what the box said."""
        box = self.dialog()
        text = box.text()
        self.click(next(b for b in box.buttons() if b.text().replace("&", "").startswith(label)))
        return text

    def choose_file(self, path):
        dialog = self.dialog(QFileDialog)
        dialog.findChild(QListView, "listView").clearSelection()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.wait_for_files()

    def open(self, path):
        self.window.opening.open_file(path)
        self.wait_for_files()

    def add_a_site(self):
        self.document.edit("Add a site", add_site(self.document.project, 1, 2))
        return self.document.project
