"""Keeping a region's links the cheapest for its sites' ports, as those ports change.

Each outlet has a price, and each circuit is always where link plus price is least. The links are
the cheapest possible once no outlet is over its capacity, and none with a free port has a price.
`rebalance` gets there by shortest paths of moves from outlet to outlet, a family at a time.

A circuit that moves bars its new zone to its sibling, and frees the old one. Links therefore always
obey the zones, but may then not be the very cheapest: `pairing` mends that.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.offers import sort_falling
from accessnet_gui.core.solvers.auto.search.region import NONE, Region

_UNSET = -2


class Transport(NamedTuple):
    """Outlet `NONE`, the last, stands for having no site. Tables are by family and outlet."""

    first_circuit: Ints
    cost: Floats
    """The region's, but infinite in the zone of a circuit's sibling."""
    full_cost: Floats
    family: Ints
    sibling: Ints
    next_in_zone: Ints
    home: Ints
    total: Floats
    hosts: Ints
    host_count: Ints
    """The outlets of each family that have ports."""
    capacity: Ints
    load: Ints
    price: Floats
    first_member: Ints
    neighbours: Ints
    """A doubly linked list of each outlet's circuits: by circuit, the one before and after."""
    hop_cost: Floats
    hop_circuit: Ints
    """By family and pair of hosts: the cheapest move from one to the other, and who makes it."""
    stale: Flags
    former_home: Ints
    """For each circuit that has moved since `keep` or `undo`."""
    former_price: Floats
    distance: Floats
    previous: Ints
    amounts: Floats
    picked: Ints


def unserved_transport(region: Region) -> Transport:
    first_circuit, cost = region.first_circuit, region.cost
    (circuits, outlets), load = cost.shape, np.diff(first_circuit)
    table, family = (len(load), outlets), np.repeat(np.arange(len(load)), load)
    neighbours = np.arange(circuits)[:, None] + np.array([-1, 1])
    neighbours[first_circuit[:-1][load > 0], 0] = NONE
    neighbours[first_circuit[1:][load > 0] - 1, 1] = NONE
    transport = Transport(
        first_circuit=first_circuit,
        cost=cost.copy() if len(region.protected) else cost,
        full_cost=cost,
        family=family,
        sibling=region.sibling,
        next_in_zone=region.next_in_zone,
        home=np.full(circuits, NONE),
        total=np.bincount(family, cost[:, NONE], minlength=len(load)).astype(float),
        hosts=np.full(table, NONE),
        host_count=np.ones(len(load), dtype=np.int64),
        capacity=np.zeros(table, dtype=np.int64),
        load=np.zeros(table, dtype=np.int64),
        price=np.zeros(table),
        first_member=np.full(table, NONE),
        neighbours=neighbours,
        hop_cost=np.empty((*table, outlets)),
        hop_circuit=np.empty((*table, outlets), dtype=np.int64),
        stale=np.ones(table, dtype=bool),
        former_home=np.full(circuits, _UNSET),
        former_price=np.zeros(table),
        distance=np.zeros(outlets),
        previous=np.zeros(outlets, dtype=np.int64),
        amounts=np.zeros(circuits),
        picked=np.zeros(circuits, dtype=np.int64),
    )
    transport.load[:, NONE], transport.capacity[:, NONE] = load, load + 1
    transport.first_member[:, NONE] = np.where(load > 0, first_circuit[:-1], NONE)
    return transport


@kernel
def resize(work: Transport, family: int, outlet: int, capacity: int) -> None:
    was_host = work.capacity[family, outlet] > 0
    set_capacity(work, family, outlet, capacity)
    if capacity and not was_host:
        _attract(work, family, outlet)
    while not capacity and work.load[family, outlet]:
        circuit = work.first_member[family, outlet]
        move(work, family, circuit, next_best(work, family, circuit))


