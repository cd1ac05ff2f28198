"""A seeded user who does anything. ACCESSNET_SESSION_STEPS=10000 makes it the long run."""

import ctypes
import gc
import os
import random
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from accessnet_gui.core.solvers.settings import Settings

STEPS = int(os.environ.get("ACCESSNET_SESSION_STEPS", "80"))
SEED = int(os.environ.get("ACCESSNET_SESSION_SEED", "0"))
STEPS_IN_A_ROUND = min(250, STEPS // 2)
SWING_KB = 40_000
TYPED = ("0", "7", "12,5", "4000", "-1", "1e99", "", "10M", "required", "<b>&é", "=1+1", "S2")
LEFT = Qt.MouseButton.LeftButton


class RandomUser:
    def __init__(self, driver):
        self.driver, self.panels = driver, driver.window.panels
        self.random = random.Random(SEED)

    def step(self):
        deeds = {
            self.click_map: 5,
            self.drag_on_map: 3,
            self.type_in_a_table: 4,
            self.press_on_map: 2,
            self.use_a_shortcut: 7,
        }
        self.random.choices(list(deeds), list(deeds.values()))[0]()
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
        keys, view = self.random.choice(
            (
                ("Alt+1", self.panels.terminals.view),
                ("Alt+2", self.panels.sites.view),
                ("Ctrl+3", catalogue.tariffs.bands),
            )
        )
        self.driver.press(keys)
        self.driver.click(view.viewport(), pos=self.anywhere_in(view.viewport()))
        self.driver.press("F2")
        if isinstance(editor := QApplication.focusWidget(), QLineEdit):
            editor.selectAll()
            editor.insert(self.random.choice(TYPED))
            self.driver.press("Return")
            self.driver.press("Esc")

    def use_a_shortcut(self):
        history = ("Ctrl+Z", "Ctrl+Z", "Ctrl+Y")
        solving = ("F5", "F5", "F6", "Shift+F5", "Ctrl+L")
        views = ("Ctrl+2", "Ctrl+4", "Alt+4", "Alt+6")
        self.driver.press(self.random.choice((*history, *solving, *views)))

    def spot(self):
        """A site, a terminal or empty ground."""
        project = self.driver.document.project
        nodes = [*project.sites, *project.terminals]
        if nodes and self.random.random() < 0.5:
            node = self.random.choice(nodes)
            point = self.panels.map.viewport_position(node.x, node.y)
            if self.panels.map.viewport.rect().contains(point):
                return point
        return self.anywhere_in(self.panels.map.viewport)

    def anywhere_in(self, widget):
        return QPoint(*(self.random.randrange(1, side) for side in widget.size().toTuple()))


class HeapFigures(ctypes.Structure):
    """glibc's mallinfo2, of which two fields count what is in use."""

    _fields_ = (
        ("before", ctypes.c_size_t * 4),
        ("hblkhd", ctypes.c_size_t),
        ("between", ctypes.c_size_t * 2),
        ("uordblks", ctypes.c_size_t),
        ("after", ctypes.c_size_t * 2),
    )


def allocated_kilobytes():
    """By compiled libraries too. Resident memory would not do: it swings with what is freed."""
    ask = getattr(ctypes.CDLL(None), "mallinfo2", None) if sys.platform == "linux" else None
    if ask is None:
        return 0
    ask.restype = HeapFigures
    heap = ask()
    return (heap.uordblks + heap.hblkhd) // 1024


def holdings(user, path):
    """What the program holds once it is at rest on a freshly opened project."""
    workspace = user.window.workspace
    workspace.solving.live = False
    workspace.storage.mark_unsaved()
    user.open(path)
    user.answer("Discard")
    user.wait_for_files()
    user.wait_until(lambda: not user.window.panels.problems.problems.checking)
    user.wait_until(lambda: user.document.tasks.idle)
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    return {
        "threads": len(list(Path("/proc/self/task").glob("*"))) or threading.active_count(),
        "kB allocated": allocated_kilobytes(),
        "Qt objects": len(user.window.findChildren(QObject)),
        "memory blocks": sys.getallocatedblocks(),
    }


def least(rounds):
    return {name: min(each[name] for each in rounds) for name in rounds[0]}


def test_any_session_can_be_undone_and_leaves_nothing_behind(user, project_path):
    user.document.settings = Settings(time_limit=1)
    anyone, history, rounds = RandomUser(user), user.document.undo_stack, []
    user.open(project_path)
    user.press("F6")  # Loading a method for the first time is not growth.
    user.wait_for_solve()
    for _ in range(STEPS // STEPS_IN_A_ROUND):
        first = user.document.project
        for _ in range(STEPS_IN_A_ROUND):
            anyone.step()
        assert history.count() > 0
        while history.canUndo():
            user.window.menus.history.undo.trigger()
        assert user.document.project == first
        assert not user.window.workspace.storage.edited
        rounds.append(holdings(user, project_path))
        print(rounds[-1])

    # The first half fills the caches; the second must add next to nothing.
    # Rounds swing, but a leak raises even the lowest of them.
    half, quarter = len(rounds) // 2, max(1, len(rounds) // 4)
    halfway, last = least(rounds[half - quarter : half]), least(rounds[-quarter:])
    if quarter == 1:  # A single round may be at the top of its swing.
        halfway["kB allocated"] += SWING_KB
    # The few to spare are for the threads of Qt's and the solvers' pools, which come and go.
    assert {name: n for name, n in last.items() if n > 1.1 * halfway[name] + 4} == {}, halfway
