"""A made-up network of a million segments, with 5,000 terminals and 400 sites.

Run it as `xvfb-run -a python -m benchmarks roads`. The window is timed in a process of its own, so
that nothing is measured in advance and its memory is its own.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from accessnet_gui.app import prepared_window
from accessnet_gui.core import Settings, load_project, save_project, solve
from accessnet_gui.core.files.project_file import ProjectFile, write_project_file
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.system.folders import HOME_VARIABLE
from benchmarks.made_up_roads import project_without_roads, write_extract
from benchmarks.markdown import table
from benchmarks.window import Row, pan_rate, timed, wait

_GAP = 0.003


def report() -> str:
    with tempfile.TemporaryDirectory() as folder:
        extract = Path(folder, "roads.osm.pbf")
        bare, planned = (Path(folder, f"{name}.accessnet") for name in ("bare", "planned"))
        write_extract(extract)
        save_project(project_without_roads(), bare)
        started = time.perf_counter()
        _python(folder, "accessnet_gui", "import", extract, "--as", "roads", "--into", bare)
        rows: list[Row] = [timed("Import, the whole command", time.perf_counter() - started)]
        project = load_project(bare)
        write_project_file(
            planned, ProjectFile(project, (solve(project, settings=Settings(gap=1)),))
        )
        for path in (bare, planned):
            rows += (
                Row(*line.split("\t")) for line in _python(folder, __name__, path).splitlines()
            )
    return table(("Measure", "Measured"), rows)


def _python(home: str, module: str, *arguments: object) -> str:
    command = (sys.executable, "-m", module, *map(str, arguments))
    environment = os.environ | {HOME_VARIABLE: home, "PYTHONUTF8": "1"}
    return subprocess.check_output(command, env=environment, encoding="utf-8")


def _in_the_window(path: Path) -> Iterator[Row]:
    load_solvers()  # The window does this at launch.
    QApplication(["benchmark"])
    with prepared_window() as window:
        window.resize(1366, 768)
        window.showNormal()
        document, solving = window.document, window.workspace.solving
        opened = wait(window, partial(window.opening.open_file, path), lambda: bool(document.path))
        if document.current_plan:
            yield timed("Opened and drawn, with a saved plan", opened.seconds)
            return
        yield timed("Opened and drawn", opened.seconds)
        document.settings = replace(document.settings, gap=_GAP, time_limit=55)
        first = wait(window, solving.solve, lambda: document.current_plan is not None)
        yield timed("First plan on screen", first.seconds)
        rest = wait(window, lambda: None, lambda: not solving.running)
        gap = document.results["auto"].gap or 0
        yield timed(f"Proven within {100 * gap:.2f} %", first.seconds + rest.seconds)
        yield Row("Frames a second, panning", f"{pan_rate(window, (1, 3, 8, 30)):.0f}")
    if sys.platform == "linux":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
        yield Row("The window's peak memory", f"{peak:.2f} GB")


if __name__ == "__main__":
    for row in _in_the_window(Path(sys.argv[1])):
        print(*row, sep="\t")
