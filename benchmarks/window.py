"""How quickly the real window answers. Run it as `xvfb-run -a python -m benchmarks.window`."""

import contextlib
import gc
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple
from unittest.mock import patch

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from accessnet_gui.app import prepared_window
from accessnet_gui.core import InputError, save_project
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import change_nodes, remove_nodes
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.system.folders import HOME_VARIABLE
from accessnet_gui.core.whatif.hand_edit import HandEdit, PlanEditor
from accessnet_gui.core.whatif.why import nearest_sites
from accessnet_gui.views.window.main_window import MainWindow
from benchmarks.instances import instance
from benchmarks.markdown import table

_PATIENCE_SECONDS = 60
_LAUNCH = """
import os, sys
from accessnet_gui.cli.main import main
from accessnet_gui.views.map.canvas import Canvas

def paint_and_leave(canvas, event, paint=Canvas.paintEvent):
    paint(canvas, event)
    print("painted", flush=True)
    os._exit(0)

Canvas.paintEvent = paint_and_leave
sys.exit(main([]))
"""


class Row(NamedTuple):
    measure: str
    measured: str


class Wait(NamedTuple):
    seconds: float
    longest_hold: float
    """The longest that the event loop went without serving a timer."""


def report() -> str:
    load_solvers()
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, {HOME_VARIABLE: home}):
        rows = [_launch()]
        if QApplication.instance() is None:
            QApplication(["benchmark"])
        with prepared_window() as window:
            window.resize(1366, 768)
            window.showNormal()
            gc.freeze()
            rows += _large_network(window, Path(home))
            rows += _what_if(window)
            rows.append(_panning(window))
    return table(("Measure", "Measured"), rows)


def _launch() -> Row:
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", _LAUNCH], stdout=subprocess.PIPE) as child:
        if not (child.stdout and child.stdout.readline()):
            raise RuntimeError("The window did not open.")
        return timed("From launch to the window's first paint", time.perf_counter() - started)


def _large_network(window: MainWindow, folder: Path) -> Iterator[Row]:
    document, solving = window.document, window.workspace.solving
    path = folder / "france-15000.accessnet"
    save_project(instance(path.stem), path)
    opening = wait(window, partial(window.opening.open_file, path), lambda: bool(document.path))
    yield timed("france-15000: opened and drawn", opening.seconds)

    first = wait(window, solving.solve, lambda: document.current_plan is not None)
    yield timed("france-15000: first plan on screen", first.seconds)
    end = time.perf_counter() + 10
    rest = wait(window, lambda: None, lambda: time.perf_counter() > end)
    hold = max(first.longest_hold, rest.longest_hold)
    yield timed("france-15000: longest hold of the event loop in a solve", hold)

    stop = wait(window, solving.stop, lambda: document.shown in document.results.values())
    yield timed("france-15000: Stop shows the best plan", stop.seconds)
    hold = max(stop.longest_hold, _come_to_rest(window).longest_hold)
    yield timed("france-15000: longest hold in a Stop", hold)

    usual, document.settings = document.settings, replace(document.settings, time_limit=3)
    comparing = wait(window, window.menus.solves.compare.trigger, lambda: not solving.running)
    hold = max(comparing.longest_hold, _come_to_rest(window).longest_hold)
    yield timed("france-15000: longest hold in Compare all", hold)
    document.settings = usual
    window.panels.show_map()
    _come_to_rest(window)

    holds = []
    for edit in _edits(window):
        for step in (edit, document.undo_stack.undo):
            holds.append(wait(window, step, lambda: document.tasks.idle).longest_hold)
    yield timed("france-15000: longest hold in an edit or its undoing", max(holds))


def _edits(window: MainWindow) -> Iterator[Callable[[], None]]:
    """Move a terminal, delete a site, change the horizon, and change every terminal's rate."""
    document, sheet = window.document, window.panels.terminals.view.sheet
    project = document.project
    terminal = project.terminals[0]
    for edited in (
        partial(change_nodes, project, terminals={terminal.id: {"x": terminal.x + 0.1}}),
        partial(remove_nodes, project, sites=[project.sites[0].id]),
        partial(project.replace, horizon_years=project.horizon_years + 1),
    ):
        yield partial(lambda make: document.edit("Edit", make()), edited)
    rates = dict.fromkeys(range(len(project.terminals)), project.links[-1].id)
    yield partial(sheet.enter, {sheet.fields_called("link")[0]: rates})


