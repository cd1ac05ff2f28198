import itertools
import math

import numpy as np
import pytest

from accessnet_gui.core.costing.problem import NO_CELL, Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.solvers.auto.bound.lagrangian import Lagrangian
from accessnet_gui.core.solvers.auto.proof.core_problem import find_core
from accessnet_gui.core.solvers.auto.proof.core_program import Aim, prove
from accessnet_gui.core.solvers.candidate_lists import candidate_lists
from accessnet_gui.core.system.halt import Halt
from tests.random_projects import random_network
from tests.solved_networks import solved_network

MOST_TRIED = 200


def plans_by_value(problem):
    """Every plan from the full lists, with its cost, or under a budget its weight unserved."""
    lists, budget = candidate_lists(problem, 99), problem.project.budget
    choices = [
        [*options, *[siteless] * (siteless != UNSERVED), *[UNSERVED] * (budget is not None)]
        for options, siteless in zip(
            np.split(lists.option, lists.start[1:-1]), problem.siteless[0].tolist(), strict=True
        )
    ]
    if math.prod(map(len, choices)) > MOST_TRIED:
        return []
    costed = [(problem.cost(plan), plan) for plan in map(np.array, itertools.product(*choices))]
    if budget is not None:
        costed = [(problem.lost_weight(plan), plan) for cost, plan in costed if cost <= budget]
    return sorted((pair for pair in costed if pair[0] < math.inf), key=lambda pair: pair[0])


def holds(core, problem, plan):
    columns, cells = core.columns, problem.cells(plan)
    stands_for = problem.circuits - np.isin(problem.circuits, problem.twins + 1)
    links = set(zip(core.links.circuit, core.links.option, strict=True))
    for circuit, option, cell in zip(stands_for, plan, cells, strict=True):
        if option == UNSERVED:
            is_held = problem.firsts[problem.links.terminal[circuit]] in core.droppable
        else:
            is_held = circuit in core.siteless if cell == NO_CELL else (circuit, option) in links
        if not is_held:
            return False
    levels, costs = (
        problem.dimensioner.levels(problem.ports(plan)),
        problem.costs_at(problem.sites, plan),
    )
    traffic = problem.traffic(plan) if problem.counts_traffic else np.full(len(costs), -np.inf)
    return all(
        (
            (columns.site == site)
            & (columns.levels == levels[site]).all(axis=1)
            & (columns.room >= traffic[site])
            & np.isclose(columns.cost, costs[site])
        ).any()
        for site in np.flatnonzero(levels.any(axis=1))
    )


@pytest.mark.parametrize("budget", [None, 15_000])
def test_the_core_holds_every_plan_up_to_its_ceiling_and_not_all_others(budget):
    held, left_out = 0, 0
    for seed in range(40):
        problem = Problem(random_network(seed, 3, 3).replace(budget=budget))
        if not (plans := plans_by_value(problem)):
            continue
        lagrangian = Lagrangian(problem, None, budget)
        dual = lagrangian.raise_by((3, 200)[seed % 2], np.inf, Halt())
        for ceiling, _ in plans[:12:4]:
            core = find_core(problem, lagrangian, dual, ceiling, 999)
            assert core.ceiling == pytest.approx(ceiling)
            within = [plan for value, plan in plans if value <= ceiling]
            assert all(holds(core, problem, plan) for plan in within), seed
            held += len(within)
            left_out += not holds(core, problem, plans[-1][1])
    assert held > 100
    assert left_out > 10


@pytest.mark.parametrize("iterations", [1, 300])
def test_the_cores_program_finds_the_optimum_with_no_help_from_the_regions(iterations):
    for project, weight, cost in map(solved_network, range(30)):
        if cost < math.inf:
            problem, budget = Problem(project), project.budget
            best = cost if budget is None else project.terminal_weight.sum() - weight
            lagrangian = Lagrangian(problem, None, budget)
            dual = lagrangian.raise_by(iterations, np.inf, Halt())
            core = find_core(problem, lagrangian, dual, best * 1.001 + 0.001, 9_999)
            plan, bound = prove(problem, core, Aim(budget), bool)
            assert bound == pytest.approx(best, abs=1e-5)
            value = problem.cost(plan) if budget is None else problem.lost_weight(plan)
            assert value == pytest.approx(best, abs=1e-5)
