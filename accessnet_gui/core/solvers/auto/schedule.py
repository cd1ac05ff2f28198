"""Auto's schedule: rounds of work on the bound, on regions of the plan, and on a proof.

A round's tasks run on every core, but are fixed beforehand and taken up in order. So a run that
ends by reaching its gap gives the same plan each time.
"""

import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import OPTIMAL_GAP, relative_gap
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution, Lagrangian
from accessnet_gui.core.solvers.auto.proof.prover import Prover
from accessnet_gui.core.solvers.auto.search.incumbent import Incumbent
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhoods
from accessnet_gui.core.solvers.auto.search.replanning import Replanner
from accessnet_gui.core.solvers.auto.search.rounding import completed, rounded
from accessnet_gui.core.solvers.auto.warm_start import earlier_assignment, earlier_multipliers
from accessnet_gui.core.solvers.infeasibility.feasibility import serve_most
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.system.cores import core_count
from accessnet_gui.core.system.halt import Halt

_LEAST_GAP = 1e-7
"""What HiGHS's tolerances can tell from nothing."""
_TINY_CIRCUITS, _EXACT_ROUNDS = 64, 10
_POLL_SECONDS = 0.03
_LAST_CALL_SECONDS = 0.1
_FIRST_ITERATIONS, _MOST_ITERATIONS = 50, 400
_YOUNG_ROUNDS = 2
"""For this long the multipliers change so much that a fresh rounding beats the improved plan."""
_QUICK_REGION_SITES = 10
_REGION_SITES = (8, 14, 22, 32)
_MOST_REGIONS = 32
_MOST_KICKS_PER_SITE = 10


def search(problem: Problem, run: Run) -> Outcome:
    run.report("Pricing the links", Outcome())
    pool = ThreadPoolExecutor(max(2, core_count()), "auto")
    try:
        return _Search(problem, run, pool).outcome()
    finally:
        # HiGHS can take seconds to notice that its answer is no longer wanted.
        pool.shutdown(wait=False, cancel_futures=True)


