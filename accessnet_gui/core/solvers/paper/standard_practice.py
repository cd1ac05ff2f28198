"""SP: the best sites and links if equipment were free, equipped afterwards."""

from dataclasses import replace

import numpy as np

from accessnet_gui.core.costing.problem import Problem, with_free_equipment, without_equipment
from accessnet_gui.core.costing.result import OPTIMAL_GAP, describe_gap, relative_gap
from accessnet_gui.core.solvers.auto.planning import search_cheapest
from accessnet_gui.core.solvers.paper.nearest import nearest_within_cap
from accessnet_gui.core.solvers.paper.rationing import rationed
from accessnet_gui.core.solvers.reach import servable
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.solvers.settings import DefaultLimit

_MOST_SOLVED_EXACTLY = 2_000
"""Circuits. Two nearly equal first steps can need very different equipment."""


def search(problem: Problem, run: Run) -> Outcome:
    budget = problem.project.budget
    if budget is None:
        return _for_free_equipment(problem, run)
    quiet = replace(run, report=lambda activity, _: run.report(activity, Outcome()))
    outcome = _for_free_equipment(problem.serving(servable(problem.links)), quiet)
    # Limits may rule out serving everyone, which a budget does not ask for.
    wanted = nearest_within_cap(problem) if outcome.assignment is None else outcome.assignment
    within = rationed(problem, wanted, budget)
    return replace(
        within, note=outcome.note, cut_short=outcome.cut_short, levelled_off=outcome.levelled_off
    )


def _for_free_equipment(problem: Problem, run: Run) -> Outcome:
    def report(activity: str, outcome: Outcome) -> None:
        run.report(activity, Outcome(outcome.assignment))

    settings = run.settings
    if len(problem.circuits) <= _MOST_SOLVED_EXACTLY and settings.gap <= OPTIMAL_GAP:
        settings = replace(settings, gap=0.0 if settings.is_gap_set else DefaultLimit(0))
    first_step = replace(run, settings=settings, report=report, start=None)
    wanted = problem.weight == np.inf
    free = Problem(without_equipment(problem.project), run.halt).serving(wanted)
    # Where sites have limits, half the time is kept in case the first answer breaks them.
    with first_step.for_share(0.5 if problem.limited.any() else 1.0) as hurried:
        outcome = search_cheapest(free, hurried)
    if outcome.assignment is not None and problem.overloaded(outcome.assignment):
        free = Problem(with_free_equipment(problem.project), run.halt).serving(wanted)
        outcome = search_cheapest(free, first_step)
    if outcome.assignment is None:
        bound = np.inf if outcome.lower_bound == np.inf else None
        return Outcome(lower_bound=bound, cut_short=outcome.cut_short)
    gap = relative_gap(free.cost(outcome.assignment), outcome.lower_bound or 0.0)
    if gap <= OPTIMAL_GAP:
        return Outcome(outcome.assignment)
    note = "Its choice of sites and links is not proven to be the best for free equipment"
    note += f": it is {describe_gap(gap)}." if gap < np.inf else "."
    return replace(outcome, lower_bound=None, bids=None, note=note)
