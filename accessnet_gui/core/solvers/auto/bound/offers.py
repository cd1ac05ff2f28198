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


class Options(NamedTuple):
    """The candidate lists, and what else is known of each option in them."""

    lists: CandidateLists
    circuit: Ints
    cell: Ints
    conflicts: Conflicts
    follows_its_like: Flags
    """By circuit: a backup that asks as much of a site as its main link, if they share a cell."""


class Offers(NamedTuple):
    """By cell, the gains u_i - c_ij less tolls, with the positions of their options."""

    start: Ints
    end: Ints
    gain: Floats
    option: Ints


def describe(problem: Problem, lists: CandidateLists) -> Options:
    circuits = owners(lists)
    cells = problem.cells(lists.option, circuits)
    backups, is_like = problem.protected + 1, np.zeros(len(problem.circuits), dtype=bool)
    is_like[backups] = (problem.mbps[backups] == problem.mbps[backups - 1]) | (
        not problem.counts_traffic
    )
    return Options(lists, circuits, cells, find_conflicts(problem, circuits, cells), is_like)


def empty_offers(problem: Problem, cells: Ints) -> Offers:
    room = np.bincount(cells, minlength=problem.cell_count)
    start = np.cumsum(room) - room
    return Offers(start, start.copy(), np.empty(len(cells)), np.empty(len(cells), dtype=np.int64))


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
