from accessnet_gui.core import solve
from accessnet_gui.core.costing.adoption import adopt
from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Installed
from tests.port_and_peak import both_ends, port_and_peak
from tests.rivals import rivals
from tests.two_towns import BOTH_ENDS, plan_of, two_towns


def test_open_sites_become_required_with_their_equipment_installed():
    project = two_towns()
    west, east, middle = adopt(plan_of(project, BOTH_ENDS)).sites
    assert west.status == east.status == "required"
    assert west.installed == Installed(routers={"A": 1}, cards={"16x2M": 1})
    assert middle == project.sites[2]


def test_an_adopted_plan_costs_only_its_leases():
    adopted = adopt(plan_of(two_towns(), BOTH_ENDS))
    assert plan_of(adopted, BOTH_ENDS).cost == Cost(links=1_100)


def test_leased_uplinks_are_still_paid_for_and_stay_in_the_budget():
    adopted = adopt(both_ends(port_and_peak(budget=52_000)).plan)
    assert both_ends(adopted).plan.cost == Cost(links=1_100, backhaul=4_000)
    assert adopted.budget == 52_000 - 46_000
    assert solve(adopted, "nsa").plan.cost.backhaul == 4_000


def test_terminals_are_pinned_only_on_request():
    plan = plan_of(two_towns(), BOTH_ENDS)
    assert adopt(plan).terminals == plan.project.terminals
    assert tuple(t.pinned_site for t in adopt(plan, pin_terminals=True).terminals) == BOTH_ENDS


def test_spares_that_the_plan_leaves_unused_stay_installed():
    owned = Installed(routers={"C": 1}, cards={"16x2M": 3})
    project = change_nodes(two_towns(), sites={"S1": {"installed": owned}})
    west = adopt(plan_of(project, BOTH_ENDS)).sites[0]
    assert west.installed == Installed(routers={"A": 1, "C": 1}, cards={"16x2M": 3})


def test_pins_bind_only_main_links_that_have_a_site():
    # Satellite is the main link of T1, whose backup ends at S2, and of T3.
    plan = solve(rivals(max_open_sites=2)).plan
    adopted = adopt(plan, pin_terminals=True)
    assert [t.pinned_site for t in adopted.terminals] == [None, "S2", None]
    assert not any(t.essential for t in adopted.terminals)
    assert (adopted.budget, adopted.max_open_sites) == (None, 2)
    assert check_plan(adopted, plan.connections(), plan.equipment).cost == Cost(links=10_600)


def test_a_budget_falls_by_what_was_paid_and_the_next_phase_keeps_the_first():
    plan = solve(two_towns(budget=24_000)).plan
    assert plan.unserved == ("T3",)
    adopted = adopt(plan, pin_terminals=True)
    assert adopted.budget == 24_000 - 23_000
    assert [(t.essential, t.pinned_site) for t in adopted.terminals] == [
        (True, "S1"),
        (True, "S1"),
        (False, None),
    ]
    assert solve(adopted).plan.unserved == ("T3",)
    assert solve(adopted.replace(budget=1_000 + 23_275)).plan.unserved == ()
