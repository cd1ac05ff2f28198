"""Auto as a whole against brute force, under random mixes of the rules of version 2."""

import math
from collections import Counter
from contextlib import nullcontext

import pytest
from msgspec.structs import replace

from accessnet_gui.core import Band, Link, Quote, Settings, solve
from accessnet_gui.core.solvers import execution
from accessnet_gui.core.solvers.auto import planning
from accessnet_gui.core.solvers.auto.bound import lagrangian
from accessnet_gui.core.solvers.auto.schedule import Search
from accessnet_gui.core.system.halt import Halt
from benchmarks.instances import instance
from tests.random_projects import random_network
from tests.samples import on_a_line
from tests.solved_networks import solved, solved_network

ONCE_WRONG = (59, 83, 197, 199, 347, 719, 1269)
SEEDS = (*range(32), *ONCE_WRONG)


@pytest.fixture(autouse=True)
def every_report(monkeypatch):
    monkeypatch.setattr(execution, "_LEAST_PAUSE_SECONDS", 0)
    monkeypatch.setattr(execution, "_PAUSE_PER_CHECK", 0)


def sound_result(case, method="auto"):
    """The result, once it is sure that nothing said on the way or at the end was false."""
    reports = []
    result = solve(case.project, method, on_progress=reports.append)
    if case.cost == math.inf:
        assert result.plan is None
        return result
    assert result.status != "infeasible"
    for report in (*reports, result):
        assert (report.lower_bound or 0) <= case.cost * (1 + 1e-9)
    for each in (*(report.best for report in reports), result):
        if each and each.plan:
            assert each.weight_bound is None or each.weight_bound >= case.weight - 1e-8
            assert each.plan.weight <= case.weight + 1e-8
            if case.project.budget is None:
                assert each.plan.cost.total >= case.cost * (1 - 1e-9)
                assert each.status != "optimal" or each.plan.cost.total <= case.cost * 1.0001
            else:
                assert each.status != "optimal" or each.plan.weight * 1.0001 >= case.weight
    return result


def assert_exact(case):
    result = sound_result(case)
    assert result.status == ("optimal" if case.cost < math.inf else "infeasible")
    assert "Stopped" not in result.note
    if result.plan:
        assert result.plan.weight == pytest.approx(case.weight)
        assert result.plan.cost.total == pytest.approx(case.cost, rel=1e-6)


def test_the_random_networks_are_of_every_kind():
    def kind(project, weight, cost):
        if cost == math.inf:
            return "no plan"
        return "all served" if weight >= project.terminal_weight.sum() - 1e-6 else "some unserved"

    kinds = Counter(kind(*solved_network(seed)) for seed in SEEDS)
    assert min(kinds["no plan"], kinds["all served"], kinds["some unserved"]) >= 3


@pytest.mark.parametrize("seed", SEEDS)
def test_the_plan_is_the_best_and_proven_and_the_cheapest_of_its_weight(seed):
    assert_exact(solved_network(seed))


@pytest.mark.parametrize("seed", SEEDS[24:])
def test_short_lists_are_widened_until_the_best_plan_is_proven(seed, monkeypatch):
    monkeypatch.setattr(lagrangian, "_FIRST_WIDTH", 1)
    assert_exact(solved_network(seed))


@pytest.mark.parametrize("seed", SEEDS[:14])
def test_nothing_false_is_said_when_lists_cannot_widen(seed, monkeypatch):
    play_round = Search._play_round

    def play_a_few(search, number):
        play_round(search, number)
        if number == 6:
            search._run.halt.set()

    monkeypatch.setattr(Search, "_play_round", play_a_few)
    monkeypatch.setattr(lagrangian, "_FIRST_WIDTH", 2)
    monkeypatch.setattr(lagrangian, "_LEAST_LINKS", 0)
    monkeypatch.setattr(lagrangian, "_LINKS_PER_CIRCUIT", 0)
    sound_result(solved_network(seed))


@pytest.mark.parametrize("method", ["nsa", "sp"])
def test_the_baselines_obey_the_rules_and_mostly_find_a_plan(method):
    cases = [solved_network(seed) for seed in (*SEEDS[:16], 829)]
    found = sum(sound_result(case, method).plan is not None for case in cases)
    assert found > sum(case.cost < math.inf for case in cases) / 2


def with_terminals(project, **fields):
    return project.replace(terminals=[replace(t, **fields) for t in project.terminals])


