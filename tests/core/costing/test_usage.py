from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.costing.usage import CardRun, Use, site_usage
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Installed, Link
from tests.two_towns import BOTH_ENDS, WEST_ONLY, plan_of, two_towns

TWO_ALIKE = (FittedRouter("A", {"16x2M": 2}),) * 2


def test_ports_slots_and_throughput_are_summed_over_a_sites_routers():
    usage = site_usage(plan_of(two_towns(), BOTH_ENDS, TWO_ALIKE), "S1")
    assert usage.terminals == 2
    assert usage.ports == {"2M": Use(2, 64)}
    assert (usage.slots, usage.mbps) == (Use(4, 24), Use(128, 768))
    assert list(usage.routers.values()) == [2]


def test_rates_that_share_a_port_type_fill_the_same_ports():
    project = two_towns()
    slower = Link(id="1M", mbps=1, port="2M", tariff=project.links[0].tariff)
    project = project.replace(links=(*project.links, slower))
    project = change_nodes(project, terminals={"T1": {"link": "1M"}})
    assert site_usage(plan_of(project, WEST_ONLY), "S1").ports == {"2M": Use(3, 16)}


def test_owned_equipment_is_counted_once_across_routers():
    owned = Installed(routers={"A": 1}, cards={"16x2M": 3})
    project = change_nodes(two_towns(), sites={"S1": {"installed": owned}})
    first, second = site_usage(plan_of(project, WEST_ONLY, TWO_ALIKE), "S1").routers
    assert (first.reused, first.runs) == (True, (CardRun("16x2M", 2, True),))
    assert not second.reused
    assert second.runs == (CardRun("16x2M", 1, True), CardRun("16x2M", 1, False))
