"""A site's part of the relaxation where its traffic counts: each step of backhaul is tried.

Within a step, a megabit takes the price at which the step would be just filled. Offers less that
price bound what any configuration can gain, and `knapsack` gives the exact gain of the few left.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain
from accessnet_gui.core.costing.backhaul import Steps
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.site_costs import SiteTerms, site_cost
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.knapsack import (
    RUNS,
    WORK,
    Knapsack,
    empty_knapsack,
    find_ideal,
    load_runs,
    pack,
    put_first,
)
from accessnet_gui.core.solvers.auto.bound.offers import Offers, Options, empty_offers
from accessnet_gui.core.solvers.auto.bound.site_choice import (
    Lattice,
    copy_into,
    load_site,
    next_below,
)

MOST_WORK, _LEAST_WORK = 20_000, 200
_TRAFFIC, _CARRIED, _PROFIT, ROOM, PRICE, GAIN = range(6)
"""The entries of `Stairs.amounts`."""


class Stairs(NamedTuple):
    """A climb through one site's steps, and through the configurations of each."""

    steps: Steps
    mbps: Floats
    """By listed option; empty where traffic does not count."""
    sack: Knapsack
    priced: Offers
    """The site's offers by port type, less the price of their traffic."""
    filling: Ints
    """By run: how many fill the step, if offers could be split and cards were paid by the port."""
    step: Ints
    amounts: Floats
    work: Ints
    """By site, what its next climb may take. One that keeps running out is soon given less."""