def _what_if(window: MainWindow) -> Iterator[Row]:
    document, solving = window.document, window.workspace.solving
    project = instance("occitanie-200")
    window.workspace.storage.open(ProjectFile(project))

    def is_optimal() -> bool:
        shown = document.shown
        return bool(shown and document.is_current(shown) and shown.status == "optimal")

    wait(window, solving.solve, is_optimal)
    _come_to_rest(window)
    seconds = list(_pricing_times(PlanEditor(document.results["auto"])))
    yield _spread("occitanie-200: a hand edit priced", seconds)

    solving.live, seconds = True, []
    for terminal in project.terminals[::20]:
        moved = change_nodes(document.project, terminals={terminal.id: {"x": terminal.x + 0.2}})
        seconds.append(wait(window, partial(document.edit, "Move", moved), is_optimal).seconds)
        _come_to_rest(window)
    solving.live = False
    yield _spread("occitanie-200: live mode draws the new optimum", seconds)

    panel = window.panels.what_if
    window.panels.reveal(panel)
    panel.form.rows[0].values.setText("1 to 20 by 1")
    sweep = wait(window, panel.run_button.click, lambda: len(panel.run.points) == 20)
    yield timed("occitanie-200: a sweep of 20 horizons", sweep.seconds)


def _pricing_times(editor: PlanEditor) -> Iterator[float]:
    """Of closing or opening every site, and moving every terminal to the sites nearest to it."""
    project = editor.plan.project
    edits: list[Callable[[], HandEdit]] = [
        partial(editor.close if site.id in editor.plan.equipment else editor.open, site.id)
        for site in project.sites
    ]
    for terminal in project.terminals:
        nearest = nearest_sites(project, terminal.id, 2)
        edits += [partial(editor.move, terminal.id, site.id) for site, _ in nearest]
    for edit in edits:
        started = time.perf_counter()
        with contextlib.suppress(InputError):
            edit()
            yield time.perf_counter() - started


def _panning(window: MainWindow) -> Row:
    document, solving = window.document, window.workspace.solving
    window.workspace.storage.open(ProjectFile(instance("europe-100000")))
    document.settings = replace(document.settings, time_limit=_PATIENCE_SECONDS)
    wait(window, solving.solve, lambda: document.current_plan is not None)
    solving.stop()
    return Row("europe-100000: frames a second, panning a plan", f"{pan_rate(window):.0f}")


def pan_rate(window: MainWindow, zooms: Iterable[float] = (1, 8)) -> float:
    """Frames a second in the slowest of some drags, from the whole network to its middle."""
    viewport = window.panels.map.viewport
    rates, steps = [], [(8, 3)] * 60 + [(-8, 3)] * 60
    for zoom in zooms:
        viewport.fit()
        viewport.set_camera(viewport.camera._replace(scale=viewport.camera.scale * zoom))
        _come_to_rest(window)
        started = time.perf_counter()
        for step in steps:
            viewport.set_camera(viewport.camera.panned(*step))
            viewport.repaint()
            QApplication.processEvents()
        rates.append(len(steps) / (time.perf_counter() - started))
    return min(rates)


def wait(window: MainWindow, act: Callable[[], object], done: Callable[[], bool]) -> Wait:
    """Act, then run the event loop until it is done and the map, if in sight, is fully drawn."""
    viewport, loop = window.panels.map.viewport, QEventLoop()
    ticks = [time.perf_counter()]

    def tick() -> None:
        ticks.append(time.perf_counter())
        if done() and (viewport.is_settled or not viewport.isVisible()):
            loop.exit(0)
        elif ticks[-1] - ticks[0] > _PATIENCE_SECONDS:
            loop.exit(1)

    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    act()
    timer.start()
    gave_up = loop.exec()
    timer.stop()
    if gave_up:
        raise TimeoutError(f"The window was not done {_PATIENCE_SECONDS} s after {act}.")
    return Wait(ticks[-1] - ticks[0], max(after - before for before, after in pairwise(ticks)))


def _come_to_rest(window: MainWindow) -> Wait:
    return wait(window, lambda: None, lambda: window.document.tasks.idle)


def timed(measure: str, seconds: float) -> Row:
    return Row(measure, f"{seconds:.2f} s" if seconds >= 0.5 else f"{1000 * seconds:,.0f} ms")


def _spread(measure: str, seconds: list[float]) -> Row:
    row = timed(f"{measure}, slowest of {len(seconds)}", max(seconds))
    return row._replace(measured=f"{row.measured} (median {1000 * median(seconds):,.1f} ms)")


if __name__ == "__main__":
    print(report())
