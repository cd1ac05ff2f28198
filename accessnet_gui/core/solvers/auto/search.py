"""Auto's schedule: rounds of work on the bound, on regions of the plan, and on a proof.

A round's tasks run on every core, but are fixed beforehand and taken up in order. So a run that
ends by reaching its gap gives the same plan each time.
"""

import os
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import count
from typing import Any

import numpy as np

from accessnet_gui.core.arrays import Ints
from accessnet_gui.core.cores import core_count
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import relative_gap
from accessnet_gui.core.solvers.auto.bound import Bound, Survey
from accessnet_gui.core.solvers.auto.head_start import earlier_assignment, earlier_prices
from accessnet_gui.core.solvers.auto.incumbent import Incumbent
from accessnet_gui.core.solvers.auto.neighbourhoods import Neighbourhoods
from accessnet_gui.core.solvers.auto.proof import Proof, find_core, prove
from accessnet_gui.core.solvers.auto.replanning import Replanner
from accessnet_gui.core.solvers.auto.rounding import completed, rounded
from accessnet_gui.core.solvers.coverage import widest_coverage
from accessnet_gui.core.solvers.run import Outcome, Run

_LEAST_GAP = 1e-7
"""What HiGHS's tolerances can tell from nothing."""
_POLL_SECONDS = 0.03
_LAST_CALL_SECONDS = 0.1
P = dict(
    first=50,
    early=3,
    size=8,
    kicks=10,
    grow=1.5,
    maxkicks=300,
    proof=5,
    cols=300,
    nodes=200,
    most=64,
    chunk=400,
)
LOG = os.environ.get("AUTOLOG")


def search(problem: Problem, run: Run) -> Outcome:
    pool = ThreadPoolExecutor(core_count(), "auto")
    try:
        return _Search(problem, run, pool).outcome()
    finally:
        # HiGHS can take seconds to notice a halt, and its answer is no longer wanted.
        pool.shutdown(wait=not run.halt, cancel_futures=True)


