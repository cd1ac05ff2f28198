"""The Lagrangian relaxation: circuits bid their multipliers, and each site serves whom it likes."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.site_costs import SiteTerms
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.backhaul_choice import (
    Stairs,
    best_with_backhaul,
    empty_stairs,
)
from accessnet_gui.core.solvers.auto.bound.demand import (
    Demand,
    demand_of,
    siteless_gain,
    unserved_gain,
)
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers
from accessnet_gui.core.solvers.auto.bound.offers import (
    Offers,
    Options,
    describe,
    empty_offers,
    gather,
    sort_falling,
)
from accessnet_gui.core.solvers.auto.bound.site_choice import (
    Lattice,
    best_configuration,
    empty_lattice,
    load_site,
    most_profit,
)
from accessnet_gui.core.solvers.candidate_lists import CandidateLists

_ROUNDING = 1e-14
"""Taken off the bound, or the ascent could climb on the rounding errors of huge multipliers."""


class Relaxation(NamedTuple):
    options: Options
    demand: Demand
    terms: SiteTerms
    idle_cost: Floats
    """By site: net of rebates, no open site costs less, whatever it serves."""
    required: Flags
    most_opened: int
    constant: float
    """What the required sites cost, less the budget if there is one."""
    offers: Offers
    lattice: Lattice
    stairs: Stairs
    ranked_value: Floats
    ranked_site: Ints


class SiteChoices(NamedTuple):
    """By site, its best configuration at some multipliers."""

    value: Floats
    """Its cost and surcharge less its gains."""
    surcharge: Floats
    """The fee, less the tolls that it is repaid."""
    levels: Ints
    ports: Ints
    """By type, how many of its first offers it takes."""
    backhaul: Floats
    """Rows of the traffic that it has room for, and the price of a megabit."""
    is_open: Flags
    fee: Floats
    """What each site that counts toward the cap is charged, so that few enough would open."""


def relaxation(problem: Problem, lists: CandidateLists, budget: float) -> Relaxation:
    options, sites = describe(problem, lists), problem.sites
    idle_cost = np.full(len(sites), np.inf)
    for port in range(problem.port_count if len(options.conflicts.key) > 1 else 0):
        ports = np.zeros((len(sites), problem.port_count), dtype=np.int64)
        ports[:, port] = 1
        rebate = problem.cache.lower_bounds.sure_card[port]
        idle_cost = np.minimum(idle_cost, problem.quick_site_costs(sites, ports)[0] - rebate)
    return Relaxation(
        options=options,
        demand=demand_of(problem),
        terms=problem.terms,
        idle_cost=idle_cost,
        required=problem.required,
        most_opened=problem.most_opened,
        constant=problem.fixed_cost - budget,
        offers=empty_offers(problem, options.cell),
        lattice=empty_lattice(problem),
        stairs=empty_stairs(problem, options),
        ranked_value=np.zeros(len(sites)),
        ranked_site=sites.copy(),
    )


def empty_choices(problem: Problem) -> SiteChoices:
    sites = len(problem.sites)
    levels, is_open = np.zeros((sites, problem.port_count), np.int64), np.zeros(sites, bool)
    backhaul = np.tile([np.inf, 0.0], (sites, 1))
    return SiteChoices(
        np.zeros(sites), np.zeros(sites), levels, levels.copy(), backhaul, is_open, np.zeros(1)
    )


@kernel
def evaluate(
    relaxed: Relaxation,
    cache: CostCache,
    multipliers: Multipliers,
    cutoff: float,
    out: SiteChoices,
    halt: Flags,
) -> float:
    """The lower bound that these multipliers give: on cost, or under a budget on weight unserved.

    No site's value is sought beyond the cutoff.
    """
    gather(relaxed.offers, relaxed.options, multipliers, 0.0)
    bound = relaxed.constant + _terminals_part(relaxed.demand, multipliers)
    for site in range(len(out.value)):
        out.surcharge[site] = 0.0
    for conflict, site in enumerate(relaxed.options.conflicts.site):
        bound -= multipliers.toll[conflict] * ((site == NO_SITE) + _ROUNDING)
        if site != NO_SITE:
            out.surcharge[site] -= multipliers.toll[conflict]
    for site in range(len(out.value)):
        if halt[0]:
            return -np.inf
        out.value[site] = _site_value(relaxed, cache, multipliers.rebate, site, cutoff, out)
        out.is_open[site] = out.value[site] < 0
    out.fee[0] = _apply_cap(relaxed, out)
    for value in out.value:
        bound += min(0.0, value)
    return (bound - out.fee[0] * relaxed.most_opened) / multipliers.weight_price[0]


@kernel
def _terminals_part(demand: Demand, multipliers: Multipliers) -> float:
    total = 0.0
    for bid in multipliers.circuit:
        total += bid - _ROUNDING * abs(bid)
    for port, rebate in enumerate(multipliers.rebate):
        total += rebate * demand.least_levels[port]
    for first in demand.flexible:
        siteless = siteless_gain(demand, multipliers.circuit, first)[0]
        total -= max(siteless, unserved_gain(demand, multipliers, first))
    return total


@small_kernel
def _site_value(
    relaxed: Relaxation,
    cache: CostCache,
    rebates: Floats,
    site: int,
    cutoff: float,
    out: SiteChoices,
) -> float:
    terms, surcharge, levels = relaxed.terms, out.surcharge[site], out.levels[site]
    refund = cache.lower_bounds.equipment_refund[terms.rule_set[site]]
    allowed = cutoff - surcharge
    if terms.opening[site] - most_profit(cache, relaxed.offers, rebates, site) - refund >= allowed:
        return cutoff
    lattice, offers, ports = relaxed.lattice, relaxed.offers, out.ports[site]
    if len(relaxed.stairs.mbps):
        choice = levels, ports, out.backhaul[site]
        net = best_with_backhaul(
            relaxed.stairs, lattice, cache, terms, offers, rebates, site, allowed, *choice
        )
    else:
        load_site(lattice, cache, offers, rebates, site)
        net = best_configuration(lattice, cache, terms, site, allowed, levels)
        for port, level in enumerate(levels):
            ports[port] = level * cache.hardware.step[port]
    # Repaid tolls could make a site worth opening for an option that loses, and so made no offer.
    if surcharge < 0 and relaxed.idle_cost[site] < net:
        net = relaxed.idle_cost[site]
        for port in range(len(levels)):
            levels[port] = ports[port] = 0
    return net + surcharge if net < allowed else cutoff


@small_kernel
def _apply_cap(relaxed: Relaxation, out: SiteChoices) -> float:
    """Only the best sites open, and the fee is what the best of the others would have gained."""
    count = 0
    for site in range(len(out.value)):
        if out.is_open[site] and not relaxed.required[site]:
            relaxed.ranked_value[count], relaxed.ranked_site[count] = -out.value[site], site
            count += 1
    if count <= relaxed.most_opened:
        return 0.0
    sort_falling(relaxed.ranked_value, relaxed.ranked_site, plain(0), count)
    for site in relaxed.ranked_site[relaxed.most_opened : count]:
        out.is_open[site] = False
    fee = relaxed.ranked_value[relaxed.most_opened]
    for site in range(len(out.value)):
        if not relaxed.required[site]:
            out.value[site] += fee
            out.surcharge[site] += fee
    return fee
