import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.sweep_variables import parse_axis
from accessnet_gui.views.whatif.point_chart import PointChart
from accessnet_gui.views.whatif.what_if_panel import WhatIfPanel
from tests.port_and_peak import port_and_peak
from tests.rival_services import schools
from tests.samples import on_a_line

LEFT = Qt.MouseButton.LeftButton
# S2 costs 23,000 to open and equip, and saves 27,500 a year in links.
LINE = on_a_line([0, 100], [(0, "2M"), (0, "2M"), (100, "2M")])


@pytest.fixture
def panel(document, shown):
    document.open(ProjectFile(LINE, (), ()))
    return shown(WhatIfPanel(document))


@pytest.fixture
def enter(panel, qtbot):
    def enter(text, row=0):
        field = panel.form.rows[row].values
        field.selectAll()
        qtbot.keyClicks(field, text)

    return enter


@pytest.fixture
def run(panel, click, qtbot):
    def run():
        click(panel.run_button)
        qtbot.waitUntil(lambda: "Finished" in panel.status.text(), timeout=60_000)
        qtbot.wait(1)
        return panel.outcome

    return run


@pytest.fixture
def stalled(monkeypatch):
    """A horizon of over a year is solved only once the sweep is stopped."""

    def stalling(project, *arguments, stop, start=None):
        if project.horizon_years > 1:
            stop.wait(60)
        return solve(project, *arguments, stop=stop, start=start)

    monkeypatch.setattr("accessnet_gui.core.whatif.sweep.solve", stalling)


def test_backhaul_can_be_swept_only_while_the_project_has_some(document, panel, enter, run, qtbot):
    choice = panel.form.rows[0].variable
    assert choice.findText("Contention") == choice.findText("Uplink prices") == -1
    document.edit("Hubs", port_and_peak())
    document.settings = Settings(time_limit=2)
    qtbot.keyClicks(choice, "Cont")
    enter("0.5, 1")
    outcome = run()
    outcome.tabs.setCurrentWidget(outcome.points)
    # At 0.5, West's 4 Mbps count as 8 and take a second uplink.
    assert [point.plan.cost.backhaul for point in outcome.points.table.rows] == [5_500, 4_000]
    document.undo_stack.undo()
    assert (choice.currentText(), choice.findText("Contention")) == ("Horizon", -1)


def test_a_sweep_shows_how_often_each_site_is_opened(document, enter, run):
    enter("0.25, 0.5, 0.75, 2")
    outcome = run()
    assert outcome.map.caption.text().startswith("1 site open in every plan, 1 in some.")
    outcome.tabs.setCurrentWidget(outcome.shares)
    assert [(site.id, share) for site, share in outcome.shares.table.rows] == [
        ("S1", 1),
        ("S2", 0.25),
    ]
    assert document.project is LINE


def test_clicking_a_point_shows_its_plan_which_can_be_kept(
    document, panel, enter, run, click, qtbot
):
    enter("0.5, 0.75, 2")
    outcome = run()
    chart = outcome.charts.savings
    qtbot.mouseClick(chart.canvas.viewport(), LEFT, pos=chart.position_of(panel.run.points[1]))
    click(outcome.map.keep_button)
    assert outcome.map.caption.text().startswith("43,625 EUR with 1 open site.")
    assert "2,375 EUR (5.2 %) less than standard practice" in outcome.map.caption.text()
    [scenario] = document.scenarios
    assert (scenario.name, scenario.result.project.horizon_years) == ("Horizon 0.75 years", 0.75)
    click(outcome.map.back_button)
    qtbot.waitUntil(lambda: outcome.map.title.text() == "How often each site is opened")


def test_a_grid_is_walked_by_keyboard(panel, enter, run, click, qtbot):
    enter("1, 2")
    click(panel.form.rows[0].button)
    enter("0%, 5%", row=1)
    assert panel.run_button.text() == "Solve 4 points"
    charts = run().charts
    qtbot.keyClick(charts, Qt.Key.Key_Right)
    qtbot.keyClick(charts, Qt.Key.Key_Right)
    qtbot.wait(1)
    qtbot.keyClick(charts.held, Qt.Key.Key_Down)
    assert panel.run.chosen.values == {"horizon_years": 2, "discount_rate": 0.05}


def test_choosing_a_row_of_figures_shows_its_plan(enter, run, qtbot):
    enter("1, 3")
    outcome = run()
    outcome.tabs.setCurrentWidget(outcome.points)
    table = outcome.points.table
    qtbot.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(1, 0)).center()
    )
    qtbot.waitUntil(lambda: outcome.map.title.text() == "Horizon 3 years")


def test_a_row_that_is_left_from_the_last_sweep_cannot_be_chosen(panel, enter, run, qtbot):
    enter("1, 3")
    outcome = run()
    outcome.tabs.setCurrentWidget(outcome.points)
    table = outcome.points.table
    row = table.visualRect(table.model().index(1, 0)).center()
    panel.run.start([parse_axis("budget", "50k")])
    qtbot.mouseClick(table.viewport(), LEFT, pos=row)  # Before the table has caught up.
    chosen = panel.run.chosen
    qtbot.waitUntil(lambda: not panel.run.running, timeout=60_000)
    assert chosen is None


