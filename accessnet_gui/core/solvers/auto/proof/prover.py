"""Running proofs beside the search, without letting the clock decide anything.

Both sides count their work. A proof's answer is taken up in the first round by which the regions
have done as much, so it arrives at the same point in every run.
"""

from concurrent.futures import Executor, Future, wait

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import settle
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution, Lagrangian
from accessnet_gui.core.solvers.auto.goals import Goal
from accessnet_gui.core.solvers.auto.proof.core_problem import find_core
from accessnet_gui.core.solvers.auto.proof.core_program import Aim, Proof, prove
from accessnet_gui.core.system.halt import Halt

_FIRST_COLUMNS = 150
_LEAST_LIFT = 0.08
"""A proof is not worth a core unless it could close this share of the gap."""
_LAST_CALL_SECONDS = 0.25
_MOST_COLUMNS = 30_000
_MOST_LINKS = 40_000
_FIRST_STEPS, _STEP_WORK, _LEAST_STEP_WORK = 10, 0.002, 100
"""A unit of work takes about as long as a region does for each circuit and kick."""


class Prover:
    def __init__(
        self, problem: Problem, goal: Goal, lagrangian: Lagrangian, pool: Executor, halt: Halt
    ) -> None:
        self._problem, self._goal, self._lagrangian = problem, goal, lagrangian
        self._pool, self._halt = pool, halt
        self._columns = _FIRST_COLUMNS
        self._task: Future[Proof] | None = None
        self._links = self._steps = 0
        self._allowance = 0.0
        self._dismissed = False

    def start(self, dual: DualSolution, lower: float, best: float, gap: float) -> None:
        """Begin a proof, if none is running. Nothing else may be using the Lagrangian."""
        if self._task is not None or len(self._problem.circuits) > _MOST_LINKS // 2:
            return
        ceiling, cutoff, tolerance = self._goal.proof_limits(best, gap)
        slack, columns = ceiling - dual.bound, self._columns + int(2 * dual.open_share.sum())
        core = find_core(self._problem, self._lagrangian, dual, ceiling, columns)
        self._columns = min(_MOST_COLUMNS, int(1.6 * self._columns))
        if core is None or len(core.links.cost) > _MOST_LINKS:
            return
        if core.ceiling < dual.bound + 0.999 * slack:
            cutoff = core.ceiling
        if core.ceiling > max(lower, dual.bound + _LEAST_LIFT * slack):
            self._links, self._steps, self._allowance = len(core.links.cost), 0, 0.0
            work = (self._problem, core, Aim(self._goal.budget), self._count_step)
            seconds = self._halt.seconds_left
            self._task = self._pool.submit(
                prove, *work, cutoff=cutoff, gap=tolerance, seconds=seconds
            )

    def allow(self, work: float) -> None:
        self._allowance += work

    def lags(self) -> bool:
        """Whether the running proof has yet to do the work allowed it."""
        return self._task is not None and not self._task.done() and not self._is_ahead()

    def answer(self) -> Proof | None:
        """After a halt, an unfinished proof's bound is worth a moment's wait."""
        if self._task is None or (self._is_ahead() and not self._halt):
            return None
        if not wait([self._task], _LAST_CALL_SECONDS if self._halt else 0).done:
            return None
        proof, self._task = self._task.result(), None
        if proof.assignment is not None and not self._halt:
            self._settle_costs(proof)
        return proof

    def dismiss(self) -> None:
        self._dismissed = True

    def _settle_costs(self, proof: Proof) -> None:
        """A column's cost may have been only a lower bound. The next proof must know better."""
        problem, dimensioner = self._problem, self._problem.dimensioner
        assert proof.assignment is not None
        levels = dimensioner.levels(problem.ports(proof.assignment))
        for site in np.flatnonzero(levels.any(axis=1)):
            cost = dimensioner.cost(problem.terms.rule_set[site], levels[site])
            if dimensioner.all_proven:
                settle(self._lagrangian.cache, problem.terms.rule_set[site], levels[site], cost)

    def _is_ahead(self) -> bool:
        """HiGHS's first linear program takes as long as several of its later steps."""
        step = _LEAST_STEP_WORK + _STEP_WORK * self._links**2
        return (_FIRST_STEPS + self._steps) * step > self._allowance

    def _count_step(self) -> bool:
        self._steps += 1
        return self._dismissed or bool(self._halt)
