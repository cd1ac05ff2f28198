import threading

import pytest

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.solvers import solve as solving
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.views.exporting.report_dialog import ReportDialog
from accessnet_gui.views.failures.protection_cost_dialog import ProtectionCostDialog
from accessnet_gui.views.inspector.protect_dialog import ProtectDialog
from tests.failure_samples import valley
from tests.port_and_peak import both_ends, on_one_hub, port_and_peak
from tests.samples import on_a_line
from tests.two_towns import BOTH_ENDS, result_of, two_towns


def analyse(user, result):
    user.document.open(ProjectFile(result.project, (result,)))
    user.press("F7")
    view = user.window.panels.failures
    user.wait_until(lambda: view.table.rows)
    return view


def click_row(user, row):
    table = user.window.panels.failures.table
    user.click(table.viewport(), pos=table.visualRect(table.model().index(row, 0)).center())


def marks(user):
    layer = user.window.panels.map.viewport.failure
    return {entry.text: layer.marked[entry].tolist() for entry in layer.key} if layer else {}


def ask_the_price(user, row):
    click_row(user, row)
    user.click(user.window.panels.failures.protect)
    question = user.dialog(ProtectDialog)
    user.click(next(b for b in question.buttons.buttons() if b.text() == "See the cost"))
    return user.dialog(ProtectionCostDialog)


def priced(user, row):
    dialog = ask_the_price(user, row)
    user.wait_until(dialog.stop.isHidden)
    return dialog


def test_the_tab_waits_to_be_asked_for_unless_there_are_backups_or_zones(user):
    tabs, view = user.window.panels.tables, user.window.panels.failures
    plain = ProjectFile(two_towns(), (result_of(two_towns(), "nsa", BOTH_ENDS),))
    user.document.open(plain)
    assert not tabs.isTabVisible(tabs.indexOf(view))
    assert not view.table.rows
    user.press("F7")
    assert tabs.isTabVisible(tabs.indexOf(view))
    assert [row.failure.name for row in view.table.rows] == ["West", "East"]
    user.document.open(plain)
    assert not tabs.isTabVisible(tabs.indexOf(view))
    assert not view.isVisible()
    user.document.edit("Zone", change_nodes(two_towns(), sites={"S1": {"zone": "Z"}}))
    assert tabs.isTabVisible(tabs.indexOf(view))


def test_a_clicked_failure_is_on_the_map_until_the_user_leaves(user):
    view = analyse(user, valley())
    click_row(user, 0)
    assert marks(user) == {"Failed site": [0, 1], "Cut off": [1, 2], "On its backup": [0]}
    assert user.document.selection.sites == {"S1", "S2"}
    view_box = user.window.panels.map.viewport.camera.box
    assert view_box.west < 0 < 50 < view_box.east, "the backup's site is in sight"
    legend = user.window.panels.map.legend
    user.wait_until(lambda: "On its backup" in [entry.text for entry in legend.entries])
    user.click(view.select)
    assert user.document.selection.terminals == {"T2", "T3"}
    assert marks(user)
    user.press("Alt+1")
    assert marks(user) == {}


def test_a_site_clicked_on_the_map_chooses_its_failure(user):
    view = analyse(user, valley())
    user.click_map(50, 0)
    assert [row.failure.id for row in view.table.selected_rows()] == ["S3"]
    assert marks(user) == {"Failed site": [2], "Cut off": [3], "Loses its backup": [0]}


def test_an_out_of_date_plan_is_marked_on_the_nodes_that_remain_and_cannot_be_protected(user):
    view = analyse(user, valley())
    click_row(user, 0)
    project = user.document.project
    user.document.edit(
        "Cut", project.replace(sites=project.sites[1:], terminals=project.terminals[1:])
    )
    user.wait_until(lambda: view.summary.text().startswith("Out of date"))
    assert marks(user) == {"Failed site": [0], "Cut off": [0, 1]}
    assert not view.protect.isEnabled()


def test_a_hub_that_takes_down_both_links_is_offered_two_hubs_a_site(user):
    view, document = analyse(user, on_one_hub()), user.document
    document.settings = Settings(time_limit=2)
    click_row(user, 0)
    assert "Both links of 1 terminal depend on this hub" in view.summary.text()
    assert view.protect.text() == "Protect the 2 with no backup…"
    user.click(view.two_hubs)
    dialog = user.dialog(ProtectionCostDialog)
    user.wait_until(dialog.stop.isHidden)
    assert "hub Port then takes down no site" in dialog.details.text()
    assert document.project.hubs_per_site == 1
    user.click(dialog.take)
    assert document.current_plan.project.hubs_per_site == 2
    user.wait_until(view.two_hubs.isHidden)