@kernel
def set_capacity(work: Transport, family: int, outlet: int, capacity: int) -> None:
    """Moves nobody, so it is for use before `undo`, and within `resize`."""
    count = work.host_count[family]
    if capacity and not work.capacity[family, outlet]:
        work.hosts[family, count], work.host_count[family] = outlet, count + 1
        work.stale[family, outlet] = True
        for position in range(count):
            work.hop_cost[family, work.hosts[family, position], outlet] = np.inf
        for circuit in range(work.first_circuit[family], work.first_circuit[family + 1]):
            _offer_hop(work, family, circuit, work.home[circuit], outlet)
    elif not capacity and work.capacity[family, outlet]:
        for position in range(count):
            if work.hosts[family, position] == outlet:
                work.hosts[family, position] = work.hosts[family, count - 1]
        work.host_count[family] = count - 1
    work.capacity[family, outlet] = capacity


@kernel
def rebalance(work: Transport, family: int, cutoff: float) -> float:
    """The least cost of the family's links; or, on reaching the cutoff, a lower bound on that."""
    while True:
        bound, over, under = work.total[family], NONE, NONE
        for position in range(work.host_count[family]):
            outlet = work.hosts[family, position]
            excess = work.load[family, outlet] - work.capacity[family, outlet]
            bound += excess * work.price[family, outlet]
            if excess > 0:
                over = outlet
            elif excess < 0 and work.price[family, outlet] > 0:
                under = outlet
        if bound >= cutoff or over == under:
            return bound
        _follow_shortest_path(work, family, over, under)


@kernel
def keep(work: Transport, family: int) -> None:
    work.total[family] = 0.0
    for circuit in range(work.first_circuit[family], work.first_circuit[family + 1]):
        work.former_home[circuit] = _UNSET
        work.total[family] += work.cost[circuit, work.home[circuit]]
    for outlet in work.hosts[family, : work.host_count[family]]:
        work.former_price[family, outlet] = work.price[family, outlet]


@kernel
def undo(work: Transport, family: int) -> None:
    for circuit in range(work.first_circuit[family], work.first_circuit[family + 1]):
        if work.former_home[circuit] != _UNSET:
            move(work, family, circuit, work.former_home[circuit])
            work.former_home[circuit] = _UNSET
    for outlet in work.hosts[family, : work.host_count[family]]:
        work.price[family, outlet] = work.former_price[family, outlet]


@small_kernel
def next_best(work: Transport, family: int, circuit: int) -> int:
    """The outlet with the least link plus price, other than the circuit's own."""
    best, least = NONE, np.inf
    for position in range(work.host_count[family]):
        outlet = work.hosts[family, position]
        paid = work.cost[circuit, outlet] + work.price[family, outlet]
        if paid < least and outlet != work.home[circuit]:
            best, least = outlet, paid
    return best


@kernel
def list_offers(work: Transport, family: int, outlet: int, room: int) -> int:
    """Count those who would gain by a free port at the outlet. The keenest `room` come first."""
    count = 0
    for circuit in range(work.first_circuit[family], work.first_circuit[family + 1]):
        gain, sibling = _gain(work, family, circuit, outlet), work.sibling[circuit]
        if gain > 0 and sibling != NONE and work.family[sibling] == family:
            rivals = _gain(work, family, sibling, outlet)
            gain = gain if gain > rivals or (gain == rivals and circuit < sibling) else 0.0
        if gain > 0 and work.home[circuit] != outlet:
            work.amounts[count], work.picked[count] = gain, circuit
            count += 1
    if count > room:
        sort_falling(work.amounts, work.picked, plain(0), count)
    return count


@small_kernel
def _gain(work: Transport, family: int, circuit: int, outlet: int) -> float:
    home = work.home[circuit]
    return work.cost[circuit, home] + work.price[family, home] - work.cost[circuit, outlet]


@small_kernel
def _attract(work: Transport, family: int, outlet: int) -> None:
    """A new host takes the least price that does not overfill it."""
    room = work.capacity[family, outlet]
    count = list_offers(work, family, outlet, room)
    work.price[family, outlet] = work.amounts[room] if count > room else 0.0
    for circuit in work.picked[: min(count, room)]:
        move(work, family, circuit, outlet)


