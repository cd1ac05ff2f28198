"""What a search is after: the least cost, or the least weight unserved within a budget.

Either is a *value* to lower, with a lower bound in the same unit.
"""

import math
from typing import NamedTuple, Protocol

import numpy as np

from accessnet_gui.core.costing.checker import BUDGET_TOLERANCE
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import relative_gap
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution
from accessnet_gui.core.solvers.auto.search.incumbent import Incumbent
from accessnet_gui.core.solvers.auto.search.rounding import menu
from accessnet_gui.core.solvers.candidate_lists import cheapest_listed
from accessnet_gui.core.solvers.greedy import Greedy
from accessnet_gui.core.solvers.run import Outcome

LEAST_GAP = 1e-7
"""What HiGHS's tolerances can tell from nothing."""
WEIGHT_ROUNDING = 1e-14
"""Two sums of the same weights can differ by this share, which shows if a plan serves nothing."""
_FILLING_PRICES = (1.0, 1.2, 1.5, 2.0, 4.0, np.inf)
"""As multiples of the price of weight. Spare money goes to the best buys first."""


class Found(NamedTuple):
    assignment: Ints | None
    value: float
    lower: float
    bids: Floats | None = None
    is_done: bool = False
    levelled_off: bool = False

    def as_outcome(self) -> Outcome:
        """Without its bound, whose meaning depends on the goal."""
        return Outcome(
            self.assignment,
            bids=self.bids,
            cut_short=not self.is_done,
            levelled_off=self.levelled_off,
        )


class ProofLimits(NamedTuple):
    ceiling: float
    """A bound of this much would settle the search."""
    cutoff: float
    """Only plans below this are sought."""
    gap: float


class Goal(Protocol):
    budget: float | None
    floor: float
    """A lower bound that is known beforehand."""

    def valued(self, plan: Incumbent, dual: DualSolution) -> tuple[Ints, float]:
        """A valid assignment made from the plan, and its value; or an infinite value."""

    def tightened(self, bound: float) -> float: ...

    def gap(self, value: float, lower: float) -> float:
        """As the user is told it; infinite with no plan."""

    def is_met(self, value: float, lower: float, gap: float) -> bool: ...

    def proof_limits(self, value: float, gap: float) -> ProofLimits: ...


class LeastCost:
    budget: float | None = None

    def __init__(self, problem: Problem) -> None:
        self.floor = problem.fixed_cost

    def valued(self, plan: Incumbent, dual: DualSolution) -> tuple[Ints, float]:
        return plan.assignment, plan.cost if plan.is_complete else np.inf

    def tightened(self, bound: float) -> float:
        return bound

    def gap(self, value: float, lower: float) -> float:
        return relative_gap(value, lower) if value < np.inf else np.inf

    def is_met(self, value: float, lower: float, gap: float) -> bool:
        return lower == np.inf or self.gap(value, lower) <= gap

    def proof_limits(self, value: float, gap: float) -> ProofLimits:
        return ProofLimits(value / (1 + 0.9 * gap), value, 0.8 * gap)


class MostWeight:
    def __init__(self, problem: Problem, budget: float, floor: float) -> None:
        self._problem, self.floor = problem, floor
        self._most = budget * (1 + BUDGET_TOLERANCE / 2)
        self.budget: float | None = self._most
        self._total = float(problem.project.terminal_weight.sum())
        weights = problem.weight[problem.firsts]
        self._optional = problem.firsts[(weights > 0) & (weights < np.inf)]
        self._grain = _grain(problem.weight[self._optional])

    def valued(self, plan: Incumbent, dual: DualSolution) -> tuple[Ints, float]:
        """The plan less its worst buys if it is over the budget, and with the best that fit."""
        problem, optional, terminal = self._problem, self._optional, self._problem.links.terminal
        if not plan.is_complete:
            return plan.assignment, np.inf
        greedy, weight = Greedy(problem, plan.assignment), problem.weight[optional]
        paid = np.bincount(terminal, greedy.link_cost)[terminal[optional]]
        worthless = problem.firsts[problem.weight[problem.firsts] == 0]
        greedy.drop(np.append(worthless, optional[np.argsort(-paid / weight)]), self._most)
        least = np.minimum(cheapest_listed(dual.options.lists), problem.siteless[1])
        order = optional[np.argsort(np.bincount(terminal, least)[terminal[optional]] / weight)]
        for times in _FILLING_PRICES:
            order = order[greedy.assignment[order] == UNSERVED]
            worth = times * dual.multipliers.weight_price[0] * problem.weight[order]
            greedy.serve(menu(problem, dual), order, worth, self._most)
        if greedy.spent > self._most:
            return plan.assignment, np.inf
        return greedy.assignment, problem.lost_weight(greedy.assignment)

    def tightened(self, bound: float) -> float:
        """No plan loses a fraction of a pupil."""
        if not self._grain or not math.isfinite(bound):
            return bound
        return self._grain * math.ceil(bound / self._grain - 1e-4)

    def gap(self, value: float, lower: float) -> float:
        return relative_gap(self._total - lower, self._total - value) if value < np.inf else np.inf

    def is_met(self, value: float, lower: float, gap: float) -> bool:
        is_near = self.gap(value, lower) <= gap
        return value < np.inf and (is_near or value <= lower * (1 + WEIGHT_ROUNDING))

    def proof_limits(self, value: float, gap: float) -> ProofLimits:
        leeway = gap * (self._total - value)
        ceiling = value - 0.9 * leeway
        if self._grain:
            ceiling = self.tightened(value - 0.999 * leeway) - 0.99 * self._grain
        return ProofLimits(ceiling, ceiling, 0.8 * leeway / max(value, 1e-100))


def _grain(weights: Floats) -> float:
    """The greatest amount, in hundredths or more, that divides every weight; or nothing."""
    hundredths = np.rint(100 * weights)
    if not len(weights) or weights.max() > 1e9 or np.abs(hundredths - 100 * weights).max() > 1e-9:
        return 0.0
    return int(np.gcd.reduce(hundredths.astype(np.int64))) / 100
