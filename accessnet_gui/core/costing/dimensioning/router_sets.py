"""Exact dimensioning for any catalogue and rules, without listing loads.

Three nested searches: over sets of routers, over the cards for a set, and over the ways to pack
them. Measures rule out nearly all that cannot be packed before packing is tried.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import allocating_kernel, kernel, plain
from accessnet_gui.core.costing.dimensioning.greedy import greedy_fit, purchase
from accessnet_gui.core.costing.dimensioning.hardware import MBPS_SLACK, Fit, Hardware, SiteRules
from accessnet_gui.core.costing.dimensioning.lower_bounds import LowerBounds
from accessnet_gui.core.costing.dimensioning.measures import MBPS_MEASURE
from accessnet_gui.core.costing.dimensioning.packing import pack
from accessnet_gui.core.numerics.arrays import Floats, Ints

LARGEST_SET = 32
_CHEAPER = 1 - 1e-12


class _Search(NamedTuple):
    levels: Ints
    owned_cards: Ints
    owned_routers: Ints
    max_mbps: float
    steps: Ints
    need: Floats
    """By type and measure: the least weight of this type's cards and all later types'."""
    to_go: Floats
    """By card and level: the least price, using this card and the later ones of its type."""
    later_price: Floats
    """By type: the least price of this type's cards and all later types'."""
    cards: Ints
    left: Ints
    spent: Floats
    used: Floats
    """The last three are by card: the levels, money and weights before its count is chosen."""
    loads: Ints


@allocating_kernel
def search_router_sets(
    hardware: Hardware,
    lower_bounds: LowerBounds,
    rules: SiteRules,
    rule_set: int,
    levels: Ints,
    steps: int,
    fit: Fit,
) -> tuple[float, float]:
    """Bounds on a configuration's cost, equal unless the steps ran out; `fit` gets the upper."""
    lower, deepest, most_cards = -lower_bounds.equipment_refund[rule_set], 0, 0
    for port in range(len(levels)):
        lower += lower_bounds.equipment[port, levels[port]]
        deepest, most_cards = max(deepest, levels[port]), most_cards + levels[port]
    if lower == np.inf:
        return np.inf, np.inf
    upper = greedy_fit(hardware, lower_bounds, rules, rule_set, levels, fit)
    if upper * _CHEAPER <= max(0.0, lower):
        return upper, upper
    if deepest >= hardware.least_weight.shape[1] or fit.size[0] > LARGEST_SET:
        return max(0.0, lower), upper

    cards, kinds = len(hardware.card_port), hardware.weight.shape[1]
    search = _Search(
        levels,
        rules.owned_cards[rule_set],
        rules.owned_routers[rule_set],
        rules.max_mbps[rule_set] + MBPS_SLACK,
        np.full(1, steps),
        np.zeros((len(levels) + 1, kinds)),
        np.zeros((cards, deepest + 1)),
        np.zeros(len(levels) + 1),
        np.zeros(cards, dtype=np.int64),
        np.zeros(cards + 1, dtype=np.int64),
        np.zeros(cards + 1),
        np.zeros((cards + 1, kinds)),
        np.zeros((LARGEST_SET, cards), dtype=np.int64),
    )
    routers = np.zeros(
        min(LARGEST_SET + 1, rules.max_routers[rule_set], most_cards), dtype=np.int64
    )
    held = np.zeros((len(routers) + 1, kinds))
    upper = _try_router_sets(hardware, search, routers, held, upper, fit)
    return (upper if search.steps[0] > 0 else max(0.0, lower)), upper


@kernel
def _try_router_sets(
    hardware: Hardware, search: _Search, routers: Ints, held: Floats, upper: float, fit: Fit
) -> float:
    """Sets are grown a router at a time, in catalogue order so that each is met once."""
    _sum_needs(hardware, search)
    if not len(routers) or search.need[0, MBPS_MEASURE] > search.max_mbps:
        return upper
    least_cards = _price_cards(hardware, search, routers[:0])
    size, routers[0] = 1, -1
    while size and search.steps[0] > 0:
        routers[size - 1] += 1
        newest = routers[size - 1]
        if newest == len(hardware.router_price):
            size -= 1
            continue
        search.steps[0] -= 1
        for measure in range(held.shape[1]):
            held[size, measure] = held[size - 1, measure] + hardware.capacity[newest, measure]
        price = _set_price(hardware, search, routers[:size])
        missing, more = _shortfall(hardware, search, held[size], newest)
        may_grow = len(routers) - size if len(routers) <= LARGEST_SET else np.inf
        if missing > may_grow or price + more + least_cards >= upper * _CHEAPER:
            continue
        if size > LARGEST_SET:
            search.steps[0] = 0
        elif not missing:
            upper = _try_cards(hardware, search, routers[:size], held[size], price, upper, fit)
        if size < len(routers):
            routers[size] = newest - 1
            size += 1
    return upper


@kernel
def _sum_needs(hardware: Hardware, search: _Search) -> None:
    for port in range(len(search.levels) - 1, -1, -1):
        for measure in range(search.need.shape[1]):
            search.need[port, measure] = search.need[port + 1, measure]
            if search.levels[port]:
                least = hardware.least_weight[hardware.first_card[port], search.levels[port]]
                search.need[port, measure] += least[measure]


