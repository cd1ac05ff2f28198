"""Each circuit's cheapest options, found exactly, whatever the shape of the tariff."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel, small_kernel
from accessnet_gui.core.costing.link_costs import (
    LinkCosts,
    find_quote,
    link_cost,
    squared_reach,
    takes_a_port,
)
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.outward import Outward, next_site, outward, start_at
from accessnet_gui.core.system.cores import core_count

_OPTIONS_PER_THREAD = 50_000
_MOST_PREPARED = 64


class CandidateLists(NamedTuple):
    """Circuit i's options with a site are from `start[i]` to `start[i + 1]`, cheapest first.

    They leave out what no plan needs: the dearer of two services in one cell, and whatever costs
    a circuit with no sibling more than a siteless service does.
    """

    start: Ints
    option: Ints
    cost: Floats
    cheapest_omitted: Floats
    """Infinite where the list is complete."""


def candidate_lists(problem: Problem, width: int, circuits: Ints | None = None) -> CandidateLists:
    """Up to `width` options for each of these circuits, or for all."""
    links, circuits = problem.links, problem.circuits if circuits is None else circuits
    width = min(width, len(problem.sites) * int(problem.may_take.sum(axis=1).max(initial=1)))
    options = np.empty((len(circuits), width + 1), dtype=np.int64)
    needless = np.where(links.sibling < 0, problem.siteless[1], np.inf)[circuits, None]
    costs = np.repeat(needless, width + 1, axis=1)
    if problem.road_meter:
        is_routed = links.by_road[links.services].sum(axis=1)[links.asked[circuits]] > 0
        free = circuits[is_routed & (links.pin[circuits] == NO_SITE)]
        problem.road_meter.prepare(links.terminal[free], min(2 * width, _MOST_PREPARED))
    threads = min(core_count(), options.size // _OPTIONS_PER_THREAD)
    if threads > 1:
        parts = (np.array_split(rows, threads) for rows in (circuits, options, costs))
        walks = [outward(links) for _ in range(threads)]
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(_fill_cheapest, [links] * threads, walks, *parts))
    else:
        _fill_cheapest(links, outward(links), circuits, options, costs)
    listed = costs[:, :-1] < needless
    start = np.concatenate(([0], np.cumsum(listed.sum(axis=1))))
    omitted = np.where(costs[:, -1] < needless[:, 0], costs[:, -1], np.inf)
    return CandidateLists(start, options[:, :-1][listed], costs[:, :-1][listed], omitted)


def owners(lists: CandidateLists) -> Ints:
    """The circuit of each listed option."""
    # np.repeat would hold the GIL throughout, for a tenth of a second on a large project.
    return np.cumsum(np.bincount(lists.start[1:], minlength=lists.start[-1] + 1)[:-1])


def cheapest_listed(lists: CandidateLists) -> Floats:
    """By circuit; infinite where its list is empty."""
    return np.where(np.diff(lists.start) > 0, np.append(lists.cost, 0)[lists.start[:-1]], np.inf)


def widened(problem: Problem, lists: CandidateLists, circuits: Ints, width: int) -> CandidateLists:
    """The lists, with those of some circuits, in rising order, made again at a greater width."""
    wider = candidate_lists(problem, width, circuits)
    is_new = np.zeros(len(lists.cheapest_omitted), dtype=bool)
    is_new[circuits] = True
    lengths, omitted = np.diff(lists.start), lists.cheapest_omitted.copy()
    kept = np.repeat(~is_new, lengths)
    lengths[circuits], omitted[circuits] = np.diff(wider.start), wider.cheapest_omitted
    new = np.repeat(is_new, lengths)
    option, cost = np.empty(len(new), dtype=np.int64), np.empty(len(new))
    option[new], option[~new] = wider.option, lists.option[kept]
    cost[new], cost[~new] = wider.cost, lists.cost[kept]
    return CandidateLists(np.concatenate(([0], np.cumsum(lengths))), option, cost, omitted)


@entry_point
def _fill_cheapest(
    links: LinkCosts, walk: Outward, circuits: Ints, options: Ints, costs: Floats
) -> None:
    for row, circuit in enumerate(circuits):
        for service, link in enumerate(links.services[links.asked[circuit]]):
            if takes_a_port(links, link):
                _fill_row(links, walk, circuit, service, options[row], costs[row])


@small_kernel
def _fill_row(
    links: LinkCosts, walk: Outward, circuit: int, service: int, options: Ints, costs: Floats
) -> None:
    terminal, link = links.terminal[circuit], links.services[links.asked[circuit], service]
    if links.pin[circuit] != NO_SITE:
        _insert(links, circuit, service, links.pin[circuit], options, costs)
        return
    for quote in range(links.first_quote[terminal], links.first_quote[terminal + 1]):
        site = links.quote_site[quote]
        if site != NO_SITE and find_quote(links, terminal, site, link) == quote:
            _insert(links, circuit, service, site, options, costs)
    is_quoted = links.first_quote[terminal] < links.first_quote[terminal + 1]
    dearest, reach = np.nan, 0.0
    start_at(walk, links.lengths.terminal_point[terminal])
    while True:
        if costs[-1] != dearest:
            dearest, reach = costs[-1], _affordable_reach(links, link, costs[-1])
        site = next_site(walk, reach)[0]
        if site == NO_SITE:
            return
        if not is_quoted or find_quote(links, terminal, site, link) < 0:
            _insert(links, circuit, service, site, options, costs)


@small_kernel
def _insert(
    links: LinkCosts, circuit: int, service: int, site: int, options: Ints, costs: Floats
) -> None:
    cost, place = link_cost(links, circuit, service * links.stride + site), len(costs) - 1
    if cost >= costs[place]:
        return
    services = links.services[links.asked[circuit]]
    for rival, link in enumerate(services):
        is_rival = rival != service and takes_a_port(links, link)
        if is_rival and links.port[link] == links.port[services[service]]:
            rivals_cost = link_cost(links, circuit, rival * links.stride + site)
            if rivals_cost < cost or (rivals_cost == cost and rival < service):
                return
    low = 0
    while low < place:  # Find the first of the dearest, as the blanks at the end need not move.
        middle = (low + place) >> 1
        low, place = (middle + 1, place) if costs[middle] < costs[-1] else (low, middle)
    while place > 0 and costs[place - 1] > cost:
        options[place], costs[place] = options[place - 1], costs[place - 1]
        place -= 1
    options[place], costs[place] = service * links.stride + site, cost


@kernel
def _affordable_reach(links: LinkCosts, link: int, budget: float) -> float:
    """Beyond this separation, no band of the tariff offers a link for less than the budget."""
    end = np.inf
    for band in range(links.first_band[link + 1] - 1, links.first_band[link] - 1, -1):
        start, fixed, per_km = links.bands[band, 0], links.bands[band, 1], links.bands[band, 2]
        if fixed + start * per_km < budget:
            km = min(end, links.max_km[link], (budget - fixed) / per_km if per_km else np.inf)
            return squared_reach(links, link, km)
        end = start
    return -1.0
