"""Near leases uplinks to a hub that is 4 km away over the lake, but 24 km by road."""

import json

import pytest
from msgspec.structs import replace

from accessnet_gui.core import solve
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.files.exporting.assumption_tables import assumption_facts
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.geojson_file import encode_geojson
from accessnet_gui.core.model.equivalence import same_problem
from accessnet_gui.core.model.route_edits import with_routed, without_roads
from accessnet_gui.core.model.rows import Band, Hub, Uplink
from accessnet_gui.core.plausibility import warnings_for
from accessnet_gui.core.solvers.infeasibility.diagnosis import diagnose
from tests.road_samples import around_a_lake

WAY = [[4, 0], [4, 10], [0, 10], [0, 0]]
FIBRE = Uplink(id="Fibre", mbps=2, tariff=(Band(from_km=0, per_km_year=10),), route="road")


def lake(hub=(0, 0), uplink=FIBRE):
    """The links are direct. There is an island of road, from x = 30 to 35."""
    project = around_a_lake()
    return without_roads(project).replace(
        roads=[*project.roads.saved, [(30, 0), (35, 0)]],
        sites=project.sites[:1],
        hubs=[Hub(id="Core", x=hub[0], y=hub[1])],
        uplinks=[uplink],
    )


def warnings(project):
    return " ".join(finding.message for finding in warnings_for(project))


def test_they_are_priced_drawn_and_exported_along_their_way():
    result = solve(lake())
    assert result.plan.cost.backhaul == 2 * 24 * 10
    drawn = Scene(result.project, result.plan).uplink_paths.segments
    assert [*drawn.starts.tolist(), drawn.ends[-1].tolist()] == WAY
    features = json.loads(encode_geojson(ExportData(result)))["features"]
    (uplink,) = (f for f in features if f["properties"]["kind"] == "uplink")
    assert uplink["geometry"]["coordinates"] == WAY
    facts = {fact.label: fact.value for fact in assumption_facts(result.project)}
    assert facts["Uplinks measured by road"] == "Fibre"


def test_each_counts_on_the_stretches_that_it_shares_with_links():
    # Mill's link runs the whole way; Farm's joins 2 km along. There are two uplinks.
    stretches = solve(with_routed(lake())).plan.stretches
    assert (stretches.km.sum(), stretches.km @ stretches.links) == (24, 24 + 22 + 2 * 24)


def test_roads_and_rates_are_part_of_the_problem():
    project = lake()
    assert not same_problem(project, project.replace(roads=[[(0, 0), (4, 0)]]))
    faster = [replace(link, mbps=link.mbps + 1) for link in project.links]
    assert not same_problem(project, project.replace(links=faster))


def test_they_are_routed_by_id_and_made_direct_with_the_roads_gone():
    direct = without_roads(lake())
    assert not direct.routed_uplinks
    assert with_routed(direct, ["Fibre"]).routed_uplinks == with_routed(direct).uplinks == (FIBRE,)


def test_without_roads_they_are_the_one_thing_blamed():
    project = lake().replace(roads=None)
    (finding,) = diagnose(project)
    assert finding.uplinks == ("Fibre",)
    assert finding.message.startswith("Fibre uplinks are measured by road")
    assert "hub" not in warnings(project)


def test_a_short_reach_is_set_against_the_length_by_road():
    (finding,) = diagnose(lake(uplink=replace(FIBRE, max_km=10)))
    assert "Core, is 24.0 km away by road, and uplinks reach 10.0 km" in finding.message
    assert "from 10.0 km to 24.0 km" in finding.message


@pytest.mark.parametrize("max_km", [None, 10])
def test_a_hub_on_an_island_has_no_way_across(max_km):
    project = lake((33, 0), replace(FIBRE, max_km=max_km))
    (finding,) = diagnose(project)
    for text in (finding.message, warnings(project)):
        assert "no way across" in text
        assert "a hub on the same roads" in text


def test_a_hub_far_from_any_road_is_named_only_if_uplinks_follow_them():
    (far,) = (f for f in warnings_for(lake((-5, 0))) if "far from any road" in f.message)
    assert far.hubs == ("Core",)
    direct = with_routed(lake((-5, 0), replace(FIBRE, route="direct")), ["2M"])
    assert "far from any road" not in warnings(direct)
