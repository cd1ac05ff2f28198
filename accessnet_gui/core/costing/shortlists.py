"""Each terminal's cheapest sites, found exactly, whatever the shape of the tariff."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.compiled import entry_point, kernel
from accessnet_gui.core.cores import core_count
from accessnet_gui.core.costing.link_costs import LinkCosts, find_quote, link_cost, squared_chord

_PAIRS_PER_THREAD = 2_000_000


class Shortlists(NamedTuple):
    """Terminal i's allowed links are `start[i]` to `start[i + 1]`, cheapest first."""

    start: Ints
    site: Ints
    cost: Floats
    cheapest_omitted: Floats
    """Infinite where the list is complete."""


def shortlists(links: LinkCosts, width: int, terminals: Ints | None = None) -> Shortlists:
    """Up to `width` links for each of these terminals, or for all."""
    if terminals is None:
        terminals = np.arange(len(links.link_of))
    width = min(width, len(links.excluded))
    sites = np.empty((len(terminals), width + 1), dtype=np.int64)
    costs = np.full(sites.shape, np.inf)
    threads = min(core_count(), len(terminals) * len(links.excluded) // _PAIRS_PER_THREAD)
    if threads > 1:
        parts = (np.array_split(rows, threads) for rows in (terminals, sites, costs))
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(_fill_cheapest, [links] * threads, *parts))
    else:
        _fill_cheapest(links, terminals, sites, costs)
    allowed = np.isfinite(costs[:, :-1])
    start = np.concatenate(([0], np.cumsum(allowed.sum(axis=1))))
    return Shortlists(start, sites[:, :-1][allowed], costs[:, :-1][allowed], costs[:, -1].copy())


def owners(lists: Shortlists) -> Ints:
    """The terminal of each listed link."""
    # np.repeat would hold the GIL throughout, for a tenth of a second on a large project.
    return np.cumsum(np.bincount(lists.start[1:], minlength=lists.start[-1] + 1)[:-1])


def widened(links: LinkCosts, lists: Shortlists, terminals: Ints, width: int) -> Shortlists:
    """The lists, with those of some terminals, in rising order, made again at a greater width."""
    wider = shortlists(links, width, terminals)
    is_new = np.zeros(len(lists.cheapest_omitted), dtype=bool)
    is_new[terminals] = True
    lengths, omitted = np.diff(lists.start), lists.cheapest_omitted.copy()
    kept = np.repeat(~is_new, lengths)
    lengths[terminals], omitted[terminals] = np.diff(wider.start), wider.cheapest_omitted
    new = np.repeat(is_new, lengths)
    site, cost = np.empty(len(new), dtype=np.int64), np.empty(len(new))
    site[new], site[~new] = wider.site, lists.site[kept]
    cost[new], cost[~new] = wider.cost, lists.cost[kept]
    return Shortlists(np.concatenate(([0], np.cumsum(lengths))), site, cost, omitted)


@entry_point
def _fill_cheapest(links: LinkCosts, terminals: Ints, sites: Ints, costs: Floats) -> None:
    for row in range(len(terminals)):
        _fill_row(links, terminals[row], sites[row], costs[row])


@kernel
def _fill_row(links: LinkCosts, terminal: int, sites: Ints, costs: Floats) -> None:
    if links.pin[terminal] >= 0:
        _insert(sites, costs, links.pin[terminal], link_cost(links, terminal, links.pin[terminal]))
        return
    for quote in range(links.first_quote[terminal], links.first_quote[terminal + 1]):
        site = links.quote_site[quote]
        _insert(sites, costs, site, link_cost(links, terminal, site))
    reach = _squared_reach(links, links.link_of[terminal], costs[-1])
    for site in range(len(links.excluded)):
        if squared_chord(links, terminal, site) <= reach and find_quote(links, terminal, site) < 0:
            _insert(sites, costs, site, link_cost(links, terminal, site))
            reach = _squared_reach(links, links.link_of[terminal], costs[-1])


@kernel
def _insert(sites: Ints, costs: Floats, site: int, cost: float) -> None:
    place = len(costs) - 1
    if cost < costs[place]:
        while place > 0 and costs[place - 1] > cost:
            sites[place], costs[place] = sites[place - 1], costs[place - 1]
            place -= 1
        sites[place], costs[place] = site, cost


@kernel
def _squared_reach(links: LinkCosts, link: int, budget: float) -> float:
    """Beyond this squared chord, no band of the tariff offers a link for less than the budget."""
    end = np.inf
    for band in range(links.first_band[link + 1] - 1, links.first_band[link] - 1, -1):
        start, fixed, per_km = links.bands[band, 0], links.bands[band, 1], links.bands[band, 2]
        if fixed + start * per_km < budget:
            km = min(end, links.max_km[link], (budget - fixed) / per_km if per_km else np.inf)
            return (km / links.route_factor) ** 2 * (1 + 1e-9) + 1e-12
        end = start
    return -1.0
