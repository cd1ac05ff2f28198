import random

import numpy as np
import pytest

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.solvers.auto.bound.relaxation import empty_choices
from accessnet_gui.core.solvers.auto.search import annealing
from accessnet_gui.core.solvers.auto.search.incumbent import Fees, Incumbent
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhood
from accessnet_gui.core.solvers.auto.search.region_building import RegionBuilder
from tests.random_projects import random_project, with_alternatives, with_backhaul
from tests.uncompiled import uncompiled


@pytest.mark.parametrize("seed", range(10))
def test_the_running_cost_is_the_exact_cost_after_any_moves(seed):
    rules, draw = random.Random(seed), np.random.default_rng(seed)
    project = with_alternatives(random_project(seed, 10, 5, rules=False), rules)
    problem = Problem(project)
    while not problem.counts_traffic or problem.limited.any():
        problem = Problem(with_backhaul(project, rules))
    fees = Fees(np.full(10, problem.penalty), problem.penalty, 500.0)
    empty = Incumbent(problem, np.full(10, UNSERVED), fees)
    plan = empty.snapshot(empty_choices(problem))
    area = Neighbourhood(problem.circuits, draw.permutation(5)[:4], 1)
    built = RegionBuilder(problem).build(area, plan, 4, draw)
    state = annealing.empty_annealing(built.exact, problem.port_count)
    uncompiled(annealing._cost)(state, np.inf)

    for circuit in draw.integers(10, size=60):
        family = np.searchsorted(built.region.first_circuit, circuit, "right") - 1
        outlets = np.flatnonzero(built.exact.link[circuit, :-1] < np.inf)
        outlet = draw.choice([*outlets, annealing.NONE])
        uncompiled(annealing._shift)(problem.cache, state, family, circuit, outlet)
        assignment = built.chosen(state.home, problem)[np.argsort(built.circuits)]
        exact = Incumbent(problem, assignment, fees).score
        assert state.totals[0] == pytest.approx(exact, abs=1e-4)
        for site, count in enumerate(state.member_count):
            members = np.flatnonzero((state.home >= 0) & (state.home % 4 == site))
            assert sorted(state.members[site, :count]) == members.tolist()
