"""Choosing the regions to plan again, where the plan is furthest above the bound."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.problem import NO_CELL, Problem
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution
from accessnet_gui.core.solvers.auto.bound.offers import Options
from accessnet_gui.core.solvers.auto.search.incumbent import Incumbent

_MOST_CIRCUITS = 1_500
"""A region stops growing here, once it has three open sites."""
_MOST_PAIRS = 2_000_000
_CLOSED_PER_OPEN = 5
_LEAST_CLOSED = 30
_CLOSED_RANGE = (0.3, 1.8)
"""Times the above. A few likely sites are searched sooner, while many give more ways out."""


class Neighbourhood(NamedTuple):
    circuits: Ints
    sites: Ints
    """First those whose circuits these are; then closed ones, the most promising first."""
    open_count: int


class _Map(NamedTuple):
    options: Options
    port_count: int
    bids: Floats
    first_member: Ints
    members: Ints
    taken: Flags
    pull: Floats
    """By site: how much the region's circuits could use it."""
    gain: Floats


class Neighbourhoods:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self.tries = np.zeros(len(problem.sites))
        """By site: how often it has been planned again since it last changed."""

    def choose(
        self, plan: Incumbent, dual: DualSolution, size: int, least: int, most: int
    ) -> list[Neighbourhood]:
        """They share no circuit, unless that is the only way to have `least` of them."""
        sites, types, bids = len(self.tries), self._problem.port_count, dual.multipliers.circuit
        home = _homes(dual.options, plan.cell, plan.ports.sum(axis=1) > 0, types) + 1
        first = np.cumsum(np.bincount(home, minlength=sites + 1))
        counts = np.diff(first)
        if not counts.any():
            return []
        members, taken = np.argsort(home, kind="stable"), np.zeros(sites, dtype=bool)
        area = _Map(dual.options, types, bids, first, members, taken, *np.zeros((2, sites)))
        # Over all the sites, these add up to about the gap between the plan and the bound.
        excess = plan.site_cost + plan.fees.site * (plan.site_cost > 0)
        excess -= np.minimum(0, dual.choices.value)
        excess += np.bincount(home, plan.link_cost - bids, minlength=sites + 1)[1:]
        excess = np.maximum(excess, 0) + 0.1 * abs(excess.sum()) / np.count_nonzero(counts)
        chosen: list[Neighbourhood] = []
        while len(chosen) < least:
            taken[:] = False
            urgency = excess * self._random.uniform(0.5, 1, sites) / (1 + self.tries)
            seeds = np.argsort(-urgency, kind="stable")
            for seed in seeds[counts[seeds] > 0].tolist():
                if not taken[seed] and len(chosen) < most:
                    chosen.append(self._around(seed, area, dual, size))
        return chosen

    def _around(self, seed: int, area: _Map, dual: DualSolution, size: int) -> Neighbourhood:
        opened = _grow(area, seed, size)
        self.tries[opened] += 1
        first = area.first_member
        circuits = np.concatenate([area.members[first[j] : first[j + 1]] for j in opened])
        closed = np.flatnonzero((area.pull > 0) & (first[1:] == first[:-1]))
        # A site that looks good only for circuits outside the region is of no use to it.
        outside = np.maximum(0, dual.gain[closed] - area.gain[closed])
        doubt = dual.choices.value[closed] + 0.5 * outside
        doubt *= self._random.uniform(0.5, 1, len(closed))
        wanted = int(
            max(_LEAST_CLOSED, _CLOSED_PER_OPEN * size) * self._random.uniform(*_CLOSED_RANGE)
        )
        wanted = min(wanted, 1 + _MOST_PAIRS // len(circuits))
        closed = closed[np.lexsort((-area.pull[closed], doubt))[:wanted]]
        return Neighbourhood(circuits, np.concatenate((opened, closed)), len(opened))


@entry_point
def _homes(options: Options, cells: Ints, is_open: Flags, port_count: int) -> Ints:
    """A circuit with no site is planned with the cheapest open one in its list, or the cheapest."""
    homes = np.empty(len(cells), dtype=np.int64)
    for circuit, cell in enumerate(cells):
        listed = options.cell[options.lists.start[circuit] : options.lists.start[circuit + 1]]
        if cell == NO_CELL and len(listed):
            cell = listed[0]
            for other in listed:
                if is_open[other // port_count]:
                    cell = other
                    break
        homes[circuit] = NO_SITE if cell == NO_CELL else cell // port_count
    return homes


@entry_point
def _grow(area: _Map, seed: int, size: int) -> Ints:
    """From the seed, keep adding the open site that the region's circuits could use most."""
    opened, count, circuits = np.empty(size, dtype=np.int64), 0, 0
    for site in range(len(area.pull)):
        area.pull[site] = area.gain[site] = 0.0
    while seed >= 0 and count < size and (count < 3 or circuits < _MOST_CIRCUITS):
        opened[count], area.taken[seed] = seed, True
        count += 1
        for circuit in area.members[area.first_member[seed] : area.first_member[seed + 1]]:
            _add_pull(area, circuit)
            circuits += 1
        seed, strongest = -1, 0.0
        for site in range(len(area.pull)):
            is_open = area.first_member[site + 1] > area.first_member[site]
            if area.pull[site] > strongest and is_open and not area.taken[site]:
                seed, strongest = site, area.pull[site]
    return opened[:count]


@kernel
def _add_pull(area: _Map, circuit: int) -> None:
    lists, rank = area.options.lists, 0
    for link in range(lists.start[circuit], lists.start[circuit + 1]):
        site = area.options.cell[link] // area.port_count
        rank += area.first_member[site + 1] > area.first_member[site]
        area.pull[site] += 1 / (1 + rank) ** 3
        area.gain[site] += max(0.0, area.bids[circuit] - lists.cost[link])
