"""One site's part of the relaxation: the configuration whose cost is least, net of its gains."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.site_costs import SiteTerms, is_empty, site_cost
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.offers import Offers, sort_offers
from accessnet_gui.core.solvers.auto.bound.restrictions import LEAST, MOST, unrestricted

_STEPS = 30_000
_STEPS_TO_DIMENSION = 150


class Lattice(NamedTuple):
    """A depth-first walk over one site's configurations, a port type at each depth."""

    gain: Floats
    """By type and level: the most that circuits who need exactly that level would pay."""
    top: Ints
    levels: Ints
    tried: Ints
    """At each depth, the level last tried; they are tried downwards."""
    gained: Floats
    least_cost: Floats
    """These two are summed over the types above each depth."""
    rest_equipment: Floats
    rest_cards: Floats
    """The least net cost of the types from each depth on, by either of the `LowerBounds`."""
    rough_levels: Ints
    """The levels behind `rest_equipment`."""
    depth: Ints
    steps: Ints
    limits: Ints
    """The `LEAST` and `MOST` level of each type."""


def empty_lattice(problem: Problem) -> Lattice:
    types = problem.port_count
    gain = np.zeros(problem.dimensioner.cache.lower_bounds.cards.shape)
    top, levels, tried, rough = np.zeros((4, types), dtype=np.int64)
    gained, least_cost, rest_equipment, rest_cards = np.zeros((4, types + 1))
    depth, steps = np.zeros((2, 1), dtype=np.int64)
    return Lattice(
        gain,
        top,
        levels,
        tried,
        gained,
        least_cost,
        rest_equipment,
        rest_cards,
        rough,
        depth,
        steps,
        unrestricted(1, types).levels[0],
    )


@small_kernel
def most_profit(cache: CostCache, offers: Offers, rebates: Floats, site: int) -> float:
    """A ceiling on gains less equipment that needs no sorting, and dismisses most sites."""
    types, profit = len(rebates), 0.0
    for port in range(types):
        per_port = cache.lower_bounds.per_port[port] - rebates[port] / cache.hardware.step[port]
        for offer in range(offers.start[site * types + port], offers.end[site * types + port]):
            profit += max(0.0, offers.gain[offer] - per_port)
    return profit


@kernel
def load_site(
    lattice: Lattice, cache: CostCache, offers: Offers, rebates: Floats, site: int
) -> None:
    """Tabulate a site's gains, and put the walk at its start."""
    types = len(rebates)
    for port in range(types - 1, -1, -1):
        start, end = offers.start[site * types + port], offers.end[site * types + port]
        step = cache.hardware.step[port]
        if end - start > step:
            sort_offers(offers, start, end)
        least = lattice.limits[LEAST, port]
        top = min(lattice.limits[MOST, port], max(least, -((start - end) // step)))
        total = gaining = 0.0
        least_equipment = least_cards = np.inf if least else 0.0
        lattice.rough_levels[port] = least
        for level in range(1, top + 1):
            gain, keenest = total + level * rebates[port], -np.inf
            for offer in range(start + (level - 1) * step, min(end, start + level * step)):
                total += offers.gain[offer]
                gain += max(0.0, offers.gain[offer])
                gaining += max(0.0, offers.gain[offer])
                keenest = max(keenest, offers.gain[offer])
            if level < least:
                continue
            # A level is needed only if it has a circuit, even one that loses; unless it is forced.
            gain = gain + min(0.0, keenest) if level > least else gaining + level * rebates[port]
            lattice.gain[port, level] = gain
            least_cards = min(least_cards, cache.lower_bounds.cards[port, level] - gain)
            if cache.lower_bounds.equipment[port, level] - gain < least_equipment:
                least_equipment = cache.lower_bounds.equipment[port, level] - gain
                lattice.rough_levels[port] = level
        lattice.top[port], lattice.levels[port] = top, 0
        lattice.rest_equipment[port] = lattice.rest_equipment[port + 1] + least_equipment
        lattice.rest_cards[port] = lattice.rest_cards[port + 1] + least_cards
    lattice.depth[0], lattice.steps[0], lattice.tried[0] = 0, _STEPS, lattice.top[0] + 1


@kernel
def next_below(
    lattice: Lattice, cache: CostCache, terms: SiteTerms, site: int, cutoff: float
) -> float:
    """Walk on to a configuration whose cost less gains is below the cutoff, and return that.

    Infinite at the end of the walk, which was complete if `lattice.steps` is still positive.
    """
    lower_bounds, last, port = cache.lower_bounds, len(lattice.top) - 1, lattice.depth[0]
    rule_set, opening = terms.rule_set[site], terms.opening[site]
    while port >= 0 and lattice.steps[0] > 0:
        lattice.tried[port] -= 1
        level = lattice.tried[port]
        if level < lattice.limits[LEAST, port]:
            lattice.levels[port], port = 0, port - 1
            continue
        lattice.levels[port] = level
        gained = lattice.gained[port] + lattice.gain[port, level]
        least_cost = lattice.least_cost[port] + lower_bounds.equipment[port, level]
        least = (
            least_cost - lower_bounds.equipment_refund[rule_set] + lattice.rest_equipment[port + 1]
        )
        if opening + least - gained >= cutoff:
            continue
        known = cache.memo_size[0]
        net = max(opening, site_cost(cache, terms, site, lattice.levels)[0]) - gained
        lattice.steps[0] -= 1 if cache.memo_size[0] == known else _STEPS_TO_DIMENSION
        if port == last:
            if net < cutoff and not is_empty(lattice.levels):
                lattice.depth[0] = port
                return net
        # Taking the later types' cards out of any equipment leaves equipment for these levels.
        elif net + lattice.rest_cards[port + 1] - lower_bounds.card_refund[rule_set] < cutoff:
            port += 1
            lattice.gained[port], lattice.least_cost[port] = gained, least_cost
            lattice.tried[port] = lattice.top[port] + 1
    return np.inf


@small_kernel
def best_configuration(
    lattice: Lattice, cache: CostCache, terms: SiteTerms, site: int, cutoff: float, best: Ints
) -> float:
    """The least cost less gains, or else the cutoff. `best` holds a guess, then the levels.

    For a site too large to walk, the answer is a lower bound on that, which serves as well.
    """
    refund = cache.lower_bounds.equipment_refund[terms.rule_set[site]]
    least_cost = terms.opening[site] + lattice.rest_equipment[0] - refund
    if least_cost >= cutoff:
        return cutoff
    lower, upper = site_cost(cache, terms, site, lattice.rough_levels)
    if lower < upper < np.inf:  # The walk would meet only lower bounds, and slowly.
        copy_into(best, lattice.rough_levels)
        return least_cost
    gained = 0.0
    for port in range(len(best)):
        best[port] = min(max(best[port], lattice.limits[LEAST, port]), lattice.top[port])
        gained += lattice.gain[port, best[port]]
    if not is_empty(best):
        cutoff = min(cutoff, site_cost(cache, terms, site, best)[0] - gained)
    while True:
        net = next_below(lattice, cache, terms, site, cutoff)
        if net == np.inf:
            break
        cutoff = net
        copy_into(best, lattice.levels)
    if lattice.steps[0] > 0:
        return cutoff
    copy_into(best, lattice.rough_levels)
    return least_cost


@kernel
def copy_into(target: Ints | Floats, source: Ints | Floats) -> None:
    for position in range(len(source)):
        target[position] = source[position]
