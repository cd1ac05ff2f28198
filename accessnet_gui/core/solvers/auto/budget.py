"""Spending a budget: on everyone if it stretches that far, or else on the most weight."""

import time
from dataclasses import replace

import numpy as np

from accessnet_gui.core.costing.checker import BUDGET_TOLERANCE
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import OPTIMAL_GAP, describe_gap, relative_gap
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.solvers.auto.goals import (
    LEAST_GAP,
    WEIGHT_ROUNDING,
    Found,
    LeastCost,
    MostWeight,
    ProofLimits,
)
from accessnet_gui.core.solvers.auto.proof.core_problem import find_core
from accessnet_gui.core.solvers.auto.proof.core_program import Aim, prove
from accessnet_gui.core.solvers.auto.schedule import TINY_CIRCUITS, Search
from accessnet_gui.core.solvers.auto.warm_start import WarmStart, warm_start
from accessnet_gui.core.solvers.infeasibility.over_budget import essentials_over_budget
from accessnet_gui.core.solvers.reach import servable
from accessnet_gui.core.solvers.run import Outcome, Run

_UNDECIDED_SHARE = 0.3
"""Of the time: how long it may stay in doubt whether the budget can serve everyone."""
_FIGURE_SECONDS = 3.0
"""For saying how much the essential terminals need, once it is sure to be too much."""
_TIE_COLUMNS, _TIE_NODES = 400, 20


class _Affordable(LeastCost):
    """The least cost, sought only for as long as it matters beside the budget."""

    def __init__(
        self, problem: Problem, most: float, *, wants_cheapest: bool, doubt: float, grace: float
    ) -> None:
        """With no plan within `most`, it ends after `doubt` seconds, or `grace` if none can be."""
        super().__init__(problem)
        self._most, self._wants_cheapest = most, wants_cheapest
        self._started, self._doubt, self._grace = time.perf_counter(), doubt, grace

    def gap(self, value: float, lower: float) -> float:
        """A plan that is over the budget is no plan."""
        return super().gap(value, lower) if value <= self._most else np.inf

    def is_met(self, value: float, lower: float, gap: float) -> bool:
        is_near = lower == np.inf or super().gap(value, lower) <= gap
        if value <= self._most:
            return not self._wants_cheapest or is_near
        seconds = time.perf_counter() - self._started
        if lower > self._most:
            return seconds >= self._grace or is_near
        return seconds >= self._doubt or relative_gap(value, lower) == 0

    def proof_limits(self, value: float, gap: float) -> ProofLimits:
        """Where the budget lies within the gap, only the exact cost can tell."""
        if self._most < value <= self._most * (1 + gap):
            return ProofLimits(value, value, 0.0)
        return super().proof_limits(value, gap)


def search_within_budget(problem: Problem, run: Run, budget: float) -> Outcome:
    run.report("Pricing the links", Outcome())
    most, weights = budget * (1 + BUDGET_TOLERANCE / 2), problem.project.terminal_weight
    reachable, start = servable(problem.links), warm_start(problem, run.start)
    out_of_reach = problem.lost_weight(np.where(reachable, 0, UNSERVED))

    def if_affordable(found: Found) -> Outcome:
        plan = found.assignment if found.value <= most else None
        bound = float(weights[reachable[problem.firsts]].sum())
        return Outcome(plan, weight_bound=bound, bids=found.bids)

    def by_weight(found: Found) -> Outcome:
        bound = float(weights.sum()) - found.lower
        if found.assignment is not None and found.value <= found.lower * (1 + WEIGHT_ROUNDING):
            bound = float(weights[found.assignment[problem.firsts] != UNSERVED].sum())
        return replace(found.as_outcome(), weight_bound=bound)

    whole, doubt = problem.serving(reachable), _UNDECIDED_SHARE * run.halt.seconds_left
    goal = _Affordable(whole, most, wants_cheapest=True, doubt=doubt, grace=0.0)
    everyone = Search(whole, run, goal, start, if_affordable).finish()
    if everyone.value <= most:
        gap = describe_gap(relative_gap(everyone.value, everyone.lower))
        note = f"The budget serves all that can be reached, at a cost that is {gap}."
        bound = if_affordable(everyone).weight_bound
        return replace(everyone.as_outcome(), weight_bound=bound, note=note)

    needed = Found(np.full(len(reachable), UNSERVED), problem.fixed_cost, problem.fixed_cost)
    if (is_essential := problem.weight == np.inf).any():
        part = problem.serving(is_essential)
        goal = _Affordable(part, most, wants_cheapest=False, doubt=np.inf, grace=_FIGURE_SECONDS)
        needed = Search(part, run, goal, WarmStart(), if_affordable).finish()
    if needed.assignment is None or needed.value > most:
        if needed.lower <= most and not needed.is_done:
            return Outcome(cut_short=True)
        is_priced = needed.lower < np.inf
        finding = essentials_over_budget(problem.project, needed.lower, needed.value)
        return Outcome(lower_bound=np.inf, reason=finding.message if is_priced else "")

    # If not all can be served, at least the lightest is not.
    lightest = problem.weight[reachable].min(initial=np.inf) if everyone.lower > most else 0.0
    floor = out_of_reach + (lightest if lightest < np.inf else 0.0)
    start = WarmStart(everyone.bids, (needed.assignment, *start.assignments))
    search = Search(problem, run, MostWeight(problem, budget, floor), start, by_weight)
    found = search.finish()
    if found.is_done and found.assignment is not None:
        found = found._replace(assignment=_cheapest_as_good(problem, run, search, found.assignment))
    return by_weight(found)


def _cheapest_as_good(problem: Problem, run: Run, search: Search, assignment: Ints) -> Ints:
    """The cheapest way to serve the same terminals; then, others that weigh as much."""
    same, quiet = problem.serving(assignment != UNSERVED), replace(run, report=lambda *_: None)
    start, cost = (
        WarmStart(search.dual.multipliers.circuit, (assignment,)),
        problem.cost(assignment),
    )
    lost, dual = problem.lost_weight(assignment), search.dual
    found = Search(same, quiet, LeastCost(same), start, lambda _: Outcome()).finish()
    if found.assignment is not None and found.value < cost:
        assignment, cost = found.assignment, found.value
    if run.halt or run.settings.gap > OPTIMAL_GAP:
        return assignment
    # By the bound's own sum, a plan that saves money counts as one that loses less weight.
    spare = (problem.project.budget or 0.0) - cost
    ceiling = lost - spare / dual.multipliers.weight_price[0]
    is_tiny = len(problem.circuits) <= TINY_CIRCUITS
    columns, nodes = (100 * _TIE_COLUMNS, 2**30) if is_tiny else (_TIE_COLUMNS, _TIE_NODES)
    ceiling = max(ceiling, dual.bound)
    core = find_core(problem, search.lagrangian, dual, ceiling, columns, run.halt.is_set)
    if core is None:
        return assignment
    limits = {"cutoff": cost * (1 - LEAST_GAP), "seconds": run.halt.seconds_left}
    aim = Aim(most_unserved=lost * (1 + 1e-9))
    other = prove(problem, core, aim, run.halt.is_set, mip_max_nodes=nodes, **limits).assignment
    if other is None or problem.lost_weight(other) > aim.most_unserved:
        return assignment
    return other if problem.cost(other) < cost else assignment
