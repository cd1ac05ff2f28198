"""The multipliers, and the candidate lists that keep their bound valid."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import fork
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Flags, Floats
from accessnet_gui.core.solvers.auto.bound.ascent import BOUND, STRIDE, Ascent, ascend
from accessnet_gui.core.solvers.auto.bound.backhaul_choice import MOST_WORK
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers, multipliers
from accessnet_gui.core.solvers.auto.bound.offers import Options
from accessnet_gui.core.solvers.auto.bound.relaxation import (
    Relaxation,
    SiteChoices,
    empty_choices,
    relaxation,
)
from accessnet_gui.core.solvers.candidate_lists import candidate_lists, cheapest_listed, widened
from accessnet_gui.core.system.halt import Halt

_FIRST_WIDTH, _NARROW_WIDTH = 32, 12
"""Lists start narrow where they are slow to make: by road, and in a huge project."""
_WIDENING = 3
_FIRST_LINKS = 1_000_000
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
    options: Options


def dual_solution(
    problem: Problem, relaxed: Relaxation, ascent: Ascent, bound: float, choices: SiteChoices
) -> DualSolution:
    best, options = ascent.best.copy(), relaxed.options
    gains = np.maximum(0, best.circuit[options.circuit] - options.lists.cost)
    by_cell = np.bincount(options.cell, gains, minlength=problem.cell_count)
    gain = by_cell.reshape(-1, problem.port_count).sum(axis=1, dtype=float)
    return DualSolution(bound, best, choices, ascent.open_share.copy(), gain, options)


class Lagrangian:
    """Bounds the cost of a problem; or, given a budget, the weight that must go unserved."""

    def __init__(self, problem: Problem, first_bids: Floats | None, budget: float | None) -> None:
        self._problem, self._budget = problem, budget
        self.cache = fork(problem.dimensioner.cache)
        affordable = 0 if problem.road_meter else _FIRST_LINKS // len(problem.circuits)
        width = min(_FIRST_WIDTH, max(_NARROW_WIDTH, affordable))
        self.relaxed = relaxation(problem, candidate_lists(problem, width), budget or 0.0)
        self._most_links = max(_LEAST_LINKS, _LINKS_PER_CIRCUIT * len(problem.circuits))
        self._ascent = self._first_ascent(first_bids)

    def _first_ascent(self, first_bids: Floats | None) -> Ascent:
        problem, lists = self._problem, self.relaxed.options.lists
        lower_bounds, asked = self.cache.lower_bounds, problem.links.asked
        per_port = np.where(problem.may_take, lower_bounds.per_port, np.inf).min(axis=1)
        least = np.minimum(cheapest_listed(lists) + per_port[asked], problem.siteless[1])
        least[least == np.inf] = 0.0
        bids = least if first_bids is None else np.where(np.isnan(first_bids), least, first_bids)
        # Multipliers move in proportion to a rough guess of their size.
        openings = problem.terms.opening[~problem.links.excluded]
        opening = np.median(openings) if len(openings) else 0.0
        spread = least + opening * min(1.0, len(problem.sites) / len(least)) + 1e-9
        by_type = np.bincount(problem.port + 1, spread) / np.maximum(
            1, np.bincount(problem.port + 1)
        )
        self._bid_scale = np.sqrt(by_type[problem.port + 1] * spread)

        tolls, rebates = (
            np.zeros(len(self.relaxed.options.conflicts.key)),
            0 * lower_bounds.sure_card,
        )
        best = multipliers(bids, rebates, self._first_weight_price(bids), tolls)
        still = multipliers(0 * bids, rebates, 0.0, tolls)
        state = np.array([-np.inf, _FIRST_STRIDE, 0.0])
        shares = np.zeros(len(problem.sites)), np.zeros((len(problem.sites), problem.port_count))
        return self._ascent_from(best, still, shares, state)

    def _first_weight_price(self, bids: Floats) -> float:
        """The price at which the bids of the terminals worth serving would use up the budget."""
        problem = self._problem
        if self._budget is None:
            return 1.0
        costs = np.bincount(problem.links.terminal, np.maximum(bids, 0))
        weights = problem.weight[problem.firsts]
        costs, weights = costs[weights > 0], weights[weights > 0]
        order = np.argsort(costs / weights, kind="stable")
        affordable = np.cumsum(costs[order]) <= self._budget - problem.fixed_cost
        prices = (costs / weights)[order]
        worthwhile = prices[max(0, min(int(affordable.sum()), len(prices) - 1)) :]
        return float(worthwhile[worthwhile > 0].min(initial=problem.penalty))

    def _ascent_from(
        self,
        best: Multipliers,
        direction: Multipliers,
        shares: tuple[Floats, Floats],
        state: Floats,
    ) -> Ascent:
        problem, options = self._problem, self.relaxed.options
        sure_card = self.cache.lower_bounds.sure_card
        most = np.where(problem.weight == np.inf, problem.penalty, np.inf)
        most = np.minimum(most, np.where(problem.links.sibling < 0, problem.siteless[1], np.inf))
        most = np.minimum(most, options.lists.cheapest_omitted)
        np.minimum(best.circuit, most, out=best.circuit)
        toll_scale = self._bid_scale[problem.firsts[options.conflicts.terminal]]
        return Ascent(
            best=best,
            trial=best.copy(),
            ceiling=multipliers(most, sure_card, np.inf, np.full(len(toll_scale), np.inf)),
            scale=multipliers(self._bid_scale, sure_card, 0.0, toll_scale),
            direction=direction,
            gradient=direction.copy(),
            at_ceiling=np.zeros(len(most), dtype=bool),
            choices=empty_choices(problem),
            open_share=shares[0],
            level_share=shares[1],
            state=state,
        )

    def raise_by(self, iterations: int, enough: float, halt: Halt) -> DualSolution:
        problem, omitted = self._problem, self.relaxed.options.lists.cheapest_omitted
        if not halt:
            self.widen(self._ascent.best.circuit >= omitted * (1 - 1e-3))
        ascent, choices = self._ascent, empty_choices(problem)
        self.relaxed.stairs.work[:] = MOST_WORK
        ascent.state[STRIDE] = max(ascent.state[STRIDE], _FRESH_STRIDE)
        if self._budget is not None and (at_stake := problem.optional_weight):
            ascent.scale.weight_price[0] = ascent.best.weight_price[0] / at_stake
        bound = ascend(self.relaxed, self.cache, ascent, iterations, enough, choices, halt.flag)
        bound = max(bound, ascent.state[BOUND]) if halt else bound
        return dual_solution(problem, self.relaxed, ascent, bound, choices)

    @property
    def has_settled(self) -> bool:
        """Whether its steps have become tiny, with no list too short."""
        omitted = self.relaxed.options.lists.cheapest_omitted
        is_cramped = (self._ascent.best.circuit >= omitted).any()
        return bool(self._ascent.state[STRIDE] < _FRESH_STRIDE and not is_cramped)

    def make_room(self, most_links: int) -> None:
        """Lengthen the lists whose bids have least room to rise, up to about so many links."""
        lists = self.relaxed.options.lists
        room = lists.cheapest_omitted - self._ascent.best.circuit
        order = np.argsort(room, kind="stable")
        added = (_WIDENING - 1) * np.cumsum(np.diff(lists.start)[order])
        is_wanted = np.zeros(len(room), dtype=bool)
        is_wanted[order[len(lists.cost) + added <= most_links]] = True
        self.widen(is_wanted & (room < np.inf), _WIDENING * int(np.median(np.diff(lists.start))))

    def widen(self, binding: Flags, most: float = np.inf) -> None:
        """Lengthen some circuits' lists, as far as memory allows."""
        before, circuits = self.relaxed.options, np.flatnonzero(binding)
        if not len(circuits):
            return
        lengths = np.diff(before.lists.start)[circuits]
        affordable = (self._most_links - len(before.cell) + lengths.sum()) // len(circuits)
        width = int(min(_WIDENING * lengths.max(), affordable, most))
        if (circuits := circuits[lengths < width]).size:
            lists = widened(self._problem, before.lists, circuits, width)
            self.relaxed = relaxation(self._problem, lists, self._budget or 0.0)
            ascent = self._ascent
            best, direction = (
                self.carried_over(m, before) for m in (ascent.best, ascent.direction)
            )
            shares = ascent.open_share, ascent.level_share
            self._ascent = self._ascent_from(best, direction, shares, ascent.state)

    def forked_ascent(self) -> Ascent:
        """One that goes on from here, without moving these multipliers."""
        own = self._ascent
        shares = own.open_share.copy(), own.level_share.copy()
        forked = self._ascent_from(own.best.copy(), own.direction.copy(), shares, own.state.copy())
        return forked._replace(scale=own.scale)

    def carried_over(self, earlier: Multipliers, options: Options) -> Multipliers:
        """Multipliers that were found with shorter lists, for today's."""
        tolls = self.relaxed.options.conflicts.carried_over(options.conflicts, earlier.toll)
        return multipliers(earlier.circuit, earlier.rebate, earlier.weight_price[0], tolls)