def test_a_wrong_value_is_explained_and_nothing_runs(panel, enter, qtbot):
    enter("1, soon")
    qtbot.keyClick(panel.form.rows[0].values, Qt.Key.Key_Return)
    assert panel.status.text() == 'Horizon: "soon" is not a number.'
    assert not panel.run.running


def test_the_points_are_exported_as_csv(panel, enter, run, click, qtbot, tmp_path):
    enter("1..3")
    run()
    click(panel.export_button)
    name = panel.findChild(QFileDialog).findChild(QLineEdit, "fileNameEdit")
    name.setText(str(tmp_path / "horizons"))
    qtbot.keyClick(name, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: "Exported 3 points" in panel.status.text())
    assert len((tmp_path / "horizons.csv").read_text("utf-8").splitlines()) == 4


def test_a_sweep_of_the_budget_shows_the_least_that_serves_each_terminal(
    document, panel, enter, run, click, qtbot, tmp_path
):
    project = schools(None)
    document.open(ProjectFile(project, (solve(project),), ()))
    qtbot.keyClicks(panel.form.rows[0].variable, "Bu")
    assert panel.form.rows[0].values.text() == "8k to 56k by 8k"
    enter("24k, 49k")
    outcome = run()
    assert outcome.charts.weights.isVisible()
    assert not outcome.charts.savings.isVisible()
    legend, drawn = outcome.map.legend.text().replace("&nbsp;", " "), outcome.map.map
    captions = ("None of these budgets", "49,000 EUR", "24,000 EUR")
    for colour, caption in zip(drawn.network.symbology.terminal_colour, captions, strict=True):
        assert f'{drawn.colours.category(colour)}">●</span> {caption}' in legend
    outcome.tabs.setCurrentWidget(outcome.budgets)
    model = outcome.budgets.table.model()
    assert [model.index(row, 3).data() for row in range(3)] == ["24,000", "49,000", "none of these"]

    click(panel.export_button)
    menu = panel.export_menu
    qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[1]).center())
    name = panel.findChild(QFileDialog).findChild(QLineEdit, "fileNameEdit")
    name.setText(str(tmp_path / "least"))
    qtbot.keyClick(name, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: "Exported the least budgets" in panel.status.text())
    assert "T3,,99,0,40,EUR,24000," in (tmp_path / "least.csv").read_text("utf-8")


def test_a_cap_that_leaves_no_plan_is_explained_by_a_click(panel, enter, run, qtbot):
    qtbot.keyClicks(panel.form.rows[0].variable, "Cap")
    enter("0, 1, no limit")
    outcome = run()
    chart = outcome.charts.costs
    for place, title, caption in ((0, "Cap on open sites 0", "No plan"), (2, "No cap", "46,000")):
        at = chart.position_of(panel.run.points[place])
        qtbot.mouseClick(chart.canvas.viewport(), LEFT, pos=at)
        qtbot.waitUntil(lambda title=title: outcome.map.title.text().startswith(title))
        assert outcome.map.caption.text().startswith(caption)


def test_a_sweep_is_marked_out_of_date_by_an_edit(document, panel, enter, run, qtbot):
    enter("1")
    run()
    document.edit("Route factor", LINE.replace(route_factor=1.3))
    qtbot.waitUntil(lambda: "Out of date" in panel.status.text())


def test_a_sweep_takes_new_names_and_stays_current(document, panel, enter, run):
    enter("1, 2")
    run()
    document.edit("Rename", change_nodes(LINE, sites={"S2": {"id": "E", "name": "East"}}))
    assert "Out of date" not in panel.status.text()
    for point in panel.run.points:
        assert (point.result.project.sites[1].label, point.result.status) == ("East", "optimal")
        assert point.plan.assignment["T3"] == "E"


@pytest.mark.usefixtures("stalled")
def test_stop_keeps_the_points_in_hand(panel, enter, click, qtbot):
    enter("1..999")
    click(panel.run_button)
    qtbot.waitUntil(lambda: bool(panel.run.points), timeout=60_000)
    click(panel.stop_button)
    qtbot.waitUntil(lambda: panel.status.text().startswith("Stopped after"))
    assert panel.run.points[0].result.status == "optimal"


@pytest.mark.usefixtures("stalled")
def test_a_late_point_never_lands_on_another_project(document, panel, enter, click, qtbot):
    enter("2, 3")
    click(panel.run_button)
    document.open(ProjectFile(LINE.replace(name="Other"), (), ()))
    qtbot.waitUntil(lambda: document.tasks.idle)
    assert panel.run.points == []
    assert panel.run_button.isEnabled()


def test_the_values_swept_are_the_ticks_where_their_labels_fit(panel, enter, run):
    enter("1, 3, 5")
    chart = next(chart for chart in run().findChildren(PointChart) if chart.isVisible())
    axis = chart.plot.getAxis("bottom")
    assert axis.tickValues(0, 6, 300)[0][1] == [1, 3, 5]
    assert axis.tickValues(0, 6, 30)[0][1] != [1, 3, 5]
