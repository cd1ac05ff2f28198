"""A seeded user who clicks, drags and types anywhere."""

import random

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

TYPED = (
    *("0", "7", "12,5", "4000", "-1", "1e99", "", "10M", "required", "<b>&é", "=1+1", "S2"),
    *("yes", "road", "direct"),
)
LEFT = Qt.MouseButton.LeftButton


class RandomUser:
    def __init__(self, driver, seed):
        self.driver, self.document, self.panels = driver, driver.document, driver.window.panels
        self.random = random.Random(seed)
        self.deeds = {
            self.click_map: 20,
            self.drag_on_map: 12,
            self.type_in_a_table: 20,
            self.press_on_map: 8,
            self.use_a_shortcut: 28,
        }

    def step(self):
        self.do(self.random.choices(list(self.deeds), list(self.deeds.values()))[0])

    def do(self, deed):
        deed()
        self.driver.qtbot.wait(self.random.choice((1, 1, 1, 30)))
        if popup := QApplication.activePopupWidget():
            popup.close()
        for dialog in self.driver.dialogs():
            dialog.reject()

    def click_map(self):
        self.driver.press("Ctrl+1")
        self.driver.click_tool(self.random.choice(("Select", "Add site", "Add terminal")))
        self.driver.click(self.panels.map.viewport, pos=self.spot())

    def drag_on_map(self):
        self.driver.press("Ctrl+1")
        self.driver.click_tool("Select")
        viewport, start, end = self.panels.map.viewport, self.spot(), self.spot()
        QTest.mousePress(viewport, LEFT, pos=start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(viewport, point)
        QTest.mouseRelease(viewport, LEFT, pos=end)

    def press_on_map(self):
        self.driver.press("Ctrl+1")
        self.driver.press(self.random.choice(("Del", "Esc", "Left", "Ctrl+0", "Ctrl++")))

    def type_in_a_table(self):
        catalogue = self.panels.catalogue
        tables = [
            ("Alt+1", None, self.panels.terminals.view),
            ("Alt+2", None, self.panels.sites.view),
            ("Alt+8", None, self.panels.hubs.view),
            ("Ctrl+3", 0, catalogue.tariffs.bands),
            ("Ctrl+3", 0, catalogue.tariffs.links.view),
        ]
        if self.document.project.hubs:
            tables += [("Ctrl+3", 3, catalogue.uplinks.links.view)]
            tables += [("Ctrl+3", 3, catalogue.uplinks.bands)]
        keys, tab, view = self.random.choice(tables)
        self.driver.press(keys)
        if tab is not None:
            self.click_tab(catalogue.tabs, tab)
        self.driver.click(view.viewport(), pos=self.anywhere_in(view.viewport()))
        self.driver.press("F2")
        if isinstance(editor := QApplication.focusWidget(), QLineEdit):
            editor.selectAll()
            editor.insert(self.random.choice(TYPED))
            self.driver.press("Return")
            self.driver.press("Esc")

    def use_a_shortcut(self):
        history = ("Ctrl+Z", "Ctrl+Z", "Ctrl+Y")
        solving = ("F5", "F5", "F6", "Shift+F5", "Ctrl+L", "Ctrl+K")
        views = ("Ctrl+2", "Ctrl+4", "Alt+4", "Alt+6", "F7")
        self.driver.press(self.random.choice((*history, *solving, *views)))

    def spot(self):
        """A node or empty ground."""
        project = self.document.project
        nodes = [*project.sites, *project.terminals, *project.hubs]
        if nodes and self.random.random() < 0.5:
            node = self.random.choice(nodes)
            point = self.panels.map.viewport_position(node.x, node.y)
            if self.panels.map.viewport.rect().contains(point):
                return point
        return self.anywhere_in(self.panels.map.viewport)

    def anywhere_in(self, widget):
        return QPoint(*(self.random.randrange(1, side) for side in widget.size().toTuple()))

    def click_tab(self, tabs, tab):
        self.driver.click(tabs, pos=tabs.tabRect(tab).center())
