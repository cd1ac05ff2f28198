import random
import re

from msgspec.structs import replace

from accessnet_gui.core import Quote, solve
from accessnet_gui.core.model.edits import change_nodes, remove_nodes
from accessnet_gui.core.model.rows import Band, Link, Terminal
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


def with_terminals(project, **changes):
    return project.replace(terminals=[replace(t, **changes) for t in project.terminals])


def with_link(project, link, **changes):
    return project.replace(
        links=[replace(k, **changes) if k.id == link else k for k in project.links]
    )


def with_satellite(project):
    satellite = Link(id="Sat", mbps=50, siteless=True, tariff=(Band(from_km=0, per_year=9000),))
    return project.replace(links=[*project.links, satellite])


def protected(sites, places, backup="2M"):
    """10M links, with a reach of 30 km for every type. S1 and S2 are the zone West."""
    project = with_reach(on_a_line(sites, [(km, "10M") for km in places]), 30)
    return with_terminals(with_sites(project, ["S1", "S2"], zone="West"), backup_link=backup)


def is_solved(project):
    return solve(project).status == "optimal"


def test_a_terminal_in_one_zone_is_told_the_link_type_that_needs_least_to_bring_in_a_second():
    project = with_link(protected([0, 10, 70, 90], [5]), "2M", max_km=60)
    message = only_message(project)
    assert message.startswith("T1 can reach only the zone West")
    assert "To bring in S3, raise the reach of 2M links from 60.0 km to 65.0 km" in message
    assert is_solved(with_link(project, "2M", max_km=65))
    assert not is_solved(with_link(project, "2M", max_km=64.9))


def test_many_terminals_in_one_zone_are_one_finding_that_names_the_worst():
    project = protected([0, 10, 70], [8, 3, 20, *[9] * 300], backup="10M")
    message = only_message(project)
    assert "The furthest from a second is T2, which can reach only the zone West" in message
    assert "to 67.0 km" in message
    assert diagnose(with_reach(project, 67)) == []


def test_an_alternative_may_be_what_brings_in_the_second_zone():
    project = with_link(protected([0, 10, 70], [5]), "2M", alternatives=("100M",))
    project = with_link(project, "100M", max_km=64)
    assert "of 100M links from 64.0 km to 65.0 km" in only_message(project)
    assert is_solved(with_link(project, "100M", max_km=65))


def test_where_no_reach_would_bring_in_a_second_zone_the_real_cause_is_named():
    assert "The project has no other." in only_message(protected([0, 10], [5]))
    near = protected([0, 10, 20], [5])
    assert "other zones are excluded" in only_message(with_sites(near, ["S3"], status="excluded"))
    ban = Quote(terminal="T1", site="S3", available=False)
    assert "other zones are barred" in only_message(near.replace(quotes=[ban]))
    by_satellite = with_terminals(with_satellite(near), link="Sat", backup_link="Sat")
    assert "Only one of the two links may be siteless" in only_message(by_satellite)
    assert is_solved(with_terminals(by_satellite, link="2M"))
    no_backup_there = near.replace(quotes=[replace(ban, link="2M")])
    assert "The pin leaves" in only_message(with_terminals(no_backup_there, pinned_site="S1"))
    assert is_solved(no_backup_there)


def test_a_backup_out_of_reach_is_not_blamed_on_the_main_link():
    project = with_link(protected([0, 10, 25], [5]), "2M", max_km=1)
    assert only_message(project).startswith("T1 cannot reach any site for a backup: 2M links")
    assert is_solved(with_link(project, "2M", max_km=5))


def test_a_pin_on_a_siteless_link_is_named():
    project = with_terminals(with_satellite(on_a_line([0], [(5, "2M")])), link="Sat")
    assert "Sat links need no site" in only_message(with_terminals(project, pinned_site="S1"))