def empty_stairs(problem: Problem, options: Options) -> Stairs:
    types, mbps, most = problem.port_count, np.zeros(0), 0
    if problem.counts_traffic:
        mbps = problem.mbps[options.circuit]
        most = int(np.bincount(options.cell // types).max(initial=0))
    priced = empty_offers(np.full(types, most))
    filling, step = np.zeros(most + 1, dtype=np.int64), np.zeros(1, dtype=np.int64)
    sack = empty_knapsack(most, types)
    work = np.full(len(problem.sites), MOST_WORK)
    return Stairs(problem.steps, mbps, sack, priced, filling, step, np.zeros(6), work)


@kernel
def start_climb(stairs: Stairs, lattice: Lattice, offers: Offers, site: int, work: int) -> None:
    # With a margin, so that rounding never leaves the last step an offer short.
    stairs.amounts[_TRAFFIC] = load_runs(stairs.sack, offers, stairs.mbps, site) * (1 + 1e-9)
    stairs.amounts[_CARRIED] = stairs.amounts[_PROFIT] = 0.0
    stairs.amounts[ROOM], stairs.step[0] = -1.0, stairs.steps.first[site] - 1
    stairs.sack.counters[WORK], lattice.depth[0] = work, -1
    for run in range(stairs.sack.counters[RUNS]):
        stairs.filling[run] = 0


@kernel
def climb_below(
    stairs: Stairs,
    lattice: Lattice,
    cache: CostCache,
    terms: SiteTerms,
    offers: Offers,
    rebates: Floats,
    site: int,
    cutoff: float,
) -> float:
    """Climb on to a step and a configuration whose cost less gains is below the cutoff.

    The answer is that, or infinity at the end. `lattice.levels` and the knapsack's `best_count`
    describe it. Once the work has run out, each step gives just a lower bound.
    """
    sack, amounts = stairs.sack, stairs.amounts
    refund = cache.lower_bounds.equipment_refund[terms.rule_set[site]]
    while True:
        if lattice.depth[0] < 0:
            if amounts[ROOM] >= amounts[_TRAFFIC]:
                return np.inf
            profit = _next_step(stairs, cache, rebates)
            if terms.opening[site] - refund + stairs.steps.least[stairs.step[0]] - profit >= cutoff:
                continue
            _price_traffic(stairs, offers, site)
            load_site(lattice, cache, stairs.priced, rebates, plain(0))
        backhaul = stairs.steps.least[stairs.step[0]]
        offset = backhaul - amounts[PRICE] * amounts[ROOM]
        lattice.steps[0] = sack.counters[WORK]
        net = next_below(lattice, cache, terms, site, cutoff - offset)
        sack.counters[WORK] = lattice.steps[0]
        is_spent = net == np.inf and lattice.steps[0] <= 0
        if net == np.inf:
            lattice.depth[0] = -1
            if not is_spent:
                continue
            copy_into(lattice.levels, lattice.rough_levels)
        fixed = backhaul + _offer_ports(stairs, lattice.levels, cache.hardware.step, rebates)
        find_ideal(sack, amounts[PRICE])
        if is_spent:
            net = terms.opening[site] - refund + lattice.rest_equipment[0] + offset
            for run in range(sack.counters[RUNS] if net < cutoff else 0):
                sack.best_count[run] = sack.ideal[run]
        else:
            fixed += site_cost(cache, terms, site, lattice.levels)[0]
            amounts[GAIN] = pack(sack, amounts[PRICE], amounts[ROOM], fixed - cutoff)
            net = fixed - amounts[GAIN] if amounts[GAIN] > fixed - cutoff else np.inf
        if net < cutoff:
            return net


@kernel
def best_with_backhaul(
    stairs: Stairs,
    lattice: Lattice,
    cache: CostCache,
    terms: SiteTerms,
    offers: Offers,
    rebates: Floats,
    site: int,
    cutoff: float,
    levels: Ints,
    ports: Ints,
    step: Floats,
) -> float:
    """As `best_configuration`. The offers that it takes then lead their cells, and `ports` has
    their numbers; `step` has the room and the price of a megabit."""
    start_climb(stairs, lattice, offers, site, stairs.work[site])
    is_found = False
    while True:
        net = climb_below(stairs, lattice, cache, terms, offers, rebates, site, cutoff)
        if net == np.inf:
            break
        cutoff, is_found = net, True
        copy_into(levels, lattice.levels)
        step[0], step[1] = stairs.steps.room[stairs.step[0]], stairs.amounts[PRICE]
    work = stairs.work[site] * 2 if stairs.sack.counters[WORK] > 0 else stairs.work[site] // 2
    stairs.work[site] = min(max(work, _LEAST_WORK), MOST_WORK)
    if is_found:
        put_first(stairs.sack, offers, site, ports)
    return cutoff


@kernel
def _next_step(stairs: Stairs, cache: CostCache, rebates: Floats) -> float:
    """Fill it with the most gain for each megabit first, and return a ceiling on its profit."""
    sack, amounts = stairs.sack, stairs.amounts
    stairs.step[0] += 1
    amounts[ROOM] = min(stairs.steps.room[stairs.step[0]], amounts[_TRAFFIC])
    while True:
        best, amounts[PRICE], profit = -1, 0.0, 0.0
        for run in range(sack.counters[RUNS]):
            port, offer = sack.port[run], sack.start[run] + stairs.filling[run]
            if offer < sack.start[run + 1]:
                rebate = rebates[port] / cache.hardware.step[port]
                net = sack.gain[offer] - cache.lower_bounds.per_port[port] + rebate
                if net > amounts[PRICE] * sack.mbps[run]:
                    best, amounts[PRICE], profit = run, net / max(sack.mbps[run], 1e-100), net
        if best < 0 or amounts[_CARRIED] + sack.mbps[best] > amounts[ROOM]:
            return amounts[_PROFIT] + amounts[PRICE] * (amounts[ROOM] - amounts[_CARRIED])
        stairs.filling[best] += 1
        amounts[_CARRIED] += sack.mbps[best]
        amounts[_PROFIT] += profit


@kernel
def _price_traffic(stairs: Stairs, offers: Offers, site: int) -> None:
    priced, types, place = stairs.priced, len(stairs.priced.start), 0
    for port in range(types):
        priced.start[port] = place
        for offer in range(offers.start[site * types + port], offers.end[site * types + port]):
            mbps = stairs.mbps[offers.option[offer]]
            priced.gain[place], place = offers.gain[offer] - stairs.amounts[PRICE] * mbps, place + 1
        priced.end[port] = place


@kernel
def _offer_ports(stairs: Stairs, levels: Ints, ports_per_level: Ints, rebates: Floats) -> float:
    """Give the knapsack these levels' ports, each priced by the first offer left out.

    The answer is their rebates, as a cost.
    """
    sack, priced, cost = stairs.sack, stairs.priced, 0.0
    for port, level in enumerate(levels):
        sack.free[port] = level * ports_per_level[port]
        left_out = priced.start[port] + sack.free[port]
        is_full = level > 0 and left_out < priced.end[port]
        sack.port_price[port] = max(0.0, priced.gain[left_out]) if is_full else 0.0
        cost -= level * rebates[port]
    return cost
