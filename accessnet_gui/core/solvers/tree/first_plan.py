"""The plan that a tree search starts from."""

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers import clustering
from accessnet_gui.core.solvers.coverage import widest_coverage
from accessnet_gui.core.solvers.run import Outcome, Run


def first_plan(problem: Problem, run: Run) -> Outcome:
    """CH's, or else any within the limits. A tree takes far longer to find that there is none."""
    outcome = clustering.search(problem, run)
    if outcome.site_of is not None or run.halt:
        return outcome
    run.report("Checking the sites' limits", Outcome())
    coverage = widest_coverage(problem, run.halt)
    if coverage.is_impossible:
        return Outcome(lower_bound=np.inf)
    return Outcome(coverage.complete_assignment, cut_short=bool(run.halt))
