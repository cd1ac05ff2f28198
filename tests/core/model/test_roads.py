import json
import math
import pickle

import numpy as np
import pytest
from msgspec.structs import replace

from accessnet_gui.core import InputError, load_project, save_project, solve
from accessnet_gui.core.files.project_file import (
    ProjectFile,
    decode_project_file,
    encode_project_file,
)
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.equivalence import same_problem
from accessnet_gui.core.model.roads import lines, network
from accessnet_gui.core.model.route_edits import without_roads
from accessnet_gui.core.whatif.scenario import Scenario
from tests.road_samples import around_a_lake, random_lines, road_km


def on(roads, coordinates="planar_km"):
    return new_project(coordinates).replace(roads=roads)


def between(project, start, end):
    return float(project.lengths.between(np.array(start, float), np.array(end, float), True))


@pytest.mark.parametrize("seed", range(25))
def test_lengths_and_paths_follow_the_rule_on_any_tangle(seed, monkeypatch):
    monkeypatch.setattr(network, "_MOST_LENGTHS_KEPT", 20 if seed % 2 else 10_000)
    project = on(random_lines(seed))
    places = np.random.default_rng(seed).uniform(-10, 90, (12, 2))
    start, end = places.repeat(12, axis=0), np.tile(places, (12, 1))
    expected = np.array([road_km(project.roads, *pair) for pair in zip(start, end, strict=True)])
    assert project.lengths.between(start, end, True) == pytest.approx(expected)
    paths, has_way = project.lengths.paths_between(start, end, True), expected < np.inf
    assert paths.km("planar_km")[has_way] == pytest.approx(expected[has_way])
    assert (paths.xy[paths.start[:-1]] == start).all()
    assert (paths.xy[paths.start[1:] - 1] == end).all()


def test_lines_that_cross_without_a_shared_position_do_not_join():
    across = [(0, -5), (0, 5)]
    assert between(on([[(-5, 0), (5, 0)], across]), (5, 0), (0, 5)) == math.inf
    joined = on([[(-5, 0), (0, 0), (5, 0)], [(0, -5), (-0.0, 0), (0, 5)]])
    assert between(joined, (5, 0), (0, 5)) == 10


def test_a_length_that_should_be_round_is_exactly_so():
    assert between(on([[(0, 5), (1, 6)], [(n / 10, 0) for n in range(151)]]), (0, 0), (15, 0)) == 15


def test_a_road_runs_the_short_way_over_the_date_line():
    project = on([[(179.9, 0), (-179.9, 0)]], "lonlat")
    assert between(project, (179.95, 0), (-179.95, 0)) == pytest.approx(11.1195, rel=1e-4)


def test_shared_stretches_count_their_links_and_their_length_once():
    stretches = solve(around_a_lake()).plan.stretches
    assert sorted(zip(stretches.links, stretches.km, strict=True)) == [(1, 2), (2, 10)]


def test_an_edit_keeps_what_was_measured(monkeypatch):
    project = around_a_lake()
    total = solve(project).plan.cost.total
    monkeypatch.setattr(network.RoadNetwork, "_tree", None)
    edited = project.replace(terminals=project.terminals[::-1], name="Another")
    assert solve(edited).plan.cost.total == total
    assert pickle.loads(pickle.dumps(edited)).roads is project.roads


def test_roads_are_part_of_the_problem_only_once_a_link_follows_them():
    routed = around_a_lake()
    direct, other = without_roads(routed), [[(0, 0), (1, 1)]]
    assert same_problem(direct, direct.replace(roads=other))
    assert not same_problem(routed, routed.replace(roads=other))


def test_few_roads_are_saved_as_plain_lists_in_version_2(tmp_path):
    project, path = around_a_lake(), tmp_path / "lake.accessnet"
    save_project(project, path)
    saved = json.loads(path.read_bytes())
    assert (saved["version"], saved["roads"][1]) == (2, [[0, 10], [4, 10], [4, 0]])
    assert load_project(path) == project
    save_project(without_roads(project), path)
    assert json.loads(path.read_bytes())["version"] == 1


@pytest.mark.parametrize("decimals", [7, 15])
def test_many_roads_are_packed_with_no_loss(decimals, monkeypatch):
    monkeypatch.setattr(lines, "_MOST_PLAIN", 10)
    given = np.random.default_rng(decimals).uniform(-90, 90, (9, 4, 2)).round(decimals)
    content = encode_project_file(ProjectFile(on(given.tolist(), "lonlat")))
    assert list(json.loads(content)["roads"]) == ["packed"]
    assert (decode_project_file(content).project.roads.xy == given.reshape(-1, 2)).all()
    with pytest.raises(InputError, match="packed roads are damaged"):
        decode_project_file(content.replace(b'"packed":"eA', b'"packed":"eAAAAA'))


def test_a_scenario_keeps_its_own_roads_and_its_proof():
    project = around_a_lake()
    bridged = project.replace(roads=[*project.roads.saved, [(0, 0), (4, 0)]])
    kept = [Scenario(p.name, solve(p)) for p in (bridged, without_roads(project), project)]
    read = decode_project_file(encode_project_file(ProjectFile(project, scenarios=tuple(kept))))
    assert [(s.result.project, s.result.status) for s in read.scenarios] == [
        (s.result.project, "optimal") for s in kept
    ]


@pytest.mark.parametrize(
    ("roads", "cause"),
    [
        ("A7", "a list of lines"),
        ([[[0, 0]]], "Line 1 should be a list of two or more"),
        ([[[0, 0], [1, 1]], [[0, 0], [1, "2"]]], "Position 2 of line 2"),
        ([[[0, 0], [1, math.nan]]], "Position 2 of line 1"),
        ([[[0, 0], [1, 1]], [[0, 0], [1, 95]]], "Line 2, y"),
        ([[[1, 1], [1, 1]]], "two different positions"),
    ],
)
def test_senseless_roads_are_refused_by_place(roads, cause):
    with pytest.raises(InputError, match=f'field "roads": .*{cause}'):
        on(roads, "lonlat")


def test_a_route_is_direct_or_by_road():
    project = new_project()
    with pytest.raises(InputError, match='"direct" or "road"'):
        project.replace(links=[replace(project.links[0], route="rail")])
