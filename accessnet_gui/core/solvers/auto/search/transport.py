"""Keeping a region's links the cheapest for its sites' ports, as those ports change.

Each site has a price for each port type, and each circuit is always where link plus price is
least. The links are the cheapest possible once no site is over its capacity, and none with a free
port has a price. `rebalance` gets there by shortest paths of moves from site to site.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.offers import sort_falling
from accessnet_gui.core.solvers.auto.search.region import NONE

_UNSET = -2


class Transport(NamedTuple):
    """Site `NONE`, the last, stands in for being unserved. Tables are by type and site."""

    first_circuit: Ints
    cost: Floats
    home: Ints
    total: Floats
    hosts: Ints
    host_count: Ints
    """The sites that have ports of each type."""
    capacity: Ints
    load: Ints
    price: Floats
    first_member: Ints
    neighbours: Ints
    """A doubly linked list of each site's circuits: by circuit, the one before and after."""
    hop_cost: Floats
    hop_circuit: Ints
    """By type and pair of hosts: the cheapest move from one to the other, and who makes it."""
    stale: Flags
    former_home: Ints
    """For each circuit that has moved since `keep` or `undo`."""
    former_price: Floats
    distance: Floats
    previous: Ints
    amounts: Floats
    picked: Ints


def unserved_transport(first_circuit: Ints, cost: Floats) -> Transport:
    (circuits, sites), load = cost.shape, np.diff(first_circuit)
    table = (len(load), sites)
    neighbours = np.arange(circuits)[:, None] + np.array([-1, 1])
    neighbours[first_circuit[:-1][load > 0], 0] = NONE
    neighbours[first_circuit[1:][load > 0] - 1, 1] = NONE
    transport = Transport(
        first_circuit=first_circuit,
        cost=cost,
        home=np.full(circuits, NONE),
        total=load * cost[0, NONE],
        hosts=np.full(table, NONE),
        host_count=np.ones(len(load), dtype=np.int64),
        capacity=np.zeros(table, dtype=np.int64),
        load=np.zeros(table, dtype=np.int64),
        price=np.zeros(table),
        first_member=np.full(table, NONE),
        neighbours=neighbours,
        hop_cost=np.empty((*table, sites)),
        hop_circuit=np.empty((*table, sites), dtype=np.int64),
        stale=np.ones(table, dtype=bool),
        former_home=np.full(circuits, _UNSET),
        former_price=np.zeros(table),
        distance=np.zeros(sites),
        previous=np.zeros(sites, dtype=np.int64),
        amounts=np.zeros(circuits),
        picked=np.zeros(circuits, dtype=np.int64),
    )
    transport.load[:, NONE], transport.capacity[:, NONE] = load, load + 1
    transport.first_member[:, NONE] = np.where(load > 0, first_circuit[:-1], NONE)
    return transport


@kernel
def resize(work: Transport, port: int, site: int, capacity: int) -> None:
    was_host = work.capacity[port, site] > 0
    set_capacity(work, port, site, capacity)
    if capacity and not was_host:
        _attract(work, port, site)
    while not capacity and work.load[port, site]:
        circuit = work.first_member[port, site]
        _move(work, port, circuit, next_best(work, port, circuit))


@kernel
def set_capacity(work: Transport, port: int, site: int, capacity: int) -> None:
    """Moves nobody, so it is for use before `undo`, and within `resize`."""
    count = work.host_count[port]
    if capacity and not work.capacity[port, site]:
        work.hosts[port, count], work.host_count[port] = site, count + 1
        work.stale[port, site] = True
        for position in range(count):
            work.hop_cost[port, work.hosts[port, position], site] = np.inf
        for circuit in range(work.first_circuit[port], work.first_circuit[port + 1]):
            _offer_hop(work, port, circuit, work.home[circuit], site)
    elif not capacity and work.capacity[port, site]:
        for position in range(count):
            if work.hosts[port, position] == site:
                work.hosts[port, position] = work.hosts[port, count - 1]
        work.host_count[port] = count - 1
    work.capacity[port, site] = capacity


@kernel
def rebalance(work: Transport, port: int, cutoff: float) -> float:
    """The least cost of the type's links; or, on reaching the cutoff, a lower bound on that."""
    while True:
        bound, over, under = work.total[port], NONE, NONE
        for position in range(work.host_count[port]):
            site = work.hosts[port, position]
            excess = work.load[port, site] - work.capacity[port, site]
            bound += excess * work.price[port, site]
            if excess > 0:
                over = site
            elif excess < 0 and work.price[port, site] > 0:
                under = site
        if bound >= cutoff or over == under:
            return bound
        _follow_shortest_path(work, port, over, under)


@kernel
def keep(work: Transport, port: int) -> None:
    work.total[port] = 0.0
    for circuit in range(work.first_circuit[port], work.first_circuit[port + 1]):
        work.former_home[circuit] = _UNSET
        work.total[port] += work.cost[circuit, work.home[circuit]]
    for site in work.hosts[port, : work.host_count[port]]:
        work.former_price[port, site] = work.price[port, site]


