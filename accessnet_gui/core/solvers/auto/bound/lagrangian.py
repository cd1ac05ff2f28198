"""The multipliers, and the candidate lists that keep their bound valid."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import fork
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Flags, Floats
from accessnet_gui.core.solvers.auto.bound.ascent import BOUND, STRIDE, Ascent, ascend
from accessnet_gui.core.solvers.auto.bound.relaxation import (
    Multipliers,
    SiteChoices,
    empty_choices,
    relaxation,
)
from accessnet_gui.core.solvers.candidate_lists import CandidateLists, candidate_lists, widened
from accessnet_gui.core.system.halt import Halt

_FIRST_WIDTH = 32
_LEAST_LINKS = 4_000_000
_LINKS_PER_CIRCUIT = 128
_FIRST_STRIDE, _FRESH_STRIDE = 0.1, 0.001


class DualSolution(NamedTuple):
    """The relaxation at the best multipliers so far. It is fixed, so any thread may read it."""

    bound: float
    multipliers: Multipliers
    choices: SiteChoices
    open_share: Floats
    gain: Floats
    """By site: the sum of all its offers."""
    lists: CandidateLists


class Lagrangian:
    def __init__(self, problem: Problem, first_multipliers: Floats | None) -> None:
        self._problem = problem
        self.cache = fork(problem.dimensioner.cache)
        self.relaxed = relaxation(problem, candidate_lists(problem.links, _FIRST_WIDTH))
        self._most_links = max(_LEAST_LINKS, _LINKS_PER_CIRCUIT * len(problem.circuits))
        self._ascent = self._first_ascent(first_multipliers)

    def _first_ascent(self, first_multipliers: Floats | None) -> Ascent:
        problem, lists, lower_bounds = self._problem, self.relaxed.lists, self.cache.lower_bounds
        least = lists.cost[lists.start[:-1]] + lower_bounds.per_port[problem.port]
        multipliers = (
            least
            if first_multipliers is None
            else np.where(np.isnan(first_multipliers), least, first_multipliers)
        )
        ceiling = Multipliers(
            np.minimum(lists.cheapest_omitted, problem.penalty), lower_bounds.sure_card
        )
        # Multipliers move in proportion to a rough guess of their size.
        opening = np.median(problem.terms.opening[~problem.links.excluded])
        spread = least + opening * min(1.0, len(problem.sites) / len(least)) + 1e-9
        by_type = np.bincount(problem.port, spread) / np.bincount(problem.port)

        def zeros() -> Multipliers:
            return Multipliers(np.zeros(len(least)), np.zeros(problem.port_count))

        return Ascent(
            port=problem.port,
            best=Multipliers(
                np.minimum(multipliers, ceiling.circuit), np.zeros(problem.port_count)
            ),
            trial=zeros(),
            ceiling=ceiling,
            scale=Multipliers(np.sqrt(by_type[problem.port] * spread), lower_bounds.sure_card),
            direction=zeros(),
            gradient=zeros(),
            choices=empty_choices(problem),
            open_share=np.zeros(len(problem.sites)),
            state=np.array([-np.inf, _FIRST_STRIDE, 0.0]),
        )

    def raise_by(self, iterations: int, enough: float, halt: Halt) -> DualSolution:
        ascent, choices = self._ascent, empty_choices(self._problem)
        self.widen(ascent.best.circuit >= self.relaxed.lists.cheapest_omitted * (1 - 1e-3))
        ascent.state[STRIDE] = max(ascent.state[STRIDE], _FRESH_STRIDE)
        bound = ascend(self.relaxed, self.cache, ascent, iterations, enough, choices, halt.flag)
        multipliers = Multipliers(ascent.best.circuit.copy(), ascent.best.rebate.copy())
        bound = max(bound, ascent.state[BOUND]) if halt else bound
        lists = self.relaxed.lists
        gains = np.maximum(0, np.repeat(multipliers.circuit, np.diff(lists.start)) - lists.cost)
        gain = np.bincount(lists.site, gains, minlength=len(choices.value)).astype(float)
        return DualSolution(bound, multipliers, choices, ascent.open_share.copy(), gain, lists)

    def widen(self, binding: Flags) -> None:
        """Lengthen some circuits' lists, as far as memory allows."""
        lists, circuits = self.relaxed.lists, np.flatnonzero(binding)
        if not len(circuits):
            return
        lengths = np.diff(lists.start)[circuits]
        affordable = (self._most_links - len(lists.site) + lengths.sum()) // len(circuits)
        width = int(min(3 * lengths.max(), affordable))
        if (circuits := circuits[lengths < width]).size:
            lists = widened(self._problem.links, lists, circuits, width)
            self.relaxed = relaxation(self._problem, lists)
            self._ascent.ceiling.circuit[:] = np.minimum(
                lists.cheapest_omitted, self._problem.penalty
            )
