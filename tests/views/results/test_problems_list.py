import threading

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.views.results.problems_list import ProblemsList
from tests.views.results.clicking import LEFT

DIAGNOSE = "accessnet_gui.core.solvers.infeasibility.diagnosis.diagnose"
WARNINGS_FOR = "accessnet_gui.document.problems.warnings_for"


@pytest.fixture
def problems(unsolved, on_screen, monkeypatch):
    monkeypatch.setattr("accessnet_gui.document.problems.PAUSE_MS", 0)
    monkeypatch.setattr(WARNINGS_FOR, lambda project: [])
    return lambda: on_screen(ProblemsList(unsolved))


def checked(qtbot, view):
    """The messages, once the check has ended. The first may have to compile the solvers."""
    qtbot.waitUntil(lambda: view.status.text() != "Checking…", timeout=300_000)
    return [view.list.item(row).text() for row in range(view.list.count())]


def click_first(qtbot, view):
    spot = view.list.visualItemRect(view.list.item(0)).center()
    qtbot.mouseClick(view.list.viewport(), LEFT, pos=spot)


def test_a_pin_out_of_reach_is_listed_leads_to_its_terminal_and_goes_on_undo(
    problems, unsolved, qtbot
):
    view = problems()
    project = change_nodes(unsolved.project, terminals={"T3": {"pinned_site": "S1"}})
    unsolved.edit("Pin", project.replace(links=[replace(k, max_km=60) for k in project.links]))
    assert "T3" in checked(qtbot, view)[0]
    with qtbot.waitSignal(unsolved.selection.reveal_requested):
        click_first(qtbot, view)
    assert unsolved.selection.terminals == {"T3"}
    unsolved.undo_stack.undo()
    assert checked(qtbot, view) == []
    assert view.status.isVisible()


def test_errors_come_first_and_a_link_types_problem_leads_to_the_catalogue(
    problems, qtbot, monkeypatch
):
    monkeypatch.setattr(DIAGNOSE, lambda *_: [Finding("error", "No card.", links=("1G",))])
    monkeypatch.setattr(WARNINGS_FOR, lambda _: [Finding("warning", "Odd.", cards=("4x1G",))])
    view = problems()
    assert checked(qtbot, view) == ["No card.", "Odd."]
    with qtbot.waitSignal(view.link_requested) as signal:
        qtbot.keyClick(view.list, Qt.Key.Key_Home)
        qtbot.keyClick(view.list, Qt.Key.Key_Return)
    assert signal.args == ["1G"]
    with qtbot.waitSignal(view.equipment_requested) as signal:
        qtbot.keyClick(view.list, Qt.Key.Key_Down)
        qtbot.keyClick(view.list, Qt.Key.Key_Return)
    assert signal.args == ["cards", "4x1G"]


def test_an_edit_stops_the_running_check_and_its_findings_never_land(
    problems, unsolved, qtbot, monkeypatch
):
    started = threading.Event()

    def diagnose(project, stop):
        if project.horizon_years == 1:
            started.set()
            stop.wait()
        return [Finding("warning", f"{project.horizon_years:g} years")]

    monkeypatch.setattr(DIAGNOSE, diagnose)
    view = problems()
    qtbot.waitUntil(started.is_set)
    unsolved.edit("Lengthen the horizon", unsolved.project.replace(horizon_years=5))
    qtbot.waitUntil(lambda: unsolved.tasks.idle)
    assert checked(qtbot, view) == ["5 years"]
