"""Each circuit's cheapest sites, found exactly, whatever the shape of the tariff."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.link_costs import (
    LinkCosts,
    find_quote,
    link_cost,
    separation,
    squared_reach,
)
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.system.cores import core_count

_PAIRS_PER_THREAD = 2_000_000


class CandidateLists(NamedTuple):
    """Circuit i's allowed links are `start[i]` to `start[i + 1]`, cheapest first."""

    start: Ints
    site: Ints
    cost: Floats
    cheapest_omitted: Floats
    """Infinite where the list is complete."""


def candidate_lists(links: LinkCosts, width: int, circuits: Ints | None = None) -> CandidateLists:
    """Up to `width` links for each of these circuits, or for all."""
    if circuits is None:
        circuits = np.arange(len(links.link_of))
    width = min(width, len(links.excluded))
    sites = np.empty((len(circuits), width + 1), dtype=np.int64)
    costs = np.full(sites.shape, np.inf)
    threads = min(core_count(), len(circuits) * len(links.excluded) // _PAIRS_PER_THREAD)
    if threads > 1:
        parts = (np.array_split(rows, threads) for rows in (circuits, sites, costs))
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(_fill_cheapest, [links] * threads, *parts))
    else:
        _fill_cheapest(links, circuits, sites, costs)
    allowed = np.isfinite(costs[:, :-1])
    start = np.concatenate(([0], np.cumsum(allowed.sum(axis=1))))
    return CandidateLists(
        start, sites[:, :-1][allowed], costs[:, :-1][allowed], costs[:, -1].copy()
    )


def owners(lists: CandidateLists) -> Ints:
    """The circuit of each listed link."""
    # np.repeat would hold the GIL throughout, for a tenth of a second on a large project.
    return np.cumsum(np.bincount(lists.start[1:], minlength=lists.start[-1] + 1)[:-1])


def widened(links: LinkCosts, lists: CandidateLists, circuits: Ints, width: int) -> CandidateLists:
    """The lists, with those of some circuits, in rising order, made again at a greater width."""
    wider = candidate_lists(links, width, circuits)
    is_new = np.zeros(len(lists.cheapest_omitted), dtype=bool)
    is_new[circuits] = True
    lengths, omitted = np.diff(lists.start), lists.cheapest_omitted.copy()
    kept = np.repeat(~is_new, lengths)
    lengths[circuits], omitted[circuits] = np.diff(wider.start), wider.cheapest_omitted
    new = np.repeat(is_new, lengths)
    site, cost = np.empty(len(new), dtype=np.int64), np.empty(len(new))
    site[new], site[~new] = wider.site, lists.site[kept]
    cost[new], cost[~new] = wider.cost, lists.cost[kept]
    return CandidateLists(np.concatenate(([0], np.cumsum(lengths))), site, cost, omitted)


@entry_point
def _fill_cheapest(links: LinkCosts, circuits: Ints, sites: Ints, costs: Floats) -> None:
    for row in range(len(circuits)):
        _fill_row(links, circuits[row], sites[row], costs[row])


@kernel
def _fill_row(links: LinkCosts, circuit: int, sites: Ints, costs: Floats) -> None:
    if links.pin[circuit] >= 0:
        _insert(sites, costs, links.pin[circuit], link_cost(links, circuit, links.pin[circuit]))
        return
    for quote in range(links.first_quote[circuit], links.first_quote[circuit + 1]):
        site = links.quote_site[quote]
        _insert(sites, costs, site, link_cost(links, circuit, site))
    reach = _affordable_reach(links, links.link_of[circuit], costs[-1])
    for site in range(len(links.excluded)):
        if separation(links, circuit, site) <= reach and find_quote(links, circuit, site) < 0:
            _insert(sites, costs, site, link_cost(links, circuit, site))
            reach = _affordable_reach(links, links.link_of[circuit], costs[-1])


@kernel
def _insert(sites: Ints, costs: Floats, site: int, cost: float) -> None:
    place = len(costs) - 1
    if cost < costs[place]:
        while place > 0 and costs[place - 1] > cost:
            sites[place], costs[place] = sites[place - 1], costs[place - 1]
            place -= 1
        sites[place], costs[place] = site, cost


@kernel
def _affordable_reach(links: LinkCosts, link: int, budget: float) -> float:
    """Beyond this separation, no band of the tariff offers a link for less than the budget."""
    end = np.inf
    for band in range(links.first_band[link + 1] - 1, links.first_band[link] - 1, -1):
        start, fixed, per_km = links.bands[band, 0], links.bands[band, 1], links.bands[band, 2]
        if fixed + start * per_km < budget:
            km = min(end, links.max_km[link], (budget - fixed) / per_km if per_km else np.inf)
            return squared_reach(links, km)
        end = start
    return -1.0
