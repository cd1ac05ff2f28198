"""Auto's schedule: rounds of work on the bound, on regions of the plan, and on a proof.

A round's tasks run on every core, but are fixed beforehand and taken up in order. So a run that
ends by reaching its gap gives the same plan each time.
"""

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import OPTIMAL_GAP
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution, Lagrangian
from accessnet_gui.core.solvers.auto.goals import LEAST_GAP, Found, Goal
from accessnet_gui.core.solvers.auto.levelling_off import GapHistory
from accessnet_gui.core.solvers.auto.proof.prover import Prover
from accessnet_gui.core.solvers.auto.proof.tree import Tree
from accessnet_gui.core.solvers.auto.search.incumbent import Fees, Incumbent, fees
from accessnet_gui.core.solvers.auto.search.region_rounds import RegionRounds
from accessnet_gui.core.solvers.auto.search.rounding import completed, rounded
from accessnet_gui.core.solvers.auto.warm_start import WarmStart
from accessnet_gui.core.solvers.infeasibility.feasibility import serve_most
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.system.cores import core_count
from accessnet_gui.core.system.halt import Halt

TINY_CIRCUITS = 64
_EXACT_ROUNDS = 10
_POLL_SECONDS = 0.03
_LAST_CALL_SECONDS = 0.1
_FIRST_ITERATIONS, _MOST_ITERATIONS = 50, 400
_CHEAP_STEPS = 1_200_000
_YOUNG_ROUNDS = 2
"""For this long the multipliers change so much that a fresh rounding beats the improved plan.
Where traffic counts, they take a round more."""
_MOST_STEERING = 1.5
_MOST_BRANCHED_SITES = 80
"""Among more open sites than this, no one choice lifts the bound by much."""
_MOST_TREE_SHARE = 8
"""The tree's work as a multiple of the regions'. It rises with each round in which they fail."""
_OVERTAKING = 0.02
_POLISHING_ROUNDS = 3


