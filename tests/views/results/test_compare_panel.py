import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.views.results.compare_panel import ComparePanel
from tests.two_towns import BOTH_ENDS, MIDDLE, WEST_ONLY, result_of, two_towns
from tests.views.results.clicking import (
    LEFT,
    cell_centre,
    click,
    click_header,
    click_row,
    column,
    double_click_row,
)

AUTO, NSA, SP = range(3)


@pytest.fixture
def panel(solved, solving, on_screen):
    return on_screen(ComparePanel(solved, solving))


def tick(qtbot, panel, row):
    spot = QPoint(10, cell_centre(panel.table, row).y())
    qtbot.mouseClick(panel.table.viewport(), LEFT, pos=spot)


def mapped(panel):
    return [card.entry.short_title for card in panel.maps.cards]


def account(qtbot, panel, containing):
    text = panel.differences.text
    qtbot.waitUntil(lambda: containing in text.toPlainText())
    return text.toPlainText()


def run_only(panel, *acronyms):
    for action in panel.controls.methods_menu.actions():
        if not any(acronym in action.text() for acronym in acronyms):
            action.trigger()
    click(panel.controls.run_button)


def test_an_empty_comparison_says_what_to_do(unsolved, solving, on_screen):
    panel = on_screen(ComparePanel(unsolved, solving))
    assert panel.empty.isVisible()
    assert panel.controls.run_button.text() in panel.empty.text()


def test_each_method_has_its_cost_gap_and_saving(panel):
    assert column(panel.table, "Plan")[NSA] == "NSA · Nearest site assignment"
    assert column(panel.table, "Total") == ["47,100", "63,150", "51,050"]
    assert column(panel.table, "Gap") == ["optimal", "≤ 34.1 %", "≤ 8.4 %"]
    assert column(panel.table, "Saving") == ["7.7 %", "-23.7 %", "0.00 %"]
    assert column(panel.table, "Amount saved") == ["3,950", "-12,100", "0"]
    assert column(panel.table, "Open sites") == ["2", "1", "1"]
    assert column(panel.table, "Links") == ["1,100", "40,150", "28,050"]


def test_bars_are_stacked_by_part_to_one_scale(panel):
    table = panel.table
    image = table.viewport().grab().toImage()

    def pixels(row, part):
        cell = table.visualRect(table.model().index(row, table.bars_column))
        colours = (image.pixelColor(x, cell.center().y()) for x in range(cell.left(), cell.right()))
        return sum(colour == QColor(COST_COLOURS[part]) for colour in colours)

    assert pixels(NSA, "sites") > 10
    assert pixels(AUTO, "sites") == pytest.approx(2 * pixels(NSA, "sites"), abs=4)
    assert pixels(NSA, "links") > pixels(SP, "links") > pixels(AUTO, "links")


def test_a_far_dearer_plan_does_not_set_the_bars_scale(panel, solved, qtbot):
    absurd = result_of(two_towns(route_factor=50), "mcca", MIDDLE)
    solved.edit_scenarios("Keep", [Scenario("Absurd", absurd)])
    qtbot.waitUntil(lambda: len(panel.table.rows) == 4)
    assert panel.table.full_bar == 63_150


def test_the_best_plan_is_first_set_beside_standard_practice(panel, qtbot):
    assert mapped(panel) == ["SP", "Auto"]
    text = account(qtbot, panel, "Auto costs 3,950 EUR (7.7 %) less than SP")
    assert "Sites opened (1)\nEast" in text
    assert "T3: West → East" in text
    assert "-26,950" in text


def test_ticks_add_and_remove_maps(panel, qtbot):
    tick(qtbot, panel, NSA)
    assert mapped(panel) == ["SP", "Auto", "NSA"]
    assert not panel.differences.isVisible()
    tick(qtbot, panel, SP)
    assert "Sites opened (1)\n<b>Mid</b>" in account(qtbot, panel, "more than Auto")


