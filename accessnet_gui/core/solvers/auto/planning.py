"""Auto: the cheapest plan, or under a budget the one that serves most."""

from dataclasses import replace

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.solvers.auto.budget import search_within_budget
from accessnet_gui.core.solvers.auto.goals import Found, LeastCost
from accessnet_gui.core.solvers.auto.schedule import Search
from accessnet_gui.core.solvers.auto.warm_start import warm_start
from accessnet_gui.core.solvers.reach import nearest_options
from accessnet_gui.core.solvers.run import Outcome, Run

_QUICK_CIRCUITS, _AMPLE_SECONDS = 500, 1.0


def search(problem: Problem, run: Run) -> Outcome:
    if problem.project.budget is None:
        return search_cheapest(problem, run)
    return search_within_budget(problem, run, problem.project.budget)


def search_cheapest(problem: Problem, run: Run) -> Outcome:
    """Whatever the budget."""
    run.report("Pricing the links", Outcome())
    start = warm_start(problem, run.start)
    if (usual := _usual_plan(problem, run)) is not None:
        run.report("Pricing the links", Outcome(usual, problem.fixed_cost))
        if run.halt:
            return Outcome(usual, problem.fixed_cost, cut_short=True)
        start = start._replace(assignments=(*start.assignments, usual))
    return _outcome(Search(problem, run, LeastCost(problem), start, _outcome).finish())


def _usual_plan(problem: Problem, run: Run) -> Ints | None:
    """The nearest sites, wherever the search could be cut off before it has done better."""
    if len(problem.circuits) < _QUICK_CIRCUITS and run.halt.seconds_left > _AMPLE_SECONDS:
        return None
    nearest = nearest_options(problem.links, problem.circuits, False)
    return nearest if problem.cost(nearest) < np.inf else None


def _outcome(found: Found) -> Outcome:
    return replace(found.as_outcome(), lower_bound=found.lower)
