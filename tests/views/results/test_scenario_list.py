import pytest
from PySide6.QtCore import Qt

from accessnet_gui.core.files.project_file import read_project_file, write_project_file
from accessnet_gui.views.results.scenario_list import ScenarioList
from tests.two_towns import MIDDLE, WEST_ONLY, result_of
from tests.views.results.clicking import answer, click, click_row, column, open_dialog

DIFFERS = "What differs in the project now"


@pytest.fixture
def view(solved, on_screen):
    return on_screen(ScenarioList(solved))


def name_it(qtbot, view, name):
    field = open_dialog(view).field
    qtbot.keyClicks(field, name)
    qtbot.keyClick(field, Qt.Key.Key_Return)


def keep(qtbot, view, name):
    click(view.keep_button)
    name_it(qtbot, view, name)
    qtbot.waitUntil(lambda: name in column(view.table, "Scenario"))


def change_and_solve(document):
    document.edit("Lengthen the horizon", document.project.replace(horizon_years=5))
    document.add_result(result_of(document.project, "auto", WEST_ONLY))


def names(document):
    return [scenario.name for scenario in document.scenarios]


def test_nothing_can_be_kept_without_a_plan(unsolved, on_screen):
    view = on_screen(ScenarioList(unsolved))
    assert not view.keep_button.isEnabled()
    assert not view.go_back_button.isEnabled()


def test_a_kept_plan_says_how_the_project_has_changed_since(view, solved, qtbot):
    keep(qtbot, view, "Base")
    qtbot.waitUntil(lambda: column(view.table, DIFFERS) == ["Nothing"])
    change_and_solve(solved)
    qtbot.waitUntil(lambda: column(view.table, DIFFERS) == ["Horizon"])
    assert column(view.table, "Total") == ["47,100"]
    with qtbot.waitSignal(view.compare_requested) as signal:
        click(view.compare_button)
    assert signal.args == ["Base"]


def test_a_name_that_is_taken_is_refused(view, solved, qtbot):
    keep(qtbot, view, "Base")
    click(view.keep_button)
    name_it(qtbot, view, " Base ")
    assert "Another scenario" in open_dialog(view).fault.text()
    assert names(solved) == ["Base"]


def test_renaming_and_deleting_can_be_undone(view, solved, qtbot):
    keep(qtbot, view, "Base")
    click(view.rename_button)
    name_it(qtbot, view, "Today")
    qtbot.waitUntil(lambda: column(view.table, "Scenario") == ["Today"])
    view.activateWindow()
    click_row(view.table, 0)
    qtbot.waitUntil(view.table.hasFocus)
    qtbot.keyClick(view.table, Qt.Key.Key_Delete)
    assert names(solved) == []
    solved.undo_stack.undo()
    assert names(solved) == ["Today"]
    solved.undo_stack.undo()
    assert names(solved) == ["Base"]


def test_going_back_offers_to_keep_the_present_and_is_one_undoable_step(view, solved, qtbot):
    first = solved.shown
    keep(qtbot, view, "Base")
    change_and_solve(solved)
    second = solved.shown
    click(view.go_back_button)
    answer(view, "Keep and go back")
    assert solved.current_plan is first.plan
    assert [scenario.result for scenario in solved.scenarios] == [first, second]
    solved.undo_stack.undo()
    assert solved.current_plan is second.plan
    assert names(solved) == ["Base"]


def test_a_manual_plan_comes_back_from_a_saved_project(view, solved, qtbot, tmp_path):
    solved.edit_plan("Move a link", result_of(solved.project, "manual", MIDDLE))
    keep(qtbot, view, "By hand")
    change_and_solve(solved)
    path = tmp_path / "towns.accessnet"
    write_project_file(path, solved.contents())
    solved.open(read_project_file(path))
    qtbot.waitUntil(lambda: view.table.rows[0] is solved.scenarios[0])
    click(view.go_back_button)
    answer(view, "Just go back")
    assert solved.project.horizon_years == 1
    assert solved.current_plan.cost.total == 63_150
    assert solved.results["manual"] is solved.shown
