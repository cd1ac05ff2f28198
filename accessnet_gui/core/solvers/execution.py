"""Running a method, and turning what it finds into checked results."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

import numpy as np

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import Result, Status, is_proven
from accessnet_gui.core.costing.road_table import MeasuringHaltedError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.solvers.infeasibility.over_budget import essentials_over_budget
from accessnet_gui.core.solvers.infeasibility.over_capacity import overloaded_sites
from accessnet_gui.core.solvers.infeasibility.unreachable import unreachable_terminals
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, Method
from accessnet_gui.core.solvers.progress import Progress, Report
from accessnet_gui.core.solvers.resuming import better_plan, still_standing, tighter_bounds
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.system.halt import halting

_LEAST_PAUSE_SECONDS = 0.05
_PAUSE_PER_CHECK = 12
"""Checking plans for display may take one part in this many of the time."""
_MOST_REASONS = 5
_UNPROVEN_EQUIPMENT = "Some site's equipment is sound, but not proven to be the cheapest."


def execute(
    project: Project,
    method: Method,
    settings: Settings,
    stop: threading.Event | None = None,
    on_progress: Report | None = None,
    start: Result | None = None,
) -> Result:
    search = import_module(f"accessnet_gui.core.solvers.{method.module}").search
    is_stopped = stop.is_set if stop else bool
    started = time.perf_counter()
    with halting(is_stopped, settings.time_limit) as halt:
        problem = Problem(project, halt)
        earlier = still_standing(start, project) if method.key == DEFAULT_METHOD else None
        results = _Results(problem, method.key, started, on_progress, earlier)
        try:
            outcome = _outcome(problem, search, Run(settings, halt, results.report, start))
        except MeasuringHaltedError:
            if not halt:
                raise
            outcome = replace(results.latest, cut_short=True)
        cause = _cause_of_halt(outcome, settings, stopped=is_stopped())
        result = results.checked(outcome)
        # An earlier bound may prove what this search's own could not.
        is_settled = earlier and project.budget is None and _is_within(result, settings.gap)
        if not outcome.cut_short or result.status == "infeasible" or is_settled:
            return result
        return _noting_the_halt(result, cause, ended_early=outcome.levelled_off)


def _outcome(problem: Problem, search: Callable[[Problem, Run], Outcome], run: Run) -> Outcome:
    if findings := unreachable_terminals(problem, run.halt):
        outcome = Outcome(lower_bound=np.inf)
    elif not problem.project.terminals:
        outcome = _with_nothing_to_connect(problem)
    else:
        outcome = search(problem, run)
    if outcome.lower_bound == np.inf and not outcome.reason:
        reasons = [finding.message for finding in findings or overloaded_sites(problem, run.halt)]
        return replace(outcome, reason=_summary(reasons))
    return outcome


class _Results:
    def __init__(
        self,
        problem: Problem,
        method: str,
        started: float,
        on_progress: Report | None,
        earlier: Result | None,
    ) -> None:
        """No result is worse than `earlier`, in its plan or in its bound."""
        self._problem, self._method, self._started = problem, method, started
        self._on_progress, self._earlier = on_progress, earlier
        self._quiet_until = 0.0
        self._plan: Plan | None = None
        self._planned: Ints | None = None
        self.latest = Outcome()
        """The last plan reported, for a search that is cut off while it measures roads."""

    def report(self, activity: str, outcome: Outcome) -> None:
        now = time.perf_counter()
        if self._problem.road_meter and outcome.assignment is not None:
            self.latest = replace(outcome, assignment=outcome.assignment.copy())
        is_first_plan = self._plan is None and outcome.assignment is not None
        if self._on_progress is None or (now < self._quiet_until and not is_first_plan):
            return
        result = self.checked(outcome)
        pause = max(_LEAST_PAUSE_SECONDS, _PAUSE_PER_CHECK * (time.perf_counter() - now))
        self._quiet_until = now + pause
        best = result if result.plan else None
        self._on_progress(
            Progress(self._method, result.seconds, activity, best, result.lower_bound)
        )

    def checked(self, outcome: Outcome) -> Result:
        earlier, note, bids = self._earlier, outcome.note, outcome.bids
        plan = better_plan(self._plan_for(outcome.assignment), earlier)
        most = outcome.weight_bound if plan else None
        bound, most = tighter_bounds(plan, outcome.lower_bound, most, earlier)
        if bids is None and earlier:
            bids = earlier._multipliers
        status: Status = "no_plan"
        if plan is not None:
            status = "feasible"
            if bound is not None:
                bound = _within_rounding(self._problem, bound, plan.cost.total)
            if most is not None:
                most = _at_least(most, plan.weight)
            if is_proven(plan, bound, most):
                status = "optimal"
            if not self._problem.dimensioner.all_proven and bound is None:
                note = f"{note} {_UNPROVEN_EQUIPMENT}".strip()
        elif bound == np.inf:
            status, bound = "infeasible", None
        project, seconds = self._problem.project, time.perf_counter() - self._started
        reason = "" if plan else outcome.reason or "No plan within the rules was found."
        answer = (self._method, status, seconds, plan, bound, reason, note)
        return Result(project, *answer, bids, weight_bound=most)

    def _plan_for(self, assignment: Ints | None) -> Plan | None:
        if assignment is None:
            return None
        if self._planned is None or not np.array_equal(assignment, self._planned):
            self._planned = assignment.copy()
            if self._method != "nsa":  # Its main link is the nearest, whatever that costs.
                assignment = self._problem.with_mains_first(assignment)
            self._plan = self._problem.plan(assignment)
        return self._plan


def _within_rounding(problem: Problem, bound: float, cost: float) -> float:
    """A bound that is really above a checked plan is a bug, and must not pass for a proof."""
    excess = bound - cost * (1 + 1e-6)
    if excess > 0 and excess > 1e-15 * problem.penalty:
        raise AssertionError(f"The lower bound {bound} exceeds the cost {cost} of a checked plan.")
    return float(min(bound, cost))


def _at_least(weight_bound: float, weight: float) -> float:
    if weight_bound < weight * (1 - 1e-6):
        raise AssertionError(f"The bound {weight_bound} is below a checked plan's weight {weight}.")
    return float(max(weight_bound, weight))


def _with_nothing_to_connect(problem: Problem) -> Outcome:
    cost, budget = problem.fixed_cost, problem.project.budget
    if budget is None:
        return Outcome(problem.circuits, cost)
    if cost <= budget:
        return Outcome(problem.circuits, weight_bound=0.0)
    reason = essentials_over_budget(problem.project, cost, cost).message
    return Outcome(lower_bound=np.inf, reason=reason)


def _is_within(result: Result, gap: float) -> bool:
    return result.gap is not None and result.gap <= gap


def _cause_of_halt(outcome: Outcome, settings: Settings, *, stopped: bool) -> str:
    if outcome.levelled_off:
        return "Ended early, as more time was buying next to nothing"
    limit = "time limit" if settings.is_time_limit_set else "default time limit"
    return "Stopped" if stopped else f"Stopped at the {limit} of {settings.time_limit:g} s"


def _noting_the_halt(result: Result, cause: str, *, ended_early: bool) -> Result:
    result = replace(result, cut_short=True, ended_early=ended_early)
    if result.plan is None:
        return replace(result, reason=f"{cause} before a plan was found.")
    note = f"{cause}. This is the best plan found by then. {result.note}"
    return replace(result, note=note.strip())


def _summary(reasons: list[str]) -> str:
    more = len(reasons) - _MOST_REASONS
    lines = reasons[:_MOST_REASONS] + ([f"And {more:,} more such problems."] if more > 0 else [])
    return "\n".join(lines) or "The limits on the sites leave no way to serve every terminal."
