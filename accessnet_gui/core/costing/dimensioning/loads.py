"""The ways to fill one router (the paper's Λ_j), cut down to those that matter."""

import numpy as np

from accessnet_gui.core.costing.dimensioning.hardware import MBPS_SLACK, Hardware
from accessnet_gui.core.numerics.arrays import Ints

_MOST_LISTED = 30_000


def maximal_loads(hardware: Hardware, router: int, most: int) -> Ints | None:
    """Card counts to which no useful card can be added; None if there are more than `most`."""
    useful = -(-hardware.top_level[hardware.card_port] // hardware.card_levels)
    useful = np.where(hardware.fits[router], useful, 0)
    loads = np.zeros((1, len(useful)), dtype=np.int64)

    def room(cards: Ints) -> Ints:
        """By load and card: how many more would go in."""
        slots = hardware.router_slots[router] - loads.sum(axis=1, keepdims=True)
        mbps = hardware.router_mbps[router] + MBPS_SLACK - loads @ hardware.card_mbps
        by_mbps = np.floor(mbps[:, None] / np.maximum(hardware.card_mbps[cards], 1e-100))
        more = np.minimum(np.minimum(slots, useful[cards] - loads[:, cards]), by_mbps)
        return np.maximum(more, 0).astype(np.int64)

    cards = hardware.heaviest_first[useful[hardware.heaviest_first] > 0]
    if not len(cards):
        return loads[:0]
    for position, card in enumerate(cards[:-1]):
        choices = room(cards[position : position + 1])[:, 0] + 1
        if choices.sum() > _MOST_LISTED:
            return None
        loads = np.repeat(loads, choices, axis=0)
        loads[:, card] = np.arange(len(loads)) - np.repeat(np.cumsum(choices) - choices, choices)
    loads[:, cards[-1]] = room(cards[-1:])[:, 0]
    loads = loads[~room(cards).any(axis=1)]
    return loads if len(loads) <= most else None
