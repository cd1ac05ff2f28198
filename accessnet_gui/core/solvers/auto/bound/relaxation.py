"""The Lagrangian relaxation: circuits bid their multipliers, and each site serves whom it likes."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.site_costs import SiteTerms, is_empty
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
from accessnet_gui.core.solvers.auto.bound.restrictions import (
    FREE,
    LEAST,
    MOST,
    Restrictions,
    cost_of_groups,
    unrestricted,
)
from accessnet_gui.core.solvers.auto.bound.site_choice import (
    Lattice,
    best_configuration,
    copy_into,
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
    restrictions: Restrictions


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
    options = describe(problem, lists)
    idle_cost = _idle_costs(problem) if len(options.conflicts.key) > 1 else np.zeros(0)
    return _relaxation(problem, options, idle_cost, problem.fixed_cost - budget)


def for_branches(problem: Problem, whole: Relaxation) -> Relaxation:
    """The same with working space of its own, and ready for restrictions."""
    return _relaxation(problem, whole.options, _idle_costs(problem), whole.constant)


def without_sites(relaxed: Relaxation, is_banned: Flags) -> Relaxation:
    """It shares its working space."""
    terms, stairs, types = relaxed.terms, relaxed.stairs, len(relaxed.lattice.top)
    kept = np.flatnonzero(~np.repeat(is_banned, types)[relaxed.options.cell])
    return relaxed._replace(
        options=relaxed.options.only(kept),
        terms=terms._replace(opening=np.where(is_banned, np.inf, terms.opening)),
        stairs=stairs._replace(mbps=stairs.mbps[kept]) if len(stairs.mbps) else stairs,
    )


def _relaxation(
    problem: Problem, options: Options, idle_cost: Floats, constant: float
) -> Relaxation:
    return Relaxation(
        options=options,
        demand=demand_of(problem),
        terms=problem.terms,
        idle_cost=idle_cost,
        required=problem.required,
        most_opened=problem.most_opened,
        constant=constant,
        offers=empty_offers(np.bincount(options.cell, minlength=problem.cell_count)),
        lattice=empty_lattice(problem),
        stairs=empty_stairs(problem, options),
        ranked_value=np.zeros(len(problem.sites)),
        ranked_site=problem.sites.copy(),
        restrictions=unrestricted(0, problem.port_count),
    )


def _idle_costs(problem: Problem) -> Floats:
    least = np.full(len(problem.sites), np.inf)
    for port, rebate in enumerate(problem.cache.lower_bounds.sure_card):
        ports = np.zeros((len(least), problem.port_count), dtype=np.int64)
        ports[:, port] = 1
        least = np.minimum(least, problem.quick_site_costs(problem.sites, ports)[0] - rebate)
    return least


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
    asked = relaxed.restrictions
    for group in range(len(asked.leader)):
        asked.leader[group], asked.leading_value[group] = NO_SITE, np.inf
    for site in range(len(out.value)):
        if halt[0]:
            return -np.inf
        group = asked.group[site] if len(asked.group) else FREE
        wanted = cutoff if group == FREE else max(cutoff, asked.leading_value[group])
        out.value[site] = _site_value(relaxed, cache, multipliers.rebate, site, wanted, out)
        out.is_open[site] = out.value[site] < 0
        if group != FREE and out.value[site] < asked.leading_value[group]:
            asked.leader[group], asked.leading_value[group] = site, out.value[site]
    out.fee[0] = _open_within_cap(relaxed, out)
    bound += cost_of_groups(asked, out.value)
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
    asked, may_idle = relaxed.restrictions, surcharge < 0
    if len(asked.group):
        for side in (LEAST, MOST):
            copy_into(lattice.limits[side], asked.levels[site, side])
        may_idle = is_empty(lattice.limits[LEAST])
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
    # Repaid tolls, or a branch, could open a site for an option that loses and so made no offer.
    if may_idle and relaxed.idle_cost[site] < net:
        net = relaxed.idle_cost[site]
        for port in range(len(levels)):
            levels[port] = ports[port] = 0
    return net + surcharge if net < allowed else cutoff


@small_kernel
def _open_within_cap(relaxed: Relaxation, out: SiteChoices) -> float:
    """Only the best sites open, and the fee is what the best of the others would have gained."""
    leaders, spare, count = relaxed.restrictions.leader, relaxed.most_opened, 0
    for site in leaders:
        if site != NO_SITE:
            out.is_open[site], spare = False, max(0, spare - (not relaxed.required[site]))
    for site in range(len(out.value)):
        if out.is_open[site] and not relaxed.required[site]:
            relaxed.ranked_value[count], relaxed.ranked_site[count] = -out.value[site], site
            count += 1
    for site in leaders:
        if site != NO_SITE:
            out.is_open[site] = True
    if count <= spare:
        return 0.0
    sort_falling(relaxed.ranked_value, relaxed.ranked_site, plain(0), count)
    for site in relaxed.ranked_site[spare:count]:
        out.is_open[site] = False
    fee = relaxed.ranked_value[spare]
    for site in range(len(out.value)):
        if not relaxed.required[site]:
            out.value[site] += fee
            out.surcharge[site] += fee
    return fee
