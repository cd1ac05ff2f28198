"""The cost of any link, worked out on demand so that no table of all pairs is ever needed."""

import math
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import entry_point, kernel
from accessnet_gui.core.model.geometry import EARTH_RADIUS_KM, points_in_space
from accessnet_gui.core.model.project import Project


class LinkCosts(NamedTuple):
    """Tariffs, quotes, pins and bans as arrays. Prices are over the whole horizon."""

    terminal_point: Floats
    site_point: Floats
    on_sphere: bool
    route_factor: float
    link_of: Ints
    pin: Ints
    excluded: Flags
    max_km: Floats
    first_band: Ints
    bands: Floats
    """Rows of (from km, fixed price, price per km), by link type and then by distance."""
    first_quote: Ints
    quote_site: Ints
    quote_cost: Floats


def link_costs(project: Project) -> LinkCosts:
    years = project.annuity
    bands = [
        (b.from_km, b.install + years * b.per_year, b.install_per_km + years * b.per_km_year)
        for link in project.links
        for b in sorted(link.tariff, key=lambda band: band.from_km)
    ]
    quotes = project.quotes
    terminal = np.array([project.terminal_index[q.terminal] for q in quotes], dtype=np.int64)
    site = np.array([project.site_index[q.site] for q in quotes], dtype=np.int64)
    cost = [q.install + years * q.per_year if q.available else np.inf for q in quotes]
    order = np.lexsort((site, terminal))
    reach = [np.inf if link.max_km is None else link.max_km for link in project.links]
    return LinkCosts(
        terminal_point=points_in_space(project.coordinates, project.terminal_xy),
        site_point=points_in_space(project.coordinates, project.site_xy),
        on_sphere=project.coordinates == "lonlat",
        route_factor=float(project.route_factor),
        link_of=project.terminal_link,
        pin=project.terminal_pin,
        excluded=np.array([site.status == "excluded" for site in project.sites], dtype=bool),
        max_km=np.array(reach, dtype=float),
        first_band=np.cumsum([0, *(len(link.tariff) for link in project.links)]),
        bands=np.array(bands, dtype=float).reshape(-1, 3),
        first_quote=np.searchsorted(terminal[order], np.arange(len(project.terminals) + 1)),
        quote_site=site[order],
        quote_cost=np.array(cost, dtype=float)[order],
    )


@kernel
def link_cost(links: LinkCosts, terminal: int, site: int) -> float:
    """The paper's c_ij; infinite where the pair is barred."""
    if links.excluded[site] or (links.pin[terminal] >= 0 and links.pin[terminal] != site):
        return np.inf
    quote = find_quote(links, terminal, site)
    if quote >= 0:
        return links.quote_cost[quote]
    link, km = links.link_of[terminal], billed_km(links, terminal, site)
    if km <= links.max_km[link]:
        for band in range(links.first_band[link + 1] - 1, links.first_band[link] - 1, -1):
            if km >= links.bands[band, 0]:
                return links.bands[band, 1] + km * links.bands[band, 2]
    return np.inf


@kernel
def find_quote(links: LinkCosts, terminal: int, site: int) -> int:
    """The pair's position among the quotes, or -1."""
    low, high = links.first_quote[terminal], links.first_quote[terminal + 1]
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
def squared_chord(links: LinkCosts, terminal: int, site: int) -> float:
    """The square of the straight line between two points, which no route is shorter than."""
    x = links.terminal_point[terminal, 0] - links.site_point[site, 0]
    y = links.terminal_point[terminal, 1] - links.site_point[site, 1]
    z = links.terminal_point[terminal, 2] - links.site_point[site, 2]
    return x * x + y * y + z * z


@kernel
def billed_km(links: LinkCosts, terminal: int, site: int) -> float:
    if links.on_sphere:
        half_chord = math.sqrt(squared_chord(links, terminal, site)) / (2 * EARTH_RADIUS_KM)
        return links.route_factor * 2 * EARTH_RADIUS_KM * math.asin(min(1.0, half_chord))
    # As in the checker, to the last bit: on a grid, lengths do land exactly on a band's edge.
    return links.route_factor * math.hypot(
        links.terminal_point[terminal, 0] - links.site_point[site, 0],
        links.terminal_point[terminal, 1] - links.site_point[site, 1],
    )


@entry_point
def cost_matrix(links: LinkCosts, terminals: Ints, sites: Ints) -> Floats:
    costs = np.empty((len(terminals), len(sites)))
    for row in range(len(terminals)):
        for column in range(len(sites)):
            costs[row, column] = link_cost(links, terminals[row], sites[column])
    return costs


@entry_point
def pair_costs(links: LinkCosts, terminals: Ints, sites: Ints) -> Floats:
    """The cost of each terminal to its own site; infinite where that is -1."""
    costs = np.empty(len(terminals))
    for pair in range(len(terminals)):
        costs[pair] = link_cost(links, terminals[pair], sites[pair]) if sites[pair] >= 0 else np.inf
    return costs


@entry_point
def can_reach(links: LinkCosts, sites: Ints) -> Flags:
    """For each terminal, whether it may use any of these sites."""
    reaches = np.zeros(len(links.link_of), dtype=np.bool_)
    for terminal in range(len(reaches)):
        reach = (links.max_km[links.link_of[terminal]] / links.route_factor) ** 2 * (1 + 1e-9)
        is_quoted = links.first_quote[terminal] < links.first_quote[terminal + 1]
        for site in sites:
            is_near = is_quoted or squared_chord(links, terminal, site) <= reach + 1e-12
            if is_near and link_cost(links, terminal, site) < np.inf:
                reaches[terminal] = True
                break
    return reaches
