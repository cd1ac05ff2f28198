"""The Lagrangian relaxation: terminals pay prices, and each site serves whom it likes."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import entry_point, kernel
from accessnet_gui.core.costing.dimensioning.oracle import Oracle, cost_range
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.shortlists import Shortlists
from accessnet_gui.core.solvers.auto.offers import Offers, empty_offers, gather, link_cells
from accessnet_gui.core.solvers.auto.site_choice import (
    Lattice,
    best_configuration,
    copy_into,
    empty_lattice,
    load_site,
    most_profit,
    next_below,
)

_ROUNDING = 1e-14
"""Taken off the bound, or the ascent could climb on the rounding errors of huge prices."""


class Relaxation(NamedTuple):
    lists: Shortlists
    cells: Ints
    port: Ints
    opening: Floats
    rule_set: Ints
    fixed_cost: float
    offers: Offers
    lattice: Lattice


class Prices(NamedTuple):
    terminal: Floats
    """u_i, for the rule that each terminal has one site."""
    rebate: Floats
    """By type, paid to a site for each level: the project needs a whole number of them."""


class Choices(NamedTuple):
    """By site, its best configuration at some prices."""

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


def relaxation(problem: Problem, lists: Shortlists) -> Relaxation:
    cells = link_cells(problem, lists)
    site_terms = problem.opening, problem.rule_set, problem.fixed_cost
    offers, lattice = empty_offers(problem, cells), empty_lattice(problem)
    return Relaxation(lists, cells, problem.port, *site_terms, offers, lattice)


def empty_choices(problem: Problem) -> Choices:
    shape = (len(problem.sites), problem.port_count)
    return Choices(np.zeros(len(problem.sites)), np.zeros(shape, dtype=np.int64))


@kernel
def evaluate(
    relaxed: Relaxation, oracle: Oracle, prices: Prices, cutoff: float, out: Choices, halt: Flags
) -> float:
    """The lower bound that these prices give. No site's value is sought beyond the cutoff."""
    gather(relaxed.offers, relaxed.lists, relaxed.cells, prices.terminal, 0.0)
    bound = relaxed.fixed_cost
    for price in prices.terminal:
        bound += price - _ROUNDING * abs(price)
    for port in range(len(prices.rebate)):
        bound += prices.rebate[port] * oracle.hardware.top_level[port]
    for site in range(len(relaxed.opening)):
        if halt[0]:
            return -np.inf
        rule_set, allowed = relaxed.rule_set[site], cutoff - relaxed.opening[site]
        profit = most_profit(oracle, relaxed.offers, prices.rebate, site)
        out.value[site] = cutoff
        if -profit - oracle.floors.equipment_refund[rule_set] < allowed:
            load_site(relaxed.lattice, oracle, relaxed.offers, prices.rebate, site)
            net = best_configuration(relaxed.lattice, oracle, rule_set, allowed, out.levels[site])
            if net < allowed:
                out.value[site] = relaxed.opening[site] + net
                bound += min(0.0, out.value[site])
    return bound


@entry_point
def list_columns(
    relaxed: Relaxation, oracle: Oracle, prices: Prices, values: Floats, slack: float, out: Columns
) -> int:
    """Count and list the configurations within `slack` of their site's best; 0 if too many."""
    gather(relaxed.offers, relaxed.lists, relaxed.cells, prices.terminal, slack)
    lattice, row = relaxed.lattice, 0
    for site in range(len(relaxed.opening)):
        load_site(lattice, oracle, relaxed.offers, prices.rebate, site)
        rule_set, opening = relaxed.rule_set[site], relaxed.opening[site]
        cutoff = min(0.0, values[site]) + slack - opening
        while next_below(lattice, oracle, rule_set, cutoff) < np.inf:
            if row == len(out.site):
                return 0
            out.site[row] = site
            out.cost[row] = opening + cost_range(oracle, rule_set, lattice.levels)[0]
            copy_into(out.levels[row], lattice.levels)
            _sum_offers(relaxed.offers, oracle.hardware.step, out, row)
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