@kernel
def _set_price(hardware: Hardware, search: _Search, routers: Ints) -> float:
    price, alike = 0.0, 0
    for position, router in enumerate(routers):
        alike = alike + 1 if position and routers[position - 1] == router else 0
        price += hardware.router_price[router]
        price -= (alike < search.owned_routers[router]) * hardware.router_refund[router]
    return price


@kernel
def _shortfall(
    hardware: Hardware, search: _Search, held: Floats, first: int
) -> tuple[float, float]:
    """The fewest further routers, from model `first` on, and the least that they could cost."""
    count = price = refund = 0.0
    for measure in range(len(held)):
        lacking = search.need[0, measure] - held[measure]
        if lacking > 0:
            largest, best_rate = 0.0, np.inf
            for router in range(first, len(hardware.router_price)):
                capacity = hardware.capacity[router, measure]
                if capacity > 0:
                    largest = max(largest, capacity)
                    best_rate = min(best_rate, hardware.router_price[router] / capacity)
            if not largest:
                return np.inf, np.inf
            count, price = max(count, np.ceil(lacking / largest)), max(price, lacking * best_rate)
    for router in range(first, len(hardware.router_price)):
        refund += search.owned_routers[router] * hardware.router_refund[router]
    return count, max(0.0, max(price, count * hardware.router_price[-1]) - refund)


@kernel
def _price_cards(hardware: Hardware, search: _Search, routers: Ints) -> float:
    """Fill `to_go` with the cards that fit the routers (with none, all); return the total."""
    for port in range(len(search.levels) - 1, -1, -1):
        first, end = hardware.first_card[port], hardware.first_card[port + 1]
        for card in range(end - 1, first - 1, -1):
            allowed = len(routers) == 0
            for router in routers:
                allowed |= hardware.fits[router, card]
            _price_card(hardware, search, card, allowed, card + 1 == end)
        own = search.to_go[first, search.levels[port]] if search.levels[port] else 0.0
        search.later_price[port] = search.later_price[port + 1] + own
    return search.later_price[0]


@kernel
def _price_card(
    hardware: Hardware, search: _Search, card: int, allowed: bool, is_last: bool
) -> None:
    to_go, size, price = search.to_go[card], hardware.card_levels[card], hardware.card_price[card]
    top = search.levels[hardware.card_port[card]]
    for level in range(1, top + 1):
        to_go[level] = np.inf if is_last else search.to_go[card + 1, level]
        if allowed:
            to_go[level] = min(to_go[level], price + to_go[max(0, level - size)])
    upkeep = price - hardware.card_refund[card]
    for _ in range(min(search.owned_cards[card], top) if allowed else 0):
        for level in range(top, 0, -1):
            to_go[level] = min(to_go[level], upkeep + to_go[max(0, level - size)])


@kernel
def _try_cards(
    hardware: Hardware,
    search: _Search,
    routers: Ints,
    held: Floats,
    set_price: float,
    upper: float,
    fit: Fit,
) -> float:
    """Choose how many of each card, most first, and keep whatever packs and is cheaper."""
    if set_price + _price_cards(hardware, search, routers) >= upper * _CHEAPER:
        return upper
    search.spent[0] = set_price
    card = _enter(hardware, search, plain(0))
    while card >= 0 and search.steps[0] > 0:
        search.cards[card] -= 1
        if search.cards[card] < 0:
            card -= 1
        elif not _is_promising(hardware, search, card, held, upper):
            continue
        elif card + 1 < len(search.cards):
            card = _enter(hardware, search, card + 1)
        elif pack(hardware, routers, search.cards, search.loads, search.steps):
            upper, fit.size[0] = search.spent[card + 1], len(routers)
            for position in range(len(routers)):
                fit.router[position] = routers[position]
                for model in range(len(search.cards)):
                    fit.cards[position, model] = search.loads[position, model]
    return upper


@kernel
def _enter(hardware: Hardware, search: _Search, card: int) -> int:
    """Set a card's count to one more than the most that could be of use."""
    if hardware.first_card[hardware.card_port[card]] == card:
        search.left[card] = search.levels[hardware.card_port[card]]
    search.cards[card] = 1 - (-search.left[card] // hardware.card_levels[card])
    return card


@kernel
def _is_promising(
    hardware: Hardware, search: _Search, card: int, held: Floats, upper: float
) -> bool:
    port, count = hardware.card_port[card], search.cards[card]
    left = max(0, search.left[card] - count * hardware.card_levels[card])
    if left and card + 1 == hardware.first_card[port + 1]:
        search.cards[card] = 0  # Fewer would not cover the type either.
        return False
    search.left[card + 1] = left
    search.spent[card + 1] = search.spent[card] + purchase(
        hardware.card_price[card], hardware.card_refund[card], count, search.owned_cards[card]
    )
    to_go = search.later_price[port + 1] + (search.to_go[card + 1, left] if left else 0.0)
    if search.spent[card + 1] + to_go >= upper * _CHEAPER:
        return False
    search.steps[0] -= count > 0
    for measure in range(len(held)):
        used = search.used[card, measure] + count * hardware.weight[card, measure]
        search.used[card + 1, measure] = used
        used += search.need[port + 1, measure]
        if left:
            used += hardware.least_weight[card + 1, left, measure]
        if used > held[measure] or (measure == MBPS_MEASURE and used > search.max_mbps):
            return False
    return True
