"""What the window says when a method declines the project."""

import pytest

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.views.map.controls.problems_banner import ProblemsBanner
from accessnet_gui.views.results.plan_panel import PlanPanel
from accessnet_gui.views.window.solve_actions import SolveActions
from tests.two_towns import WEST_ONLY, pinned_towns, result_of, two_towns
from tests.views.results.clicking import column, double_click_row

WHY = "cannot plan with pinned terminals. Auto, NSA, CH and LDS can."


@pytest.fixture(autouse=True)
def three_decline(declining):
    declining("mcca", "sp", "bc")


def solve_by(user, method):
    chooser = user.window.findChild(SolveActions).chooser
    chooser.setCurrentIndex(chooser.findData(method))
    user.press("F5")
    user.wait_for_solve()


def test_the_chooser_and_the_menu_say_why_beforehand_and_follow_edits(user):
    user.document.open(ProjectFile(two_towns()))
    actions = user.window.findChild(SolveActions)
    actions.chooser.setCurrentIndex(actions.chooser.findData("bc"))
    user.document.edit("Pin", pinned_towns())
    assert actions.chooser.currentText() == "BC: not applicable"
    assert f"BC {WHY}" in actions.chooser.toolTip()
    user.click(actions.chooser)
    actions.chooser.hidePopup()
    marked = [a for a in actions.method_menu.actions() if "not applicable" in a.text()]
    assert [a.statusTip() for a in marked] == [f"{name} {WHY}" for name in ("MCCA", "SP", "BC")]
    user.document.undo_stack.undo()
    assert actions.chooser.currentText() == "Branch and cut (BC)"


def test_with_no_plan_yet_the_panel_says_why_and_nothing_says_that_none_exists(user):
    user.document.open(ProjectFile(pinned_towns()))
    solve_by(user, "bc")
    panel = user.window.findChild(PlanPanel)
    assert (panel.total.text(), panel.remark.text()) == ("Not applicable", f"BC {WHY}")
    assert "Solve by Auto" in panel.verdict.text()
    user.wait_until(lambda: not user.window.panels.problems.problems.checking)
    assert not user.window.findChild(ProblemsBanner).isVisible()
    assert user.document.contents().results == ()


@pytest.mark.parametrize("maker", ["auto", "bc"])
def test_the_plan_on_the_map_stays_even_if_the_same_method_made_it(user, maker):
    project, notices = two_towns(), []
    user.document.open(ProjectFile(project, (result_of(project, maker, WEST_ONLY),)))
    user.document.edit("Pin", pinned_towns())
    user.document.noticed.connect(notices.append)
    solve_by(user, "bc")
    assert user.document.current_plan.cost.total == pytest.approx(51_050)
    assert notices == [f"BC {WHY}"]
    assert user.window.findChild(PlanPanel).chooser.count() == 1


def test_a_comparison_has_a_row_for_each_and_one_note(user):
    user.document.open(ProjectFile(pinned_towns()))
    user.press("F6")
    user.wait_for_solve()
    panel = user.window.panels.compare
    totals = ["47,100" if n in (0, 1, 4, 5) else "* not applicable" for n in range(7)]
    user.wait_until(lambda: column(panel.table, "Total") == totals)
    assert panel.remarks.text() == f"* MCCA, SP and BC {WHY}"
    assert user.window.findChild(PlanPanel).saving.text() == "Standard practice is not applicable"
    double_click_row(panel.table, 2)
    assert user.document.shown.method == "auto"
