"""Lower bounds on a configuration's cost that add up over the port types."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.hardware import Hardware, SiteRules, least_cover
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.numerics.program import Program


class LowerBounds(NamedTuple):
    cards: Floats
    """By type and level: the cheapest cards."""
    equipment: Floats
    """By type and level: the cheapest cards, each bearing a share of a router's price."""
    card_refund: Floats
    equipment_refund: Floats
    """By rule set: the most that installed units can take off a sum of the above."""
    card_share: Floats
    per_port: Floats
    """By type: `equipment` is at least this for each port."""
    sure_card: Floats
    """By type: what each level is certain to add. That is the price of a card, where the type has
    one model and none is installed, and otherwise nothing."""


def lower_bounds(hardware: Hardware, rules: SiteRules) -> LowerBounds:
    share = _router_shares(hardware)
    prices = np.column_stack((hardware.card_price, hardware.card_price + share))
    deepest = int(hardware.top_level.max(initial=0))
    by_card = least_cover(hardware.card_port, hardware.card_levels, prices, deepest)
    by_type = np.full((2, len(hardware.step), deepest + 1), np.inf)
    by_type[:, :, 0] = 0
    has_cards = np.diff(hardware.first_card) > 0
    by_type[:, has_cards] = by_card[hardware.first_card[:-1][has_cards]].transpose(2, 0, 1)
    card_refund = rules.owned_cards @ hardware.card_refund
    refund = card_refund + rules.owned_routers @ hardware.router_refund
    per_port, sure_card = np.full(len(hardware.step), np.inf), np.zeros(len(hardware.step))
    np.minimum.at(per_port, hardware.card_port, prices[:, 1] / hardware.card_ports)
    is_sole = np.diff(hardware.first_card)[hardware.card_port] == 1
    is_sure = is_sole & (hardware.card_levels == 1) & ~rules.owned_cards.any(axis=0)
    sure_card[hardware.card_port[is_sure]] = hardware.card_price[is_sure]
    return LowerBounds(by_type[0], by_type[1], card_refund, refund, share, per_port, sure_card)


def _router_shares(hardware: Hardware) -> Floats:
    """A charge for each card, such that no router's load is charged more than its price.

    They are the dual prices of equipping the whole project with fractional routers and cards,
    which makes them tightest for sites with the usual mix of terminals.
    """
    program = Program()
    routers = program.add_columns(hardware.router_price, whole=False)
    cards = program.add_columns(hardware.card_price, whole=False)
    needs = np.where(np.diff(hardware.first_card) > 0, hardware.top_level, 0)
    covered = program.add_rows(len(needs), low=needs)
    program.put(covered[hardware.card_port], cards, hardware.card_levels)
    unit = np.maximum(hardware.weight.max(axis=0, initial=0), 1e-100)
    held = program.add_rows(len(unit), low=0)
    program.put(held, routers[:, None], hardware.capacity / unit)
    program.put(held, cards[:, None], -hardware.weight / unit)
    solution = program.solve(presolve="off")
    if solution.values is None:
        return np.zeros(len(cards))
    prices = np.maximum(solution.row_prices[held], 0) / unit
    # The bounds rest on this inequality, so enforce it rather than trust the solver's tolerance.
    charged = hardware.capacity @ prices
    over = charged > hardware.router_price
    return hardware.weight @ prices * (hardware.router_price[over] / charged[over]).min(initial=1)
