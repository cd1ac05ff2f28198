import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QMessageBox

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import add_terminal, change_nodes
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.views.map.map_panel import MapPanel
from accessnet_gui.views.whatif.hand_editing import NO_PLAN, HandEditing

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def map_panel(solved, shown):
    return shown(MapPanel(solved))


@pytest.fixture
def editing(solved, map_panel):
    editing = HandEditing(solved, map_panel)
    map_panel.set_link_dropper(editing)
    return editing


def test_a_dragged_link_is_priced_before_letting_go_and_can_be_undone(
    solved, map_panel, editing, qtbot
):
    best = solved.shown
    viewport, at = map_panel.viewport, map_panel.viewport_position
    qtbot.mousePress(viewport, LEFT, pos=at(75, 0))
    for km in (60, 20, 0):
        qtbot.mouseMove(viewport, at(km, 0))
    qtbot.waitUntil(lambda: solved.tasks.idle)
    assert editing.preview("T22", "S1").splitlines() == [
        "Connect T22 to S1: +1,450 EUR",
        "Links -550, cards +2,000",
        "1 more 16x2M card at S1",
    ]
    assert solved.shown is best
    with qtbot.waitSignal(solved.noticed) as notice:
        qtbot.mouseRelease(viewport, LEFT, pos=at(0, 0))
    assert notice.args == ["Connect T22 to S1: +1,450 EUR"]
    assert solved.results["manual"].plan.cost.total == 60_025 + 1_450
    solved.undo_stack.undo()
    assert solved.shown is best


@pytest.fixture
def release(monkeypatch):
    """Pricing waits until this is set."""
    release = threading.Event()
    monkeypatch.setattr(
        "accessnet_gui.core.whatif.hand_edit.load_solvers", lambda _: release.wait(60)
    )
    yield release
    release.set()


def test_a_slow_price_reaches_the_note_of_a_drag_at_rest(map_panel, editing, release, qtbot):
    viewport, at = map_panel.viewport, map_panel.viewport_position
    qtbot.mousePress(viewport, LEFT, pos=at(75, 0))
    for km in (60, 20, 0):
        qtbot.mouseMove(viewport, at(km, 0))
    assert viewport.gesture.note == ["Connect T22 to S1: working out the cost…"]
    with qtbot.waitSignal(editing.preview_changed):
        release.set()
    assert viewport.gesture.note[0] == "Connect T22 to S1: +1,450 EUR"
    qtbot.keyClick(viewport, Qt.Key.Key_Escape)
    qtbot.mouseRelease(viewport, LEFT, pos=at(0, 0))


def test_the_map_says_that_a_slow_drop_is_under_way(solved, map_panel, editing, release, qtbot):
    editing.drop("T22", "S1")
    assert map_panel.viewport.notice == "Changing the plan…"
    release.set()
    qtbot.waitUntil(lambda: solved.shown.method == "manual")
    assert map_panel.viewport.notice == ""


def test_a_site_is_closed_from_its_menu_which_shows_the_price(solved, map_panel, editing, qtbot):
    menu = QMenu(map_panel)
    editing.add_site_actions(menu, "S2")
    qtbot.waitUntil(lambda: solved.tasks.idle)
    action = menu.actions()[-1]
    assert action.text() == "Close in this plan: +115,950 EUR, moving 6 terminals"
    menu.popup(map_panel.pos())
    qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    qtbot.waitUntil(lambda: list(solved.shown.plan.equipment) == ["S1"])


def test_a_drop_that_breaks_a_rule_is_explained_and_changes_nothing(
    solved, map_panel, editing, qtbot
):
    pinned = change_nodes(solved.project, terminals={"T22": {"pinned_site": "S2"}})
    solved.open(ProjectFile(pinned, (solve(pinned, "bc"),), ()))
    editing.drop("T22", "S1")
    qtbot.waitUntil(lambda: solved.tasks.idle)
    assert map_panel.findChild(QMessageBox).text() == "T22 is pinned to S2. Unpin it first."
    assert "manual" not in solved.results


def test_an_edit_never_lands_on_a_project_that_has_changed_meanwhile(solved, editing, qtbot):
    editing.drop("T22", "S1")
    solved.edit("Add", add_terminal(solved.project, 5, 0, "2M"))
    qtbot.waitUntil(lambda: solved.tasks.idle)
    assert "manual" not in solved.results
    assert editing.preview("T22", "S1") == NO_PLAN
