"""The cost of any link, worked out on demand so that no table of all pairs is ever needed.

An *option* is one way to provide a circuit: a site, and one of its *services*, which are the link
type that it asks for and that type's alternatives. It is numbered `service * stride + site`. So
an option of the type asked for is simply its site. A siteless service has one option, at site 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import (
    allow_in_kernels,
    entry_point,
    kernel,
    small_kernel,
)
from accessnet_gui.core.costing.road_table import RoadTable, road_km
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.model.lengths import StraightLines, direct_km, squared_chord
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

allow_in_kernels(direct_km, squared_chord)

NO_PORT = -1
UNUSABLE = -1
_EVERY_TYPE = -1


class LinkCosts(NamedTuple):
    """Tariffs, quotes, pins and bans as arrays. Prices are over the whole horizon."""

    lengths: StraightLines
    roads: RoadTable
    terminal: Ints
    asked: Ints
    pin: Ints
    sibling: Ints
    """These four are by circuit."""
    excluded: Flags
    zone: Ints
    """By site; and last, for `NO_SITE`, the zone of all siteless links."""
    stride: int
    services: Ints
    """By type asked for and service: the type given, or `UNUSABLE`."""
    port: Ints
    """By link type; `NO_PORT` if it is siteless."""
    by_road: Flags
    max_km: Floats
    first_band: Ints
    bands: Floats
    """Rows of (from km, fixed price, price per km), by link type and then by distance."""
    first_quote: Ints
    quote_site: Ints
    quote_link: Ints
    quote_cost: Floats
    """By terminal and then by site. Of a pair's quotes, the first that fits the type counts."""


def link_costs(project: Project, port_types: Sequence[str], roads: RoadTable) -> LinkCosts:
    """A link type is unusable if it needs a port that is not among these."""
    years, circuits = project.annuity, project.circuits
    bands = [
        (b.from_km, b.install + years * b.per_year, b.install_per_km + years * b.per_km_year)
        for link in project.links
        for b in sorted(link.tariff, key=lambda band: band.from_km)
    ]
    position = {port: index for index, port in enumerate(port_types)}
    ports = [NO_PORT if k.siteless else position.get(k.port_type, NO_PORT) for k in project.links]
    services = np.full((len(ports), max(map(len, project.services), default=1)), UNUSABLE)
    for asked, given in enumerate(project.services):
        for service, link in enumerate(given):
            if project.links[link].siteless or ports[link] != NO_PORT:
                services[asked, service] = link
    reach = [np.inf if link.max_km is None else link.max_km for link in project.links]
    return LinkCosts(
        project.lengths.straight,
        roads,
        *(circuits.terminal, circuits.link, circuits.pin, circuits.sibling),
        np.array([site.status == "excluded" for site in project.sites], dtype=bool),
        np.append(project.site_zone, len(project.sites)),
        max(1, len(project.sites)),
        services,
        np.array(ports, dtype=np.int64),
        project.lengths.by_road & bool(roads.measure),
        np.array(reach, dtype=float),
        np.cumsum([0, *(len(link.tariff) for link in project.links)]),
        np.array(bands, dtype=float).reshape(-1, 3),
        *_quotes(project),
    )


def _quotes(project: Project) -> tuple[Ints, Ints, Ints, Floats]:
    quotes, sites, links = project.quotes, project.site_index, project.link_index
    terminal = np.array([project.terminal_index[q.terminal] for q in quotes], dtype=np.int64)
    site = np.array([NO_SITE if q.site is None else sites[q.site] for q in quotes], dtype=np.int64)
    link = np.array([links[q.link] if q.link else _EVERY_TYPE for q in quotes], dtype=np.int64)
    years = project.annuity
    prices = [q.install + years * q.per_year if q.available else np.inf for q in quotes]
    cost = np.array(prices, dtype=float)
    # A ban on the pair beats a quote for the type, which beats a price that names no type.
    is_for_own_type = (link == _EVERY_TYPE) & (cost < np.inf)
    link[is_for_own_type] = project.terminal_link[terminal[is_for_own_type]]
    order = np.lexsort((link, is_for_own_type, site, terminal))
    first = np.searchsorted(terminal[order], np.arange(len(project.terminals) + 1))
    return first, site[order], link[order], cost[order]