class _Search:
    def __init__(self, problem: Problem, run: Run, pool: ThreadPoolExecutor) -> None:
        self._problem, self._run, self._pool = problem, run, pool
        self._gap = self._gap_in_round(0)
        self._random = np.random.default_rng(run.settings.seed)
        self._neighbourhoods = Neighbourhoods(problem, self._random)
        self._replanner = Replanner(problem, run.halt)
        self._bound = Lagrangian(problem, earlier_multipliers(problem, run.start))
        self._prover = Prover(problem, self._bound, pool, run.halt)
        self._dual = self._bound.raise_by(_FIRST_ITERATIONS, np.inf, run.halt)
        self._lower = max(problem.fixed_cost, self._dual.bound)
        self._best: Ints | None = None
        self._best_cost = np.inf
        self._next_ascent = 0
        self._plan = self._rounded()
        self._keep_if_best()
        if (earlier := earlier_assignment(problem, run.start)) is not None:
            self._adopt(completed(problem, self._dual.lists, earlier))

    def outcome(self) -> Outcome:
        try:
            number = 0
            while not self._is_done() and not self._run.halt:
                self._report()
                self._play_round(number)
                number += 1
                self._gap = self._gap_in_round(number)
            return self._so_far()
        finally:
            self._prover.dismiss()

    def _gap_in_round(self, number: int) -> float:
        """A tiny project takes moments to solve to the cent, so that is tried first."""
        gap, is_tiny = self._run.settings.gap, len(self._problem.circuits) <= _TINY_CIRCUITS
        is_exact = is_tiny and number < _EXACT_ROUNDS and gap <= OPTIMAL_GAP
        return _LEAST_GAP if is_exact else max(gap, _LEAST_GAP)

    def _play_round(self, number: int) -> None:
        raising = None
        if number > _YOUNG_ROUNDS:
            self._prover.start(self._dual, self._lower, self._plan.cost, self._gap)
        if number >= self._next_ascent:
            iterations = min(_MOST_ITERATIONS, 2 * _FIRST_ITERATIONS << min(number, 10))
            enough = self._best_cost / (1 + 0.99 * self._gap)
            raising = self._pool.submit(self._bound.raise_by, iterations, enough, self._run.halt)
        self._replan_regions(number - _YOUNG_ROUNDS)
        if self._best is None and number in (0, _YOUNG_ROUNDS + 1):
            # At first only briefly, as the regions may yet find a way sooner.
            with self._run.for_share(1.0 if number else 0.3) as hurried:
                self._serve_everyone(hurried.halt)
        if raising and self._lower < np.inf and self._has_finished(raising):
            self._take_dual(raising.result(), number)
        self._take_proof()

    def _replan_regions(self, maturity: int) -> None:
        """While the multipliers are young, a quick pass over all; then a hard look at the worst."""
        plan = self._plan
        if maturity <= 0:
            size, kicks_per_site, least, most = _QUICK_REGION_SITES, 0.0, 1, len(plan.site_cost)
        else:
            size = _REGION_SITES[maturity % len(_REGION_SITES)]
            kicks_per_site = min(_MOST_KICKS_PER_SITE, 1.5 ** min(maturity - 1, 50))
            least, most = 2 * core_count(), max(_MOST_REGIONS, 4 * core_count())
        areas = self._neighbourhoods.choose(plan, self._dual, size, least, most)
        tasks = []
        for area in areas:
            kicks, seed = int(kicks_per_site * area.open_count), int(self._random.integers(2**62))
            work = (area, self._dual, plan.ports[area.sites], kicks, seed)
            tasks.append(self._pool.submit(self._replanner.replan, *work))
            self._prover.allow((1 + kicks) * len(area.circuits))
        for area, task in zip(areas, tasks, strict=True):
            if not self._has_finished(task):
                break
            self._neighbourhoods.tries[plan.move_if_cheaper(area.circuits, task.result())] = 0
        self._keep_if_best()

    def _take_dual(self, dual: DualSolution, number: int) -> None:
        rise = dual.bound - self._dual.bound
        self._dual, self._lower = dual, max(self._lower, dual.bound)
        if number > _YOUNG_ROUNDS and rise < 0.005 * (self._plan.cost - dual.bound):
            self._next_ascent = 2 * number
        if number < _YOUNG_ROUNDS and not self._is_done() and not self._run.halt:
            self._plan = self._rounded()
            self._keep_if_best()
        elif number == _YOUNG_ROUNDS and self._best is not None:
            self._adopt(self._best.copy())

    def _rounded(self) -> Incumbent:
        offers = self._bound.relaxed.offers
        return Incumbent(self._problem, rounded(self._problem, self._dual, offers))

    def _take_proof(self) -> None:
        while self._prover.lags() and not self._run.halt and not self._is_done():
            self._report()
            time.sleep(0.001)
        if not self._is_done() and (proof := self._prover.answer()):
            self._lower = max(self._lower, proof.bound)
            if proof.site_of is not None:
                self._adopt(proof.site_of)

    def _serve_everyone(self, halt: Halt) -> None:
        self._run.report("Checking the sites' limits", self._so_far())
        served = serve_most(self._problem, halt)
        if served.is_impossible:
            self._lower = np.inf
        elif served.complete_assignment is not None:
            self._plan = Incumbent(self._problem, served.complete_assignment)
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
            self._report()
        return task.done() or bool(wait([task], _LAST_CALL_SECONDS).done)

    def _report(self) -> None:
        self._run.report("Improving the plan and the bound", self._so_far())

    def _is_done(self) -> bool:
        return self._lower == np.inf or self._proven_gap() <= self._gap

    def _proven_gap(self) -> float:
        return np.inf if self._best is None else relative_gap(self._best_cost, self._lower)

    def _so_far(self) -> Outcome:
        multipliers = self._dual.multipliers.circuit
        is_done = self._is_done() or self._proven_gap() <= self._run.settings.gap
        return Outcome(self._best, self._lower, multipliers=multipliers, cut_short=not is_done)
