"""A few neighbouring sites and their terminals, as a small problem of their own."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.costing.dimensioning.oracle import Oracle

NONE = -1
UP, DOWN = 0, 1


class Region(NamedTuple):
    """Terminals and sites are numbered within the region, terminals in order of port type."""

    first_terminal: Ints
    cost: Floats
    """By terminal and site, and last the penalty for being unserved."""
    penalty: float
    opening: Floats
    rule_set: Ints
    near: Ints
    """For each site the others, those most like it in their link costs first."""
    ladder: Ints
    """By direction, type and level: the next level worth having, or `NONE`."""
    suggested: Ints
    """By site, its best levels in the relaxation."""
    step: Ints


def ladder(oracle: Oracle) -> Ints:
    """Skips each level whose cards cost as much as the next one's, as with a half-used big card."""
    cards, tops = oracle.floors.cards, oracle.hardware.top_level
    rungs = np.full((2, *cards.shape), NONE)
    for port, top in enumerate(tops):
        levels = np.arange(top + 1)
        rises = np.append(cards[port, 1 : top + 1] > cards[port, :top], True)
        worthwhile = levels[rises | (cards[port, : top + 1] == 0)]
        rungs[UP, port, :top] = worthwhile[np.searchsorted(worthwhile, levels[:-1], side="right")]
        rungs[DOWN, port, 1 : top + 1] = worthwhile[np.searchsorted(worthwhile, levels[1:]) - 1]
    return rungs