@kernel
def type_and_site(links: LinkCosts, circuit: int, option: int) -> tuple[int, int]:
    service = 0 if option < links.stride else option // links.stride
    link = UNUSABLE if option == UNSERVED else links.services[links.asked[circuit], service]
    if link == UNUSABLE or links.port[link] == NO_PORT:
        return link, NO_SITE
    return link, option - service * links.stride


@small_kernel
def link_cost(links: LinkCosts, circuit: int, option: int) -> float:
    """The paper's c_ij; infinite where the option is barred."""
    link, site = type_and_site(links, circuit, option)
    if link == UNUSABLE or (links.pin[circuit] != NO_SITE and links.pin[circuit] != site):
        return np.inf
    if site != NO_SITE and links.excluded[site]:
        return np.inf
    quote = find_quote(links, links.terminal[circuit], site, link)
    if quote >= 0:
        return links.quote_cost[quote]
    km = 0.0 if site == NO_SITE else billed_km(links, links.terminal[circuit], site, link)
    if km <= links.max_km[link]:
        for band in range(links.first_band[link + 1] - 1, links.first_band[link] - 1, -1):
            if km >= links.bands[band, 0]:
                return links.bands[band, 1] + km * links.bands[band, 2]
    return np.inf


@small_kernel
def billed_km(links: LinkCosts, terminal: int, site: int, link: int) -> float:
    """NaN where there is no way by road, so that it falls in no band."""
    km = direct_km(links.lengths, terminal, site)
    if links.by_road[link]:
        return road_km(links.roads, terminal, site, km)
    return links.lengths.route_factor * km


@kernel
def find_quote(links: LinkCosts, terminal: int, site: int, link: int) -> int:
    """The position of the quote that counts, or -1."""
    low, end = links.first_quote[terminal], links.first_quote[terminal + 1]
    high = end
    while low < high:
        middle = (low + high) // 2
        if links.quote_site[middle] < site:
            low = middle + 1
        else:
            high = middle
    while low < end and links.quote_site[low] == site:
        if links.quote_link[low] == link or links.quote_link[low] == _EVERY_TYPE:
            return low
        low += 1
    return -1


@kernel
def squared_reach(links: LinkCosts, link: int, km: float) -> float:
    """No link of this billed length has a straight line whose square is greater."""
    radius = km if links.by_road[link] else km / links.lengths.route_factor
    return radius**2 * (1 + 1e-9) + 1e-12


@kernel
def takes_a_port(links: LinkCosts, link: int) -> bool:
    return link != UNUSABLE and links.port[link] != NO_PORT


@entry_point
def cost_matrix(links: LinkCosts, circuits: Ints, options: Ints) -> Floats:
    costs = np.empty((len(circuits), len(options)))
    for row in range(len(circuits)):
        for column in range(len(options)):
            costs[row, column] = link_cost(links, circuits[row], options[column])
    return costs


@entry_point
def pair_costs(links: LinkCosts, circuits: Ints, options: Ints) -> Floats:
    """The cost of each circuit by its own option; infinite where that is `UNSERVED`."""
    costs = np.empty(len(circuits))
    for pair in range(len(circuits)):
        costs[pair] = link_cost(links, circuits[pair], options[pair])
    return costs


@entry_point
def types_and_sites(links: LinkCosts, circuits: Ints, options: Ints) -> Ints:
    """A row of link types, `UNSERVED` for no option; and a row of sites, or `NO_SITE`."""
    found = np.empty((2, len(circuits)), dtype=np.int64)
    for pair in range(len(circuits)):
        found[0, pair], found[1, pair] = type_and_site(links, circuits[pair], options[pair])
    return found