@kernel
def undo(work: Transport, port: int) -> None:
    for circuit in range(work.first_circuit[port], work.first_circuit[port + 1]):
        if work.former_home[circuit] != _UNSET:
            _move(work, port, circuit, work.former_home[circuit])
            work.former_home[circuit] = _UNSET
    for site in work.hosts[port, : work.host_count[port]]:
        work.price[port, site] = work.former_price[port, site]


@small_kernel
def next_best(work: Transport, port: int, circuit: int) -> int:
    """The site with the least link plus price, other than the circuit's own."""
    best, least = NONE, np.inf
    for position in range(work.host_count[port]):
        site = work.hosts[port, position]
        paid = work.cost[circuit, site] + work.price[port, site]
        if paid < least and site != work.home[circuit]:
            best, least = site, paid
    return best


@kernel
def list_offers(work: Transport, port: int, site: int, room: int) -> int:
    """Count those who would gain by a free port at the site. The keenest `room` come first."""
    count = 0
    for circuit in range(work.first_circuit[port], work.first_circuit[port + 1]):
        home = work.home[circuit]
        gain = work.cost[circuit, home] + work.price[port, home] - work.cost[circuit, site]
        if gain > 0 and home != site:
            work.amounts[count], work.picked[count] = gain, circuit
            count += 1
    if count > room:
        sort_falling(work.amounts, work.picked, plain(0), count)
    return count


@small_kernel
def _attract(work: Transport, port: int, site: int) -> None:
    """A new host takes the least price that does not overfill it."""
    room = work.capacity[port, site]
    count = list_offers(work, port, site, room)
    work.price[port, site] = work.amounts[room] if count > room else 0.0
    for circuit in work.picked[: min(count, room)]:
        _move(work, port, circuit, site)


@small_kernel
def _follow_shortest_path(work: Transport, port: int, over: int, under: int) -> None:
    """Take one circuit out of `over`; or, if that is `NONE`, bring one into `under`.

    This is Dijkstra's search, with the hosts put in the order in which they are settled.
    """
    hosts, price, distance = work.hosts[port], work.price[port], work.distance
    count = work.host_count[port]
    for site in hosts[:count]:
        distance[site] = price[site] if over == NONE else np.inf
        work.previous[site] = _UNSET
    distance[over], settled = 0.0, 0
    while True:
        nearest = settled
        for position in range(settled + 1, count):
            if distance[hosts[position]] < distance[hosts[nearest]]:
                nearest = position
        site = hosts[nearest]
        hosts[nearest], hosts[settled] = hosts[settled], site
        if (site == under) if over == NONE else (work.load[port, site] < work.capacity[port, site]):
            break
        settled += 1
        _relax_hops(work, port, site, settled)
    for position in range(count):
        other = hosts[position]
        shorter = min(distance[other], distance[site])
        price[other] += (0.0 if over == NONE else distance[site]) - shorter
    while work.previous[site] != _UNSET:
        origin = work.previous[site]
        _move(work, port, work.hop_circuit[port, origin, site], site)
        site = origin


@small_kernel
def _relax_hops(work: Transport, port: int, site: int, settled: int) -> None:
    hosts = work.hosts[port, : work.host_count[port]]
    if work.stale[port, site]:
        for other in hosts:
            work.hop_cost[port, site, other] = np.inf
        circuit = work.first_member[port, site]
        while circuit != NONE:
            for other in hosts:
                _offer_hop(work, port, circuit, site, other)
            circuit = work.neighbours[circuit, 1]
        work.stale[port, site] = False
    here = work.distance[site] - work.price[port, site]
    for other in hosts[settled:]:
        # Rounding must not make a hop negative, or a price could fall below nothing.
        distance = here + work.hop_cost[port, site, other] + work.price[port, other]
        distance = max(distance, work.distance[site])
        if distance < work.distance[other]:
            work.distance[other], work.previous[other] = distance, site


@small_kernel
def _offer_hop(work: Transport, port: int, circuit: int, site: int, other: int) -> None:
    change = work.cost[circuit, other] - work.cost[circuit, site]
    if change < work.hop_cost[port, site, other]:
        work.hop_cost[port, site, other], work.hop_circuit[port, site, other] = change, circuit


@small_kernel
def _move(work: Transport, port: int, circuit: int, site: int) -> None:
    home, neighbours = work.home[circuit], work.neighbours
    before, after = neighbours[circuit, 0], neighbours[circuit, 1]
    if before == NONE:
        work.first_member[port, home] = after
    else:
        neighbours[before, 1] = after
    if after != NONE:
        neighbours[after, 0] = before
    first = work.first_member[port, site]
    neighbours[circuit, 0], neighbours[circuit, 1] = NONE, first
    if first != NONE:
        neighbours[first, 0] = circuit
    work.first_member[port, site], work.home[circuit] = circuit, site
    work.load[port, home] -= 1
    work.load[port, site] += 1
    work.total[port] += work.cost[circuit, site] - work.cost[circuit, home]
    work.stale[port, home] = work.stale[port, site] = True
    if work.former_home[circuit] == _UNSET:
        work.former_home[circuit] = home
