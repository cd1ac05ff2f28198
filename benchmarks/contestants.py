"""One solver on one project, in a process of its own so that its peak memory is its own."""

import multiprocessing
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from accessnet_gui.core import Progress, Project, Settings, solve
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import OPTIMAL_GAP, relative_gap
from accessnet_gui.core.solvers.integer_program import integer_program
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.system.cores import core_count
from benchmarks.instances import instance

INFINITY = float("inf")
_NEAR = 0.01


class Score(NamedTuple):
    """Under a budget, `cost` and `bound` are the weight served and the most that could be."""

    cost: float
    bound: float
    seconds: float
    first_plan_seconds: float | None = None
    near_seconds: float | None = None
    megabytes: float = 0.0

    @property
    def gap(self) -> float:
        low, high = sorted((self.cost, self.bound))
        return relative_gap(high, low) if high < INFINITY else INFINITY

    @property
    def is_proven(self) -> bool:
        return self.gap <= OPTIMAL_GAP * 1.01


def score(solver: str, name: str, limit: float | None) -> Score:
    """`solver` is "auto", "scip", "highs", or "highs-plain" for the model without its card rows."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_score_here, solver, name, limit).result()


def _score_here(solver: str, name: str, limit: float | None) -> Score:
    project = instance(name)
    load_solvers()
    if solver == "auto":
        found = _auto(project, limit)
    elif solver == "scip":
        found = _scip(project, limit or INFINITY)
    else:
        found = _highs(project, limit or INFINITY, with_card_rows=solver == "highs")
    return found._replace(megabytes=resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def _auto(project: Project, limit: float | None) -> Score:
    steps: list[tuple[float, float]] = []

    def note(progress: Progress) -> None:
        if progress.best:
            gap = progress.best.gap
            steps.append((progress.seconds, INFINITY if gap is None else gap))

    result = solve(
        project, settings=Settings(time_limit=limit) if limit else None, on_progress=note
    )
    assert result.plan is not None
    note(Progress("auto", result.seconds, "", result))
    near = next((seconds for seconds, gap in steps if gap <= _NEAR), None)
    found = result.plan.cost.total, result.lower_bound or 0.0
    if result.weight_bound is not None:
        found = result.plan.weight, result.weight_bound
    return Score(*found, result.seconds, steps[0][0], near)


def _highs(project: Project, limit: float, *, with_card_rows: bool) -> Score:
    highs = integer_program(Problem(project), with_card_rows=with_card_rows).program.highs()
    highs.setOptionValue("time_limit", limit)
    highs.setOptionValue("threads", core_count())
    started = time.perf_counter()
    highs.run()
    info, seconds = highs.getInfo(), time.perf_counter() - started
    value, bound = info.objective_function_value, info.mip_dual_bound
    if project.budget is not None:
        weight = float(project.terminal_weight.sum())
        value, bound = max(0.0, weight - value), weight - bound
    return Score(value, bound, seconds)


def _scip(project: Project, limit: float) -> Score:
    from pyscipopt import Model

    model = Model()
    model.hideOutput()
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "model.mps"))
        integer_program(Problem(project)).program.highs().writeModel(path)
        model.readProblem(path)
    model.setParams({"limits/time": limit, "limits/gap": OPTIMAL_GAP})
    started = time.perf_counter()
    model.optimize()
    cost = model.getPrimalbound() if model.getNSols() else INFINITY
    return Score(cost, model.getDualbound(), time.perf_counter() - started)