def test_two_plans_are_chosen_by_keys_and_swapped(panel, qtbot):
    click_row(panel.table, AUTO)
    assert mapped(panel) == ["Auto"]
    qtbot.keyClick(panel.table, Qt.Key.Key_Down, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(panel.table, Qt.Key.Key_Space)
    assert mapped(panel) == ["Auto", "NSA"]
    click(panel.differences.swap_button)
    assert "Sites closed (1)\n<b>Mid</b>" in account(qtbot, panel, "less than NSA")


def test_the_maps_pan_and_zoom_together(panel, qtbot):
    first, second = (card.map for card in panel.maps.cards)
    scale = first.camera.scale
    qtbot.keyClick(second, Qt.Key.Key_Plus)
    qtbot.keyClick(second, Qt.Key.Key_Left)
    tick(qtbot, panel, NSA)
    assert first.camera.scale > scale
    assert len({card.map.camera._replace(width=1, height=1) for card in panel.maps.cards}) == 1


def test_sorting_keeps_the_choice(panel):
    click_header(panel.table, "Total")
    assert column(panel.table, "Total") == ["47,100", "51,050", "63,150"]
    assert [entry.method for entry in panel.table.selected_rows()] == ["auto", "sp"]
    assert mapped(panel) == ["SP", "Auto"]


def test_a_name_in_the_differences_is_marked_alone_on_the_maps(panel, qtbot):
    account(qtbot, panel, "East")
    with qtbot.waitSignal(panel.differences.pointed_out) as signal:
        qtbot.keyClick(panel.differences.text, Qt.Key.Key_Tab)
        qtbot.keyClick(panel.differences.text, Qt.Key.Key_Return)
    assert [list(ids) for ids in signal.args] == [[], ["S2"]]


def test_a_double_click_or_open_puts_a_plan_on_the_main_map(panel, solved, qtbot):
    click(panel.maps.cards[0].open_button)
    assert solved.shown.method == "sp"
    with qtbot.waitSignal(panel.map_requested):
        double_click_row(panel.table, NSA)
    assert solved.shown.method == "nsa"


def test_rows_fill_in_as_methods_finish(unsolved, solving, engine, on_screen, qtbot):
    panel, project = on_screen(ComparePanel(unsolved, solving)), unsolved.project

    def totals_become(*totals):
        qtbot.waitUntil(lambda: tuple(column(panel.table, "Total")) == totals)

    run_only(panel, "NSA", "MCCA", "BC")
    qtbot.waitUntil(panel.table.isVisible)
    totals_become("running…", "waiting…", "waiting…")
    engine.put(result_of(project, "nsa", MIDDLE))
    totals_become("63,150", "running…", "waiting…")
    engine.put(Result(project, "mcca", "no_plan", 0.1, reason="No site reaches them all."))
    engine.put(Progress("bc", 1, "Searching", result_of(project, "bc", WEST_ONLY)))
    totals_become("63,150", "no plan found", "51,050")
    assert column(panel.table, "Plan")[2] == "BC, best so far"
    engine.put(result_of(project, "bc", BOTH_ENDS, note="Stopped at the time limit."))
    totals_become("63,150", "no plan found", "47,100")
    assert column(panel.table, "Time") == ["0.50 s", "* 0.10 s", "* 0.50 s"]
    assert "BC: Stopped at the time limit." in panel.remarks.text()
    assert "MCCA: No site reaches them all." in panel.remarks.text()


def test_methods_that_run_together_are_all_shown_and_all_kept_on_stop(
    unsolved, solving, engine, on_screen, qtbot
):
    panel, project = on_screen(ComparePanel(unsolved, solving)), unsolved.project
    run_only(panel, "LDS", "BC")
    engine.put(Progress("lds", 1, "Searching groups", result_of(project, "lds", BOTH_ENDS)))
    engine.put(Progress("bc", 1, "Searching the tree", result_of(project, "bc", WEST_ONLY)))
    qtbot.waitUntil(lambda: "BC: Searching the tree" in panel.controls.status.text())
    assert "LDS: Searching groups" in panel.controls.status.text()
    assert column(panel.table, "Plan") == ["LDS, best so far", "BC, best so far"]
    click(panel.controls.run_button)
    qtbot.waitUntil(lambda: "LDS and BC: Stopped." in panel.remarks.text())
    assert column(panel.table, "Total") == ["47,100", "51,050"]


def test_stopping_brings_back_the_rows_that_were_waiting(panel, engine, qtbot):
    click(panel.controls.run_button)
    qtbot.waitUntil(lambda: len(panel.table.rows) == 7)
    assert panel.controls.run_button.text() == "Stop"
    click(panel.controls.run_button)
    qtbot.waitUntil(lambda: column(panel.table, "Total") == ["47,100", "63,150", "51,050"])


def test_an_edit_marks_plans_out_of_date_until_it_is_undone(panel, solved, qtbot):
    solved.edit("Lengthen the horizon", solved.project.replace(horizon_years=5))
    qtbot.waitUntil(lambda: column(panel.table, "Plan")[AUTO] == "Auto, out of date")
    assert column(panel.table, "Total")[AUTO] == "47,100"
    solved.undo_stack.undo()
    qtbot.waitUntil(lambda: column(panel.table, "Plan")[AUTO] == "Auto")


def test_the_manual_plan_is_compared_like_any_other(panel, solved, qtbot):
    solved.edit_plan("Move a link", result_of(solved.project, "manual", WEST_ONLY))
    account(qtbot, panel, "Manual costs 3,950 EUR (8.4 %) more than Auto")
    assert column(panel.table, "Gap")[-1] == "≤ 8.4 %"


def test_a_scenario_is_set_beside_the_changed_project(panel, solved, engine, qtbot):
    solved.edit_scenarios("Keep", [Scenario("Base", solved.shown)])
    solved.edit("Lengthen the routes", solved.project.replace(route_factor=2))
    panel.compare_scenario("Base")
    engine.put(result_of(solved.project, "auto", BOTH_ENDS))
    text = account(qtbot, panel, "Route factor: 1 → 2")
    assert "Auto costs 1,100 EUR (2.3 %) more than Base" in text
    assert mapped(panel) == ["Base", "Auto"]


def test_totals_over_different_horizons_are_not_called_a_saving(panel, solved, qtbot):
    longer = result_of(two_towns(horizon_years=5), "auto", BOTH_ENDS)
    solved.edit_scenarios("Keep", [Scenario("Now", solved.shown), Scenario("Long", longer)])
    panel.compare_scenario("Now")
    assert "totals are not alike" in account(qtbot, panel, "Horizon: 1 year → 5 years")
    assert column(panel.table, "Counted in")[-2:] == ["EUR over 1 year", "EUR over 5 years"]


def test_opening_another_project_empties_the_comparison(panel, solved, qtbot):
    solved.open(ProjectFile(two_towns(name="Other")))
    qtbot.waitUntil(panel.empty.isVisible)
    assert mapped(panel) == []
