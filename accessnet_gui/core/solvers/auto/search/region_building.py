"""From a neighbourhood of the plan to a region, and from the region's answer back."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.link_costs import LinkCosts, link_cost, takes_a_port
from accessnet_gui.core.costing.problem import NO_CELL, Problem
from accessnet_gui.core.costing.site_costs import SiteTerms
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.search.annealing import ExactCosts
from accessnet_gui.core.solvers.auto.search.backhaul_estimates import estimated_backhaul
from accessnet_gui.core.solvers.auto.search.incumbent import Snapshot
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhood
from accessnet_gui.core.solvers.auto.search.region import NONE, Region, ladder

_SAMPLED_CIRCUITS = 48


class BuiltRegion(NamedTuple):
    region: Region
    exact: ExactCosts
    circuits: Ints
    options: Ints
    """By the region's circuit and outlet."""

    def chosen(self, homes: Ints, problem: Problem) -> Ints:
        """A terminal that may go unserved does so altogether."""
        options, sibling = self.options[np.arange(len(homes)), homes], self.region.sibling
        is_optional = problem.weight[self.circuits] < np.inf
        options[(sibling != NONE) & (options[sibling] == UNSERVED) & is_optional] = UNSERVED
        return options


class RegionBuilder:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._ladder = problem, ladder(problem.dimensioner.cache)
        in_use = problem.may_take[np.unique(problem.links.asked)]
        self._family = _families(in_use.T @ in_use)
        self._rank = np.tril(self._family[:, None] == self._family, -1).sum(axis=1)
        self._port = np.zeros((self._family.max() + 1, self._rank.max() + 1), dtype=np.int64)
        self._port[self._family, self._rank] = np.arange(problem.port_count)
        self._family_of = self._family[problem.may_take.argmax(axis=1)][problem.links.asked]

    def build(
        self, area: Neighbourhood, plan: Snapshot, spare_sites: int, random: np.random.Generator
    ) -> BuiltRegion:
        problem, sites, ranks = self._problem, area.sites, self._rank.max() + 1
        circuits = area.circuits[np.argsort(self._family_of[area.circuits], kind="stable")]
        cost, options = _outlet_costs(problem.links, circuits, sites, self._rank)
        zone = np.append(np.tile(problem.links.zone[sites], ranks), problem.links.zone[NO_SITE])
        sample = cost[:: 1 + len(cost) // _SAMPLED_CIRCUITS, :-1]
        near = _unlikeness(sample.reshape(len(sample), ranks, -1).min(axis=1))
        cost[:, NONE], options[:, NONE] = (
            problem.siteless[1][circuits],
            problem.siteless[0][circuits],
        )
        unserved, sibling = plan.fees.unserved[circuits], np.full(len(circuits), NONE)
        if len(problem.protected):
            sibling = self._tie_siblings(circuits, cost, zone, unserved, plan, random)
        options[unserved < cost[:, NONE], NONE] = UNSERVED
        cost[:, NONE] = np.minimum(cost[:, NONE], unserved)
        counted, terms = ~problem.required[sites], problem.terms.only(sites)
        terms = terms._replace(opening=terms.opening + plan.fees.site * counted)
        exact = self._exact_costs(circuits, sites, cost, terms, plan)
        level_mbps = np.zeros(0)
        if problem.counts_traffic:
            fixed, per_mbps, level_mbps = estimated_backhaul(problem, circuits, sites, plan, random)
            cost = cost + np.outer(exact.mbps, np.append(np.tile(per_mbps, ranks), 0.0))
            terms = terms._replace(opening=np.maximum(0.0, terms.opening + fixed))
        families = np.arange(self._family.max() + 2)
        region = Region(
            first_circuit=np.searchsorted(self._family_of[circuits], families),
            cost=cost,
            penalty=plan.fees.penalty,
            family=self._family,
            first_outlet=self._rank * len(sites),
            sibling=sibling,
            protected=np.flatnonzero(sibling > np.arange(len(sibling))),
            zone=zone,
            next_in_zone=_rings(zone) if len(problem.protected) else np.arange(len(zone)),
            terms=terms,
            counted=counted,
            most_opened=int((plan.ports[sites].any(axis=1) & counted).sum()) + spare_sites,
            near=np.argsort(near, axis=1, kind="stable")[:, 1:].copy(),
            ladder=self._ladder,
            suggested=plan.suggested.levels[sites],
            step=problem.dimensioner.cache.hardware.step,
            level_mbps=level_mbps,
            steps=problem.steps,
            site=sites,
        )
        return BuiltRegion(region, exact, circuits, options)

    def _exact_costs(
        self, circuits: Ints, sites: Ints, cost: Floats, terms: SiteTerms, plan: Snapshot
    ) -> ExactCosts:
        problem, homes = self._problem, circuits[:0]
        if problem.counts_traffic:
            cells = problem.cells(plan.assignment[circuits], circuits)
            number = np.zeros_like(problem.sites)
            number[sites] = np.arange(len(sites))
            site, port = np.divmod(cells, problem.port_count)
            homes = np.where(cells == NO_CELL, NONE, self._rank[port] * len(sites) + number[site])
        else:
            circuits, sites = circuits[:0], sites[:0]
        limits = problem.steps, sites, problem.mbps[circuits]
        return ExactCosts(cost, terms, *limits, self._port, homes, plan.fees.penalty)

    def _tie_siblings(
        self,
        circuits: Ints,
        cost: Floats,
        zone: Ints,
        unserved: Floats,
        plan: Snapshot,
        random: np.random.Generator,
    ) -> Ints:
        """Each circuit's sibling within the region. The costs are made to respect those outside."""
        problem, order = self._problem, np.argsort(circuits)
        rows = np.flatnonzero(problem.links.sibling[circuits] >= 0)
        own, others = circuits[rows], problem.links.sibling[circuits[rows]]
        found = order[np.searchsorted(circuits, others, sorter=order) % len(circuits)]
        is_inside = circuits[found] == others
        mine, theirs = (problem.connections(plan.assignment[c], c) for c in (own, others))
        held = np.where(theirs.link == UNSERVED, NO_SITE, problem.links.zone[theirs.site])
        barred = held[:, None] == zone
        barred[is_inside, :NONE] = False
        # Only one may be siteless. If neither is yet, it is the one whose turn it is.
        is_siteless = (mine.link != UNSERVED) & (mine.site == NO_SITE)
        has_turn = (own < others) == (random.random(len(problem.firsts)) < 0.5)[
            problem.links.terminal[own]
        ]
        barred[:, NONE] |= is_inside & ~is_siteless & ~has_turn
        # A terminal that may go unserved changes that only as a whole, and not in every pass.
        is_settled = (problem.weight[own] < np.inf) & ~(is_inside & (random.random() < 0.5))
        barred[is_settled & (mine.link == UNSERVED)] = True
        unserved[rows[is_settled & (mine.link != UNSERVED)]] = plan.fees.penalty
        cost[rows] = np.where(barred, np.inf, cost[rows])
        sibling = np.full(len(circuits), NONE)
        sibling[rows[is_inside]] = found[is_inside]
        return sibling


def _families(is_tied: Flags) -> Ints:
    """A number for each port type, the same for all that are tied, however indirectly."""
    family = np.arange(len(is_tied))
    for one, other in zip(*np.nonzero(is_tied), strict=True):
        family[family == family[other]] = family[one]
    return np.unique(family, return_inverse=True)[1]


def _rings(zone: Ints) -> Ints:
    order = np.argsort(zone, kind="stable")
    is_last = np.append(np.diff(zone[order]) != 0, True)
    following = np.roll(order, -1)
    following[is_last] = order[np.roll(is_last, 1)]
    return following[np.argsort(order)]


@entry_point
def _outlet_costs(links: LinkCosts, circuits: Ints, sites: Ints, rank: Ints) -> tuple[Floats, Ints]:
    """By circuit and outlet, the cost of the cheapest option, and that option."""
    outlets = len(sites)
    for position in rank:
        outlets = max(outlets, (position + 1) * len(sites))
    costs = np.full((len(circuits), outlets + 1), np.inf)
    options = np.full((len(circuits), outlets + 1), UNSERVED)
    for row, circuit in enumerate(circuits):
        for service, link in enumerate(links.services[links.asked[circuit]]):
            for column, site in enumerate(sites[: len(sites) * takes_a_port(links, link)]):
                outlet, option = (
                    rank[links.port[link]] * len(sites) + column,
                    service * links.stride + site,
                )
                cost = link_cost(links, circuit, option)
                if cost < costs[row, outlet]:
                    costs[row, outlet], options[row, outlet] = cost, option
    return costs, options


@entry_point
def _unlikeness(cost: Floats) -> Floats:
    """How differently two sites price the circuits. Positions would say nothing about quotes."""
    circuits, sites = cost.shape
    apart, capped = np.zeros((sites, sites)), np.empty(sites)
    for circuit in range(circuits):
        dearest = 1e-9
        for site in range(sites):
            dearest = max(dearest, cost[circuit, site] if cost[circuit, site] < np.inf else 0.0)
        for site in range(sites):
            capped[site] = min(cost[circuit, site] / dearest, 1.5)
        for site in range(sites):
            for other in range(sites):
                apart[site, other] += (capped[site] - capped[other]) ** 2
    for site in range(sites):
        apart[site, site] = -1.0
    return apart
