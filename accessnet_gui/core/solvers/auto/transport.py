"""The cheapest links for one type's terminals, once each site's ports are fixed.

Every terminal starts at its cheapest site. Each one too many is then pushed along a shortest
path of sites to a free port, while prices on the full sites keep the paths' lengths positive.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import kernel
from accessnet_gui.core.solvers.auto.region import NONE, Region


class Transport(NamedTuple):
    """*Hosts* are the sites that have ports of the type, and last a stand-in for being unserved."""

    hosts: Ints
    """How many there are."""
    site: Ints
    capacity: Ints
    load: Ints
    price: Floats
    members: Ints
    cost: Floats
    """By terminal, counted within its type, and host."""
    hop_cost: Floats
    hop_member: Ints
    """By pair of hosts: the cheapest move from one to the other, and who makes it."""
    stale: Flags
    distance: Floats
    previous: Ints
    settled: Flags


def empty_transport(region: Region) -> Transport:
    terminals, hosts = int(np.diff(region.first_terminal).max()), len(region.opening) + 1
    site, capacity, load, previous = np.zeros((4, hosts), dtype=np.int64)
    price, distance = np.zeros((2, hosts))
    stale, settled = np.zeros((2, hosts), dtype=bool)
    return Transport(
        hosts=np.zeros(1, dtype=np.int64),
        site=site,
        capacity=capacity,
        load=load,
        price=price,
        members=np.empty((hosts, terminals), dtype=np.int64),
        cost=np.empty((terminals, hosts)),
        hop_cost=np.empty((hosts, hosts)),
        hop_member=np.empty((hosts, hosts), dtype=np.int64),
        stale=stale,
        distance=distance,
        previous=previous,
        settled=settled,
    )


@kernel
def connect(region: Region, work: Transport, levels: Ints, port: int, cutoff: float) -> float:
    """The least cost of the type's links; or, on reaching the cutoff, a lower bound on that."""
    first, end = region.first_terminal[port], region.first_terminal[port + 1]
    hosts, lacking = 0, end - first
    for site in range(len(levels)):
        if levels[site, port]:
            work.site[hosts], work.capacity[hosts] = site, levels[site, port] * region.step[port]
            lacking -= work.capacity[hosts]
            hosts += 1
    if lacking * region.penalty >= cutoff:
        return lacking * region.penalty
    work.site[hosts], work.capacity[hosts], work.hosts[0] = NONE, end - first, hosts + 1
    for host in range(hosts + 1):
        work.load[host], work.price[host], work.stale[host] = 0, 0.0, True
    total = 0.0
    for terminal in range(end - first):
        best, least = hosts, region.penalty
        work.cost[terminal, hosts] = least
        for host in range(hosts):
            cost = region.cost[first + terminal, work.site[host]]
            work.cost[terminal, host] = cost
            if cost < least:
                best, least = host, cost
        work.members[best, work.load[best]] = terminal
        work.load[best] += 1
        total += least
    for host in range(hosts):
        while work.load[host] > work.capacity[host]:
            # Each path from a host costs at least what the last one did.
            at_least = total + (work.load[host] - work.capacity[host]) * work.price[host]
            if at_least >= cutoff:
                return at_least
            _push_one(work, host)
            total += work.price[host]
    return total


@kernel
def _push_one(work: Transport, source: int) -> None:
    target = _nearest_free_port(work, source)
    for host in range(work.hosts[0]):
        if work.settled[host]:
            work.price[host] += work.distance[target] - work.distance[host]
    while target != source:
        origin = work.previous[target]
        position = work.hop_member[origin, target]
        work.members[target, work.load[target]] = work.members[origin, position]
        work.load[target] += 1
        work.load[origin] -= 1
        work.members[origin, position] = work.members[origin, work.load[origin]]
        work.stale[target] = work.stale[origin] = True
        target = origin


@kernel
def _nearest_free_port(work: Transport, source: int) -> int:
    """Dijkstra's search over the hosts. The stand-in is always within reach."""
    hosts, host = work.hosts[0], source
    for other in range(hosts):
        work.distance[other], work.settled[other] = np.inf, False
    work.distance[source] = 0.0
    while work.load[host] >= work.capacity[host] and host != hosts - 1:
        work.settled[host] = True
        if work.stale[host]:
            _find_hops(work, host)
        here, nearest = work.distance[host] - work.price[host], hosts - 1
        for other in range(hosts - 1, -1, -1):
            if not work.settled[other]:
                distance = here + work.hop_cost[host, other] + work.price[other]
                if distance < work.distance[other]:
                    work.distance[other], work.previous[other] = distance, host
                if work.distance[other] < work.distance[nearest]:
                    nearest = other
        host = nearest
    return host


@kernel
def _find_hops(work: Transport, host: int) -> None:
    for other in range(work.hosts[0]):
        work.hop_cost[host, other] = np.inf
    for position in range(work.load[host]):
        terminal = work.members[host, position]
        here = work.cost[terminal, host]
        for other in range(work.hosts[0]):
            if work.cost[terminal, other] - here < work.hop_cost[host, other]:
                work.hop_cost[host, other] = work.cost[terminal, other] - here
                work.hop_member[host, other] = position
    work.stale[host] = False
