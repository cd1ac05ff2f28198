"""Serving terminals one at a time, each in the way that adds least, within every limit."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel, plain
from accessnet_gui.core.costing.backhaul import Steps, step_for
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.link_costs import pair_costs
from accessnet_gui.core.costing.problem import NO_CELL, Problem
from accessnet_gui.core.costing.site_costs import SiteTerms, is_empty, site_cost
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.candidate_lists import CandidateLists

_NO_ZONE = -1


class Menu(NamedTuple):
    """What each circuit may be given."""

    lists: CandidateLists
    cells: Ints
    """Of the listed options."""
    siteless: Ints
    siteless_cost: Floats


class _Pick(NamedTuple):
    added: float
    option: int
    cell: int
    link_cost: float


class _Network(NamedTuple):
    terms: SiteTerms
    required: Flags
    zone: Ints
    sibling: Ints
    assignment: Ints
    cell: Ints
    link_cost: Floats
    ports: Ints
    levels: Ints
    site_cost: Floats
    spent: Floats
    sites_left: Ints
    steps: Steps
    mbps: Floats
    traffic: Floats


class Greedy:
    """Its costs are those of real equipment, so the plan's own can only be lower."""

    def __init__(self, problem: Problem, assignment: Ints) -> None:
        """The assignment must be within the sites' limits."""
        self._problem = problem
        self.assignment = assignment.copy()
        ports = problem.ports(assignment)
        sites = problem.quick_site_costs(problem.sites, ports)[1]
        # A quick search may miss equipment that a tight site can hold.
        unsure = np.flatnonzero(sites == np.inf)
        sites[unsure] = problem.site_costs(unsure, ports[unsure])
        traffic = problem.traffic(assignment)
        backhaul = problem.backhaul_costs(problem.sites, traffic)
        links = pair_costs(problem.links, problem.circuits, assignment)
        links[assignment == UNSERVED] = 0.0
        self._network = _Network(
            *(problem.terms, problem.required, problem.links.zone, problem.links.sibling),
            *(self.assignment, problem.cells(assignment), links),
            *(ports, problem.dimensioner.levels(ports), sites),
            np.array([problem.fixed_cost + links.sum() + sites.sum() + backhaul.sum()]),
            np.array([problem.most_opened - problem.opened(ports)]),
            *(problem.steps, problem.mbps, traffic),
        )

    @property
    def spent(self) -> float:
        return float(self._network.spent[0])

    @property
    def link_cost(self) -> Floats:
        return self._network.link_cost

    def serve(self, menu: Menu, firsts: Ints, worth: Floats, budget: float = np.inf) -> None:
        """Take terminals in order, by their first circuits, if they add no more than their worth.

        One that lacks a link has both chosen again.
        """
        _serve(self._network, self._problem.cache, menu, firsts, worth, budget)

    def drop(self, firsts: Ints, budget: float) -> None:
        """Leave terminals unserved, in order, until the rest are within the budget."""
        _drop(self._network, self._problem.cache, firsts, budget)


@entry_point
def _serve(
    net: _Network, cache: CostCache, menu: Menu, firsts: Ints, worth: Floats, budget: float
) -> None:
    for row, first in enumerate(firsts):
        last = max(first, net.sibling[first])
        if net.assignment[first] != UNSERVED and net.assignment[last] != UNSERVED:
            continue
        _release(net, cache, first)
        most = min(worth[row], budget - net.spent[0])
        best = best_other = nothing = _Pick(0.0, UNSERVED, NO_CELL, 0.0)
        best_lead, least = first, np.inf
        for lead in range(first, last + 1):
            one = _cheapest(net, cache, menu, lead, plain(_NO_ZONE), net.sites_left[0], most)
            other = nothing
            if last > first and one.added < np.inf:
                site = _site(net, one.cell)
                zone, spare = net.zone[site], net.sites_left[0] - _would_open(net, site)
                other = _cheapest(net, cache, menu, net.sibling[lead], zone, spare, most)
            if one.added + other.added < least:
                best, best_other, best_lead, least = one, other, lead, one.added + other.added
        for circuit in range(first, last + 1 if least <= most and least < np.inf else 0):
            _give(net, cache, circuit, best if circuit == best_lead else best_other)


