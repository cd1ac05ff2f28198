import pytest
from PySide6.QtWidgets import QLabel

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.views.results.bill_table import BillTable
from accessnet_gui.views.results.difference_text import NamedPlan, account_for
from accessnet_gui.views.results.meter import Meter
from accessnet_gui.views.results.plan_panel import PlanPanel
from accessnet_gui.views.results.rack_section import RackSection
from accessnet_gui.views.tables.plan_fields import site_plan_fields
from tests.hub_towns import NEAREST, hub_result
from tests.two_towns import BOTH_ENDS, result_of, two_towns
from tests.views.results.test_bill_table import column


def show(document, result):
    document.open(ProjectFile(result.project))
    document.add_result(result)
    return document


@pytest.fixture
def hubbed(document):
    return show(document, hub_result())


def test_the_plans_cost_has_backhaul_only_with_hubs(hubbed, solving, on_screen):
    panel = on_screen(PlanPanel(hubbed, solving))
    amount = panel.breakdown.amounts["backhaul"]
    assert (amount.isVisible(), amount.text()) == (True, "3,500")
    show(hubbed, result_of(two_towns(), "auto", BOTH_ENDS))
    assert not amount.isVisible()


def test_the_inspector_meters_existing_backhaul_and_each_hub(hubbed, qtbot):
    qtbot.addWidget(rack := RackSection(hubbed))
    hubbed.selection.select(sites=["S1"])
    meters = [meter.text for meter in rack.findChildren(Meter)]
    assert meters[-3:] == ["0.5 Mbps of 0.5 Mbps", "1.5 Mbps of 2 Mbps", "1.5 Mbps of 2 Mbps"]
    texts = {label.text() for label in rack.findChildren(QLabel)}
    assert {"2 Mbps of traffic\n4 Mbps sold, at a contention of 2", "To Far: 2 × 1M"} <= texts


def test_the_sites_table_has_the_traffic_of_open_sites(hubbed):
    fields = {field.key: field for field in site_plan_fields(hubbed)}
    assert [fields["plan_traffic"].value(site) for site in hubbed.project.sites] == [2, 1, None]


def test_the_bill_lists_uplinks_and_by_site_their_hubs(hubbed, on_screen, qtbot):
    bill = on_screen(BillTable(hubbed))
    qtbot.waitUntil(lambda: column(bill.table, "Kind")[-1:] == ["Uplink"])
    last = [column(bill.table, title)[-1] for title in ("New", "One-off (EUR)", "Yearly (EUR)")]
    assert last == ["6", "600", "2,900"]
    qtbot.keyClicks(bill.scope, "B")
    qtbot.waitUntil(lambda: column(bill.table, "Site")[-1] == "East")
    assert column(bill.table, "Hub")[-2:] == ["<i>Near</i>", "Far"]


def test_what_differs_counts_and_lists_the_sites_with_other_uplinks():
    before = NamedPlan("A", hub_result(NEAREST).plan)
    after = NamedPlan("B", hub_result({"S1": ["H1"], "S2": ["H1"]}).plan)
    account = account_for(before, after)
    assert (account.difference.uplinks, account.difference.cost.backhaul) == (("S2",), 500)
    assert "1 site with other uplinks" in account.html
    assert "1 × 1M to Far → 1 × 1M to &lt;i&gt;Near&lt;/i&gt;" in account.html
