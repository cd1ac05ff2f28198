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
from accessnet_gui.core.solvers.auto.proof.tree import Tree
from accessnet_gui.core.system.halt import Halt

_FIRST_COLUMNS = 150
_LEAST_LIFT = 0.08
"""A proof is not worth a core unless it could close this share of the gap."""
_FRESH_START = 0.4
"""A proof begins again with a smaller core, once the gap has shrunk to this share of its own."""
_LAST_CALL_SECONDS = 0.25
_WEIGHT_RESOLUTION = 1e-7
_MOST_COLUMNS = 30_000
_MOST_LINKS, _LINKS_BESIDE_TREE, _LINKS_BESIDE_THRIVING_TREE = 40_000, 3_500, 2_000
_THRIVING, _SMALLER = 0.01, 0.8
_FIRST_STEPS, _ROOT_STEPS = 10, 20
"""HiGHS's first linear program takes as long as ten of its steps at the root of its tree."""
_ROOT_STEP_WORK, _NODE_STEP_WORK = 0.002, 0.5
"""For each pair of links, and for each link. A unit of work takes about as long as a region does
for each circuit and kick."""


class _Attempt:
    """One proof, and the work on either side since it began."""

    def __init__(self, links: int, slack: float, halt: Halt) -> None:
        self._links, self.slack, self._halt = links, slack, halt
        self.steps, self.allowance, self.is_dismissed = 0, 0.0, False
        self.task: Future[Proof] = Future()

    @property
    def is_ahead(self) -> bool:
        at_root = (_FIRST_STEPS + min(self.steps, _ROOT_STEPS)) * _ROOT_STEP_WORK * self._links**2
        return at_root + self.steps * _NODE_STEP_WORK * self._links > self.allowance

    def count_step(self) -> bool:
        """The answer is whether to give up."""
        self.steps += 1
        return self.is_dismissed or bool(self._halt)


class Prover:
    def __init__(
        self, problem: Problem, goal: Goal, lagrangian: Lagrangian, pool: Executor, halt: Halt
    ) -> None:
        self._problem, self._goal, self._lagrangian = problem, goal, lagrangian
        self._pool, self._halt = pool, halt
        self._columns = _FIRST_COLUMNS
        self._attempt: _Attempt | None = None
        self._tree_bound = -np.inf
        self._too_large = (np.inf, 0)
        """The slack of the last core that had too many links, and how many were allowed."""

    def start(
        self, dual: DualSolution, lower: float, best: float, gap: float, tree: Tree | None
    ) -> None:
        """Begin a proof, unless one is running. Nothing else may be using the Lagrangian."""
        ceiling, cutoff, tolerance = self._goal.proof_limits(best, gap)
        slack, columns = ceiling - dual.bound, self._columns + int(2 * dual.open_share.sum())
        if self._attempt and slack < _FRESH_START * self._attempt.slack:
            self.dismiss()
        if self._attempt or len(self._problem.circuits) > _MOST_LINKS // 2:
            return
        most_links = self._most_links(tree, best)
        if slack > _SMALLER * self._too_large[0] and most_links <= self._too_large[1]:
            return
        core = find_core(self._problem, self._lagrangian, dual, ceiling, columns, self._halt.is_set)
        if core is not None and len(core.links.cost) > most_links:
            self._too_large = slack, most_links
            return
        self._columns = min(_MOST_COLUMNS, int(1.6 * self._columns))
        if core is None:
            return
        if core.ceiling < dual.bound + 0.999 * slack:
            cutoff = core.ceiling
        if core.ceiling > max(lower, dual.bound + _LEAST_LIFT * slack):
            attempt = _Attempt(len(core.links.cost), core.ceiling - dual.bound, self._halt)
            work = (self._problem, core, Aim(self._goal.budget), attempt.count_step)
            self._attempt, seconds = attempt, self._halt.seconds_left
            attempt.task = self._pool.submit(
                prove, *work, cutoff=cutoff, gap=tolerance, seconds=seconds
            )

    def _most_links(self, tree: Tree | None, best: float) -> int:
        """A large core would take a processor from a tree that does more with it."""
        if tree is None:
            return _MOST_LINKS
        before, self._tree_bound = self._tree_bound, tree.bound
        is_thriving = tree.bound - before > _THRIVING * (best - tree.bound)
        return _LINKS_BESIDE_THRIVING_TREE if is_thriving else _LINKS_BESIDE_TREE

    def allow(self, work: float) -> None:
        if self._attempt:
            self._attempt.allowance += work

    def lags(self) -> bool:
        """Whether the running proof has yet to do the work allowed it."""
        attempt = self._attempt
        return attempt is not None and not attempt.task.done() and not attempt.is_ahead

    def answer(self) -> Proof | None:
        """After a halt, an unfinished proof's bound is worth a moment's wait."""
        attempt = self._attempt
        if attempt is None or (attempt.is_ahead and not self._halt):
            return None
        if not wait([attempt.task], _LAST_CALL_SECONDS if self._halt else 0).done:
            return None
        proof, self._attempt = attempt.task.result(), None
        proof = proof._replace(bound=proof.bound - self._overlooked_weight())
        if proof.assignment is not None and not self._halt:
            self._settle_costs(proof)
        return proof

    def dismiss(self) -> None:
        if self._attempt:
            self._attempt.is_dismissed, self._attempt = True, None

    def _overlooked_weight(self) -> float:
        """Beside the heaviest terminals, HiGHS's tolerances can hide the lightest altogether."""
        weights = self._problem.weight
        weights = weights[(weights > 0) & (weights < np.inf)]
        unseen = _WEIGHT_RESOLUTION * float(weights.sum())
        return unseen if (weights < unseen).any() else 0.0

    def _settle_costs(self, proof: Proof) -> None:
        """A column's cost may have been only a lower bound. The next proof must know better."""
        problem, dimensioner = self._problem, self._problem.dimensioner
        assert proof.assignment is not None
        levels = dimensioner.levels(problem.ports(proof.assignment))
        for site in np.flatnonzero(levels.any(axis=1)):
            cost = dimensioner.cost(problem.terms.rule_set[site], levels[site])
            if dimensioner.all_proven:
                settle(self._lagrangian.cache, problem.terms.rule_set[site], levels[site], cost)
