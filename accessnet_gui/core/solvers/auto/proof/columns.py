"""The configurations of each site that a plan near the bound could use."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.site_costs import site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers
from accessnet_gui.core.solvers.auto.bound.offers import Offers, gather
from accessnet_gui.core.solvers.auto.bound.relaxation import Relaxation, SiteChoices
from accessnet_gui.core.solvers.auto.bound.site_choice import copy_into, load_site, next_below


class Columns(NamedTuple):
    """Each row is a configuration of a site."""

    site: Ints
    levels: Ints
    cost: Floats
    gain: Floats
    """By type: the sum of the best offers that fit."""
    displaced: Floats
    """By type: each offer that fits gains at least this, and each free port counts as nothing."""

    def only(self, rows: slice | Flags) -> "Columns":
        return Columns._make(array[rows] for array in self)


def empty_columns(problem: Problem, rows: int) -> Columns:
    shape = (rows, problem.port_count)
    whole = np.empty(rows, dtype=np.int64), np.empty(shape, dtype=np.int64)
    return Columns(*whole, np.empty(rows), np.empty(shape), np.empty(shape))


@entry_point
def list_columns(
    relaxed: Relaxation,
    cache: CostCache,
    multipliers: Multipliers,
    choices: SiteChoices,
    slack: float,
    out: Columns,
) -> int:
    """Count and list the configurations within `slack` of their site's best; -1 if too many."""
    gather(relaxed.offers, relaxed.options, relaxed.demand.sibling, multipliers, slack)
    lattice, terms, row = relaxed.lattice, relaxed.terms, 0
    for site in range(len(terms.opening)):
        load_site(lattice, cache, relaxed.offers, multipliers.rebate, site)
        cutoff = min(0.0, choices.value[site]) + slack - choices.surcharge[site]
        while next_below(lattice, cache, terms, site, cutoff) < np.inf:
            if row == len(out.site):
                return -1
            out.site[row] = site
            out.cost[row] = site_cost(cache, terms, site, lattice.levels)[0]
            copy_into(out.levels[row], lattice.levels)
            _sum_offers(relaxed.offers, cache.hardware.step, out, row)
            row += 1
        if lattice.steps[0] <= 0:
            return -1
    return row


@kernel
def _sum_offers(offers: Offers, step: Ints, out: Columns, row: int) -> None:
    for port in range(len(step)):
        cell = out.site[row] * len(step) + port
        last = offers.start[cell] + out.levels[row, port] * step[port]
        out.gain[row, port] = 0.0
        for offer in range(offers.start[cell], min(last, offers.end[cell])):
            out.gain[row, port] += max(0.0, offers.gain[offer])
        out.displaced[row, port] = max(0.0, offers.gain[last]) if last < offers.end[cell] else 0.0
