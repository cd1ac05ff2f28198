import math
import threading
from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace

from accessnet_gui.core import InputError, Quote, Settings, Site, Terminal, compare, solve
from accessnet_gui.core.costing import road_table
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.roads.network import RoadNetwork
from accessnet_gui.core.plausibility import warnings_for
from accessnet_gui.core.solvers.auto.bound import lagrangian
from accessnet_gui.core.solvers.candidate_lists import candidate_lists
from accessnet_gui.core.solvers.infeasibility.diagnosis import diagnose
from accessnet_gui.core.whatif.hand_edit import PlanEditor
from benchmarks.instances import answers, instance
from tests.brute_force import link_cost, optimum
from tests.random_projects import random_project
from tests.road_samples import around_a_lake, with_an_island, with_random_roads

SEEDS = range(30)


@cache
def case(seed):
    project = with_random_roads(random_project(seed, 5, rules=seed % 3 == 0), seed)
    return project, optimum(project)


def total(result):
    return result.plan.cost.total if result.plan else math.inf


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_reference_instances_are_proven(number):
    for method in ("auto", "bc"):
        result = solve(instance(f"v2/roads-{number}"), method)
        assert result.status == "optimal"
        assert total(result) == pytest.approx(answers(f"v2/roads-{number}")["optimum"], abs=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_exact_methods_equal_brute_force_though_lists_start_short(seed, monkeypatch):
    monkeypatch.setattr(lagrangian, "_FIRST_WIDTH", 1)
    project, best = case(seed)
    for method in ("auto", "bc"):
        result = solve(project, method, Settings(gap=0))
        assert result.status == ("optimal" if best < math.inf else "infeasible")
        assert total(result) == pytest.approx(best, rel=1e-6)
    assert bool(diagnose(project)) == (best == math.inf)


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_no_method_beats_brute_force(seed):
    project, best = case(seed)
    for result in compare(project):
        assert total(result) >= best * (1 - 1e-9)
        assert result.status != "infeasible" or best == math.inf


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_a_short_list_has_the_cheapest_options_and_knows_the_next(seed, monkeypatch):
    if seed % 2:  # With no room in the table, each length is asked for singly.
        monkeypatch.setattr(road_table, "_LEAST_ROOM", 5)
        monkeypatch.setattr(road_table, "_ROOM_PER_TERMINAL", 0)
    project = with_random_roads(random_project(seed, 10, 25), seed)
    problem = Problem(project)
    lists = candidate_lists(problem, 2)
    for at, terminal in enumerate(project.terminals):
        if problem.may_take[project.terminal_link[at]].any():
            costs = sorted(link_cost(project, terminal, site) for site in project.sites)
            listed = [*lists.cost[lists.start[at] : lists.start[at + 1]], math.inf, math.inf]
            assert [*listed[:2], lists.cheapest_omitted[at]] == pytest.approx(costs[:3])


def test_only_the_neighbourhood_of_each_site_is_measured():
    project = around_a_lake().replace(
        roads=[[(x, 0), (x + 1, 0)] for x in range(1000)],
        sites=[Site(id=f"S{x}", x=x, y=0, opening_cost=1) for x in range(0, 1000, 5)],
        terminals=[Terminal(id=f"T{x}", x=x + 0.5, y=0, link="2M") for x in range(0, 1000, 2)],
    )
    candidate_lists(Problem(project), 4)
    assert 0 < project.lengths.network._lengths_kept < 200 * 500 / 8


def test_the_nearest_site_is_the_nearest_by_road():
    assert solve(around_a_lake(), "nsa").plan.assignment == {"Mill": "Far", "Farm": "Far"}


def test_a_stop_while_roads_are_measured_claims_nothing(monkeypatch):
    stop, reach = threading.Event(), RoadNetwork.reach

    def reach_and_stop(network, *arguments):
        stop.set()
        threading.Event().wait(0.1)
        return reach(network, *arguments)

    monkeypatch.setattr(road_table, "_GRACE_SECONDS", -1)
    monkeypatch.setattr(RoadNetwork, "reach", reach_and_stop)
    result = solve(around_a_lake(), stop=stop)
    assert (result.status, result.lower_bound) == ("no_plan", None)
    assert result.reason == "Stopped before a plan was found."


def test_an_island_is_named_and_a_quote_crosses_to_it():
    project = with_an_island()
    result = solve(project)
    assert result.status == "infeasible"
    assert "around Lighthouse are an island" in result.reason
    assert any("around Lighthouse are an island" in w.message for w in warnings_for(project))
    quoted = project.replace(quotes=[Quote(terminal="Lighthouse", site="Far", install=9)])
    result = solve(quoted)
    assert result.plan.assignment["Lighthouse"] == "Far"
    assert np.isfinite(result.plan.links.km).all()
    with pytest.raises(InputError, match="no way by road from Lighthouse to Near"):
        PlanEditor(result).move("Lighthouse", "Near")


def test_the_reach_that_would_do_is_measured_by_road():
    project = around_a_lake()
    [finding] = diagnose(project.replace(links=[replace(project.links[0], max_km=5)]))
    assert "Farm is 13" in finding.message
    assert "from Far" in finding.message


def test_a_node_far_from_any_road_is_warned_of():
    project = around_a_lake()
    hut = Terminal(id="Hut", x=-7, y=0, link="2M")
    assert not [w for w in warnings_for(project) if "road" in w.message]
    warnings = warnings_for(project.replace(terminals=[*project.terminals, hut]))
    assert [w.terminals for w in warnings if "far from any road" in w.message] == [("Hut",)]


def test_a_route_with_no_roads_is_an_error_that_says_what_to_do():
    project = around_a_lake().replace(roads=None)
    with pytest.raises(InputError, match="2M links are measured by road, but the project has no"):
        solve(project)
    assert "Import roads" in diagnose(project)[0].message
