"""Auto: the cheapest plan, or under a budget the one that serves most."""

from dataclasses import replace

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.auto.budget import search_within_budget
from accessnet_gui.core.solvers.auto.goals import Found, LeastCost
from accessnet_gui.core.solvers.auto.schedule import Search
from accessnet_gui.core.solvers.auto.warm_start import warm_start
from accessnet_gui.core.solvers.run import Outcome, Run


def search(problem: Problem, run: Run) -> Outcome:
    if problem.project.budget is None:
        return search_cheapest(problem, run)
    return search_within_budget(problem, run, problem.project.budget)


def search_cheapest(problem: Problem, run: Run) -> Outcome:
    """Whatever the budget."""
    run.report("Pricing the links", Outcome())
    start = warm_start(problem, run.start)
    return _outcome(Search(problem, run, LeastCost(problem), start, _outcome).finish())


def _outcome(found: Found) -> Outcome:
    return replace(found.as_outcome(), lower_bound=found.lower)