def test_a_hub_that_takes_nothing_down_is_listed_and_needs_no_remedy(user):
    view = analyse(user, both_ends(port_and_peak(), east=("H1",)))
    click_row(user, 3)
    assert view.summary.text() == "This failure takes down no site and cuts off no terminal."
    assert view.two_hubs.isHidden()
    assert marks(user) == {"Failed hub": [1]}


def test_a_chosen_failure_is_framed_clear_of_the_legend(user):
    analyse(user, on_one_hub())
    click_row(user, 0)
    panel = user.window.panels.map
    assert panel.viewport.position_of(-10, 0).x() > panel.legend.geometry().right()


def test_a_hub_clicked_on_the_map_chooses_its_failure(user):
    analyse(user, both_ends(port_and_peak()))
    user.click_map(120, 0)
    assert marks(user) == {"Failed hub": [1], "Failed site": [1], "Cut off": [2]}


@pytest.mark.parametrize("method", ["auto", "manual"])
def test_protecting_shows_its_price_and_is_one_undo_step_with_its_plan(user, method):
    present, document = result_of(two_towns(), method, BOTH_ENDS), user.document
    analyse(user, present)
    dialog = priced(user, 1)
    # T3's backup runs 99 km to West at 275 a km. Opening Mid would cost 23,000 to save 13,750.
    assert dialog.headline.text() == "Costs 27,225 EUR more (57.8 %)"
    assert "The new plan is proven optimal. The present plan is not" in dialog.details.text()
    assert document.project is present.project

    user.click(dialog.take)
    assert [t.backup_link for t in document.project.terminals] == [None, None, "2M"]
    assert (document.current_plan.cost.total, document.shown.status) == (74_325, "optimal")
    user.press("Ctrl+Z")
    assert (document.project, document.results) == (present.project, {method: present})
    assert document.shown is present
    user.press("Ctrl+Y")
    assert document.current_plan.cost.total == 74_325


def test_under_a_budget_the_price_is_the_weight_given_up(user):
    project = change_nodes(two_towns(budget=50_000), terminals={"T3": {"weight": 1.5}})
    analyse(user, result_of(project, "auto", BOTH_ENDS))
    dialog = priced(user, 1)
    assert dialog.headline.text() == "Gives up a weight of 1.5"
    assert "leaves 1 of these terminals unserved" in dialog.details.text()


def test_with_no_second_zone_the_dialog_says_why_and_offers_nothing(user):
    analyse(user, result_of(on_a_line([0], [(1, "2M")]), "auto", ["S1"]))
    dialog = priced(user, 0)
    assert dialog.headline.text() == "No plan exists"
    assert "T1" in dialog.details.text()
    assert not dialog.take.isEnabled()


@pytest.mark.parametrize("by_an_edit", [False, True])
def test_cancelling_stops_the_search_and_its_late_plan_never_lands(user, monkeypatch, by_an_edit):
    present, solve, stopped = (
        result_of(two_towns(), "auto", BOTH_ENDS),
        solving.solve,
        threading.Event(),
    )

    def solve_late(project, *, stop, **_):
        if stop.wait(60):
            stopped.set()
        return solve(project)

    monkeypatch.setattr(solving, "solve", solve_late)
    analyse(user, present)
    dialog = ask_the_price(user, 1)
    user.add_a_site() if by_an_edit else dialog.close()
    user.wait_until(lambda: user.document.tasks.idle)
    assert stopped.is_set()
    assert not user.dialogs()
    assert user.document.results["auto"].plan.cost.total == 47_100


def test_stop_offers_the_best_plan_so_far_and_says_how_sure_it_is(user, monkeypatch):
    def solve_until_stopped(project, *, stop, **_):
        stop.wait(60)
        return result_of(project, "auto", ("S1", "S1", "S2", "S1"), lower_bound=70_000)

    monkeypatch.setattr(solving, "solve", solve_until_stopped)
    analyse(user, result_of(two_towns(), "auto", BOTH_ENDS, lower_bound=47_100))
    dialog = ask_the_price(user, 1)
    assert not dialog.take.isEnabled()
    user.click(dialog.stop)
    user.wait_until(dialog.take.isEnabled)
    assert dialog.details.text().split("\n\n")[1] == (
        "The new plan is at most 6.2 % above the best possible. No plan with these backups adds "
        "less than 22,900 EUR."
    )


def test_the_report_gains_its_section_whatever_was_chosen_for_a_plain_project(user):
    plain = ReportDialog(two_towns(), user.window)
    assert not plain.boxes["failures"].isChecked()
    plain.accept()
    assert ReportDialog(valley().project, user.window).boxes["failures"].isChecked()
