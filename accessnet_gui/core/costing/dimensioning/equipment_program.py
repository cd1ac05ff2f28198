"""One site's routers and cards, as part of an integer program."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.dimensioning.hardware import UNLIMITED, Fit, Hardware
from accessnet_gui.core.costing.dimensioning.loads import maximal_loads
from accessnet_gui.core.costing.dimensioning.packing import pack
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.numerics.program import Program, Solution

_MOST_LOADS = 1_500
_PACKING_STEPS = 200_000


def listed_loads(hardware: Hardware) -> list[Ints | None]:
    """Each router model's maximal loads, or None where there are too many."""
    return [maximal_loads(hardware, r, _MOST_LOADS) for r in range(len(hardware.router_price))]


class _Group(NamedTuple):
    """The columns for one router model."""

    routers: Ints
    loads: Ints | None
    """If the model's loads are listed: the load of each of `routers`."""
    held: Ints | None
    """Otherwise: by each of `routers` and by card, the column of how many it holds."""


class SiteEquipment:
    """Adds the columns and rows, with their costs. The caller adds the demand on `cards`.

    A router model is bought by maximal load where those can be listed, and else unit by unit. A
    model in `pooled` has one column for all its units, bounded by the measures: that is far
    smaller, but only a relaxation until its cards have been packed.
    """

    def __init__(
        self,
        program: Program,
        cache: CostCache,
        rule_set: int,
        loads: Sequence[Ints | None],
        most_units: Ints,
        pooled: Collection[int] = (),
    ) -> None:
        self._program = program
        self._hardware = hardware = cache.hardware
        rules = cache.rules
        self.cards = program.add_columns(hardware.card_price, whole=True)
        self._housed = program.add_rows(len(self.cards), low=0)
        program.put(self._housed, self.cards, -1)
        self._groups = [
            self._add_by_load(model, listed)
            if listed is not None
            else self._add_units(model, int(most_units[model]), pooled=model in pooled)
            for model, listed in enumerate(loads)
        ]
        self.routers = np.concatenate([np.zeros(0, np.int64), *(g.routers for g in self._groups)])
        if rules.max_routers[rule_set] < UNLIMITED:
            program.put(program.add_rows(1, high=rules.max_routers[rule_set]), self.routers)
        if rules.max_mbps[rule_set] < np.inf:
            within = program.add_rows(1, high=rules.max_mbps[rule_set])
            program.put(within, self.cards, hardware.card_mbps)
        for card, owned in enumerate(rules.owned_cards[rule_set]):
            self._add_refund(self.cards[card : card + 1], hardware.card_refund[card], owned)
        for model, owned in enumerate(rules.owned_routers[rule_set]):
            self._add_refund(self._groups[model].routers, hardware.router_refund[model], owned)

    def _add_by_load(self, model: int, loads: Ints) -> _Group:
        prices = np.full(len(loads), self._hardware.router_price[model])
        routers = self._program.add_columns(prices, whole=True)
        self._program.put(self._housed, routers[:, None], loads)
        return _Group(routers, loads, None)

    def _add_units(self, model: int, most: int, *, pooled: bool) -> _Group:
        program, hardware = self._program, self._hardware
        count = 1 if pooled else most
        prices = np.full(count, hardware.router_price[model])
        routers = program.add_columns(prices, most if pooled else 1, whole=True)
        fitting = np.where(hardware.fits[model], np.inf, 0)
        held = program.add_columns(np.zeros((count, len(fitting))), fitting, whole=True)
        program.put(self._housed, held)
        if pooled:
            weights, capacities = hardware.weight.T, hardware.capacity[model]
        else:
            weights = np.vstack((np.ones(len(fitting)), hardware.card_mbps))
            capacities = np.array([hardware.router_slots[model], hardware.router_mbps[model]])
        for weight, capacity in zip(weights, capacities, strict=True):
            within = program.add_rows(count, high=0)
            program.put(within[:, None], held, weight)
            program.put(within, routers, -capacity)
        in_order = program.add_rows(max(0, count - 1), low=0)
        program.put(in_order, routers[:-1])
        program.put(in_order, routers[1:], -1)
        return _Group(routers, None, held)

    def _add_refund(self, used: Ints, refund: float, owned: int) -> None:
        if owned:
            reused = self._program.add_columns([-refund], owned, whole=False)
            at_most_used = self._program.add_rows(1, low=0)
            self._program.put(at_most_used, used)
            self._program.put(at_most_used, reused, -1)

    def fit(self, solution: Solution) -> Fit | int:
        """The equipment in a solution, or the pooled model whose cards could not be packed."""
        left = solution.counts(self.cards)
        routers, loads = [], []
        for model, group in enumerate(self._groups):
            room = self._room(model, group, solution)
            if room is None:
                return model
            for most in room:
                if (load := np.minimum(most, left)).any():
                    left = left - load
                    routers.append(model)
                    loads.append(load)
        cards = np.array(loads, dtype=np.int64).reshape(len(routers), len(left))
        return Fit(np.array([len(routers)]), np.array(routers, dtype=np.int64), cards)

    def _room(self, model: int, group: _Group, solution: Solution) -> Ints | None:
        """A load for each unit bought."""
        units = solution.counts(group.routers)
        if group.loads is not None:
            return np.repeat(group.loads, units, axis=0)
        assert group.held is not None
        held = solution.counts(group.held)
        if units.max(initial=0) <= 1:
            return held[units > 0]
        return packed_loads(self._hardware, np.full(units[0], model), held[0])


def most_units(cache: CostCache, rule_set: int, levels: Ints, known_cost: float) -> Ints:
    """By model, a number of routers that some cheapest equipment for these levels stays within."""
    hardware, rules = cache.hardware, cache.rules
    cards = -(-levels[hardware.card_port] // hardware.card_levels)
    mbps = min(rules.max_mbps[rule_set], float(cards @ hardware.card_mbps))
    # Two routers of one model that are both half empty in slots and in Mbps could be one.
    fill = levels.sum() / hardware.router_slots + mbps / np.maximum(hardware.router_mbps, 1e-100)
    affordable = rules.owned_routers[rule_set] + (known_cost + 1e-6) / np.maximum(
        hardware.router_price, 1e-100
    )
    most = np.minimum(np.minimum(2 * fill + 1, affordable), rules.max_routers[rule_set])
    return np.minimum(most, levels.sum()).astype(np.int64)


def packed_loads(hardware: Hardware, routers: Ints, cards: Ints) -> Ints | None:
    """The cards of each of these routers, unless no way to pack them is found."""
    loads = np.zeros((len(routers), len(cards)), dtype=np.int64)
    return loads if _pack(hardware, routers, cards, loads) else None


@entry_point
def _pack(hardware: Hardware, routers: Ints, cards: Ints, loads: Ints) -> bool:
    return pack(hardware, routers, cards, loads, np.full(1, _PACKING_STEPS))
