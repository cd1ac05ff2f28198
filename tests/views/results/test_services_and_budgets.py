import re

import pytest
from PySide6.QtCore import Qt

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.views.results.bill_table import BillTable
from accessnet_gui.views.results.compare_panel import ComparePanel
from accessnet_gui.views.results.plan_panel import PlanPanel
from accessnet_gui.views.tables.plan_fields import site_plan_fields, terminal_plan_fields
from tests.mixed_services import NOBODY, USUAL, mixed_result, mixed_services
from tests.views.results.clicking import column


@pytest.fixture
def budgeted(document):
    document.open(ProjectFile(project := mixed_services()))
    document.add_result(mixed_result(USUAL, "sp", project))
    document.add_result(mixed_result(project=project, weight_bound=95))
    return document


def words(label):
    return " ".join(re.sub(r"<.*?>|&nbsp;", " ", label.text()).split())


def test_the_plan_panel_leads_with_the_weight_served(budgeted, solving, on_screen):
    panel = on_screen(PlanPanel(budgeted, solving), 320, 400)
    assert (panel.total.text(), panel.period.text()) == ("92 served", "of 100 by weight")
    assert panel.verdict.text() == "No plan within this budget serves more than 95"
    assert panel.spending.text() == "Spends 75,400 of 76,000 EUR over 1 year"
    assert panel.saving.text() == "Serves 12 (15.0 %) more than standard practice"
    assert panel.facts.text().startswith("3 of 4 terminals")
    assert words(panel.services).endswith("2M 1 1 27,500 Satellite 1 0 1,200 Radio 1 0 700")
    budgeted.selection.select(terminals=["T1"])
    assert not panel.services.isVisible()


def test_a_plain_project_shows_no_services(solved, solving, on_screen):
    panel, bill = on_screen(PlanPanel(solved, solving)), on_screen(BillTable(solved))
    assert not panel.services.isVisible()
    assert not panel.spending.isVisible()
    assert bill.scope.findText("By service") == -1


def test_the_chart_follows_the_weight_and_its_bound(budgeted, solving, engine, on_screen, qtbot):
    chart, project = on_screen(PlanPanel(budgeted, solving)).chart, budgeted.project
    solving.solve("auto")
    engine.put(Progress("auto", 0.1, "", mixed_result(USUAL, project=project, weight_bound=100)))
    qtbot.waitUntil(lambda: bool(chart.samples))
    engine.put(mixed_result(project=project, weight_bound=92))
    qtbot.waitUntil(chart.isVisible)
    assert [sample[1:] for sample in chart.samples] == [(80, 100), (92, 92)]
    assert "upper bound" in words(chart.legend)


def test_the_bill_has_roles_siteless_links_and_services(budgeted, on_screen, qtbot):
    bill = on_screen(BillTable(budgeted))
    assert column(bill.table, "Item")[3:] == ["2M", "Radio", "Satellite", "2M"]
    assert column(bill.table, "Role")[3:] == ["main", "main", "main", "backup"]
    assert bill.summary.text().startswith("One-off: 46,800 EUR  ·  Yearly: 28,600 EUR")
    qtbot.keyClick(bill.scope, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: column(bill.table, "Site")[-1] == "no site")
    qtbot.keyClick(bill.scope, Qt.Key.Key_End)
    qtbot.waitUntil(lambda: len(bill.table.rows) == 3)
    assert column(bill.table, "Total (EUR)") == ["27,500", "700", "1,200"]


def test_the_tables_say_what_each_terminal_and_site_gets(budgeted):
    def shown(fields, rows):
        return {field.label: [field.show(row) for row in rows] for field in fields}

    terminals = shown(terminal_plan_fields(budgeted), budgeted.project.terminals)
    assert terminals["Site in plan"] == ["West", "West", "no site", "unserved"]
    assert terminals["Service given"] == ["2M", "Radio", "Satellite", ""]
    assert terminals["Length"] == ["1", "2", "", ""]
    assert terminals["Backup site"] == ["East", "", "", ""]
    assert terminals["Backup rental"] == ["27,225", "", "", ""]
    sites = shown(site_plan_fields(budgeted), budgeted.project.sites)
    assert (sites["Terminals"], sites["Backups"]) == (["2", "0"], ["0", "1"])


def test_the_comparison_is_in_weight(budgeted, solving, on_screen, qtbot):
    panel = on_screen(ComparePanel(budgeted, solving))
    titles = [each.title for each in panel.table.columns]
    assert titles[:6] == ["Plan", "Weight", "Total", "Gap", "Gain", "Extra served"]
    assert column(panel.table, "Gap") == ["≤ 3.3 %", "≤ 18.8 %"]
    assert column(panel.table, "Gain") == ["15.0 %", "0.00 %"]
    text = panel.differences.text.toPlainText
    qtbot.waitUntil(lambda: "Auto serves 12 more than SP" in text())
    for line in ("Farm: weight 12", "Backups moved (1)", "Clinic: West → East", "2M → Radio"):
        assert line in text()


def test_a_plan_that_serves_nobody_is_shown_everywhere(budgeted, solving, on_screen, qtbot):
    budgeted.add_result(mixed_result(NOBODY, project=budgeted.project, weight_bound=95))
    assert on_screen(PlanPanel(budgeted, solving)).total.text() == "0 served"
    assert "nothing" in on_screen(BillTable(budgeted)).table.empty_text
    panel = on_screen(ComparePanel(budgeted, solving))
    assert column(panel.table, "Weight") == ["0", "80"]
    qtbot.waitUntil(lambda: "2 terminals newly served" in panel.differences.text.toPlainText())
