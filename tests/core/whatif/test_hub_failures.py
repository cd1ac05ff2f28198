import pytest

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.failure_table import describe_impact
from accessnet_gui.core.whatif.failures import analyse_failures, without_repeats
from accessnet_gui.core.whatif.protection import TWO_HUBS, Protection, backups
from tests.port_and_peak import both_ends, on_one_hub, port_and_peak


def hub_impacts(result):
    impacts = without_repeats(analyse_failures(result.plan))
    return {each.failure.id: each for each in impacts if each.failure.kind == "hub"}


def sites_down(result):
    return {hub: impact.failure.sites for hub, impact in hub_impacts(result).items()}


def test_a_hub_takes_down_its_sites_but_none_that_has_a_second():
    assert sites_down(both_ends(port_and_peak())) == {"H1": ("S1",), "H2": ("S2",)}
    result = both_ends(port_and_peak(), west=("H1", "H2"))
    assert sites_down(result) == {"H1": (), "H2": ("S2",)}
    assert (
        describe_impact(hub_impacts(result)["H1"]) == "takes down no site and cuts off no terminal"
    )


@pytest.mark.parametrize(("own", "down"), [(4, ()), (3.9, ("S1",))])
def test_a_site_s_own_backhaul_saves_it_only_if_that_carries_all_its_traffic(own, down):
    project = change_nodes(port_and_peak(), sites={"S1": {"uplink_mbps": own}})
    assert sites_down(both_ends(project))["H1"] == down


def test_a_backup_on_the_same_hub_saves_nobody():
    record = hub_impacts(on_one_hub())["H1"].to_json()
    assert (record["kind"], record["sites"]) == ("hub", ("S1", "S2"))
    assert (record["cut_off"]["terminals"], record["lost_mbps"]) == (["T1", "T2", "T3"], 6)
    assert hub_impacts(on_one_hub())["H1"].unprotected() == ["T2", "T3"]


def test_backups_that_depend_on_the_failed_hub_point_to_two_hubs():
    present = on_one_hub()
    impact, remedy = hub_impacts(present)["H1"], backups(["T2"], "2M")
    after = solve(remedy.apply(present.project).replace(hubs=present.project.hubs[:1]), "nsa")
    details = Protection(present.plan, None, impact, remedy, after).details()
    assert details[-1].endswith(f"{TWO_HUBS.name} would prevent that.")
