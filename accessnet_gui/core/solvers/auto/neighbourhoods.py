"""Choosing the regions to plan again, where the plan is furthest above the bound."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import entry_point, kernel
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.costing.shortlists import Shortlists
from accessnet_gui.core.solvers.auto.bound import Survey
from accessnet_gui.core.solvers.auto.incumbent import Incumbent

_MOST_TERMINALS = 1_500
"""A region stops growing here, once it has three open sites."""
_MOST_PAIRS = 2_000_000
_CLOSED_PER_OPEN = 5
_LEAST_CLOSED = 30


class Neighbourhood(NamedTuple):
    terminals: Ints
    sites: Ints
    """First those whose terminals these are; then closed ones, the most promising first."""
    open_count: int


class _Map(NamedTuple):
    lists: Shortlists
    prices: Floats
    first_member: Ints
    members: Ints
    taken: Flags
    pull: Floats
    """By site: how much the region's terminals could use it."""
    gain: Floats


class Neighbourhoods:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self.tries = np.zeros(len(problem.sites))
        """By site: how often it has been planned again since it last changed."""

    def choose(
        self, plan: Incumbent, survey: Survey, size: int, least: int, most: int
    ) -> list[Neighbourhood]:
        """They share no terminal, unless that is the only way to have `least` of them."""
        lists, sites = survey.lists, len(self.tries)
        home = np.where(plan.site_of == UNSERVED, lists.site[lists.start[:-1]], plan.site_of)
        counts = np.bincount(home, minlength=sites)
        first = np.concatenate(([0], np.cumsum(counts)))
        members, taken = np.argsort(home, kind="stable"), np.zeros(sites, dtype=bool)
        area = _Map(lists, survey.prices.terminal, first, members, taken, *np.zeros((2, sites)))
        # Over all the sites, these add up to the gap between the plan and the bound.
        excess = plan.site_cost - np.minimum(0, survey.choices.value)
        excess += np.bincount(home, plan.link_cost - survey.prices.terminal, minlength=sites)
        excess = np.maximum(excess, 0) + 0.1 * abs(excess.sum()) / np.count_nonzero(counts)
        chosen: list[Neighbourhood] = []
        while len(chosen) < least:
            taken[:] = False
            urgency = excess * self._random.uniform(0.5, 1, sites) / (1 + self.tries)
            seeds = np.argsort(-urgency, kind="stable")
            for seed in seeds[counts[seeds] > 0].tolist():
                if not taken[seed] and len(chosen) < most:
                    chosen.append(self._around(seed, area, survey, size))
        return chosen

    def _around(self, seed: int, area: _Map, survey: Survey, size: int) -> Neighbourhood:
        opened = _grow(area, seed, size)
        self.tries[opened] += 1
        first = area.first_member
        terminals = np.concatenate([area.members[first[j] : first[j + 1]] for j in opened])
        closed = np.flatnonzero((area.pull > 0) & (first[1:] == first[:-1]))
        # A site that looks good only for terminals outside the region is of no use to it.
        outside = np.maximum(0, survey.gain[closed] - area.gain[closed])
        doubt = (survey.choices.value[closed] + 0.5 * outside) * self._random.uniform(
            0.5, 1, len(closed)
        )
        wanted = max(_LEAST_CLOSED, _CLOSED_PER_OPEN * size)
        wanted = min(wanted, 1 + _MOST_PAIRS // len(terminals))
        closed = closed[np.lexsort((-area.pull[closed], doubt))[:wanted]]
        terminals = terminals[np.argsort(self._problem.port[terminals], kind="stable")]
        return Neighbourhood(terminals, np.concatenate((opened, closed)), len(opened))


@entry_point
def _grow(area: _Map, seed: int, size: int) -> Ints:
    """From the seed, keep adding the open site that the region's terminals could use most."""
    opened, count, terminals = np.empty(size, dtype=np.int64), 0, 0
    for site in range(len(area.pull)):
        area.pull[site] = area.gain[site] = 0.0
    while seed >= 0 and count < size and (count < 3 or terminals < _MOST_TERMINALS):
        opened[count], area.taken[seed] = seed, True
        count += 1
        for terminal in area.members[area.first_member[seed] : area.first_member[seed + 1]]:
            _add_pull(area, terminal)
            terminals += 1
        seed, strongest = -1, 0.0
        for site in range(len(area.pull)):
            is_open = area.first_member[site + 1] > area.first_member[site]
            if area.pull[site] > strongest and is_open and not area.taken[site]:
                seed, strongest = site, area.pull[site]
    return opened[:count]


@kernel
def _add_pull(area: _Map, terminal: int) -> None:
    lists, rank = area.lists, 0
    for link in range(lists.start[terminal], lists.start[terminal + 1]):
        site = lists.site[link]
        rank += area.first_member[site + 1] > area.first_member[site]
        area.pull[site] += 1 / (1 + rank) ** 3
        area.gain[site] += max(0.0, area.prices[terminal] - lists.cost[link])
