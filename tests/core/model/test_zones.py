import random

import pytest

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.model.zones import zones_within
from tests.samples import on_a_line


def test_a_chain_of_close_sites_is_not_one_zone():
    project = on_a_line([0, 10, 20, 30, 40, 50, 200], [])
    zones = zones_within(project, project.site_index, 10)
    assert list(zones.values()) == ["S2", "S2", "S2", "S4", "S4", None, None]


def test_a_zone_never_takes_the_name_of_another():
    project = on_a_line([0, 1, 50, 51, 90], [])
    names = {"S1": {"name": "Albi"}, "S3": {"name": "Albi"}, "S5": {"zone": "Albi"}}
    zones = zones_within(change_nodes(project, sites=names), ["S1", "S2", "S3", "S4"], 5)
    assert zones == {"S1": "Albi 2", "S2": "Albi 2", "S3": "Albi 3", "S4": "Albi 3"}


@pytest.mark.parametrize("seed", range(5))
def test_members_are_near_their_centre_and_no_two_lone_sites_are_close(seed):
    draw = random.Random(seed)
    sites = [
        Site(id=f"S{n}", x=draw.uniform(-1, 1) % 360 - 180, y=draw.uniform(60, 61), opening_cost=0)
        for n in range(60)
    ]
    project = on_a_line([], []).replace(coordinates="lonlat", sites=sites)
    zones = zones_within(project, project.site_index, 9)
    km = distance_km("lonlat", project.site_xy[:, None], project.site_xy[None])
    index = project.site_index
    alone = [index[site] for site, zone in zones.items() if zone is None]
    assert 0 < len(alone) < len(sites)
    assert all(km[index[site], index[zone]] <= 9 for site, zone in zones.items() if zone)
    assert all(km[a, b] > 9 for a in alone for b in alone if a != b)