class Search:
    """`describe` turns what has been found into what the user is told."""

    def __init__(
        self,
        problem: Problem,
        run: Run,
        goal: Goal,
        start: WarmStart,
        describe: Callable[[Found], Outcome],
    ) -> None:
        self._problem, self._run, self._goal, self._describe = problem, run, goal, describe
        self._started = time.perf_counter()
        self._pool = ThreadPoolExecutor(max(2, core_count()), "auto")
        self._gap = self._gap_in_round(0)
        self._youth = _YOUNG_ROUNDS + problem.counts_traffic
        self._regions = RegionRounds(problem, run, self._pool, self._has_finished)
        self.lagrangian = Lagrangian(problem, start.bids, goal.budget)
        self._prover = Prover(problem, goal, self.lagrangian, self._pool, run.halt)
        # On a small project, further steps cost less than a round of regions, and often spare it.
        cheap = _CHEAP_STEPS // (1 + len(self.lagrangian.relaxed.options.cell))
        iterations = min(max(_FIRST_ITERATIONS, cheap), _MOST_ITERATIONS // 2)
        self.dual = self.lagrangian.raise_by(iterations, np.inf, run.halt)
        self._lower = max(goal.floor, goal.tightened(self.dual.bound))
        self._best: Ints | None = None
        self._value = np.inf
        self._valued: tuple[Incumbent, int] | None = None
        self._next_ascent, self._steering = 0, 1.0
        self._tree: Tree | None = None
        self._barren_rounds = 0
        whole = [problem.cost(earlier) < np.inf for earlier in start.assignments]
        if run.halt and any(whole):  # Rounding multipliers that have not moved would waste time.
            self._plan = Incumbent(problem, start.assignments[whole.index(True)], self._fees())
        else:
            self._plan = self._rounded()
        self._keep_if_best(self._plan)
        for earlier, is_whole in zip(start.assignments, whole, strict=True):
            self._adopt(earlier, is_whole=is_whole)

    def finish(self) -> Found:
        try:
            number, history = 0, GapHistory()
            while not self._is_done() and not self._run.halt:
                seconds = time.perf_counter() - self._started
                history.add(seconds, self._goal.gap(self._value, self._lower))
                if self._run.settings.may_end_early and history.has_levelled_off:
                    found = self._so_far()
                    return found._replace(levelled_off=not found.is_done)
                self._report()
                self._play_round(number)
                number += 1
                self._gap = self._gap_in_round(number)
            return self._so_far()
        finally:
            self._prover.dismiss()
            # HiGHS can take seconds to notice that its answer is no longer wanted.
            self._pool.shutdown(wait=False, cancel_futures=True)

    def _gap_in_round(self, number: int) -> float:
        """A tiny project takes moments to solve to the cent, so that is tried first."""
        gap, is_tiny = self._run.settings.gap, len(self._problem.circuits) <= TINY_CIRCUITS
        is_exact = is_tiny and number < _EXACT_ROUNDS and gap <= OPTIMAL_GAP
        return LEAST_GAP if is_exact else max(gap, LEAST_GAP)

    def _play_round(self, number: int) -> None:
        raising, goal, tree = None, self._goal, self._growing_tree(number)
        if number > self._youth and (self._tree or not self._suits_a_tree()):
            self._prover.start(self.dual, self._lower, self._value_to_beat(), self._gap, tree)
        if number >= self._next_ascent:
            iterations = min(_MOST_ITERATIONS, 2 * _FIRST_ITERATIONS << min(number, 10))
            enough = goal.proof_limits(self._value_to_beat(), 1.1 * self._gap).ceiling
            raising = self._pool.submit(
                self.lagrangian.raise_by, iterations, enough, self._run.halt
            )
        self._steer(number)
        before = self._value
        work = self._improve(self._plan, number - self._youth)
        self._barren_rounds = 0 if self._value < before else self._barren_rounds + 1
        if self._best is None and number in (0, self._youth + 1):
            # At first only briefly, as the regions may yet find a way sooner.
            with self._run.for_share(1.0 if number else 0.3) as hurried:
                self._serve_everyone(hurried.halt)
        if raising and self._lower < np.inf and self._has_finished(raising):
            self._take_dual(raising.result(), number)
        if tree and tree is self._tree:
            self._grow(tree, work * min(_MOST_TREE_SHARE, 1 + self._barren_rounds))
        self._take_proof()

    def _improve(self, plan: Incumbent, maturity: int) -> int:
        work = self._regions.improve(plan, self.dual, maturity)
        self._prover.allow(work)
        self._keep_if_best(plan)
        return work

    def _suits_a_tree(self) -> bool:
        return self._best is not None and self.dual.open_share.sum() <= _MOST_BRANCHED_SITES

    def _growing_tree(self, number: int) -> Tree | None:
        has_stalled = self._next_ascent > 0 or self.lagrangian.has_settled
        if self._tree is None and has_stalled and self._suits_a_tree():
            self._tree = Tree(self._problem, self.lagrangian, self.dual.bound, self._run.halt)
            self._youth, self._next_ascent = min(self._youth, number), 4 * number + 4
        return self._tree if self._tree and self._tree.can_grow else None

    def _grow(self, tree: Tree, work: float) -> None:
        """Then make a plan from its lowest branch, which the regions might never come upon."""
        while work > 0 and tree.can_grow and not (self._run.halt or self._is_done()):
            done = tree.grow(self._goal.proof_limits(self._value, self._gap).ceiling, self._pool)
            self._lower = max(self._lower, self._goal.tightened(tree.bound))
            self._prover.allow(done / 2)  # It has both cores, and a proof only one.
            work -= done
            self._report()
        if not self._is_done() and (rough_plan := tree.rough_plan()) is not None:
            trial = Incumbent(self._problem, rough_plan, self._plan.fees)
            for maturity in range(_POLISHING_ROUNDS):
                if not (self._run.halt or self._is_done()):
                    self._improve(trial, maturity)
            if trial.score < self._plan.score:
                self._plan = trial

    def _value_to_beat(self) -> float:
        return self._plan.score if self._best is None else self._value

    def _steer(self, number: int) -> None:
        """Set the fees. That for a site lapses in every other round, so that the cap is used up."""
        if self._goal.budget is not None and number > self._youth:
            surplus = self._goal.budget / max(self._plan.cost, 1e-100)
            self._steering = np.clip(
                self._steering * surplus**0.5, 1 / _MOST_STEERING, _MOST_STEERING
            )
        if self._goal.budget is not None or self._plan.fees.site or self.dual.choices.fee[0]:
            self._plan.charge(self._fees(charges_sites=number % 2 == 0))

    def _fees(self, *, charges_sites: bool = True) -> Fees:
        price = self._steering * self.dual.multipliers.weight_price[0]
        return fees(self._problem, self.dual, price, self.dual.choices.fee[0] * charges_sites)

    def _take_dual(self, dual: DualSolution, number: int) -> None:
        rise = dual.bound - self.dual.bound
        self.dual, self._lower = dual, max(self._lower, self._goal.tightened(dual.bound))
        gap = self._value_to_beat() - dual.bound
        if self._tree and dual.bound > self._tree.bound + _OVERTAKING * gap:
            self._tree = None  # It was planted too soon.
        if number and rise < 0.005 * gap:
            self._youth, self._next_ascent = min(self._youth, number), 2 * number
        if number < self._youth and not self._is_done() and not self._run.halt:
            self._plan = self._rounded()
            self._keep_if_best(self._plan)
        elif number == self._youth and self._best is not None:
            self._adopt(self._best.copy())

    def _rounded(self) -> Incumbent:
        assignment = rounded(self._problem, self.dual, self.lagrangian.relaxed)
        return Incumbent(self._problem, assignment, self._fees())

    def _take_proof(self) -> None:
        while self._prover.lags() and not self._run.halt and not self._is_done():
            self._report()
            time.sleep(0.001)
        if not self._is_done() and (proof := self._prover.answer()):
            self._lower = max(self._lower, self._goal.tightened(proof.bound))
            if proof.assignment is not None:
                self._adopt(proof.assignment)

    def _serve_everyone(self, halt: Halt) -> None:
        self._report("Checking the sites' limits")
        served = serve_most(self._problem, halt)
        if served.is_impossible:
            self._lower = np.inf
        elif served.is_complete:
            self._adopt(served.assignment)

    def _adopt(self, assignment: Ints, *, is_whole: bool = True) -> None:
        if not is_whole:
            assignment = completed(self._problem, self.dual, assignment)
        other = Incumbent(self._problem, assignment, self._plan.fees)
        self._keep_if_best(other)
        if other.score < self._plan.score:
            self._plan = other

    def _keep_if_best(self, plan: Incumbent) -> None:
        if self._valued != (plan, plan.changes):
            self._valued = plan, plan.changes
            assignment, value = self._goal.valued(plan, self.dual)
            if value < self._value:
                self._best, self._value = assignment.copy(), value

    def _has_finished(self, task: Future[Any]) -> bool:
        """Wait for a task, but only briefly after a halt."""
        while not self._run.halt and not wait([task], _POLL_SECONDS).done:
            # Fitting a plan to the budget at a moment that the clock picks would sway the result.
            if self._goal.budget is None and not self._plan.fees.site:
                self._keep_if_best(self._plan)
            self._report()
        return task.done() or bool(wait([task], _LAST_CALL_SECONDS).done)

    def _report(self, activity: str = "Improving the plan and the bound") -> None:
        self._run.report(activity, self._describe(self._so_far()))

    def _is_done(self) -> bool:
        return self._goal.is_met(self._value, self._lower, self._gap)

    def _so_far(self) -> Found:
        is_done = self._goal.is_met(
            self._value, self._lower, max(self._gap, self._run.settings.gap)
        )
        return Found(self._best, self._value, self._lower, self.dual.multipliers.circuit, is_done)
