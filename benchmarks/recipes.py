"""Ways to make one project from another. Every demand and price in them is made up."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core import (
    Band,
    Hub,
    Installed,
    Link,
    Project,
    Quote,
    Settings,
    Site,
    Uplink,
    solve,
)
from accessnet_gui.core.files.catalogue_file import load_catalogue
from accessnet_gui.core.model.geometry import points_in_space
from accessnet_gui.core.model.zones import with_zones, zones_within
from accessnet_gui.core.system.resources import resource_path

_ETHERNET_MIX = (0.15, 0.20, 0.15, 0.22, 0.15, 0.06, 0.04, 0.03)


def with_ethernet(project: Project, seed: int = 0) -> Project:
    """The same places over three years, with the Ethernet catalogue and a random mix of rates."""
    catalogue = load_catalogue(resource_path("catalogues", "ethernet.json"))
    random = np.random.default_rng(seed)
    picks = random.choice(len(catalogue.links), len(project.terminals), p=_ETHERNET_MIX)
    terminals = [
        replace(terminal, link=catalogue.links[pick].id)
        for terminal, pick in zip(project.terminals, picks, strict=True)
    ]
    tables = {table: getattr(catalogue, table) for table in ("links", "cards", "routers")}
    return project.replace(terminals=terminals, horizon_years=3, **tables)


def partly_equipped(project: Project, seed: int = 0) -> Project:
    """One router at most a site. A fifth of the sites have one, with a few cards that suit it."""
    random = np.random.default_rng(seed)
    sites = [replace(site, max_routers=1) for site in project.sites]
    for position in random.choice(len(sites), len(sites) // 5, replace=False):
        router = project.routers[random.integers(len(project.routers))]
        cards = {card.id: 1 for card in project.cards if 2 * card.mbps <= router.mbps}
        installed = Installed(routers={router.id: 1}, cards=cards)
        sites[position] = replace(sites[position], installed=installed, opening_cost=0)
    return project.replace(sites=sites)


def region_of(project: Project, seed: int = 0) -> Project:
    """The 200 terminals and 30 sites nearest to a random terminal."""
    terminals, sites = (
        points_in_space(project.coordinates, xy) for xy in (project.terminal_xy, project.site_xy)
    )
    middle = np.random.default_rng(seed).choice(terminals)
    by_terminal, by_site = (((xy - middle) ** 2).sum(axis=1).argsort() for xy in (terminals, sites))
    return project.replace(
        terminals=[project.terminals[i] for i in by_terminal[:200]],
        sites=[project.sites[j] for j in by_site[:30]],
    )


def with_rules(project: Project, seed: int = 0) -> Project:
    """Half the sites have room for one router. One terminal in 25 is pinned to its nearest site,
    and one in 5 has a quote or a ban for one of its next five."""
    random = np.random.default_rng(seed)
    nearest = np.linalg.norm(project.terminal_xy[:, None] - project.site_xy, axis=2).argsort(axis=1)
    terminals, quotes = [], []
    for terminal, near in zip(project.terminals, nearest, strict=True):
        draw, other = random.random(), project.sites[random.choice(near[1:6])].id
        pin = project.sites[near[0]].id if draw < 0.04 else None
        terminals.append(replace(terminal, pinned_site=pin))
        if draw > 0.8:
            price, is_sold = random.uniform(500, 8_000), draw > 0.86
            quotes.append(Quote(terminal=terminal.id, site=other, install=price, available=is_sold))
    sites = [replace(s, max_routers=1 if random.random() < 0.5 else None) for s in project.sites]
    return project.replace(terminals=terminals, sites=sites, quotes=quotes)


def with_backups(project: Project, seed: int = 0) -> Project:
    """Two thirds of the terminals of 100 Mbit/s or more have a backup, and a sixth of the rest.
    Half of the backups are a rate slower. Sites within 5 km share a zone."""
    random, links = np.random.default_rng(seed), sorted(project.links, key=lambda link: link.mbps)
    rank, terminals = {link.id: at for at, link in enumerate(links)}, []
    for terminal in project.terminals:
        own = rank[terminal.link]
        is_protected = random.random() < (2 / 3 if links[own].mbps >= 100 else 1 / 6)
        backup = links[max(0, own - int(random.integers(2)))].id if is_protected else None
        terminals.append(replace(terminal, backup_link=backup))
    project = project.replace(terminals=terminals)
    return with_zones(project, zones_within(project, project.site_index, 5))


def with_choices(project: Project) -> Project:
    """For the paper's catalogue: a rival carrier at 100 Mbit/s; and for the slower rates radio,
    satellite or the next rate up."""
    rival = (Band(from_km=0, per_year=4_500, per_km_year=300),)
    radio = (Band(from_km=0, install=3_000, per_year=1_800),)
    satellite = (Band(from_km=0, install=1_000, per_year=7_500),)
    added = [
        Link(id="Rival", mbps=100, port="100M", tariff=rival),
        Link(id="Radio", mbps=10, port="10M", max_km=20, tariff=radio),
        Link(id="Satellite", mbps=10, siteless=True, tariff=satellite),
    ]
    others = {
        "2M": ("Radio", "Satellite", "10M"),
        "10M": ("Radio", "Satellite", "100M"),
        "100M": ("Rival",),
    }
    links = [replace(link, alternatives=others.get(link.id, ())) for link in project.links]
    return project.replace(links=[*links, *added])


def with_half_the_money(project: Project, seed: int = 0) -> Project:
    """The budget is about half of what all would cost. One terminal in 30 is essential."""
    plan, random = solve(project, settings=Settings(gap=0.02)).plan, np.random.default_rng(seed)
    assert plan is not None
    terminals = [
        replace(t, weight=float(1 + int(random.gamma(2, 100))), essential=random.random() < 1 / 30)
        for t in project.terminals
    ]
    return project.replace(terminals=terminals, budget=float(f"{plan.cost.total / 2:.2g}"))


def with_backhaul(project: Project, seed: int = 0) -> Project:
    """Hubs beside 7 % of the sites, three sizes of uplink, and a contention of 2."""
    count = max(3, round(0.07 * len(project.sites)))
    places = np.random.default_rng(seed).permutation(project.site_xy)[:count].tolist()
    prices = {100: (2_200, 140), 1_000: (6_500, 280), 10_000: (17_000, 650)}
    uplinks = [
        Uplink(id=f"U{mbps}", mbps=mbps, tariff=(Band(from_km=0, per_year=rent, per_km_year=km),))
        for mbps, (rent, km) in prices.items()
    ]
    hubs = [Hub(id=f"H{at}", x=x, y=y) for at, (x, y) in enumerate(places)]
    return project.replace(hubs=hubs, uplinks=uplinks, contention=2)


def with_a_site_everywhere(project: Project) -> Project:
    sites = [Site(id=f"At {t.id}", x=t.x, y=t.y, opening_cost=15_000) for t in project.terminals]
    return project.replace(sites=sites)


def with_zoned_prices(project: Project) -> Project:
    """Four bands of length, each at one price."""
    links, multiples = [], {0: 8, 10: 12.8, 30: 20, 80: 32}
    for link in project.links:
        per_km = link.tariff[0].per_km_year
        bands = (Band(from_km=km, per_year=per_km * times) for km, times in multiples.items())
        links.append(replace(link, tariff=tuple(bands)))
    return project.replace(links=links)


def with_one_price(project: Project) -> Project:
    """Radio, at the same rent for any link of up to 25 km."""
    tariff = (Band(from_km=0, per_year=1_500),)
    return project.replace(links=[replace(k, tariff=tariff, max_km=25) for k in project.links])


RECIPES: dict[str, Callable[[Project], Project]] = {
    "ethernet": with_ethernet,
    "equipped": partly_equipped,
    "region": region_of,
    "ruled": with_rules,
    "backups": with_backups,
    "choices": with_choices,
    "budget": with_half_the_money,
    "backhaul": with_backhaul,
    "all-sites": with_a_site_everywhere,
    "zoned": with_zoned_prices,
    "flat": with_one_price,
    "two-hubs": lambda project: with_backhaul(project).replace(hubs_per_site=2),
}
