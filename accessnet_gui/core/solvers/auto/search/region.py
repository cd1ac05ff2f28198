"""A few neighbouring sites and their circuits, as a small problem of their own."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import small_kernel
from accessnet_gui.core.costing.backhaul import Steps, step_for
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import SiteTerms, site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

NONE = -1
UP, DOWN = 0, 1


class Region(NamedTuple):
    """Circuits and sites are numbered within the region, circuits in order of family.

    A *family* is a set of port types that alternatives tie together; most have just one. Its
    *outlets* are its port types at each site, and last `NONE`.
    """

    first_circuit: Ints
    cost: Floats
    """By circuit and outlet. With `NONE`, a circuit is siteless or unserved."""
    penalty: float
    family: Ints
    first_outlet: Ints
    """These two are by port type."""
    sibling: Ints
    protected: Ints
    """The main circuits whose backups are in the region too."""
    zone: Ints
    next_in_zone: Ints
    """By outlet. Those of a zone make a ring."""
    terms: SiteTerms
    counted: Flags
    most_opened: int
    """Of the sites that are counted."""
    near: Ints
    """For each site the others, those most like it in their link costs first."""
    ladder: Ints
    """By direction, type and level: the next level worth having, or `NONE`."""
    suggested: Ints
    """By site, its best levels in the relaxation."""
    step: Ints
    level_mbps: Floats
    """By type, the likely traffic of a level. Empty unless backhaul is reckoned from that."""
    steps: Steps
    site: Ints
    """The problem's number for each of the region's."""


@small_kernel
def cost_of_levels(region: Region, cache: CostCache, site: int, levels: Ints) -> float:
    cost, traffic = site_cost(cache, region.terms, site, levels)[1], 0.0
    for port, mbps in enumerate(region.level_mbps):
        traffic += levels[port] * mbps
    if traffic:
        cost += region.steps.least[step_for(region.steps, region.site[site], traffic)]
    return cost


def ladder(cache: CostCache) -> Ints:
    """Skips each level whose cards cost as much as the next one's, as with a half-used big card."""
    cards, tops = cache.lower_bounds.cards, cache.hardware.top_level
    rungs = np.full((2, *cards.shape), NONE)
    for port, top in enumerate(tops):
        levels = np.arange(top + 1)
        rises = np.append(cards[port, 1 : top + 1] > cards[port, :top], True)
        worthwhile = levels[rises | (cards[port, : top + 1] == 0)]
        rungs[UP, port, :top] = worthwhile[np.searchsorted(worthwhile, levels[:-1], side="right")]
        rungs[DOWN, port, 1 : top + 1] = worthwhile[np.searchsorted(worthwhile, levels[1:]) - 1]
    return rungs
