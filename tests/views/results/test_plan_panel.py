import pytest
from PySide6.QtCore import Qt

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.edits import remove_nodes
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.views.results.plan_panel import PlanPanel
from accessnet_gui.views.results.progress_chart import Sample, range_in_view
from tests.two_towns import BOTH_ENDS, MIDDLE, WEST_ONLY, result_of
from tests.views.results.clicking import answer, click


@pytest.fixture
def panel(unsolved, solving, on_screen):
    return on_screen(PlanPanel(unsolved, solving), 320, 400)


def follow_link(qtbot, label):
    label.setFocus(Qt.FocusReason.TabFocusReason)
    qtbot.keyClick(label, Qt.Key.Key_Tab)
    qtbot.keyClick(label, Qt.Key.Key_Return)


def test_without_a_plan_it_says_what_to_do(panel):
    assert "Press Solve" in panel.facts.text()


def test_a_proven_plan_shows_its_cost_by_part_and_its_saving(panel, solved):
    assert panel.total.text() == "47,100 EUR"
    assert panel.breakdown.amounts["routers"].text() == "12,000"
    assert "Proven" in panel.verdict.text()
    assert panel.saving.text() == "3,950 EUR (7.7 %) less than standard practice"


def test_another_methods_plan_is_chosen_by_key_and_measured_by_the_best_bound(panel, solved, qtbot):
    qtbot.keyClicks(panel.chooser, "Near")
    assert solved.shown.method == "nsa"
    assert panel.verdict.text() == "At most 34.1 % above the best possible"


def test_a_project_without_a_plan_gives_the_reason(panel, unsolved):
    reason = "<b>T3</b> is out of reach."
    unsolved.add_result(Result(unsolved.project, "auto", "infeasible", 0.1, reason=reason))
    assert (panel.total.text(), panel.remark.text()) == ("No plan exists", reason)


def test_an_edit_reprices_the_plan_and_offers_to_solve_again(panel, solved, engine, qtbot):
    solved.edit("Lengthen the routes", solved.project.replace(route_factor=2))
    assert (panel.total.text(), panel.chooser.currentText()) == ("48,200 EUR", "Auto, re-priced")
    assert "47,100 EUR before" in panel.remark.text()
    assert "standard practice</a>" in panel.saving.text()
    follow_link(qtbot, panel.verdict)
    engine.put(result_of(solved.project, "auto", BOTH_ENDS, lower_bound=48_200))
    qtbot.waitUntil(lambda: "Proven" in panel.verdict.text())


def test_a_repriced_manual_plan_stays_on_the_map_while_auto_finds_its_gap(
    panel, solved, engine, qtbot
):
    solved.edit_plan("Close East", result_of(solved.project, "manual", WEST_ONLY))
    solved.edit("Lengthen the routes", solved.project.replace(route_factor=2))
    follow_link(qtbot, panel.verdict)
    engine.put(result_of(solved.project, "auto", BOTH_ENDS, lower_bound=48_200))
    qtbot.waitUntil(lambda: panel.verdict.text() == "At most 64.2 % above the best possible")
    assert (panel.chooser.currentText(), panel.total.text()) == ("Manual", "79,100 EUR")


def test_a_plan_that_an_edit_rules_out_stays_and_says_why(panel, solved):
    solved.edit("Delete", remove_nodes(solved.project, sites=["S2"]))
    assert (panel.total.text(), panel.chooser.currentText()) == ("47,100 EUR", "Auto, out of date")
    assert panel.remark.text() == "It uses East, which the project no longer has."


def test_with_no_terminals_it_says_what_to_add(panel, solved):
    solved.edit("Delete", remove_nodes(solved.project, terminals=["T1", "T2", "T3"]))
    assert panel.total.text() == panel.verdict.text() == ""
    assert panel.facts.text().startswith("Add or import terminals")


def test_finding_the_saving_leaves_the_plan_on_the_map(panel, unsolved, engine, qtbot):
    unsolved.add_result(result_of(unsolved.project, "auto", BOTH_ENDS))
    follow_link(qtbot, panel.saving)
    engine.put(result_of(unsolved.project, "sp", WEST_ONLY))
    qtbot.waitUntil(lambda: "3,950 EUR" in panel.saving.text())
    assert unsolved.shown.method == "auto"


def test_cost_and_bound_are_charted_as_auto_runs(panel, unsolved, solving, engine, qtbot):
    project = unsolved.project
    solving.solve("auto")
    first = result_of(project, "auto", MIDDLE, lower_bound=40_000)
    engine.put(Progress("auto", 0.1, "Improving", first, 40_000))
    engine.put(Progress("auto", 0.2, "Improving", first, 45_000))
    qtbot.waitUntil(panel.chart.isVisible)
    assert panel.chooser.currentText() == "Auto, best so far"
    engine.put(result_of(project, "auto", BOTH_ENDS, lower_bound=47_010))
    qtbot.waitUntil(lambda: not solving.running)
    assert panel.chart.samples == [
        (0.1, 63_150, 40_000),
        (0.2, 63_150, 45_000),
        (0.5, 47_100, 47_010),
    ]
    assert panel.verdict.text() == "At most 0.20 % above the best possible"
    unsolved.selection.select(sites=["S1"])
    assert not panel.chart.isVisible()
    unsolved.selection.select()
    assert panel.chart.isVisible()
    unsolved.add_result(result_of(project, "nsa", MIDDLE))
    assert not panel.chart.isVisible()


def test_keeping_going_carries_the_chart_on(panel, unsolved, solving, engine, qtbot):
    first = result_of(unsolved.project, "auto", MIDDLE, lower_bound=40_000)
    solving.solve("auto")
    engine.put(first)
    qtbot.waitUntil(panel.keep_going.isVisible)
    click(panel.keep_going)
    engine.put(result_of(unsolved.project, "auto", BOTH_ENDS, lower_bound=47_010))
    qtbot.waitUntil(lambda: not solving.running)
    assert panel.chart.samples == [(0.5, 63_150, 40_000), (1.0, 47_100, 47_010)]


def test_a_wild_first_plan_does_not_flatten_the_chart():
    low, high = range_in_view([Sample(0, 9e6, 0), Sample(1, 1_010_000, 1_000_000)])
    assert 900_000 < low < 1_000_000
    assert 1_010_000 < high < 1_100_000


@pytest.mark.parametrize(
    ("choice", "pins"), [("Adopt", (None,) * 3), ("Adopt and pin terminals", BOTH_ENDS)]
)
def test_adopting_a_plan_is_one_undoable_step(panel, solved, choice, pins):
    before, adopt = solved.project, panel.actions_button.menu().actions()[0]
    adopt.trigger()
    answer(panel, choice)
    assert [site.status for site in solved.project.sites] == ["required", "required", "candidate"]
    assert tuple(terminal.pinned_site for terminal in solved.project.terminals) == pins
    assert solved.current_plan.cost.total == 1_100
    solved.undo_stack.undo()
    assert solved.project == before
    assert adopt.isEnabled()
