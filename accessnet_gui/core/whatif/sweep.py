"""Solving a project at each point of a grid of assumptions."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from accessnet_gui.core.costing.checker import InvalidPlanError, check_plan
from accessnet_gui.core.costing.comparison import Standing, rank, standing
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result, Status, is_proven
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, method_named
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.system.cores import core_count
from accessnet_gui.core.whatif.sweep_variables import (
    BUDGET,
    LIMITS,
    NO_LIMIT,
    Axis,
    Values,
    grid,
    varied,
)

_STOP_POLL_SECONDS = 0.05


@dataclass(frozen=True, eq=False)
class SweepPoint:
    values: Values
    result: Result
    """A point that failed has the status `no_plan`, with the failure as its reason."""
    standing: Standing = field(default_factory=Standing)

    @property
    def plan(self) -> Plan | None:
        return self.result.plan

    @property
    def total(self) -> float | None:
        return self.plan.cost.total if self.plan else None

    @property
    def open_sites(self) -> int | None:
        return len(self.plan.equipment) if self.plan else None

    @property
    def weight(self) -> float | None:
        return self.plan.weight if self.plan else None

    @property
    def weight_bound(self) -> float | None:
        """With no budget, a plan serves all that there is."""
        return self.weight if self.result.project.budget is None else self.result.weight_bound

    def to_json(self) -> dict[str, Any]:
        return {
            "values": {name: None if n == NO_LIMIT else n for name, n in self.values.items()},
            **self.result.to_json(),
            "saving_over_sp": self.standing.saving,
        }


class _Turn(NamedTuple):
    """A point being solved, and those that wait for it, by their places in the grid."""

    place: int
    later: Sequence[int]
    start: Result | None


def sweep(
    project: Project,
    axes: Sequence[Axis],
    method: str = DEFAULT_METHOD,
    settings: Settings | None = None,
    *,
    executor: Executor | None = None,
    stop: threading.Event | None = None,
    on_point: Callable[[SweepPoint], None] | None = None,
) -> list[SweepPoint]:
    """The points in the grid's order; `on_point` gets each as it finishes.

    Without an executor, they are solved on this machine's cores. After a stop, those that had no
    answer yet are left out. Points that differ only in a budget or a cap are solved in turn, each
    from the plan before, so that a looser limit never shows a worse plan.
    """
    method_named(method)
    points = grid(axes)
    stop = stop or threading.Event()
    done: dict[int, SweepPoint] = {}
    with ExitStack() as stack:
        # An event cannot reach other processes: their work is cancelled instead.
        halt = None if executor else threading.Event()
        if executor is None:
            # Threads, as solving releases the GIL and a new process would load the kernels again.
            executor = stack.enter_context(ThreadPoolExecutor(core_count(), "sweep"))
        pending: dict[Future[SweepPoint], _Turn] = {}

        def begin(places: Sequence[int], start: Result | None) -> None:
            work = (project, points[places[0]], method, settings, halt, start)
            try:
                future = executor.submit(_solve_point, *work)
            except Exception as error:  # A cluster may have gone since the last point.
                future = Future()
                future.set_exception(error)
            pending[future] = _Turn(places[0], places[1:], start)

        stack.callback(_abandon, pending, halt)
        for chain in _chains(points):
            begin(chain, None)
        while pending:
            if stop.is_set():
                _abandon(pending, halt)
            for future in wait(pending, _STOP_POLL_SECONDS, FIRST_COMPLETED).done:
                place, later, start = pending.pop(future)
                point = _outcome(future, project, points[place], method)
                if stop.is_set() and point.result.status == "no_plan":
                    continue
                done[place] = point
                if on_point:
                    on_point(point)
                if later and not stop.is_set():
                    begin(later, point.result if point.plan else start)
    return [done[place] for place in sorted(done)]


def site_shares(points: Iterable[SweepPoint]) -> dict[str, float]:
    """For each site that is ever open, the share of the plans that open it; the safest first."""
    plans = [point.plan for point in points if point.plan]
    opened = Counter(site for plan in plans for site in plan.equipment)
    return {site: count / len(plans) for site, count in opened.most_common()}


def is_about_weight(project: Project, names: Iterable[str]) -> bool:
    """Whether a sweep of these variables has a budget, so that weight counts before cost."""
    return project.budget is not None or BUDGET in names


def _chains(points: Sequence[Values]) -> list[list[int]]:
    """The places of points that differ in one limit only, the tightest first."""
    limit = next((name for name in LIMITS if points and name in points[0]), None)
    if limit is None:
        return [[place] for place in range(len(points))]
    chains: dict[tuple[float, ...], list[int]] = {}
    for place in sorted(range(len(points)), key=lambda place: points[place][limit]):
        others = tuple(value for name, value in points[place].items() if name != limit)
        chains.setdefault(others, []).append(place)
    return list(chains.values())


def _solve_point(
    project: Project,
    values: Values,
    method: str,
    settings: Settings | None,
    halt: threading.Event | None,
    start: Result | None,
) -> SweepPoint:
    project = varied(project, values)
    result = solve(project, method, settings, stop=halt, start=start)
    if start and start.plan and (result.plan or not (halt and halt.is_set())):
        result = _no_worse_than(start.plan, result)
    others = []
    if result.plan and method != "sp" and not (halt and halt.is_set()):
        others.append(solve(project, "sp", settings, stop=halt))
    if halt and halt.is_set():  # A saving over a plan that was cut short would flatter.
        others.clear()
    return SweepPoint(values, result, standing(result, others))


def _no_worse_than(earlier: Plan, result: Result) -> Result:
    """A rule of thumb, or a search that runs out of time, can miss the plan of a tighter limit."""
    try:
        plan = check_plan(result.project, earlier.connections(), earlier.equipment, earlier.uplinks)
    except InvalidPlanError:  # With no budget at all, no terminal may go unserved.
        return result
    if result.plan and rank(result.plan) <= rank(plan):
        return result
    status: Status = "feasible"
    if is_proven(plan, result.lower_bound, result.weight_bound):
        status = "optimal"
    note = "No better plan was found than that of a tighter limit."
    if result.ended_early:
        note = f"{result.note} {note}"
    return replace(result, status=status, plan=plan, reason="", note=note)


def _outcome(
    future: Future[SweepPoint], project: Project, values: Values, method: str
) -> SweepPoint:
    try:
        return future.result()
    except CancelledError:
        cause = "The cluster dropped it: check that the scheduler is still running."
    except InputError as error:
        cause = str(error)
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
    reason = f"This point failed. {cause}"
    return SweepPoint(values, Result(project, method, "no_plan", 0.0, reason=reason))


def _abandon(pending: dict[Future[SweepPoint], _Turn], halt: threading.Event | None) -> None:
    """Drop the points that can be cancelled, and have the others finish early."""
    for future in [future for future in pending if future.cancel()]:
        del pending[future]
    if halt:
        halt.set()
