"""Builds the examples that show backups, budgets and backhaul, each with its proven plan.

    python scripts/build_examples.py [NAME ...]

The towns and their populations are GeoNames', as shipped with the base map. Everything else is
made up: the terminals, their pupils, the sites, the hubs and all the prices.
"""

import sys
from random import Random

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core import Project, solve
from accessnet_gui.core.basemap.mercator import Box, from_mercator, to_mercator
from accessnet_gui.core.basemap.towns import Town, towns_in
from accessnet_gui.core.files.catalogue_file import load_catalogue, shipped_catalogues
from accessnet_gui.core.files.project_file import ProjectFile, write_project_file
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Band, Hub, Link, Site, Terminal, Uplink
from accessnet_gui.core.system.resources import resource_path

ETHERNET = load_catalogue(shipped_catalogues()[0])
KM_PER_DEGREE = 111


def brittany_protected() -> Project:
    """The largest towns have two sites, which share a power feed and so a zone."""
    towns = largest_towns(-5, 47.2, -1, 49, "France", "Brittany")
    random, sites, terminals = Random(1), [], []
    for town in towns[:5]:
        for side, north in (("North", 2.5), ("South", -2.5)):
            site = new_site(len(sites), f"{town.name} {side}", near(town, 0, north), random)
            sites.append(replace(site, zone=town.name))
    for town in spread_out(towns, 16, km=25, beside=towns[:5])[5:]:
        sites.append(new_site(len(sites), town.name, near(town, 0, 1), random))

    def add(name: str, town: Town, link: str, backup: str | None) -> None:
        x, y = near(town, random.uniform(-2, 2), random.uniform(-2, 2))
        fields = {"link": link, "backup_link": backup}
        terminals.append(Terminal(id=f"T{len(terminals) + 1}", name=name, x=x, y=y, **fields))

    for town in spread_out(towns, 7, km=20):
        add(f"{town.name} hospital", town, "Ethernet 10G", "Ethernet 10G")
    for town in spread_out(towns, 76, km=9):
        is_main_branch = town.population > 12_000
        link, backup = (
            ("Ethernet 100M", "Ethernet 10M") if is_main_branch else ("Ethernet 10M", None)
        )
        add(f"{town.name} bank", town, link, backup)
    used = {link for terminal in terminals for link in (terminal.link, terminal.backup_link)}
    links = [link for link in ETHERNET.links if link.id in used]
    return new_example("brittany-protected", links, sites, terminals)


def ghana_schools() -> Project:
    """Each school asks for fibre, and may be given a rival's, radio or satellite instead."""
    towns = largest_towns(-3.3, 4.7, 1.2, 11.2, "Ghana")
    random = Random(1)
    sites = [
        new_site(number, town.name, near(town, 0, 0), random)
        for number, town in enumerate(spread_out(towns, 14, km=60))
    ]
    terminals = []
    for number, town in enumerate(spread_out(towns, 120, km=12), start=1):
        x, y = near(town, random.uniform(-5, 5), random.uniform(-5, 5))
        people = min(max(town.population, 3000), 90_000)
        pupils = 10 * round(random.uniform(0.2, 0.6) * people**0.48)
        school = Terminal(id=f"T{number}", name=f"{town.name} school", x=x, y=y, link="Fibre")
        terminals.append(replace(school, weight=pupils, essential=number <= 3))

    def service(name: str, **prices: float) -> Link:
        return Link(id=name, mbps=100, port="FE", tariff=(Band(from_km=0, **prices),))

    rivals = [
        service("Rival fibre", install=900, per_year=2300, per_km_year=45),
        replace(service("Radio", install=5500, per_year=1200), max_km=30),
        replace(service("Satellite", install=2500, per_year=6500), port=None, siteless=True),
    ]
    fibre = service("Fibre", install=400, per_year=800, per_km_year=110)
    links = [replace(fibre, alternatives=tuple(link.id for link in rivals)), *rivals]
    return new_example("ghana-schools", links, sites, terminals).replace(budget=1_200_000)


