from msgspec.structs import replace

from accessnet_gui.core import Quote, solve
from accessnet_gui.core.solvers.infeasibility.diagnosis import diagnose
from tests.samples import on_a_line


def with_reach(project, km):
    return project.replace(links=[replace(link, max_km=km) for link in project.links])


def with_sites(project, ids, **changes):
    sites = [replace(site, **changes) if site.id in ids else site for site in project.sites]
    return project.replace(sites=sites)


def only_message(project):
    [finding] = diagnose(project)
    assert solve(project).reason == finding.message
    return finding.message


def test_a_terminal_out_of_reach_is_told_the_reach_that_it_needs():
    message = only_message(with_reach(on_a_line([0], [(5, "2M"), (83.91, "10M")]), 60))
    assert message.startswith("T2 cannot reach any site: 10M links reach 60.0 km")
    assert "Raise the reach to 84.0 km" in message


def test_a_pin_to_an_excluded_site_names_both():
    project = with_sites(on_a_line([0, 9], [(5, "2M")]), ["S2"], status="excluded")
    pinned = project.replace(terminals=[replace(project.terminals[0], pinned_site="S2")])
    assert only_message(pinned).startswith("T1 is pinned to S2, which is excluded.")


def test_a_terminal_barred_from_every_site_is_named():
    barred = [Quote(terminal="T1", site="S1", available=False)]
    assert "excluded or barred" in only_message(on_a_line([0], [(5, "2M")], quotes=barred))


def test_a_project_with_no_sites_says_so():
    assert only_message(on_a_line([], [(5, "2M")])).startswith("The project has no sites.")


def test_a_rate_that_no_card_or_no_router_carries_is_named():
    project = on_a_line([0], [(5, "1G")])
    assert "no card has 1G ports" in only_message(project.replace(cards=project.cards[:3]))
    assert "at least 4 Gbps" in only_message(project.replace(routers=project.routers[:2]))


def test_limits_that_collide_across_two_sites_give_the_ports_and_the_reach_needed():
    # One router holds eight 1G ports, so the two near sites hold 16 of the 19.
    project = on_a_line([0, 10, 100], [(5, "1G")] * 19 + [(100, "2M")])
    project = with_sites(with_reach(project, 50), ["S1", "S2"], max_routers=1)
    [finding] = diagnose(project)
    assert (finding.sites, finding.links, len(finding.terminals)) == (("S1", "S2"), ("1G",), 19)
    assert "3 ports for 1G links are missing" in finding.message
    assert "raise the reach of 1G links from 50.0 km to 95.0 km" in finding.message
    assert solve(project).status == solve(project, "bc").status == "infeasible"
    assert solve(with_reach(project, 95)).status == "optimal"


def test_two_separate_overloads_are_two_findings():
    project = on_a_line([0, 500], [(0, "1G")] * 9 + [(500, "1G")] * 10)
    project = with_sites(with_reach(project, 50), ["S1", "S2"], max_routers=1)
    assert [finding.sites for finding in diagnose(project)] == [("S1",), ("S2",)]