@entry_point
def _drop(net: _Network, cache: CostCache, firsts: Ints, budget: float) -> None:
    for first in firsts:
        if net.spent[0] > budget:
            _release(net, cache, first)


@kernel
def _cheapest(
    net: _Network, cache: CostCache, menu: Menu, circuit: int, zone: int, spare: int, most: float
) -> _Pick:
    """The option outside a zone that adds least. None is sought that adds more than `most`."""
    lists, step = menu.lists, cache.hardware.step
    siteless = np.inf if zone == net.zone[NO_SITE] else menu.siteless_cost[circuit]
    best = _Pick(siteless, menu.siteless[circuit], plain(NO_CELL), siteless)
    for listed in range(lists.start[circuit], lists.start[circuit + 1]):
        added = lists.cost[listed]
        if added >= best.added or added > most:
            break
        site, port = divmod(menu.cells[listed], len(step))
        if net.zone[site] == zone or _would_open(net, site) > spare:
            continue
        added += _backhaul_change(net, site, net.mbps[circuit])
        if net.ports[site, port] == net.levels[site, port] * step[port]:
            net.levels[site, port] += 1
            added += site_cost(cache, net.terms, site, net.levels[site])[1] - net.site_cost[site]
            net.levels[site, port] -= 1
        if added < best.added:
            best = _Pick(added, lists.option[listed], menu.cells[listed], lists.cost[listed])
    return best


@kernel
def _release(net: _Network, cache: CostCache, first: int) -> None:
    for circuit in range(first, max(first, net.sibling[first]) + 1):
        _give(net, cache, circuit, _Pick(0.0, plain(UNSERVED), plain(NO_CELL), 0.0))


@kernel
def _give(net: _Network, cache: CostCache, circuit: int, pick: _Pick) -> None:
    """Connect a circuit that is unserved, or take one's link away."""
    cell, change = (pick.cell, 1) if pick.option != UNSERVED else (net.cell[circuit], -1)
    net.spent[0] += pick.link_cost - net.link_cost[circuit]
    net.assignment[circuit], net.cell[circuit] = pick.option, pick.cell
    net.link_cost[circuit] = pick.link_cost
    if cell != NO_CELL:
        site, port = divmod(cell, net.ports.shape[1])
        net.sites_left[0] -= _would_open(net, site)
        net.ports[site, port] += change
        net.levels[site, port] = -(-net.ports[site, port] // cache.hardware.step[port])
        net.sites_left[0] += _would_open(net, site)
        cost = site_cost(cache, net.terms, site, net.levels[site])[1]
        cost = cost if change > 0 else min(cost, net.site_cost[site])
        net.spent[0] += cost - net.site_cost[site]
        net.site_cost[site] = cost
        net.spent[0] += _backhaul_change(net, site, change * net.mbps[circuit])
        net.traffic[site] += change * net.mbps[circuit]


@kernel
def _backhaul_change(net: _Network, site: int, mbps: float) -> float:
    """Beyond the end of a site's table, more costs too much and less saves nothing."""
    before = net.steps.cost[step_for(net.steps, site, net.traffic[site])]
    after = net.steps.cost[step_for(net.steps, site, net.traffic[site] + mbps)]
    return after - before if before < np.inf else (np.inf if mbps > 0 else 0.0)


@kernel
def _site(net: _Network, cell: int) -> int:
    return NO_SITE if cell == NO_CELL else cell // net.ports.shape[1]


@kernel
def _would_open(net: _Network, site: int) -> int:
    """1 if a circuit there would count toward the cap on sites."""
    return int(site != NO_SITE and not net.required[site] and is_empty(net.levels[site]))
