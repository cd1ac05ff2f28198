"""BC: the tree search over all plans, with CH's as the first to beat."""

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.paper.tree.first_plan import first_plan
from accessnet_gui.core.solvers.paper.tree.search import search_tree
from accessnet_gui.core.solvers.run import Outcome, Run


def search(problem: Problem, run: Run) -> Outcome:
    first = first_plan(problem, run)
    if first.lower_bound == np.inf:
        return first
    outcome, is_exhaustive = search_tree(problem, run, first.assignment, len(problem.circuits))
    if not is_exhaustive:
        return outcome
    site_of = outcome.assignment
    return Outcome(site_of, np.inf if site_of is None else problem.cost(site_of))
