"""The prices, the shortlists that keep their bound valid, and what they say about each site."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats
from accessnet_gui.core.costing.dimensioning.oracle import fork
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.shortlists import Shortlists, shortlists, widened
from accessnet_gui.core.solvers.auto.ascent import BOUND, STRIDE, Ascent, ascend
from accessnet_gui.core.solvers.auto.relaxation import Choices, Prices, empty_choices, relaxation

_FIRST_WIDTH = 32
_LEAST_LINKS = 4_000_000
_LINKS_PER_TERMINAL = 128
_FIRST_STRIDE, _FRESH_STRIDE = 0.1, 0.001


class Survey(NamedTuple):
    """The relaxation at the best prices so far. It never changes, so any thread may read it."""

    bound: float
    prices: Prices
    choices: Choices
    open_share: Floats
    gain: Floats
    """By site: the sum of all its offers."""
    lists: Shortlists


class Bound:
    def __init__(self, problem: Problem, first_prices: Floats | None) -> None:
        self._problem = problem
        self.oracle = fork(problem.dimensioner.oracle)
        self.relaxed = relaxation(problem, shortlists(problem.links, _FIRST_WIDTH))
        self._most_links = max(_LEAST_LINKS, _LINKS_PER_TERMINAL * len(problem.terminals))
        self._ascent = self._first_ascent(first_prices)

    def _first_ascent(self, first_prices: Floats | None) -> Ascent:
        problem, lists, floors = self._problem, self.relaxed.lists, self.oracle.floors
        least = lists.cost[lists.start[:-1]] + floors.per_port[problem.port]
        prices = (
            least if first_prices is None else np.where(np.isnan(first_prices), least, first_prices)
        )
        ceiling = Prices(np.minimum(lists.cheapest_omitted, problem.penalty), floors.sure_card)
        # Prices move in proportion to a rough guess of their size.
        opening = np.median(problem.opening[~problem.links.excluded])
        spread = least + opening * min(1.0, len(problem.sites) / len(least)) + 1e-9
        by_type = np.bincount(problem.port, spread) / np.bincount(problem.port)

        def zeros() -> Prices:
            return Prices(np.zeros(len(least)), np.zeros(problem.port_count))

        return Ascent(
            port=problem.port,
            best=Prices(np.minimum(prices, ceiling.terminal), np.zeros(problem.port_count)),
            trial=zeros(),
            ceiling=ceiling,
            scale=Prices(np.sqrt(by_type[problem.port] * spread), floors.sure_card),
            direction=zeros(),
            gradient=zeros(),
            choices=empty_choices(problem),
            open_share=np.zeros(len(problem.sites)),
            state=np.array([-np.inf, _FIRST_STRIDE, 0.0]),
        )

    def raise_by(self, iterations: int, enough: float, halt: Halt) -> Survey:
        ascent, choices = self._ascent, empty_choices(self._problem)
        self.widen(ascent.best.terminal >= self.relaxed.lists.cheapest_omitted * (1 - 1e-3))
        ascent.state[STRIDE] = max(ascent.state[STRIDE], _FRESH_STRIDE)
        bound = ascend(self.relaxed, self.oracle, ascent, iterations, enough, choices, halt.flag)
        prices = Prices(ascent.best.terminal.copy(), ascent.best.rebate.copy())
        bound = max(bound, ascent.state[BOUND]) if halt else bound
        lists = self.relaxed.lists
        gains = np.maximum(0, np.repeat(prices.terminal, np.diff(lists.start)) - lists.cost)
        gain = np.bincount(lists.site, gains, minlength=len(choices.value)).astype(float)
        return Survey(bound, prices, choices, ascent.open_share.copy(), gain, lists)

    def widen(self, binding: Flags) -> None:
        """Lengthen some terminals' lists, as far as memory allows."""
        lists, terminals = self.relaxed.lists, np.flatnonzero(binding)
        if not len(terminals):
            return
        lengths = np.diff(lists.start)[terminals]
        affordable = (self._most_links - len(lists.site) + lengths.sum()) // len(terminals)
        width = int(min(3 * lengths.max(), affordable))
        if (terminals := terminals[lengths < width]).size:
            lists = widened(self._problem.links, lists, terminals, width)
            self.relaxed = relaxation(self._problem, lists)
            self._ascent.ceiling.terminal[:] = np.minimum(
                lists.cheapest_omitted, self._problem.penalty
            )
