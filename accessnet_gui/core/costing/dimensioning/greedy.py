"""Good equipment at once, a router at a time, for the exact methods to beat."""

import numpy as np

from accessnet_gui.core.compiling.decorators import allocating_kernel, kernel
from accessnet_gui.core.costing.dimensioning.hardware import Fit, Hardware, SiteRules
from accessnet_gui.core.costing.dimensioning.lower_bounds import LowerBounds
from accessnet_gui.core.costing.dimensioning.packing import room_for
from accessnet_gui.core.numerics.arrays import Floats, Ints


@kernel
def purchase(price: float, refund: float, count: int, owned: int) -> float:
    return count * price - min(count, owned) * refund


@allocating_kernel
def greedy_fit(
    hardware: Hardware,
    lower_bounds: LowerBounds,
    rules: SiteRules,
    rule_set: int,
    levels: Ints,
    fit: Fit,
) -> float:
    """The cost of what it finds, or infinity. `fit` receives as many routers as it has rows."""
    left, after = levels.copy(), levels.copy()
    load = np.zeros(len(hardware.card_port), dtype=np.int64)
    owned_cards, owned_routers = rules.owned_cards[rule_set], rules.owned_routers[rule_set]
    owned_cards, owned_routers = owned_cards.copy(), owned_routers.copy()
    total, mbps = 0.0, rules.max_mbps[rule_set]
    fit.size[0] = 0
    while _worth(lower_bounds, left) >= 0:
        best, best_score = -1, -np.inf
        for router in range(len(owned_routers) if fit.size[0] < rules.max_routers[rule_set] else 0):
            cost = _fill(hardware, lower_bounds, router, mbps, left, after, load, owned_cards)
            cost += _router_price(hardware, router, owned_routers)
            score = (_worth(lower_bounds, left) - _worth(lower_bounds, after)) / (cost + 1e-9)
            if fit.size[0] + 1 == rules.max_routers[rule_set] and _worth(lower_bounds, after) >= 0:
                continue
            if score > max(0.0, best_score):
                best, best_score = router, score
        if best < 0:
            return np.inf
        total += _fill(hardware, lower_bounds, best, mbps, left, left, load, owned_cards)
        total += _router_price(hardware, best, owned_routers)
        owned_routers[best] -= 1
        row = min(fit.size[0], len(fit.router) - 1)
        fit.router[row] = best
        fit.size[0] += 1
        for card in range(len(load)):
            fit.cards[row, card] = load[card]
            owned_cards[card] -= load[card]
            mbps -= load[card] * hardware.card_mbps[card]
    return total


@kernel
def _router_price(hardware: Hardware, router: int, owned: Ints) -> float:
    return hardware.router_price[router] - (owned[router] > 0) * hardware.router_refund[router]


@kernel
def _worth(lower_bounds: LowerBounds, levels: Ints) -> float:
    """Roughly what these levels cost, rising with each one even if free; negative for none."""
    worth = -1e-3
    for port in range(len(levels)):
        worth += lower_bounds.equipment[port, levels[port]] * (1 + 1e-9 * levels[port])
        worth += 2e-3 * levels[port]
    return worth


@kernel
def _fill(
    hardware: Hardware,
    lower_bounds: LowerBounds,
    router: int,
    site_mbps: float,
    needed: Ints,
    left: Ints,
    load: Ints,
    owned: Ints,
) -> float:
    """Fill one router, heaviest type first, and return what its cards cost."""
    slots, mbps = hardware.router_slots[router], min(site_mbps, hardware.router_mbps[router])
    cost = 0.0
    for card in range(len(load)):
        load[card] = 0
    for port in range(len(needed)):
        left[port] = needed[port]
        while left[port]:
            card = _best_card(
                hardware, lower_bounds.card_share, router, port, left[port], slots, mbps
            )
            if card < 0:
                break
            wanted = max(1, left[port] // hardware.card_levels[card])
            count = min(wanted, room_for(hardware, router, card, slots, mbps))
            spare = max(0, owned[card] - load[card])
            cost += purchase(hardware.card_price[card], hardware.card_refund[card], count, spare)
            load[card] += count
            left[port] = max(0, left[port] - count * hardware.card_levels[card])
            slots -= count
            mbps -= count * hardware.card_mbps[card]
    return cost


@kernel
def _best_card(
    hardware: Hardware, share: Floats, router: int, port: int, levels: int, slots: int, mbps: float
) -> int:
    best, best_rate = -1, np.inf
    for card in range(hardware.first_card[port], hardware.first_card[port + 1]):
        price = hardware.card_price[card] + share[card] + 1e-9
        rate = price / min(levels, hardware.card_levels[card])
        if rate < best_rate and room_for(hardware, router, card, slots, mbps):
            best, best_rate = card, rate
    return best
