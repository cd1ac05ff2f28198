"""What each circuit's multiplier leaves for a site, over the cost of the link."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.conflicts import Conflicts, find_conflicts
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers
from accessnet_gui.core.solvers.candidate_lists import CandidateLists, owners

_SHELL_GAPS = (40412, 8929, 2161, 701, 301, 132, 57, 23, 10, 4, 1)
_SHORT_RUN = 12


class Options(NamedTuple):
    """The candidate lists, and what else is known of each option in them."""

    lists: CandidateLists
    circuit: Ints
    cell: Ints
    conflicts: Conflicts
    follows_its_like: Flags
    """By circuit: a backup that asks as much of a site as its main link, if they share a cell."""

    def only(self, kept: Ints) -> "Options":
        """Conflicts keep their numbers, and lists their cheapest omitted option."""
        lists, tolled = self.lists, self.conflicts.of_option
        start = np.searchsorted(kept, lists.start)
        return self._replace(
            lists=lists._replace(start=start, option=lists.option[kept], cost=lists.cost[kept]),
            circuit=self.circuit[kept],
            cell=self.cell[kept],
            conflicts=self.conflicts._replace(of_option=tolled[kept] if len(tolled) else tolled),
        )


class Offers(NamedTuple):
    """By cell, the gains u_i - c_ij less tolls, with the positions of their options."""

    start: Ints
    end: Ints
    gain: Floats
    option: Ints
    sorting: Floats
    """Room for one cell's gains and options, while they are dealt into buckets."""
    buckets: Ints


def describe(problem: Problem, lists: CandidateLists) -> Options:
    circuits = owners(lists)
    cells = problem.cells(lists.option, circuits)
    backups, is_like = problem.protected + 1, np.zeros(len(problem.circuits), dtype=bool)
    is_like[backups] = (problem.mbps[backups] == problem.mbps[backups - 1]) | (
        not problem.counts_traffic
    )
    return Options(lists, circuits, cells, find_conflicts(problem, circuits, cells), is_like)


def empty_offers(room: Ints) -> Offers:
    """With room for so many in each cell."""
    start, total, most = np.cumsum(room) - room, room.sum(), room.max(initial=0)
    scratch = np.empty((most, 2)), np.empty(most + 1, dtype=np.int64)
    return Offers(start, start.copy(), np.empty(total), np.empty(total, dtype=np.int64), *scratch)


@kernel
def gather(offers: Offers, options: Options, multipliers: Multipliers, loss: float) -> None:
    """Collect every option that gains, or loses less than `loss`.

    Of a terminal's two like offers in one cell, only the better counts.
    """
    lists, tolled, tolls = options.lists, options.conflicts.of_option, multipliers.toll
    for cell in range(len(offers.start)):
        offers.end[cell] = offers.start[cell]
    for circuit, bid in enumerate(multipliers.circuit):
        for option in range(lists.start[circuit], lists.start[circuit + 1]):
            gain, cell = bid - lists.cost[option], options.cell[option]
            if gain <= -loss:
                break
            if len(tolled):
                gain -= tolls[tolled[option, 0]] + tolls[tolled[option, 1]]
            place, least = offers.end[cell], -loss
            is_second = options.follows_its_like[circuit] and place > offers.start[cell]
            if is_second and offers.option[place - 1] >= lists.start[circuit - 1]:
                place, least = place - 1, offers.gain[place - 1]
            if gain > least:
                offers.gain[place], offers.option[place] = gain, option
                offers.end[cell] = place + 1


@kernel
def sort_offers(offers: Offers, start: int, end: int) -> None:
    """Best first. Dealing a long run into buckets leaves the sort little to do."""
    count, gains, firsts = end - start, offers.gain, offers.buckets
    least, most = np.inf, -np.inf
    for at in range(count if count > _SHORT_RUN else 0):
        least, most = min(least, gains[start + at]), max(most, gains[start + at])
        offers.sorting[at, 0], offers.sorting[at, 1] = gains[start + at], offers.option[start + at]
        firsts[at + 1] = 0
    per_unit = (count - 1) / (most - least)
    if 0 < per_unit < np.inf:
        for at in range(count):
            firsts[int((most - offers.sorting[at, 0]) * per_unit) + 1] += 1
        firsts[0] = start
        for bucket in range(count):
            firsts[bucket + 1] += firsts[bucket]
        for at in range(count):
            bucket = int((most - offers.sorting[at, 0]) * per_unit)
            place, firsts[bucket] = firsts[bucket], firsts[bucket] + 1
            gains[place], offers.option[place] = offers.sorting[at, 0], int(offers.sorting[at, 1])
    sort_falling(gains, offers.option, start, end)


@kernel
def sort_falling(keys: Floats, companions: Ints, start: int, end: int) -> None:
    """Shell's sort: the runs are short, and numba's own sorts allocate."""
    for gap in _SHELL_GAPS:
        if gap == 1 or 3 * gap < end - start:
            for position in range(start + gap, end):
                key, companion, place = keys[position], companions[position], position
                while place - gap >= start and keys[place - gap] < key:
                    keys[place], companions[place] = keys[place - gap], companions[place - gap]
                    place -= gap
                keys[place], companions[place] = key, companion
