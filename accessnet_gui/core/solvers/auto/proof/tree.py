"""Lifting the bound where the relaxation opens fractions of sites, or buys fractions of cards.

Each branch is bounded by an ascent of its own, and the lowest are divided first. The least bound
of any branch holds for the whole project.
"""

import heapq
from concurrent.futures import Executor
from itertools import count, repeat

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import fork
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.solvers.auto.bound.ascent import ascend
from accessnet_gui.core.solvers.auto.bound.backhaul_choice import MOST_WORK
from accessnet_gui.core.solvers.auto.bound.lagrangian import Lagrangian, dual_solution
from accessnet_gui.core.solvers.auto.bound.relaxation import (
    Relaxation,
    empty_choices,
    for_branches,
    without_sites,
)
from accessnet_gui.core.solvers.auto.bound.restrictions import FREE, restrictions, unrestricted
from accessnet_gui.core.solvers.auto.proof.branches import Branch, Ended, divided
from accessnet_gui.core.solvers.auto.search.rounding import rounded
from accessnet_gui.core.system.cores import core_count
from accessnet_gui.core.system.halt import Halt

_ITERATIONS, _STRIDE = 100, 0.005
_LEAST_SHARE, _LIKELY_PER_USED = 0.002, 2.5
_WORK_BESIDE_LINKS = 1_000
_MOST_RETRIES = 3
_MOST_AT_ONCE = 8
_ROOMY_LINKS = 100_000
_MOST_BYTES = 100_000_000


class Tree:
    def __init__(self, problem: Problem, lagrangian: Lagrangian, bound: float, halt: Halt) -> None:
        self._problem, self._halt = problem, halt
        lagrangian.make_room(_ROOMY_LINKS)  # Bids rise in a branch, but its lists stay as they are.
        at_once = min(_MOST_AT_ONCE, 2 * core_count())
        self._bounders = [_Bounder(problem, lagrangian, halt) for _ in range(at_once)]
        free, ended = unrestricted(len(problem.sites), problem.port_count), self._bounders[0].ended
        root = Branch(np.zeros(len(free.group), dtype=bool), free.group, free.levels, ended)
        self._ceiling, self._numbers = np.inf, count()
        self._branches = [(bound, next(self._numbers), root)]
        self._most_branches = _MOST_BYTES // sum(array.nbytes for array in (root.levels, *ended))

    @property
    def bound(self) -> float:
        return min([self._ceiling, *(bound for bound, *_ in self._branches[:1])])

    @property
    def can_grow(self) -> bool:
        """Not once the lowest branch has whole sites and cards, and only its links are split."""
        is_small = len(self._branches) < self._most_branches
        return self.bound < self._ceiling and is_small and self._lowest.retries <= _MOST_RETRIES

    @property
    def _lowest(self) -> Branch:
        return self._branches[0][2]

    def grow(self, ceiling: float, pool: Executor) -> int:
        """Divide the lowest few, and return the work done. No plan from the ceiling up matters."""
        self._ceiling = min(self._ceiling, ceiling)
        floors: list[float] = []
        parts: list[Branch] = []
        while self.can_grow and len(parts) + 2 <= len(self._bounders):
            floor, _, branch = heapq.heappop(self._branches)
            parts += divided(branch, self._problem, self._bounders[0].whole)
            floors += [floor] * (len(parts) - len(floors))
        answers = pool.map(_Bounder.bound, self._bounders, parts, repeat(self._ceiling))
        total = 0
        for floor, (bound, branch, work) in zip(floors, answers, strict=True):
            if bound < self._ceiling:
                heapq.heappush(self._branches, (max(floor, bound), next(self._numbers), branch))
            total += work
        return total

    def rough_plan(self) -> Ints | None:
        """From the lowest branch, where a better plan is most likely to be."""
        return self._bounders[0].rough_plan(self._lowest) if self.bound < self._ceiling else None


class _Bounder:
    """Working space for one branch at a time."""

    def __init__(self, problem: Problem, lagrangian: Lagrangian, halt: Halt) -> None:
        self._problem, self._halt, self._cache = problem, halt, fork(problem.dimensioner.cache)
        self.whole = for_branches(problem, lagrangian.relaxed)
        self._ascent, self._choices = lagrangian.forked_ascent(), empty_choices(problem)
        ascent = self._ascent
        shares = ascent.open_share, ascent.level_share
        self._state = Ended(ascent.best.vector, ascent.direction.vector, *shares)

    @property
    def ended(self) -> Ended:
        return Ended._make(array.copy() for array in self._state)

    def bound(self, branch: Branch, ceiling: float) -> tuple[float, Branch, int]:
        """Its bound; itself less the sites that no plan below the ceiling opens; and the work."""
        relaxed, ascent, values = self._resume(branch), self._ascent, self._choices.value
        bound, work = self._ascend(relaxed), _WORK_BESIDE_LINKS
        if bound < ceiling:
            # Only the likely sites take part in the steps, so their own bounds prove nothing.
            is_likely = (ascent.open_share > _LEAST_SHARE) & ~branch.is_banned
            ranked = np.argsort(values, kind="stable")
            is_likely[ranked[: int(_LIKELY_PER_USED * is_likely.sum())]] = True
            is_likely |= self._choices.is_open
            likely = without_sites(relaxed, ~is_likely | branch.is_banned)
            ascent.state[:] = bound, _STRIDE, 0
            self._ascend(likely, _ITERATIONS, ceiling)
            bound, work = self._ascend(relaxed), work + len(likely.options.cell)
        if -np.inf < bound < ceiling:
            # Opening a site outside the groups would add its value to the bound.
            is_too_dear = values >= (ceiling - bound) * ascent.best.weight_price[0]
            is_banned = branch.is_banned | (is_too_dear & (branch.group == FREE))
            branch = branch._replace(is_banned=is_banned, ended=self.ended)
        return bound, branch, work

    def rough_plan(self, branch: Branch) -> Ints | None:
        relaxed = self._resume(branch)
        bound = self._ascend(relaxed)
        dual = dual_solution(self._problem, relaxed, self._ascent, bound, self._choices)
        return None if self._halt else rounded(self._problem, dual, relaxed)

    def _resume(self, branch: Branch) -> Relaxation:
        for array, saved in zip(self._state, branch.ended, strict=True):
            array[:] = saved
        self.whole.stairs.work[:] = MOST_WORK
        asked = restrictions(branch.group, branch.levels)
        return without_sites(self.whole, branch.is_banned)._replace(restrictions=asked)

    def _ascend(self, relaxed: Relaxation, iterations: int = 0, enough: float = np.inf) -> float:
        steps = self._ascent, iterations, enough
        return ascend(relaxed, self._cache, *steps, self._choices, self._halt.flag)