def with_satellite(project):
    sky = Link(id="Sky", mbps=1, siteless=True, tariff=(Band(from_km=0, install=9_000),))
    links = [replace(k, alternatives=(*k.alternatives, "Sky")) for k in project.links]
    return project.replace(links=[*links, sky])


def without_sites(project):
    return with_terminals(project.replace(quotes=()), pinned_site=None).replace(sites=())


EDGES = {
    "no sites": lambda p: with_satellite(without_sites(p)),
    "no sites or backups": lambda p: with_terminals(EDGES["no sites"](p), backup_link=None),
    "no terminals": lambda p: p.replace(terminals=(), quotes=()),
    "no weight": lambda p: with_terminals(p, weight=0),
    "no money": lambda p: with_terminals(p, essential=False).replace(budget=0),
    "cap 0": lambda p: with_satellite(p).replace(max_open_sites=0),
    "backups, cap 1": lambda p: with_terminals(p, backup_link="L0").replace(max_open_sites=1),
    "backups, cap 2": lambda p: with_terminals(p, backup_link="L0").replace(max_open_sites=2),
}


@pytest.mark.parametrize("budget", [None, 20_000])
@pytest.mark.parametrize("edge", EDGES)
def test_projects_at_the_edges(edge, budget):
    for seed in (1, 2):
        assert_exact(solved(EDGES[edge](random_network(seed, 3, 3).replace(budget=budget))))


@pytest.mark.parametrize("share", [1e-7, 1e-10])
def test_a_budget_just_short_of_a_plan_is_still_spent_well(share):
    cases = [solved_network(seed) for seed in SEEDS[1:14:2]]
    for project, _, cost in (case for case in cases if 0 < case.cost < math.inf):
        assert_exact(solved(project.replace(budget=cost * (1 - share))))


def twins_between_two_sites():
    terminals = [(km, "2M") for km in (1, 3, 7, 9)]
    return with_terminals(on_a_line([0, 10], terminals), backup_link="2M")


@pytest.mark.parametrize("method", ["auto", "sp"])
def test_the_main_of_two_twins_has_the_cheaper_link_unless_it_is_pinned(method):
    project = twins_between_two_sites()
    project = project.replace(
        terminals=[*project.terminals[:3], replace(project.terminals[3], pinned_site="S1")],
        quotes=[Quote(terminal="T2", site="S2", install=1)],
    )
    mains = solve(project, method).plan.assignment
    assert mains == {"T1": "S1", "T2": "S2", "T3": "S2", "T4": "S1"}


@pytest.mark.parametrize("budget", [None, 1e6])
def test_at_one_price_the_main_of_two_twins_has_the_shorter_link(budget):
    project = twins_between_two_sites()
    flat = [replace(link, tariff=(Band(from_km=0, install=100),)) for link in project.links]
    mains = solve(project.replace(links=flat, budget=budget)).plan.assignment
    assert mains == {"T1": "S1", "T2": "S1", "T3": "S2", "T4": "S2"}


@pytest.mark.parametrize("name", ["urban-100", "france-5000"])
@pytest.mark.parametrize("reports", [1, 2, 3])
def test_however_soon_it_is_cut_off_it_is_no_dearer_than_the_nearest_sites(
    name, reports, monkeypatch
):
    """With no time at all; or stopped just after the first plan, or the first bound."""
    project, report, heard = instance(name), execution._Results.report, []
    halt, halting = Halt(), execution.halting

    def halt_soon(results, *told):
        report(results, *told)
        heard.append(told)
        if len(heard) == reports:
            halt.set()

    monkeypatch.setattr(execution, "halting", lambda *_: nullcontext(halt))
    monkeypatch.setattr(planning, "_AMPLE_SECONDS", math.inf)
    monkeypatch.setattr(execution._Results, "report", halt_soon)
    hurried = solve(project).plan.cost.total
    monkeypatch.setattr(execution, "halting", halting)
    assert hurried <= solve(project, "nsa").plan.cost.total


@pytest.mark.parametrize(("seed", "weights"), [(145, (1, 1e6, 0.001)), (355, (0.002, 0.001, 1e6))])
def test_the_lightest_terminals_are_not_proven_away_beside_the_heaviest(seed, weights):
    project = solved_network(seed).project
    terminals = [replace(t, weight=w) for t, w in zip(project.terminals, weights, strict=True)]
    case = solved(project.replace(terminals=terminals))
    result = solve(case.project, settings=Settings(time_limit=0.3))
    assert result.weight_bound >= case.weight == 0.001
