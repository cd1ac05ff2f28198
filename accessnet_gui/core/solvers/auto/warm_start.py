"""What an earlier result, perhaps of a slightly different project, gives a new search."""

import numpy as np

from accessnet_gui.core.costing.link_costs import pair_costs
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.equivalence import matching_circuits
from accessnet_gui.core.numerics.arrays import Floats, Ints


def earlier_multipliers(problem: Problem, start: Result | None) -> Floats | None:
    """NaN for a circuit that is new."""
    if start is None or start._multipliers is None:
        return None
    return np.append(start._multipliers, np.nan)[matching_circuits(start.project, problem.project)]


def earlier_assignment(problem: Problem, start: Result | None) -> Ints | None:
    """A circuit is unserved if it is new, or its site is gone or now barred."""
    if start is None or start.plan is None:
        return None
    index = problem.project.site_index
    sites = np.array([index.get(site.id, UNSERVED) for site in start.project.sites], dtype=np.int64)
    site_of = np.append(sites[start.plan.links.site], UNSERVED)[
        matching_circuits(start.project, problem.project)
    ]
    allowed = pair_costs(problem.links, problem.circuits, site_of) < np.inf
    return np.where(allowed, site_of, UNSERVED)
