"""Each remedy that is offered for a lack of backhaul is applied, and must give a plan."""

import re
from random import Random

import pytest
from msgspec.structs import replace

from accessnet_gui.core import Settings, solve
from accessnet_gui.core.model.defaults import with_default_uplinks
from accessnet_gui.core.model.rows import Band, Hub, Site, Uplink
from accessnet_gui.core.solvers.infeasibility.diagnosis import diagnose
from tests.core.solvers.test_diagnosis import only_message, with_sites
from tests.samples import on_a_line

THREE = [(1, "100M"), (2, "100M"), (3, "10M")]
FREE = (Band(from_km=0),)


def hubs_at(*km):
    return [Hub(id=f"H{n}", x=x, y=0) for n, x in enumerate(km, 1)]


def reaching(km, far=20):
    return [
        Uplink(id="Radio", mbps=100, tariff=FREE, max_km=far),
        Uplink(id="Fibre", mbps=1000, tariff=FREE, max_km=km),
    ]


def has_a_plan(project):
    return (
        not diagnose(project) and solve(project, settings=Settings(time_limit=0.3)).plan is not None
    )


def test_with_no_hubs_a_sites_own_backhaul_is_set_against_its_traffic():
    project = with_sites(on_a_line([0], THREE, contention=4), ["S1"], uplink_mbps=50)
    assert only_message(project) == (
        "S1 cannot serve all 3 terminals that can use no other site: T1, T2 and T3. Their traffic "
        "is 52.5 Mbps at a contention of 4; S1 has 50 Mbps of existing backhaul. With no hubs, a "
        "site can lease no more. Raise the existing backhaul of S1 to 53 Mbps, add a hub, or add "
        "a site that has backhaul."
    )
    assert has_a_plan(with_sites(project, ["S1"], uplink_mbps=53))
    assert has_a_plan(with_default_uplinks(project.replace(hubs=hubs_at(9))))
    another = Site(id="S2", x=9, y=0, opening_cost=1, uplink_mbps=10)
    assert has_a_plan(project.replace(sites=[*project.sites, another]))


def test_sites_out_of_every_uplinks_reach_are_told_the_least_that_would_do():
    project = on_a_line([0, 10], THREE, hubs=hubs_at(93.91, 200), uplinks=reaching(60))
    message = only_message(project)
    assert "Their traffic is 210 Mbps; S1 and S2 have no existing backhaul." in message
    assert "S2 reaches no hub: the nearest, H1, is 83.9 km away, and uplinks reach 60.0" in message
    assert "Raise the reach of Fibre uplinks from 60.0 km to 84.0 km, add a nearer hub" in message
    assert diagnose(project)[0].uplinks == ("Fibre",)
    assert has_a_plan(project.replace(uplinks=reaching(84)))
    assert diagnose(project.replace(uplinks=reaching(83.9)))
    assert has_a_plan(project.replace(hubs=hubs_at(50)))


def test_a_missing_second_hub_is_named():
    project = on_a_line([0], THREE, hubs=hubs_at(90, 5), uplinks=reaching(60), hubs_per_site=2)
    message = only_message(project)
    assert "S1 reaches H2 but no second hub: the next, H1, is 90.0 km away" in message
    assert "to 90.0 km, add a nearer hub, set hubs per site to 1" in message
    assert has_a_plan(project.replace(uplinks=reaching(90)))
    assert has_a_plan(project.replace(hubs_per_site=1))


def test_one_hub_cannot_be_two():
    project = on_a_line([0], THREE, hubs=hubs_at(5), uplinks=reaching(60), hubs_per_site=2)
    assert "has only one. Add a second hub, set hubs per site to 1" in only_message(project)
    assert has_a_plan(project.replace(hubs=hubs_at(5, 6)))


@pytest.mark.parametrize("uplinks", [[], [Uplink(id="Unpriced", mbps=100, tariff=())]])
def test_hubs_need_an_uplink_type(uplinks):
    project = on_a_line([0], THREE, hubs=hubs_at(5), uplinks=uplinks)
    assert "no uplink type with a rate and a tariff. Add an uplink type" in only_message(project)
    assert has_a_plan(project.replace(uplinks=reaching(60)))


def test_a_tariff_that_starts_too_far_out_is_not_blamed_on_reach():
    late = Uplink(id="Long haul", mbps=1000, tariff=(Band(from_km=50),))
    message = only_message(on_a_line([0], THREE, hubs=hubs_at(5), uplinks=[late]))
    assert "no uplink's tariff has a band for that length. Add a band" in message
    assert has_a_plan(on_a_line([0], THREE, hubs=hubs_at(5), uplinks=[replace(late, tariff=FREE)]))


def test_a_protected_terminal_brings_only_its_lighter_link():
    project = with_sites(on_a_line([0, 9], THREE[:2]), ["S1"], uplink_mbps=15)
    project = project.replace(terminals=[replace(t, backup_link="10M") for t in project.terminals])
    assert "Raise the existing backhaul of S1 to 20 Mbps" in only_message(project)
    assert has_a_plan(with_sites(project, ["S1"], uplink_mbps=20))


def test_ample_backhaul_is_not_blamed_for_a_router_limit():
    project = with_sites(on_a_line([0], THREE), ["S1"], uplink_mbps=1000, max_routers=0)
    message = only_message(project)
    assert "at most 0 routers" in message
    assert "backhaul" not in message


@pytest.mark.parametrize("seed", range(25))
def test_a_figure_that_is_offered_mends_its_finding(seed):
    random = Random(seed)
    project = on_a_line(
        random.sample(range(100), random.randint(1, 3)),
        [(random.randrange(100), random.choice(["10M", "100M"])) for _ in range(4)],
        hubs=hubs_at(*random.sample(range(130, 300), random.choice([0, 2, 3]))),
        uplinks=reaching(25),
        contention=random.choice([1, 3, 7]),
        hubs_per_site=random.randint(1, 2),
    )
    sites = [replace(site, uplink_mbps=random.choice([0, 1, 1.5])) for site in project.sites]
    project = project.replace(sites=sites if project.hubs else sites[:1])
    [finding] = diagnose(project)
    figure = float(re.search(r" to ([\d.]+) (km|Mbps),", finding.message)[1])
    if project.hubs:
        assert not diagnose(project.replace(uplinks=reaching(figure)))
        assert diagnose(project.replace(uplinks=reaching(figure - 1)))
    else:
        assert not diagnose(with_sites(project, ["S1"], uplink_mbps=figure))
        assert diagnose(with_sites(project, ["S1"], uplink_mbps=figure - 1))
