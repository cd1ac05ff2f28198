"""The plan that a tree search starts from."""

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.infeasibility.feasibility import serve_most
from accessnet_gui.core.solvers.paper import clustering
from accessnet_gui.core.solvers.run import Outcome, Run


def first_plan(problem: Problem, run: Run) -> Outcome:
    """CH's, or else any within the limits. A tree takes far longer to find that there is none."""
    outcome = clustering.search(problem, run)
    if outcome.assignment is not None or run.halt:
        return outcome
    run.report("Checking the sites' limits", Outcome())
    served = serve_most(problem, run.halt)
    if served.is_impossible:
        return Outcome(lower_bound=np.inf)
    return Outcome(served.assignment if served.is_complete else None, cut_short=bool(run.halt))
