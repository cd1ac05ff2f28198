"""The Lagrangian relaxation: circuits bid their multipliers, and each site serves whom it likes."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.site_costs import SiteTerms, site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.offers import Offers, empty_offers, gather, link_cells
from accessnet_gui.core.solvers.auto.bound.site_choice import (
    Lattice,
    best_configuration,
    copy_into,
    empty_lattice,
    load_site,
    most_profit,
    next_below,
)
from accessnet_gui.core.solvers.candidate_lists import CandidateLists

_ROUNDING = 1e-14
"""Taken off the bound, or the ascent could climb on the rounding errors of huge multipliers."""


class Relaxation(NamedTuple):
    lists: CandidateLists
    cells: Ints
    port: Ints
    terms: SiteTerms
    fixed_cost: float
    offers: Offers
    lattice: Lattice


class Multipliers(NamedTuple):
    circuit: Floats
    """u_i, for the rule that each circuit has one site."""
    rebate: Floats
    """By type, paid to a site for each level: the project needs a whole number of them."""


class SiteChoices(NamedTuple):
    """By site, its best configuration at some multipliers."""

    value: Floats
    """Opening and equipment less gains. The site opens if this is negative."""
    levels: Ints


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


def relaxation(problem: Problem, lists: CandidateLists) -> Relaxation:
    cells = link_cells(problem, lists)
    offers, lattice = empty_offers(problem, cells), empty_lattice(problem)
    return Relaxation(
        lists, cells, problem.port, problem.terms, problem.fixed_cost, offers, lattice
    )


def empty_choices(problem: Problem) -> SiteChoices:
    shape = (len(problem.sites), problem.port_count)
    return SiteChoices(np.zeros(len(problem.sites)), np.zeros(shape, dtype=np.int64))


@kernel
def evaluate(
    relaxed: Relaxation,
    cache: CostCache,
    multipliers: Multipliers,
    cutoff: float,
    out: SiteChoices,
    halt: Flags,
) -> float:
    """The lower bound that these multipliers give. No site's value is sought beyond the cutoff."""
    gather(relaxed.offers, relaxed.lists, relaxed.cells, multipliers.circuit, 0.0)
    terms, bound = relaxed.terms, relaxed.fixed_cost
    for multiplier in multipliers.circuit:
        bound += multiplier - _ROUNDING * abs(multiplier)
    for port in range(len(multipliers.rebate)):
        bound += multipliers.rebate[port] * cache.hardware.top_level[port]
    for site in range(len(terms.opening)):
        if halt[0]:
            return -np.inf
        profit = most_profit(cache, relaxed.offers, multipliers.rebate, site)
        refund = cache.lower_bounds.equipment_refund[terms.rule_set[site]]
        value = cutoff
        if terms.opening[site] - profit - refund < cutoff:
            load_site(relaxed.lattice, cache, relaxed.offers, multipliers.rebate, site)
            value = best_configuration(
                relaxed.lattice, cache, terms, site, cutoff, out.levels[site]
            )
        out.value[site] = value
        bound += min(0.0, value)
    return bound


@entry_point
def list_columns(
    relaxed: Relaxation,
    cache: CostCache,
    multipliers: Multipliers,
    values: Floats,
    slack: float,
    out: Columns,
) -> int:
    """Count and list the configurations within `slack` of their site's best; 0 if too many."""
    gather(relaxed.offers, relaxed.lists, relaxed.cells, multipliers.circuit, slack)
    lattice, terms, row = relaxed.lattice, relaxed.terms, 0
    for site in range(len(terms.opening)):
        load_site(lattice, cache, relaxed.offers, multipliers.rebate, site)
        cutoff = min(0.0, values[site]) + slack
        while next_below(lattice, cache, terms, site, cutoff) < np.inf:
            if row == len(out.site):
                return 0
            out.site[row] = site
            out.cost[row] = site_cost(cache, terms, site, lattice.levels)[0]
            copy_into(out.levels[row], lattice.levels)
            _sum_offers(relaxed.offers, cache.hardware.step, out, row)
            row += 1
        if lattice.steps[0] <= 0:
            return 0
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
