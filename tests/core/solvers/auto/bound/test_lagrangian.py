import math
from unittest.mock import Mock

import numpy as np
import pytest

from accessnet_gui.core import Settings, solve
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.auto.bound import lagrangian
from accessnet_gui.core.system.halt import Halt
from tests.brute_force import optimum
from tests.random_projects import random_project
from tests.solved_networks import solved_network


def bounds_and_optima(seeds):
    """On cost, or under a budget on the weight that goes unserved."""
    for project, weight, cost in map(solved_network, seeds):
        if cost < math.inf:
            relaxation = lagrangian.Lagrangian(Problem(project), None, project.budget)
            bound = max(relaxation.raise_by(150, np.inf, Halt()).bound for _ in range(4))
            yield bound, cost if project.budget is None else project.terminal_weight.sum() - weight


@pytest.mark.parametrize("width", [1, 2, 32])
def test_the_bound_alone_is_never_above_the_optimum_though_lists_cannot_widen(width, monkeypatch):
    monkeypatch.setattr(lagrangian, "_FIRST_WIDTH", width)
    monkeypatch.setattr(lagrangian, "_LEAST_LINKS", 0)
    monkeypatch.setattr(lagrangian, "_LINKS_PER_CIRCUIT", 0)
    bounds, optima = np.transpose(list(bounds_and_optima(range(40))))
    assert (bounds <= optima * (1 + 1e-9) + 1e-8).all()


def test_the_bound_alone_mostly_reaches_the_least_cost():
    bounds, optima = np.transpose(list(bounds_and_optima(range(0, 40, 2))))
    assert np.median(bounds / optima) > 0.999


def test_short_site_lists_are_widened_until_the_optimum_is_proven(monkeypatch):
    widened = Mock(wraps=lagrangian.widened)
    monkeypatch.setattr(lagrangian, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(lagrangian, "widened", widened)
    for project in map(random_project, range(25)):
        result, best = solve(project, settings=Settings(gap=0)), optimum(project)
        assert result.status == ("optimal" if best < math.inf else "infeasible")
        assert (result.plan.cost.total if result.plan else math.inf) == pytest.approx(best)
    assert widened.call_count >= 10