@small_kernel
def _follow_shortest_path(work: Transport, family: int, over: int, under: int) -> None:
    """Take one circuit out of `over`; or, if that is `NONE`, bring one into `under`.

    This is Dijkstra's search, with the hosts put in the order in which they are settled.
    """
    hosts, price, distance = work.hosts[family], work.price[family], work.distance
    count = work.host_count[family]
    for outlet in hosts[:count]:
        distance[outlet] = price[outlet] if over == NONE else np.inf
        work.previous[outlet] = _UNSET
    distance[over], settled = 0.0, 0
    while True:
        nearest = settled
        for position in range(settled + 1, count):
            if distance[hosts[position]] < distance[hosts[nearest]]:
                nearest = position
        outlet = hosts[nearest]
        hosts[nearest], hosts[settled] = hosts[settled], outlet
        if (
            (outlet == under)
            if over == NONE
            else (work.load[family, outlet] < work.capacity[family, outlet])
        ):
            break
        settled += 1
        _relax_hops(work, family, outlet, settled)
    for position in range(count):
        other = hosts[position]
        shorter = min(distance[other], distance[outlet])
        price[other] += (0.0 if over == NONE else distance[outlet]) - shorter
    while work.previous[outlet] != _UNSET:
        origin = work.previous[outlet]
        circuit = work.hop_circuit[family, origin, outlet]
        if work.cost[circuit, outlet] == np.inf:  # Its sibling has just taken the zone.
            price[outlet], outlet = 0.0, NONE
        move(work, family, circuit, outlet)
        outlet = origin


@small_kernel
def _relax_hops(work: Transport, family: int, outlet: int, settled: int) -> None:
    hosts = work.hosts[family, : work.host_count[family]]
    if work.stale[family, outlet]:
        for other in hosts:
            work.hop_cost[family, outlet, other] = np.inf
        circuit = work.first_member[family, outlet]
        while circuit != NONE:
            for other in hosts:
                _offer_hop(work, family, circuit, outlet, other)
            circuit = work.neighbours[circuit, 1]
        work.stale[family, outlet] = False
    here = work.distance[outlet] - work.price[family, outlet]
    for other in hosts[settled:]:
        # Rounding must not make a hop negative, or a price could fall below nothing.
        distance = here + work.hop_cost[family, outlet, other] + work.price[family, other]
        distance = max(distance, work.distance[outlet])
        if distance < work.distance[other]:
            work.distance[other], work.previous[other] = distance, outlet


@small_kernel
def _offer_hop(work: Transport, family: int, circuit: int, outlet: int, other: int) -> None:
    change = work.cost[circuit, other] - work.cost[circuit, outlet]
    if change < work.hop_cost[family, outlet, other]:
        work.hop_cost[family, outlet, other], work.hop_circuit[family, outlet, other] = (
            change,
            circuit,
        )


@small_kernel
def move(work: Transport, family: int, circuit: int, outlet: int) -> None:
    home, neighbours = work.home[circuit], work.neighbours
    before, after = neighbours[circuit, 0], neighbours[circuit, 1]
    if before == NONE:
        work.first_member[family, home] = after
    else:
        neighbours[before, 1] = after
    if after != NONE:
        neighbours[after, 0] = before
    first = work.first_member[family, outlet]
    neighbours[circuit, 0], neighbours[circuit, 1] = NONE, first
    if first != NONE:
        neighbours[first, 0] = circuit
    work.first_member[family, outlet], work.home[circuit] = circuit, outlet
    work.load[family, home] -= 1
    work.load[family, outlet] += 1
    work.total[family] += work.cost[circuit, outlet] - work.cost[circuit, home]
    work.stale[family, home] = work.stale[family, outlet] = True
    if work.former_home[circuit] == _UNSET:
        work.former_home[circuit] = home
    if work.sibling[circuit] != NONE:
        _follow_sibling(work, work.sibling[circuit], home, outlet)


@kernel
def _follow_sibling(work: Transport, circuit: int, left: int, taken: int) -> None:
    for first, is_barred in ((left, False), (taken, True)):
        outlet = first
        while outlet != NONE:
            work.cost[circuit, outlet] = np.inf if is_barred else work.full_cost[circuit, outlet]
            outlet = NONE if work.next_in_zone[outlet] == first else work.next_in_zone[outlet]
    work.stale[work.family[circuit], work.home[circuit]] = True