def test_a_site_that_backups_overfill_is_given_the_reach_of_the_backups():
    project = with_terminals(protected([0, 1, 10, 80], [5] * 9, backup="1G"), pinned_site="S1")
    project = with_sites(project, ["S3"], max_routers=1, max_mbps=8000)
    message = only_message(project)
    assert "1 terminal is short of a link" in message
    assert "raise the reach of 1G links from 30.0 km to 75.0 km" in message
    assert is_solved(with_link(project, "1G", max_km=75))


def test_a_cap_that_is_too_low_is_told_the_least_that_would_do():
    # The sites at 50 and 250 km each cover two terminals, whose nearest sites are others.
    sites, terminals = [0, 50, 100, 200, 250, 300, 500], [0, 100, 200, 300, 500]
    project = with_reach(on_a_line(sites, [(km, "2M") for km in terminals]), 60)
    project = with_sites(project, ["S1", "S2"], max_routers=1)
    message = only_message(project.replace(max_open_sites=1))
    assert message.startswith("At most 1 site may open, but serving every terminal takes 3.")
    assert "Raise the cap to 3" in message
    assert is_solved(project.replace(max_open_sites=3))


def test_limits_that_leave_no_plan_are_blamed_even_under_a_cap():
    project = with_sites(on_a_line([0], [(5, "1G")] * 9), ["S1"], max_routers=1)
    assert only_message(project.replace(max_open_sites=1)).startswith("S1 (at most 1 router)")


def test_a_budget_too_small_for_the_essential_terminals_says_what_they_need():
    project = on_a_line([0], [(10, "2M"), (20, "2M")], budget=20_000)
    assert diagnose(project) == []
    project = change_nodes(project, terminals={"T1": {"essential": True}})
    # The site, a router, a card and 10 km: 15,000 + 6,000 + 2,000 + 2,750.
    assert "1 essential terminal needs 25,750 EUR" in only_message(project)
    assert diagnose(project.replace(budget=25_750)) == []
    assert is_solved(project.replace(budget=25_750))


def test_under_a_budget_a_terminal_out_of_reach_is_an_error_only_if_it_is_essential():
    project = with_reach(on_a_line([0], [(5, "2M"), (80, "2M")], budget=1e6), 60)
    [finding] = diagnose(project)
    assert (finding.severity, finding.terminals) == ("warning", ("T2",))
    assert "Raise the reach to 80.0 km" in finding.message
    assert [f.severity for f in diagnose(with_terminals(project, essential=True))] == ["error"]


def tangled(seed):
    """Short reaches, with zones, backups, alternatives, pins and bans at random."""
    pick = random.Random(seed).choice
    types = ["2M", "10M", "100M", "Sat"]
    project = with_satellite(on_a_line([pick(range(90)) for _ in range(4)], []))
    links = [
        replace(k, max_km=pick([5, 15, 30]), alternatives=pick([(), (), (pick(types),)]))
        for k in project.links
    ]
    sites = [
        replace(s, zone=pick([None, "A", "B"]), status=pick(["excluded", *["candidate"] * 5]))
        for s in project.sites
    ]
    terminals = [
        Terminal(
            id=f"T{n}",
            x=pick(range(90)),
            y=3,
            link=pick(types),
            backup_link=pick([None, *types]),
            pinned_site=pick([None] * 5 + ["S1"]),
        )
        for n in range(8)
    ]
    bans = [
        Quote(terminal=t.id, site=pick(sites).id, available=False, link=pick([None, "2M"]))
        for t in terminals[::2]
    ]
    return project.replace(links=links, sites=sites, terminals=terminals, quotes=bans)


def test_every_reach_that_is_offered_for_a_second_zone_is_enough_and_the_least():
    tried = 0
    for project in map(tangled, range(60)):
        for finding in diagnose(project):
            rises = re.findall(r"of (\w+) links from \S+ km to (\S+) km", finding.message)
            if "To bring in" not in finding.message:
                continue
            others = project.terminal_index.keys() - set(finding.terminals)
            [(link, km)], alone = rises, remove_nodes(project, terminals=others)
            assert is_solved(with_link(alone, link, max_km=float(km))), finding.message
            assert diagnose(with_link(alone, link, max_km=float(km) - 0.11)), finding.message
            tried += 1
    assert tried > 20
