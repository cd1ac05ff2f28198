import re
import threading
from dataclasses import replace
from functools import partial

import msgspec
import numpy as np
import pytest

from accessnet_gui.core import Settings, solve
from accessnet_gui.core.costing.dimensioning.cost_cache import fork
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.paper import limited_discrepancy
from accessnet_gui.core.solvers.paper.tree import search, size, walk
from accessnet_gui.core.solvers.run import Run
from accessnet_gui.core.system.halt import Halt
from tests.brute_force import optimum
from tests.random_projects import random_project
from tests.samples import example, on_a_line


def total(project, method, **settings):
    plan = solve(project, method, Settings(**settings)).plan
    return plan.cost.total if plan else np.inf


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(search, "_LEAST_SECONDS", 0.02)


def test_lds_comes_within_one_percent_on_a_region_where_ch_does_not(occitanie):
    best = total(occitanie, "auto")
    assert total(occitanie, "lds") <= 1.01 * best < total(occitanie, "ch")
    assert len(walk.advance.signatures) == 1, "a group's tree would need compiling anew"


def test_lds_with_no_discrepancies_keeps_chs_plan(occitanie):
    assert total(occitanie, "lds", beta=0) == total(occitanie, "ch")


@pytest.mark.parametrize(("name", "excess"), [("scenario-02", 0.013), ("scenario-10", 0.007)])
def test_lds_at_the_papers_sizes_is_one_search_that_can_miss_the_optimum(name, excess):
    project = example(name)
    assert total(project, "lds") / total(project, "auto") - 1 == pytest.approx(excess, abs=5e-4)


@pytest.mark.parametrize("seed", range(30))
def test_lds_by_groups_has_a_plan_between_the_best_and_chs_whenever_one_exists(seed, monkeypatch):
    monkeypatch.setattr(limited_discrepancy, "is_paper_sized", lambda _: False)
    project = random_project(seed)
    best, found = optimum(project), total(project, "lds")
    assert best * (1 - 1e-9) <= found <= total(project, "ch")
    assert (found == np.inf) == (best == np.inf)


def test_lds_by_groups_gives_the_same_plan_again():
    project = random_project(3, terminals=45, sites=8)
    first, second = (solve(project, "lds", Settings(seed=7)).plan for _ in range(2))
    assert first.assignment == second.assignment
    assert first.cost.total < total(project, "ch", seed=7)


def test_lds_plans_a_region_whose_limits_defeat_ch():
    """The terminals all lie by the first site, and each site has room for one card."""
    project = on_a_line([0, 100, 200], [(n / 100, "2M") for n in range(48)])
    sites = [msgspec.structs.replace(site, max_mbps=32) for site in project.sites]
    project = project.replace(sites=sites)
    assert solve(project, "ch").plan is None
    assert total(project, "lds") == pytest.approx(total(project, "auto"), rel=1e-3)


@pytest.mark.parametrize("name", ["scenario-02", "scenario-04"])
def test_the_estimate_of_a_trees_size_agrees_with_a_count(name, monkeypatch):
    monkeypatch.setattr(size, "_LEAST_DIVES", 3_000)
    project = example(name)
    best, problem = total(project, "bc"), Problem(project)
    tree, cache = search._tree(problem, None, 99), fork(problem.dimensioner.cache)
    root, run = partial(search._root, problem, tree, best - 0.01), Run(Settings(), Halt(), print)
    path = root()
    assert walk.advance(tree, path, problem.links, cache, 10**9, run.halt.flag) == walk.FINISHED
    estimate = size.estimated_nodes(tree, root, problem.links, cache, run, 0)
    assert path.nodes[0] > 100
    assert estimate == pytest.approx(path.nodes[0], rel=0.3)


def test_bc_gives_up_on_a_region_and_says_how_little_it_saw(occitanie, impatient):
    result = solve(occitanie, "bc", replace(Settings(), seed=1))
    assert (result.status, result.lower_bound) == ("feasible", None)
    assert result.note.startswith("Ended early")
    assert int(re.search(r"1 part in 10\^(\d+) of its tree", result.note)[1]) >= 6


def test_bc_does_not_give_up_a_tree_that_it_can_finish(impatient):
    assert solve(example("scenario-10"), "bc").status == "optimal"


def test_bc_goes_on_under_a_limit_that_was_set_even_to_the_default(occitanie, impatient):
    stop, searching = threading.Event(), []

    def stop_later(news):
        searching.extend([news] if news.best else [])
        if len(searching) >= 6:
            stop.set()

    result = solve(occitanie, "bc", Settings(time_limit=60), stop=stop, on_progress=stop_later)
    assert result.note.startswith("Stopped.")
    assert "of its tree" in result.note
