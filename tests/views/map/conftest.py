import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QMainWindow

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.views.map.map_panel import MapPanel
from tests.views.map.plans import plan_of

NO_KEY = Qt.KeyboardModifier.NoModifier
LEFT = Qt.MouseButton.LeftButton


class Planner:
    """A user at the map. Places are in the project's coordinates."""

    def __init__(self, qtbot, document):
        self.qtbot, self.document = qtbot, document
        self.window = QMainWindow()
        self.panel = MapPanel(document)
        self.view = self.panel.viewport
        self.window.setCentralWidget(self.panel)
        self.toolbar = self.window.addToolBar("Tools")
        self.panel.add_tools(self.toolbar)
        qtbot.addWidget(self.window)
        self.window.resize(780, 560)
        with qtbot.waitActive(self.window):
            self.window.show()
            self.window.activateWindow()
        self.view.setFocus()

    @property
    def selected(self):
        return frozenset().union(*self.document.selection.by_kind)

    def open(self, project):
        self.document.open(ProjectFile(project, (), ()))

    def at(self, place):
        return place if isinstance(place, QPoint) else self.panel.viewport_position(*place)

    def click(self, place, modifier=NO_KEY):
        self.qtbot.mouseClick(self.view, LEFT, modifier, self.at(place))

    def hover(self, place):
        pixel, none = self.at(place).toPointF(), Qt.MouseButton.NoButton
        move = QMouseEvent(QEvent.Type.MouseMove, pixel, pixel, none, none, NO_KEY)
        QApplication.sendEvent(self.view, move)

    def drag(self, start, end, modifier=NO_KEY, meanwhile=lambda: None):
        start, end = self.at(start), self.at(end)
        self.qtbot.mousePress(self.view, LEFT, modifier, start)
        for place in ((start + end) / 2, end):
            self.qtbot.mouseMove(self.view, place)
        self.view.repaint()
        meanwhile()
        self.qtbot.mouseRelease(self.view, LEFT, modifier, end)

    def press(self, key, modifier=NO_KEY):
        self.qtbot.keyClick(
            QApplication.activePopupWidget() or QApplication.focusWidget(), key, modifier
        )

    def right_click(self, place, reason=QContextMenuEvent.Reason.Mouse):
        pixel = self.at(place)
        QApplication.sendEvent(
            self.view, QContextMenuEvent(reason, pixel, self.view.mapToGlobal(pixel))
        )

    def choose(self, *path):
        """Click through the open menu, by how each item's text starts."""
        for start in path:
            menu = QApplication.activePopupWidget()
            item = next(a for a in menu.actions() if a.text().replace("&", "").startswith(start))
            self.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(item).center())
            if start is not path[-1]:
                self.qtbot.waitUntil(lambda menu=menu: QApplication.activePopupWidget() is not menu)

    def picture(self):
        self.view.repaint()
        self.qtbot.waitUntil(lambda: self.view.is_settled)
        return self.view.grab().toImage()

    def colour_at(self, place):
        return self.picture().pixelColor(self.at(place))

    def labels(self):
        self.picture()
        return [label.text for label in self.view.labels]

    def legend(self):
        self.picture()
        return [entry.text for entry in self.panel.legend.entries]


@pytest.fixture
def plan():
    """West serves T1 and T2, East serves T3 and T4, which stands on it; North is closed."""
    sites = ("West", 0, 0), ("East", 100, 0), ("North", 50, 60)
    terminals = (0, 40, "2M"), (40, -20, "10M"), (100, 40, "2M"), (100, 0, "1G")
    project = new_project("planar_km").replace(
        sites=[
            Site(id=f"S{n}", name=name, x=x, y=y, opening_cost=15_000)
            for n, (name, x, y) in enumerate(sites, 1)
        ],
        terminals=[
            Terminal(id=f"T{n}", x=x, y=y, link=link) for n, (x, y, link) in enumerate(terminals, 1)
        ],
    )
    return plan_of(project, [0, 0, 1, 1])


@pytest.fixture
def planner(qtbot, document, plan):
    result = Result(plan.project, "auto", "feasible", 0, plan)
    document.open(ProjectFile(plan.project, (result,), ()))
    return Planner(qtbot, document)


class Dropper(QObject):
    preview_changed = Signal()
    notice_changed = Signal(str)

    def __init__(self):
        super().__init__()
        self.dropped = []

    def preview(self, terminal_id, site_id, role):
        return f"Connect {terminal_id} to {site_id}: +5 EUR\nLinks +5"

    def drop(self, terminal_id, site_id, role=0):
        self.dropped.append((terminal_id, site_id))
        self.role = role

    def add_terminal_actions(self, menu, terminal_id):
        menu.addAction("Connect to S2: +5 EUR", lambda: self.drop(terminal_id, "S2"))


@pytest.fixture
def dropper(planner):
    dropper = Dropper()
    planner.panel.set_link_dropper(dropper)
    return dropper
