"""Random projects under the rules of version 2, each with its answer by brute force."""

import math
import random
from functools import cache
from typing import NamedTuple

from accessnet_gui.core import Project
from tests.brute_force import best_within, least_costs, optimum, ways
from tests.random_projects import random_network

_SIZES = ((4, 4), (5, 3), (5, 4), (3, 5), (2, 3))
_BUDGET_SHARES = (1 + 1e-9, 1 - 1e-8, 0.999)
"""Of some plan's cost."""


class Solved(NamedTuple):
    project: Project
    weight: float
    cost: float
    """Of the best plan; infinite if there is none."""


@cache
def solved_network(seed):
    """Those of odd seeds have a budget."""
    draw = random.Random(f"budget {seed}")
    project = random_network(seed, *draw.choice(_SIZES))
    if seed % 2 == 0:
        return solved(project)
    costs = least_costs(project)
    cost = draw.choice(sorted(costs.values()) or [5000])
    share = draw.choice([*_BUDGET_SHARES, draw.uniform(0.7, 1.5), draw.uniform(1, 1.5)])
    return solved(project.replace(budget=cost * share), costs)


def solved(project, costs=None):
    if project.budget is None:
        return Solved(project, sum(t.weight for t in project.terminals), optimum(project))
    best = best_within(costs or least_costs(project), project.budget)
    if best is None:
        return Solved(project, 0, math.inf)
    # A budget that can serve all within reach does so, even those that weigh nothing.
    reached = {t.id: t for t in project.terminals if ways(project, t)}
    if any(terminal.weight == 0 for terminal in reached.values()):
        quotes = [quote for quote in project.quotes if quote.terminal in reached]
        cost = optimum(project.replace(terminals=list(reached.values()), quotes=quotes))
        if cost <= project.budget:
            return Solved(project, best[0], cost)
    return Solved(project, *best)
