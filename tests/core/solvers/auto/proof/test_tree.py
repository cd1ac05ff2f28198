"""The tree by itself, with no plan or integer program to hide its errors."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from msgspec.structs import replace

from accessnet_gui.core import Settings, solve
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.auto import schedule
from accessnet_gui.core.solvers.auto.bound import lagrangian
from accessnet_gui.core.solvers.auto.bound.restrictions import FREE, LEAST, MOST
from accessnet_gui.core.solvers.auto.proof import branches
from accessnet_gui.core.solvers.auto.proof.tree import Tree
from accessnet_gui.core.system.halt import Halt
from benchmarks.instances import instance
from tests.solved_networks import solved_network

SEEDS = range(44)


def planted(project, iterations):
    problem = Problem(project)
    root = lagrangian.Lagrangian(problem, None, project.budget)
    return problem, Tree(problem, root, root.raise_by(iterations, np.inf, Halt()).bound, Halt())


def bounds_while_growing(tree, ceiling, times):
    with ThreadPoolExecutor(2) as pool:
        for _ in range(times):
            yield tree.bound
            tree.grow(ceiling, pool)
    yield tree.bound


@pytest.mark.parametrize(("width", "steps"), [(2, 12), (32, 3), (32, 12)])
def test_no_bound_is_above_the_optimum_by_brute_force(width, steps, monkeypatch):
    """A short first ascent leaves fractions everywhere, so that even tiny projects branch."""
    monkeypatch.setattr(lagrangian, "_FIRST_WIDTH", width)
    lifted = 0
    for project, weight, cost in map(solved_network, SEEDS):
        if cost < math.inf:
            least = cost if project.budget is None else project.terminal_weight.sum() - weight
            bounds = list(bounds_while_growing(planted(project, steps)[1], 1.02 * least + 1, 6))
            assert bounds == sorted(bounds)
            assert bounds[-1] <= least * (1 + 1e-9) + 1e-8
            lifted += bounds[-1] > bounds[0]
    assert lifted >= 10


@pytest.mark.parametrize("rule", ["", "backups:", "backhaul:", "choices:"])
def test_no_bound_is_above_a_plan_proven_without_the_tree(rule, monkeypatch):
    """Large enough for sites to be banned, and left out of a branch's steps."""
    monkeypatch.setattr(schedule, "_MOST_BRANCHED_SITES", -1)
    project = instance(f"{rule}urban-100")
    project = project.replace(terminals=project.terminals[:60])
    cost = solve(project, settings=Settings(gap=0.002)).plan.cost.total
    *_, bound = bounds_while_growing(planted(project, 60)[1], 1.01 * cost, 12)
    assert 0.99 * cost < bound <= cost * (1 + 1e-9)


def test_it_closes_a_gap_that_no_multipliers_can():
    project = instance("paris-500")
    project = project.replace(sites=[replace(s, opening_cost=15_000) for s in project.sites[:30]])
    cost = solve(project).plan.cost.total
    root, *_, bound = bounds_while_growing(planted(project, 2_000)[1], 1.001 * cost, 15)
    assert root < cost / 1.0002
    assert (root + cost) / 2 < bound <= cost * (1 + 1e-9)


def holds(branch, levels):
    is_open = levels.any(axis=1)
    has_one = (is_open[branch.group == group].any() for group in set(branch.group) - {FREE})
    is_within = (branch.levels[:, LEAST] <= levels) & (levels <= branch.levels[:, MOST])
    return is_within.all() and not (is_open & branch.is_banned).any() and all(has_one)


def test_a_branch_s_parts_hold_just_what_it_held(monkeypatch):
    monkeypatch.setattr(branches, "_ALIKE", -1)
    draw, kinds = np.random.default_rng(0), set()
    for project, _, cost in map(solved_network, SEEDS[:12:2]):
        if cost == math.inf:
            continue
        problem, tree = planted(project, 12)
        branch, shape = tree._lowest, (len(problem.sites), problem.port_count)
        layouts = draw.integers(1, 3, (60, *shape)) * (draw.random((60, shape[0], 1)) < 0.6)
        for _ in range(6):
            share = draw.random(shape[0]) ** 2
            levels = share[:, None] * draw.uniform(0, 2, shape) * draw.integers(2)
            ended = branch.ended._replace(open_share=share, level_share=levels)
            parts = branches.divided(branch._replace(ended=ended), problem, tree._bounders[0].whole)
            for layout in layouts:
                assert sum(holds(part, layout) for part in parts) == holds(branch, layout)
            kinds.add("levels" if (parts[0].levels != branch.levels).any() else "sites")
            branch = parts[draw.integers(len(parts))]
    assert kinds == {"levels", "sites"}
