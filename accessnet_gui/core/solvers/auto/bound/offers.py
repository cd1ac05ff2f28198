"""What each circuit's multiplier leaves for a site, over the cost of the link."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.candidate_lists import CandidateLists

_SHELL_GAPS = (40412, 8929, 2161, 701, 301, 132, 57, 23, 10, 4, 1)


class Offers(NamedTuple):
    """Gains u_i - c_ij by *cell*, which is `site * port types + port type`."""

    start: Ints
    end: Ints
    gain: Floats
    circuit: Ints


def link_cells(problem: Problem, lists: CandidateLists) -> Ints:
    return lists.site * problem.port_count + np.repeat(problem.port, np.diff(lists.start))


def empty_offers(problem: Problem, cells: Ints) -> Offers:
    room = np.bincount(cells, minlength=len(problem.sites) * problem.port_count)
    start = np.cumsum(room) - room
    return Offers(start, start.copy(), np.empty(len(cells)), np.empty(len(cells), dtype=np.int64))


@kernel
def gather(
    offers: Offers, lists: CandidateLists, cells: Ints, multipliers: Floats, loss: float
) -> None:
    """Collect every link that gains, or loses less than `loss`."""
    for cell in range(len(offers.start)):
        offers.end[cell] = offers.start[cell]
    for circuit in range(len(multipliers)):
        for link in range(lists.start[circuit], lists.start[circuit + 1]):
            gain = multipliers[circuit] - lists.cost[link]
            if gain <= -loss:
                break
            place = offers.end[cells[link]]
            offers.gain[place], offers.circuit[place] = gain, circuit
            offers.end[cells[link]] = place + 1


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