def portugal_backhaul() -> Project:
    """The core is on the coast, so a site inland pays dearly for its traffic."""
    towns = largest_towns(-9.6, 36.9, -6.1, 42.2, "Portugal")
    random = Random(1)
    sites = [
        new_site(number, town.name, near(town, 2, 2), random)
        for number, town in enumerate(spread_out(towns, 32, km=28))
    ]
    sites[3] = replace(sites[3], uplink_mbps=100)
    hubs = []
    for number, town in enumerate(spread_out(towns, 2, km=100), start=1):
        x, y = near(town, 8, 6)
        hubs.append(Hub(id=f"H{number}", name=f"{town.name} core", x=x, y=y))
    terminals = []
    for number, town in enumerate(spread_out(towns, 130, km=12), start=1):
        x, y = near(town, random.uniform(0, 2), random.uniform(0, 2))
        link = f"Ethernet {'100M' if town.population > 30_000 else '10M'}"
        terminals.append(Terminal(id=f"T{number}", name=f"{town.name} office", x=x, y=y, link=link))

    def uplink(name: str, mbps: float, **prices: float) -> Uplink:
        return Uplink(id=name, mbps=mbps, tariff=(Band(from_km=0, **prices),))

    uplinks = [
        replace(uplink("Microwave 200M", 200, install=14_000, per_year=1800), max_km=50),
        uplink("Leased 300M", 300, install=2000, per_year=3600, per_km_year=130),
        uplink("Leased 1G", 1000, install=3000, per_year=6000, per_km_year=220),
        uplink("Wavelength 10G", 10_000, install=8000, per_year=15_000, per_km_year=420),
    ]
    links = [link for link in ETHERNET.links if link.id in {t.link for t in terminals}]
    project = new_example("portugal-backhaul", links, sites, terminals)
    return project.replace(hubs=hubs, uplinks=uplinks, contention=2)


def new_example(
    name: str, links: list[Link], sites: list[Site], terminals: list[Terminal]
) -> Project:
    cards = [card for card in ETHERNET.cards if card.port in {link.port for link in links}]
    routers = [replace(router, cards=None) for router in ETHERNET.routers[:3]]
    return new_project().replace(
        name=name,
        horizon_years=5,
        links=links,
        cards=cards,
        routers=routers,
        sites=sites,
        terminals=terminals,
    )


def new_site(before: int, name: str, at: tuple[float, float], random: Random) -> Site:
    costs = {
        "opening_cost": 1000 * random.randint(16, 28),
        "per_year": 100 * random.randint(20, 40),
    }
    return Site(id=f"S{before + 1}", name=name, x=at[0], y=at[1], **costs)


def largest_towns(
    west: float, south: float, east: float, north: float, country: str, region: str = ""
) -> list[Town]:
    corners = to_mercator(np.array([(west, south), (east, north)], dtype=float))
    towns = towns_in(Box(*corners.min(axis=0), *corners.max(axis=0)), 0, most=100_000)
    inside = [town for town in towns if town.country == country and town.region.endswith(region)]
    return sorted(inside, key=lambda town: (-town.population, town.name))


def spread_out(
    towns: list[Town], count: int, km: float, beside: list[Town] | None = None
) -> list[Town]:
    """The first towns that are about this far from those before them."""
    chosen = list(beside or ())
    for town in towns:
        least = km * abs(to_mercator(np.array([near(town, 1, 0)]))[0, 0] - town.x)
        if len(chosen) < count and all(
            np.hypot(t.x - town.x, t.y - town.y) > least for t in chosen
        ):
            chosen.append(town)
    return chosen


def near(town: Town, km_east: float, km_north: float) -> tuple[float, float]:
    lon, lat = from_mercator(np.array([(town.x, town.y)]))[0].tolist()
    lon += km_east / KM_PER_DEGREE / float(np.cos(np.radians(lat)))
    return round(lon, 4), round(lat + km_north / KM_PER_DEGREE, 4)


if __name__ == "__main__":
    for project in (brittany_protected(), ghana_schools(), portugal_backhaul()):
        if sys.argv[1:] and project.name not in sys.argv[1:]:
            continue
        result = solve(project)
        if result.status != "optimal":
            raise SystemExit(f"{project.name} is {result.status}. {result.reason}")
        path = resource_path("examples", f"{project.name}.accessnet")
        write_project_file(path, ProjectFile(project, (result,)))
        print(f"{path.name}: proven in {result.seconds:.2f} s")
