"""What an earlier result, perhaps of a slightly different project, gives a new search."""

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.costing.link_costs import pair_costs
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.costing.result import Result


def earlier_prices(problem: Problem, start: Result | None) -> Floats | None:
    """NaN for a terminal that is new."""
    if start is None or start._prices is None:
        return None
    return np.append(start._prices, np.nan)[_earlier_positions(problem, start)]


def earlier_assignment(problem: Problem, start: Result | None) -> Ints | None:
    """A terminal is unserved if it is new, or its site is gone or now barred."""
    if start is None or start.plan is None:
        return None
    index = problem.project.site_index
    sites = np.array([index.get(site.id, UNSERVED) for site in start.project.sites], dtype=np.int64)
    site_of = np.append(sites[start.plan.site_of], UNSERVED)[_earlier_positions(problem, start)]
    allowed = pair_costs(problem.links, problem.terminals, site_of) < np.inf
    return np.where(allowed, site_of, UNSERVED)


def _earlier_positions(problem: Problem, start: Result) -> Ints:
    index = start.project.terminal_index
    return np.array([index.get(terminal.id, -1) for terminal in problem.project.terminals])
