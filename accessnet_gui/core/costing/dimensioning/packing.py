"""Putting given cards into given routers."""

import numpy as np

from accessnet_gui.core.compiling.decorators import allocating_kernel, kernel
from accessnet_gui.core.costing.dimensioning.hardware import MBPS_SLACK, Hardware
from accessnet_gui.core.numerics.arrays import Floats, Ints


@kernel
def room_for(hardware: Hardware, router: int, card: int, slots: int, mbps: float) -> int:
    """How many of a card go into a router that has these slots and Mbps free."""
    if not hardware.fits[router, card]:
        return 0
    if hardware.card_mbps[card] * slots <= mbps + MBPS_SLACK:
        return slots
    return int(max(0.0, mbps + MBPS_SLACK) / hardware.card_mbps[card])


@allocating_kernel
def pack(hardware: Hardware, routers: Ints, cards: Ints, loads: Ints, steps: Ints) -> bool:
    """Whether the cards fit the routers, and if so how, in `loads`.

    A depth-first search over (router, card), heaviest card and fullest load first. It spends
    `steps[0]`; if that runs out, the answer False means only that it does not know.
    """
    models = len(cards)
    left = cards.copy()
    later = np.zeros((len(routers), hardware.weight.shape[1]))
    for position in range(len(routers) - 1, 0, -1):
        for measure in range(later.shape[1]):
            later[position - 1, measure] = (
                later[position, measure] + hardware.capacity[routers[position], measure]
            )
    for position in range(len(routers)):
        for card in range(models):
            loads[position, card] = 0
    cell, advancing = 0, True
    while 0 <= cell < len(routers) * models and steps[0] > 0:
        position, card = cell // models, hardware.heaviest_first[cell % models]
        load = loads[position]
        if advancing:
            load[card] = min(left[card], _room_beside(hardware, routers[position], load, card))
            left[card] -= load[card]
        elif load[card]:
            load[card] -= 1
            left[card] += 1
        else:
            cell -= 1
            continue
        advancing = True
        if cell % models == models - 1:
            steps[0] -= 1
            advancing = _may_go_on(hardware, routers[position], load, left, later[position])
        cell += advancing
    return cell == len(routers) * models


@kernel
def _room_beside(hardware: Hardware, router: int, load: Ints, card: int) -> int:
    slots, mbps = hardware.router_slots[router], hardware.router_mbps[router]
    for other in range(len(load)):
        slots -= load[other]
        mbps -= load[other] * hardware.card_mbps[other]
    return room_for(hardware, router, card, slots, mbps)


@kernel
def _may_go_on(hardware: Hardware, router: int, load: Ints, left: Ints, later: Floats) -> bool:
    """Whether this load is as full as it can be, and the later routers might take the rest."""
    for card in range(len(left)):
        if left[card] and _room_beside(hardware, router, load, card):
            return False
    for measure in range(len(later)):
        weight = 0.0
        for card in range(len(left)):
            weight += left[card] * hardware.weight[card, measure]
        if weight > later[measure]:
            return False
    return True
