"""A seeded user who does anything. ACCESSNET_SESSION_STEPS=10000 makes it the long run."""

import ctypes
import gc
import os
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QObject

from accessnet_gui.core.solvers.settings import Settings
from tests.views.window.random_planner import FEATURES, RandomPlanner

STEPS = int(os.environ.get("ACCESSNET_SESSION_STEPS", "80"))
SEED = int(os.environ.get("ACCESSNET_SESSION_SEED", "0"))
STEPS_IN_A_ROUND = min(250, STEPS // 2)
SWING_KB = 40_000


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


def test_any_session_can_be_undone_and_leaves_nothing_behind(user, project_path, tmp_path):
    user.document.settings = Settings(time_limit=1)
    anyone, history, rounds = RandomPlanner(user, SEED, tmp_path), user.document.undo_stack, []
    user.open(project_path)
    user.press("F6")  # Loading a method for the first time is not growth.
    user.wait_for_solve()
    for number in range(STEPS // STEPS_IN_A_ROUND):
        first = user.document.project
        if number % 2 == 0:  # The other rounds meet the features in any order, or not at all.
            anyone.use_every_feature()
            assert anyone.used.keys() == FEATURES
        for _ in range(STEPS_IN_A_ROUND):
            anyone.step()
        assert history.count() > 0
        while history.canUndo():
            user.window.menus.history.undo.trigger()
        assert user.document.project == first
        assert not user.window.workspace.storage.edited
        rounds.append(holdings(user, project_path))
        print(rounds[-1])
    print(dict(anyone.used))

    # The first half fills the caches; the second must add next to nothing.
    # Rounds swing, but a leak raises even the lowest of them.
    half, quarter = len(rounds) // 2, max(1, len(rounds) // 4)
    halfway, last = least(rounds[half - quarter : half]), least(rounds[-quarter:])
    if quarter == 1:  # A single round may be at the top of its swing.
        halfway["kB allocated"] += SWING_KB
    # The few to spare are for the threads of Qt's and the solvers' pools, which come and go.
    assert {name: n for name, n in last.items() if n > 1.1 * halfway[name] + 4} == {}, halfway
