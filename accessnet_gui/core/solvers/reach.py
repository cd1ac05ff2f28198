"""Which sites a terminal can use, and which are nearest, whatever their limits."""

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, small_kernel
from accessnet_gui.core.costing.link_costs import (
    LinkCosts,
    billed_km,
    link_cost,
    squared_reach,
    takes_a_port,
    type_and_site,
)
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.solvers.outward import Outward, next_site, outward, start_at

_NO_ZONE = -1


def only_sites(links: LinkCosts, sites: Flags) -> LinkCosts:
    """The same costs, with every other site excluded."""
    return links._replace(excluded=links.excluded | ~sites)


def servable(links: LinkCosts) -> Flags:
    """By circuit, whether its terminal could have all its links if it were the only one."""
    return nearest_options(links, np.arange(len(links.asked)), True) != UNSERVED


def nearest_options(links: LinkCosts, circuits: Ints, any_will_do: bool) -> Ints:
    """Each circuit's nearest allowed site by its cheapest service, or a siteless one if cheaper.

    A backup takes the nearest in another zone, unless only the reverse order works. If neither
    does, both are `UNSERVED`. Siblings must come together.
    """
    return _nearest_options(links, outward(links), circuits, any_will_do)


@entry_point
def _nearest_options(links: LinkCosts, walk: Outward, circuits: Ints, any_will_do: bool) -> Ints:
    options = np.empty(len(circuits), dtype=np.int64)
    for row, circuit in enumerate(circuits):
        if links.sibling[circuit] == circuit - 1 >= 0:
            continue
        count = 1 + (links.sibling[circuit] >= 0)
        for lead in range(count):
            zone, is_served = _NO_ZONE, True
            for turn in range(count):
                role = (lead + turn) % count
                options[row + role] = _nearest(links, walk, circuit + role, zone, any_will_do)
                zone = links.zone[type_and_site(links, circuit + role, options[row + role])[1]]
                is_served &= options[row + role] != UNSERVED
            if is_served:
                break
            options[row] = options[row + count - 1] = UNSERVED
    return options


@small_kernel
def _nearest(
    links: LinkCosts, walk: Outward, circuit: int, barred_zone: int, any_will_do: bool
) -> int:
    """Where quotes stand in for a tariff, positions mean nothing and the cheapest site is taken."""
    services = links.services[links.asked[circuit]]
    best, least, cheapest = UNSERVED, np.inf, np.inf
    for service, link in enumerate(services):
        if takes_a_port(links, link):
            site, distance, cost = _nearest_site(
                links, walk, circuit, service, barred_zone, any_will_do
            )
            if distance <= least and cost < (np.inf if distance < least else cheapest):
                best, least, cheapest = service * links.stride + site, distance, cost
                if any_will_do:
                    return best
    for service, link in enumerate(services):
        # A straight line always looks nearer than a road, yet the road may be the cheaper way.
        if best != UNSERVED and takes_a_port(links, link) and links.roads.measure:
            option = service * links.stride + best % links.stride
            cost = link_cost(links, circuit, option)
            if cost < cheapest:
                best, cheapest = option, cost
    for service, link in enumerate(services):
        if not takes_a_port(links, link) and links.zone[NO_SITE] != barred_zone:
            cost = link_cost(links, circuit, service * links.stride)
            if cost < cheapest:
                best, cheapest = service * links.stride, cost
    return best


@small_kernel
def _nearest_site(
    links: LinkCosts, walk: Outward, circuit: int, service: int, barred_zone: int, any_will_do: bool
) -> tuple[int, float, float]:
    """The site, its separation or the square of its length by road, and the cost."""
    link, terminal = links.services[links.asked[circuit], service], links.terminal[circuit]
    quote, end = links.first_quote[terminal], links.first_quote[terminal + 1]
    has_tariff = links.first_band[link + 1] > links.first_band[link]
    reach = np.inf if quote < end else squared_reach(links, link, links.max_km[link])
    best, least, cheapest = NO_SITE, np.inf, np.inf
    start_at(walk, links.lengths.terminal_point[terminal])
    while not (any_will_do and best != NO_SITE):
        if has_tariff:
            site, distance = next_site(walk, min(least, reach))
        else:
            while quote < end and links.quote_site[quote] == NO_SITE:
                quote += 1
            site, distance = links.quote_site[quote] if quote < end else NO_SITE, 0.0
            quote += 1
        if site == NO_SITE:
            break
        if links.zone[site] == barred_zone:
            continue
        cost = link_cost(links, circuit, service * links.stride + site)
        if cost < np.inf and has_tariff and links.by_road[link]:
            km = billed_km(links, terminal, site, link)
            distance = km * km if km < np.inf else distance
        is_cheaper = cost < cheapest or (cost == cheapest and site < best)
        if cost < np.inf and (distance < least or (distance == least and is_cheaper)):
            best, least, cheapest = site, distance, cost
    return best, least, cheapest
