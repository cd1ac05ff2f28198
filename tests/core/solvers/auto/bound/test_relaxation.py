"""One site's value, by `site_choice` or `backhaul_choice`, against every set of terminals."""

import itertools
import math
import random
from functools import cache

import numpy as np
import pytest

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.auto.bound import backhaul_choice
from accessnet_gui.core.solvers.auto.bound.multipliers import multipliers
from accessnet_gui.core.solvers.auto.bound.relaxation import empty_choices, evaluate, relaxation
from accessnet_gui.core.solvers.auto.bound.site_choice import load_site
from accessnet_gui.core.solvers.candidate_lists import candidate_lists
from accessnet_gui.core.system.halt import Halt
from tests.brute_force import site_cost, ways
from tests.random_projects import random_project, with_backhaul
from tests.uncompiled import uncompiled


@cache
def case(seed):
    """A problem, random multipliers, and each site's least cost less gains, or else nothing."""
    project, draw = random_project(seed, terminals=8, sites=2), np.random.default_rng(seed)
    problem = Problem(with_backhaul(project, random.Random(seed)) if seed % 3 else project)
    project, sure_card = problem.project, problem.cache.lower_bounds.sure_card
    bids, rebates = draw.uniform(2_000, 14_000, 8), sure_card * draw.random(len(sure_card))
    port_types = problem.dimensioner.catalogue.port_types

    def least(position, site):
        offers = [
            (port, mbps, bid - price)
            for terminal, bid in zip(project.terminals, bids, strict=True)
            for [(at, port, mbps, price)] in ways(project, terminal)
            if at == position
        ]

        @cache
        def cost(ports, mbps):
            levels = problem.dimensioner.levels(np.array([ports.count(p) for p in port_types]))
            sunk = site_cost(project, site, (), 0) * (site.status == "required")
            return site_cost(project, site, ports, mbps) - sunk - levels @ rebates

        value = 0
        for count in range(1, len(offers) + 1):
            for taken in itertools.combinations(sorted(offers), count):
                ports, mbps, gains = zip(*taken, strict=True)
                value = min(value, cost(ports, round(sum(mbps), 9)) - sum(gains))
        return value

    values = list(itertools.starmap(least, enumerate(project.sites)))
    return problem, multipliers(bids, rebates, 1.0, np.zeros(1)), np.array(values)


def site_values(problem, bids, cutoff=math.inf):
    relaxed, choices = relaxation(problem, candidate_lists(problem, 2), 0.0), empty_choices(problem)
    uncompiled(evaluate)(relaxed, problem.cache, bids, cutoff, choices, Halt().flag)
    return np.minimum(0, choices.value)


@pytest.mark.parametrize("cutoff", [0.0, math.inf])
@pytest.mark.parametrize("seed", range(30))
def test_a_sites_value_is_that_of_its_best_set_of_terminals(seed, cutoff):
    problem, bids, expected = case(seed)
    assert site_values(problem, bids, cutoff) == pytest.approx(expected)


@pytest.mark.parametrize("work", [1, 4, 12])
def test_a_search_that_runs_out_of_work_gives_a_lower_bound(work, monkeypatch):
    monkeypatch.setattr(backhaul_choice, "MOST_WORK", work)
    monkeypatch.setitem(uncompiled(load_site).__globals__, "_STEPS", work)
    excess = np.array([site_values(p, bids) - exact for p, bids, exact in map(case, range(30))])
    assert excess.max() < 1e-6
    assert excess.min() < -1
