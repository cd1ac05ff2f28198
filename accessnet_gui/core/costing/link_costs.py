"""The cost of any link, worked out on demand so that no table of all pairs is ever needed."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import allow_in_kernels, entry_point, kernel
from accessnet_gui.core.model.lengths import Lengths, billed_km, reach_radius, squared_chord
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

allow_in_kernels(billed_km, reach_radius, squared_chord)


class LinkCosts(NamedTuple):
    """Tariffs, quotes, pins and bans as arrays. Prices are over the whole horizon."""

    lengths: Lengths
    terminal: Ints
    link_of: Ints
    pin: Ints
    """These three are by circuit."""
    excluded: Flags
    max_km: Floats
    first_band: Ints
    bands: Floats
    """Rows of (from km, fixed price, price per km), by link type and then by distance."""
    first_quote: Ints
    quote_site: Ints
    quote_cost: Floats


def link_costs(project: Project) -> LinkCosts:
    years, circuits = project.annuity, project.circuits
    bands = [
        (b.from_km, b.install + years * b.per_year, b.install_per_km + years * b.per_km_year)
        for link in project.links
        for b in sorted(link.tariff, key=lambda band: band.from_km)
    ]
    quotes = project.quotes
    circuit = np.array([project.terminal_index[q.terminal] for q in quotes], dtype=np.int64)
    site = np.array([project.site_index[q.site] for q in quotes], dtype=np.int64)
    cost = [q.install + years * q.per_year if q.available else np.inf for q in quotes]
    order = np.lexsort((site, circuit))
    reach = [np.inf if link.max_km is None else link.max_km for link in project.links]
    return LinkCosts(
        lengths=project.lengths,
        terminal=circuits.terminal,
        link_of=circuits.link,
        pin=circuits.pin,
        excluded=np.array([site.status == "excluded" for site in project.sites], dtype=bool),
        max_km=np.array(reach, dtype=float),
        first_band=np.cumsum([0, *(len(link.tariff) for link in project.links)]),
        bands=np.array(bands, dtype=float).reshape(-1, 3),
        first_quote=np.searchsorted(circuit[order], np.arange(len(circuits.terminal) + 1)),
        quote_site=site[order],
        quote_cost=np.array(cost, dtype=float)[order],
    )


@kernel
def link_cost(links: LinkCosts, circuit: int, site: int) -> float:
    """The paper's c_ij; infinite where the pair is barred."""
    if links.excluded[site] or (links.pin[circuit] >= 0 and links.pin[circuit] != site):
        return np.inf
    quote = find_quote(links, circuit, site)
    if quote >= 0:
        return links.quote_cost[quote]
    link, km = links.link_of[circuit], billed_km(links.lengths, links.terminal[circuit], site)
    if km <= links.max_km[link]:
        for band in range(links.first_band[link + 1] - 1, links.first_band[link] - 1, -1):
            if km >= links.bands[band, 0]:
                return links.bands[band, 1] + km * links.bands[band, 2]
    return np.inf


@kernel
def find_quote(links: LinkCosts, circuit: int, site: int) -> int:
    """The pair's position among the quotes, or -1."""
    low, high = links.first_quote[circuit], links.first_quote[circuit + 1]
    while low < high:
        middle = (low + high) // 2
        if links.quote_site[middle] == site:
            return middle
        if links.quote_site[middle] < site:
            low = middle + 1
        else:
            high = middle
    return -1


@kernel
def separation(links: LinkCosts, circuit: int, site: int) -> float:
    """Ranks sites by distance, and is far quicker to work out than a length."""
    return squared_chord(links.lengths, links.terminal[circuit], site)


@kernel
def squared_reach(links: LinkCosts, km: float) -> float:
    """No link of this billed length has a greater `separation`."""
    return reach_radius(links.lengths, km) ** 2 * (1 + 1e-9) + 1e-12


@entry_point
def cost_matrix(links: LinkCosts, circuits: Ints, sites: Ints) -> Floats:
    costs = np.empty((len(circuits), len(sites)))
    for row in range(len(circuits)):
        for column in range(len(sites)):
            costs[row, column] = link_cost(links, circuits[row], sites[column])
    return costs


@entry_point
def pair_costs(links: LinkCosts, circuits: Ints, sites: Ints) -> Floats:
    """The cost of each circuit to its own site; infinite where that is -1."""
    costs = np.empty(len(circuits))
    for pair in range(len(circuits)):
        costs[pair] = link_cost(links, circuits[pair], sites[pair]) if sites[pair] >= 0 else np.inf
    return costs


@entry_point
def can_reach(links: LinkCosts, sites: Ints) -> Flags:
    """For each circuit, whether it may use any of these sites."""
    reaches = np.zeros(len(links.link_of), dtype=np.bool_)
    for circuit in range(len(reaches)):
        reach = squared_reach(links, links.max_km[links.link_of[circuit]])
        is_quoted = links.first_quote[circuit] < links.first_quote[circuit + 1]
        for site in sites:
            is_near = is_quoted or separation(links, circuit, site) <= reach
            if is_near and link_cost(links, circuit, site) < np.inf:
                reaches[circuit] = True
                break
    return reaches
