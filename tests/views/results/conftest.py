import queue

import pytest

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.document.solving import Solving
from tests.two_towns import BOTH_ENDS, MIDDLE, WEST_ONLY, result_of, two_towns


@pytest.fixture
def unsolved(document):
    document.open(ProjectFile(two_towns()))
    return document


@pytest.fixture
def solved(unsolved):
    """Auto's plan is on the map, with NSA's and SP's beside it."""
    project = unsolved.project
    unsolved.add_result(result_of(project, "nsa", MIDDLE))
    unsolved.add_result(result_of(project, "sp", WEST_ONLY))
    unsolved.add_result(result_of(project, "auto", BOTH_ENDS, lower_bound=47_100))
    return unsolved


@pytest.fixture
def solving(document):
    return Solving(document)


@pytest.fixture
def engine(monkeypatch):
    """Stands in for the solvers: a run reports each Progress, and ends on each Result, put here."""
    news = queue.Queue()

    def solve(project, method, settings, *, stop, on_progress, **_):
        while not stop.is_set():
            try:
                item = news.get(timeout=0.005)
            except queue.Empty:
                continue
            if isinstance(item, Result):
                return item
            on_progress(item)
        return Result(project, method, "no_plan", 0, reason="Stopped.")

    def compare(project, methods, settings, **callbacks):
        return (solve(project, method, settings, **callbacks) for method in methods)

    monkeypatch.setattr("accessnet_gui.core.solvers.solve.solve", solve)
    monkeypatch.setattr("accessnet_gui.core.solvers.solve.compare", compare)
    return news


@pytest.fixture
def on_screen(qtbot):
    def show(widget, width=1100, height=600):
        qtbot.addWidget(widget)
        widget.resize(width, height)
        with qtbot.waitActive(widget):
            widget.show()
            widget.activateWindow()
        return widget

    return show
