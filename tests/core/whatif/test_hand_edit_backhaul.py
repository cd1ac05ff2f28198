import pytest
from msgspec.structs import replace

from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Band
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.whatif.hand_edit import PlanEditor
from accessnet_gui.core.whatif.why import why_site
from accessnet_gui.views.whatif.edit_words import describe_edit
from tests.port_and_peak import UPLINK, both_ends, port_and_peak

SHORT = port_and_peak(uplinks=[replace(UPLINK, max_km=30)])
OWN = change_nodes(port_and_peak(hubs=()), sites={"S1": {"uplink_mbps": 4}})


def test_traffic_past_a_step_adds_an_uplink_and_an_emptied_site_loses_its_own():
    edit = PlanEditor(both_ends(port_and_peak())).move("T3", "S1")
    assert edit.change.backhaul == 1_500 - 2_500
    assert edit.consequences() == ["1 more 4M uplink at West", "East closes"]
    assert "backhaul -1,000" in describe_edit(edit)
    assert edit.apply().plan.uplinks == {"S1": (("H1", "4M", 2),)}


def test_traffic_exactly_at_a_step_costs_no_more_and_untouched_uplinks_stay():
    result = both_ends(port_and_peak(), west=("H2",))
    edit = PlanEditor(both_ends(port_and_peak())).move("T2", "S2")
    assert edit.change == Cost(links=96 * 275)
    manual = PlanEditor(result).move("T3", "S3").apply()
    assert manual.plan.uplinks == {"S1": (("H2", "4M", 1),), "S3": (("H1", "4M", 1),)}


def test_a_change_of_hub_is_named():
    edit = PlanEditor(both_ends(port_and_peak(), west=("H2",))).move("T2", "S2")
    assert edit.change.backhaul == 1_500 - 12_500
    assert edit.consequences() == ["West's uplinks now go to Port"]


def test_a_required_site_that_empties_gives_up_its_uplinks():
    project = change_nodes(port_and_peak(), sites={"S2": {"status": "required"}})
    assert (
        "1 fewer 4M uplink at East"
        in PlanEditor(both_ends(project)).move("T3", "S1").consequences()
    )


@pytest.mark.parametrize(("per_km", "home"), [(1, "S3"), (1_000, "S1")])
def test_closing_a_site_weighs_the_backhaul_of_the_others(per_km, home):
    """A free Mid saves T3 13,475 of link for 8,000 of equipment, but is 50 km more from a hub."""
    uplink = replace(UPLINK, tariff=(Band(from_km=0, per_km_year=per_km),))
    project = change_nodes(port_and_peak(uplinks=[uplink]), sites={"S3": {"opening_cost": 0}})
    assert PlanEditor(both_ends(project)).close("S2").apply().plan.assignment["T3"] == home


@pytest.mark.parametrize("edit", [("move", "T3", "S3"), ("open", "S3")])
def test_a_site_out_of_reach_of_the_hubs_takes_no_link(edit):
    verb, *arguments = edit
    with pytest.raises(InputError, match="would carry 2 Mbps, but no uplink reaches a hub"):
        getattr(PlanEditor(both_ends(SHORT)), verb)(*arguments)


def test_with_no_hubs_a_site_takes_no_more_than_its_own_backhaul():
    editor = PlanEditor(both_ends(change_nodes(OWN, sites={"S3": {"status": "excluded"}}), (), ()))
    for edit in (lambda: editor.move("T3", "S1"), lambda: editor.close("S2")):
        with pytest.raises(InputError, match="West would carry 6 Mbps, over the 4 Mbps of its own"):
            edit()


def test_why_counts_backhaul_and_its_plan_keeps_its_uplinks():
    reason = why_site(both_ends(port_and_peak()), "S2", Settings(time_limit=1))
    assert reason.difference.cost.backhaul == 1_500 - 2_500
    assert reason.as_manual.plan.uplinks == {"S1": (("H1", "4M", 2),)}
