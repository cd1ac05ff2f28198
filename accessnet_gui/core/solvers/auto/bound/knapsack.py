"""The offers that gain a site most within its ports and one step of its backhaul.

Offers of one port type and one rate make a *run*, best first, so only their counts are searched.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.offers import Offers, sort_offers

RUNS, WORK = range(2)
"""The entries of `Knapsack.counters`."""


class Knapsack(NamedTuple):
    gain: Floats
    option: Ints
    summed: Floats
    """These three are by offer, run after run. The last is the sum of the gains before it."""
    start: Ints
    port: Ints
    mbps: Floats
    taken: Ints
    best_count: Ints
    ideal: Ints
    """The count that would be best if ports and traffic were only paid for, and not limited."""
    rest_paid: Floats
    rest_free: Floats
    """What the runs from each on could gain at most: in that case, and if all were free."""
    gained: Floats
    room: Floats
    """From `start` on, these are by run."""
    free: Ints
    port_price: Floats
    """By port type."""
    counters: Ints


def empty_knapsack(most_offers: int, types: int) -> Knapsack:
    gain, summed, mbps, rest_paid, rest_free, gained, room = np.zeros((7, most_offers + 1))
    option, start, port, count, best_count, ideal = np.zeros((6, most_offers + 1), dtype=np.int64)
    return Knapsack(
        *(gain, option, summed, start, port, mbps, count, best_count, ideal),
        *(rest_paid, rest_free, gained, room),
        *(np.zeros(types, dtype=np.int64), np.zeros(types), np.zeros(2, dtype=np.int64)),
    )


@kernel
def load_runs(sack: Knapsack, offers: Offers, mbps: Floats, site: int) -> float:
    """From the offers that gain, heaviest first in each type. The answer is all offers' traffic."""
    types, runs, place, traffic = len(sack.free), 0, 0, 0.0
    for port in range(types):
        start, end = offers.start[site * types + port], offers.end[site * types + port]
        sort_offers(offers, start, end)
        rate = np.inf
        while rate >= 0:
            sack.start[runs], sack.port[runs], sack.mbps[runs], lighter = place, port, rate, -1.0
            for offer in range(start, end):
                own = mbps[offers.option[offer]]
                lighter = max(lighter, own) if own < rate else lighter
                traffic += own if own == rate else 0.0
                if own == rate and offers.gain[offer] > 0:
                    sack.gain[place], sack.option[place] = offers.gain[offer], offers.option[offer]
                    sack.summed[place + 1] = sack.summed[place] + offers.gain[offer]
                    place += 1
            runs, rate = runs + (place > sack.start[runs]), lighter
    sack.start[runs], sack.counters[RUNS] = place, runs
    return traffic


@kernel
def put_first(sack: Knapsack, offers: Offers, site: int, ports: Ints) -> None:
    """Put those in `best_count` first in their cells. The site's offers must all gain."""
    for port in range(len(ports)):
        place = start = offers.start[site * len(ports) + port]
        for is_counted in (True, False):
            for run in range(sack.counters[RUNS]):
                for at in range(
                    sack.start[run], sack.start[run + 1] if sack.port[run] == port else 0
                ):
                    if (at - sack.start[run] < sack.best_count[run]) == is_counted:
                        offers.gain[place], offers.option[place] = sack.gain[at], sack.option[at]
                        place += 1
            if is_counted:
                ports[port] = place - start


@kernel
def find_ideal(sack: Knapsack, price: float) -> None:
    """For the ports in `free`, their prices in `port_price`, and this price for a megabit."""
    runs = sack.counters[RUNS]
    sack.rest_paid[runs] = sack.rest_free[runs] = 0.0
    for run in range(runs - 1, -1, -1):
        port, first, count = sack.port[run], sack.start[run], 0
        most = min(sack.free[port], sack.start[run + 1] - first)
        charge = price * sack.mbps[run] + sack.port_price[port]
        while count < most and sack.gain[first + count] > charge:
            count += 1
        sack.ideal[run] = count
        sack.rest_paid[run] = sack.rest_paid[run + 1] + _gain(sack, run, count) - count * charge
        sack.rest_free[run] = sack.rest_free[run + 1] + _gain(sack, run, most)
        if run == 0 or sack.port[run - 1] != port:
            sack.rest_paid[run] += sack.free[port] * sack.port_price[port]


@kernel
def pack(sack: Knapsack, price: float, room: float, to_beat: float) -> float:
    """The most gain, with its counts in `best_count`; or `to_beat`. It follows `find_ideal`.

    The search is complete if `counters[WORK]` is still positive.
    """
    runs, best = sack.counters[RUNS], to_beat
    if sack.rest_free[0] <= best:
        return best
    gained = _fill_greedily(sack, room)
    run, sack.gained[0], sack.room[0], is_new = 0, 0.0, room, True
    while run >= 0:
        if gained > best:
            best = gained
            for each in range(runs):
                sack.best_count[each] = sack.taken[each]
        if run == runs:
            run, is_new = run - 1, False
            continue
        port, sack.counters[WORK] = sack.port[run], sack.counters[WORK] - 1
        if not is_new:
            sack.free[port] += sack.taken[run]
        count = _most_that_fit(sack, run, sack.room[run]) if is_new else sack.taken[run] - 1
        count = _next_promising(sack, run, count if sack.counters[WORK] > 0 else -1, price, best)
        run, is_new = (run + 1, True) if count >= 0 else (run - 1, False)
        if is_new:
            sack.taken[run - 1], sack.free[port] = count, sack.free[port] - count
            gained = sack.gained[run] if run == runs else -np.inf
    return best


@kernel
def _next_promising(sack: Knapsack, run: int, most: int, price: float, best: float) -> int:
    """The highest count, up to `most`, after which the later runs could beat the best; or -1."""
    port = sack.port[run]
    shares_port = run + 1 < sack.counters[RUNS] and sack.port[run + 1] == port
    for count in range(most, -1, -1):
        gained = sack.gained[run + 1] = sack.gained[run] + _gain(sack, run, count)
        room = sack.room[run + 1] = sack.room[run] - count * sack.mbps[run]
        if gained + sack.rest_free[run + 1] <= best:
            break
        unused = (sack.free[port] - count) * sack.port_price[port] if shares_port else 0.0
        if gained + price * room + unused + sack.rest_paid[run + 1] > best:
            return count
    return -1


@kernel
def _fill_greedily(sack: Knapsack, room: float) -> float:
    """The ideal counts as far as they fit, and then whatever else does."""
    gained = 0.0
    for is_first in (True, False):
        for run in range(sack.counters[RUNS]):
            held = 0 if is_first else sack.taken[run]
            sack.free[sack.port[run]] += held
            room += held * sack.mbps[run]
            count = _most_that_fit(sack, run, room)
            sack.taken[run] = min(count, sack.ideal[run]) if is_first else max(count, held)
            sack.free[sack.port[run]] -= sack.taken[run]
            room -= sack.taken[run] * sack.mbps[run]
    for run in range(sack.counters[RUNS]):
        sack.free[sack.port[run]] += sack.taken[run]
        gained += _gain(sack, run, sack.taken[run])
    return gained


@kernel
def _most_that_fit(sack: Knapsack, run: int, room: float) -> int:
    most = min(sack.free[sack.port[run]], sack.start[run + 1] - sack.start[run])
    return most if most * sack.mbps[run] <= max(0.0, room) else int(room / sack.mbps[run])


@kernel
def _gain(sack: Knapsack, run: int, count: int) -> float:
    return sack.summed[sack.start[run] + count] - sack.summed[sack.start[run]]
