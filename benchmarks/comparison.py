"""How long Compare all takes with default settings, and how near the optimum LDS comes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from accessnet_gui.app import prepared_window
from accessnet_gui.core import Project, Result, Settings, save_project, solve
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.system.folders import HOME_VARIABLE
from accessnet_gui.views.window.main_window import MainWindow
from benchmarks.instances import instance
from benchmarks.markdown import table

_PROJECTS = (
    "occitanie-200",
    "rural-100",
    "urban-100",
    "urban-300",
    "region:france-5000",
    "region:paris-500",
    "region:urban-300",
    "ethernet:region:france-5000",
    "equipped:region:france-5000",
    "ruled:region:france-5000",
    "ruled:occitanie-200",
)
_HEADER = ("Project", "Command, s", "Window, s", "Auto", "CH, %", "LDS, %", "LDS, s")


def report() -> str:
    load_solvers()
    rows = []
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, {HOME_VARIABLE: home}):
        if QApplication.instance() is None:
            QApplication(["benchmark"])
        with prepared_window() as window:
            window.resize(1366, 768)
            window.showNormal()
            for name in _PROJECTS:
                print(name, file=sys.stderr)
                project = instance(name)
                waits = _command_seconds(project, Path(home)), _window_seconds(project, window)
                rows.append((name, *(f"{wait:.1f}" for wait in waits), *_quality(project)))
    key = "CH and LDS: the excess over Auto's lower bound."
    return f"{table(_HEADER, rows)}\n\n{key}"


def _command_seconds(project: Project, folder: Path) -> float:
    save_project(project, path := folder / "project.accessnet")
    started = time.perf_counter()
    command = (sys.executable, "-m", "accessnet_gui", "compare", str(path))
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def _window_seconds(project: Project, window: MainWindow) -> float:
    window.document.open(ProjectFile(project))
    QApplication.processEvents()
    loop, started = QEventLoop(), time.perf_counter()
    window.workspace.solving.finished.connect(loop.quit)
    window.menus.solves.compare.trigger()
    loop.exec()
    return time.perf_counter() - started


def _quality(project: Project) -> tuple[str, ...]:
    best = solve(project, settings=Settings(time_limit=20))
    ch, lds = solve(project, "ch"), solve(project, "lds")

    def excess(result: Result) -> str:
        assert best.lower_bound
        if result.plan is None:
            return result.verdict
        return f"{100 * (result.plan.cost.total / best.lower_bound - 1):z.2f}"

    return best.verdict, excess(ch), excess(lds), f"{lds.seconds:.2f}"
