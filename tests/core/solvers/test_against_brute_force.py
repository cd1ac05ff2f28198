import math
import re
from functools import cache

import pytest

from accessnet_gui.core import Router, Settings, Site, solve
from accessnet_gui.core.costing.dimensioning import dimensioner
from accessnet_gui.core.solvers.infeasibility.diagnosis import diagnose
from tests.brute_force import optimum
from tests.random_projects import random_project

SEEDS = range(60)
HEURISTICS = ("nsa", "mcca", "sp", "ch", "lds")


@cache
def case(seed, rules=True):
    project = random_project(seed, rules=rules)
    return project, optimum(project)


def total(result):
    return result.plan.cost.total if result.plan else math.inf


def names_a_place(result):
    places = {*result.project.site_index, *result.project.terminal_index}
    return bool(places.intersection(re.findall(r"\w+", result.reason)))


def test_the_random_projects_are_both_feasible_and_infeasible():
    infeasible = sum(case(seed)[1] == math.inf for seed in SEEDS)
    assert 8 <= infeasible <= len(SEEDS) / 2


@pytest.mark.parametrize("method", ["auto", "bc"])
@pytest.mark.parametrize("seed", SEEDS)
def test_exact_methods_equal_brute_force_under_any_mix_of_rules(seed, method):
    project, best = case(seed)
    result = solve(project, method, Settings(gap=0))
    assert result.status == ("optimal" if best < math.inf else "infeasible")
    assert total(result) == pytest.approx(best, rel=1e-6)
    assert names_a_place(result) == (best == math.inf)


@pytest.mark.parametrize("seed", SEEDS)
def test_diagnosis_finds_an_error_exactly_when_no_plan_exists(seed):
    project, best = case(seed)
    assert bool(diagnose(project)) == (best == math.inf)


@pytest.mark.parametrize("method", HEURISTICS)
def test_other_methods_obey_the_rules_or_say_why_not(method):
    found = []
    for project, best in map(case, SEEDS[:30]):
        result = solve(project, method)
        assert result.status in ("no_plan", "feasible" if best < math.inf else "infeasible")
        assert total(result) >= best * (1 - 1e-9)
        assert bool(result.reason) == (result.plan is None)
        if best < math.inf:
            found.append(result.plan is not None)
    # NSA and MCCA have few plans to choose from, and limits on sites often rule them all out.
    assert sum(found) / len(found) > (1 / 3 if method in ("nsa", "mcca") else 3 / 4)


@pytest.mark.parametrize("method", HEURISTICS)
def test_every_method_finds_a_plan_where_no_rule_is_in_the_way(method):
    for seed in range(12):
        project, best = case(seed, rules=False)
        assert best * (1 - 1e-9) <= total(solve(project, method)) < math.inf


@pytest.mark.parametrize("seed", range(15))
def test_each_of_the_papers_methods_is_no_dearer_than_the_one_it_starts_from(seed):
    project = random_project(seed, terminals=10, sites=5, rules=False)
    bc, lds, ch, mcca = (total(solve(project, method)) for method in ("bc", "lds", "ch", "mcca"))
    assert bc <= lds + 1e-6
    assert lds <= ch + 1e-6
    assert ch <= mcca + 1e-6 < math.inf


@pytest.mark.parametrize("method", ["auto", "bc"])
@pytest.mark.parametrize("seed", range(12))
def test_prohibitive_prices_on_what_is_never_used_change_nothing(seed, method, monkeypatch):
    monkeypatch.setattr(dimensioner, "_STEPS", 0)  # So that HiGHS meets them too.
    project, best = case(seed, rules=False)
    barred = Site(id="barred", x=0, y=0, opening_cost=1e13, status="excluded")
    gilded = Router(id="gilded", slots=9, mbps=1_000, cost=1e13)
    project = project.replace(sites=[*project.sites, barred], routers=[*project.routers, gilded])
    assert total(solve(project, method)) == pytest.approx(best, rel=1e-4)