class _Search:
    def __init__(self, problem: Problem, run: Run, pool: ThreadPoolExecutor) -> None:
        self._problem, self._run, self._pool = problem, run, pool
        self._gap = max(run.settings.gap, _LEAST_GAP)
        self._t0 = time.perf_counter()
        run.report("Pricing the links", Outcome())
        self._random = np.random.default_rng(run.settings.seed)
        self._neighbourhoods = Neighbourhoods(problem, self._random)
        self._replanner = Replanner(problem, run.halt)
        self._bound = Bound(problem, earlier_prices(problem, run.start))
        self._survey = self._bound.raise_by(P["first"], np.inf, run.halt)
        self._lower = max(problem.fixed_cost, self._survey.bound)
        self._best: Ints | None = None
        self._best_cost = np.inf
        self._bound_is_rising = True
        self._proofs = 0
        self._plan = self._rounded()
        self._keep_if_best()
        if (earlier := earlier_assignment(problem, run.start)) is not None:
            self._adopt(completed(problem, self._survey.lists, earlier))

    def outcome(self) -> Outcome:
        for number in count():
            if self._is_done() or self._run.halt:
                break
            self._run.report("Improving the plan and the bound", self._so_far())
            self._play_round(number)
            if LOG:
                print(
                    f"{number} {time.perf_counter() - self._t0:.3f} it {self._bound.iterations} lb {self._lower:.0f} ({self._survey.bound:.0f}) plan {self._plan.cost:.0f} best {self._best_cost:.0f} gap {100 * relative_gap(self._best_cost, self._lower):.4f} open {np.count_nonzero(self._plan.site_cost)}"
                )
        return self._so_far()

    def _play_round(self, number: int) -> None:
        raising = proving = None
        if number >= P["proof"] and (number - P["proof"]) % 2 == 0:
            proving = self._start_proof()
        if self._bound_is_rising:
            iterations = min(P["chunk"], 2 * P["first"] << min(number, 10))
            enough = self._best_cost / (1 + 0.99 * self._gap)
            raising = self._pool.submit(self._bound.raise_by, iterations, enough, self._run.halt)
        self._replan_regions(number)
        if raising and self._has_finished(raising):
            self._take_survey(raising.result(), number)
        if proving and self._has_finished(proving):
            self._take_proof(proving.result())
        if self._best is None and number == P["early"] + 1:
            self._serve_everyone()

    def _replan_regions(self, number: int) -> None:
        plan, late = self._plan, number - P["early"]
        kicks = int(min(P["maxkicks"], P["kicks"] * P["grow"] ** min(late, 50))) if late >= 0 else 0
        least, most = (
            (2 * core_count(), max(P["most"], 4 * core_count()))
            if late > 0
            else (1, len(plan.site_cost))
        )
        size = P["size"] + (int(self._random.integers(-2, 5)) if late > 0 else 0)
        areas = self._neighbourhoods.choose(plan, self._survey, size, least, most)
        tasks = []
        for area in areas:
            seed = int(self._random.integers(2**62))
            work = (area, self._survey, plan.ports[area.sites], kicks, seed)
            tasks.append(self._pool.submit(self._replanner.replan, *work))
        for area, task in zip(areas, tasks, strict=True):
            if not self._has_finished(task):
                break
            self._neighbourhoods.tries[plan.move_if_cheaper(area.terminals, task.result())] = 0
        self._keep_if_best()

    def _take_survey(self, survey: Survey, number: int) -> None:
        rise = survey.bound - self._survey.bound
        self._survey, self._lower = survey, max(self._lower, survey.bound)
        gap = self._plan.cost - survey.bound
        self._bound_is_rising = number < 6 or rise > 0.005 * gap
        if number < P["early"] and not self._is_done() and not self._run.halt:
            self._plan = self._rounded()
            self._keep_if_best()
        elif number == P["early"] and self._best is not None:
            self._adopt(self._best.copy())

    def _rounded(self) -> Incumbent:
        offers = self._bound.relaxed.offers
        return Incumbent(self._problem, rounded(self._problem, self._survey, offers))

    def _start_proof(self) -> Future[Proof] | None:
        problem, effort = self._problem, 2 ** min(self._proofs, 12)
        self._proofs += 1
        if len(problem.terminals) > P.get("maxproof", 2000):
            return None
        cutoff, gap = min(self._best_cost, self._plan.cost), 0.9 * self._gap
        slack = cutoff / (1 + gap) - self._survey.bound
        core = find_core(problem, self._bound, self._survey, slack, P["cols"] * effort)
        if core is None:
            return None
        if LOG:
            print("   core", len(core.columns.site), len(core.links.cost), core.ceiling)
        nodes = P["nodes"] * effort
        return self._pool.submit(prove, problem, core, cutoff, gap / 1.1, nodes, self._run.halt)

    def _take_proof(self, proof: Proof) -> None:
        self._lower = max(self._lower, proof.bound)
        if proof.site_of is not None:
            self._adopt(proof.site_of)

    def _serve_everyone(self) -> None:
        self._run.report("Checking the sites' limits", self._so_far())
        coverage = widest_coverage(self._problem, self._run.halt)
        if coverage.is_impossible:
            self._lower = np.inf
        elif coverage.complete_assignment is not None:
            self._plan = Incumbent(self._problem, coverage.complete_assignment)
            self._keep_if_best()

    def _adopt(self, site_of: Ints) -> None:
        other = Incumbent(self._problem, site_of)
        if other.cost < self._plan.cost:
            self._plan = other
            self._keep_if_best()

    def _keep_if_best(self) -> None:
        if self._plan.is_complete and self._plan.cost < self._best_cost:
            self._best, self._best_cost = self._plan.site_of.copy(), self._plan.cost

    def _has_finished(self, task: Future[Any]) -> bool:
        """Wait for a task, but only briefly after a halt."""
        while not self._run.halt and not wait([task], _POLL_SECONDS).done:
            self._keep_if_best()
            self._run.report("Improving the plan and the bound", self._so_far())
        return task.done() or bool(wait([task], _LAST_CALL_SECONDS).done)

    def _is_done(self) -> bool:
        if self._best is None:
            return self._lower == np.inf
        return relative_gap(self._best_cost, self._lower) <= self._gap

    def _so_far(self) -> Outcome:
        prices = self._survey.prices.terminal
        return Outcome(self._best, self._lower, prices=prices, cut_short=not self._is_done())
