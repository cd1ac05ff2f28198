"""BC: the tree search over all plans, with CH's as the first to beat."""

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers import clustering
from accessnet_gui.core.solvers.coverage import widest_coverage
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.solvers.tree_search import search_tree


def search(problem: Problem, run: Run) -> Outcome:
    first = clustering.search(problem, run).site_of
    if first is None and not run.halt:
        # The tree would take far longer to find that there is no plan.
        run.report("Checking the sites' limits", Outcome())
        coverage = widest_coverage(problem, run.halt)
        if coverage.is_impossible:
            return Outcome(lower_bound=np.inf)
        first = coverage.complete_assignment
    site_of, complete = search_tree(problem, run, first, len(problem.terminals))
    if complete:
        return Outcome(site_of, np.inf if site_of is None else problem.cost(site_of))
    return Outcome(site_of, cut_short=bool(run.halt))
