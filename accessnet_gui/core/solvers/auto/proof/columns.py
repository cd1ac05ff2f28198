"""The configurations of each site that a plan near the bound could use."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel, plain
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.site_costs import site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.backhaul_choice import (
    GAIN,
    ROOM,
    climb_below,
    start_climb,
)
from accessnet_gui.core.solvers.auto.bound.knapsack import WORK
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers
from accessnet_gui.core.solvers.auto.bound.offers import Offers, gather
from accessnet_gui.core.solvers.auto.bound.relaxation import Relaxation, SiteChoices
from accessnet_gui.core.solvers.auto.bound.site_choice import copy_into, load_site, next_below

_WORK = 300_000


class Columns(NamedTuple):
    """Each row is a configuration of a site, with a step of its backhaul."""

    site: Ints
    levels: Ints
    cost: Floats
    room: Floats
    """For traffic."""
    gain: Floats
    """By type: the sum of the best offers that fit. Where traffic counts, the first has all."""
    displaced: Floats
    """By type: each offer that fits gains at least this, and each free port counts as nothing."""

    def only(self, rows: slice | Flags) -> "Columns":
        return Columns._make(array[rows] for array in self)


def empty_columns(problem: Problem, rows: int) -> Columns:
    shape = (rows, problem.port_count)
    whole = np.empty(rows, dtype=np.int64), np.empty(shape, dtype=np.int64)
    return Columns(*whole, np.empty(rows), np.empty(rows), np.empty(shape), np.empty(shape))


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
    gather(relaxed.offers, relaxed.options, multipliers, slack)
    lattice, stairs, terms, offers = relaxed.lattice, relaxed.stairs, relaxed.terms, relaxed.offers
    rebates, counts_traffic, row = multipliers.rebate, len(stairs.mbps) > 0, 0
    for site in range(len(terms.opening)):
        if counts_traffic:
            start_climb(stairs, lattice, offers, site, plain(_WORK))
        else:
            load_site(lattice, cache, offers, rebates, site)
        cutoff = min(0.0, choices.value[site]) + slack - choices.surcharge[site]
        while np.inf > (
            climb_below(stairs, lattice, cache, terms, offers, rebates, site, cutoff)
            if counts_traffic
            else next_below(lattice, cache, terms, site, cutoff)
        ):
            if row == len(out.site):
                return -1
            out.site[row], out.room[row] = site, stairs.amounts[ROOM]
            out.cost[row] = site_cost(cache, terms, site, lattice.levels)[0]
            copy_into(out.levels[row], lattice.levels)
            _sum_offers(offers, cache.hardware.step, out, row)
            for port in range(len(rebates) if counts_traffic else 0):
                out.gain[row, port], out.displaced[row, port] = (
                    stairs.amounts[GAIN] * (not port),
                    0.0,
                )
            out.cost[row] += stairs.steps.least[stairs.step[0]] if counts_traffic else 0.0
            row += 1
        if (stairs.sack.counters[WORK] if counts_traffic else lattice.steps[0]) <= 0:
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
