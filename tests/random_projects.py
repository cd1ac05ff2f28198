"""Small random projects, for checking the solvers against brute force."""

import itertools
import random

from msgspec.structs import replace

from accessnet_gui.core import Band, Card, Installed, Link, Project, Quote, Router, Site, Terminal
from accessnet_gui.core.model.rows import Hub, Uplink
from tests.road_samples import random_lines


def random_project(seed, terminals=6, sites=4, *, rules=True):
    """A random catalogue, tariffs that may fall with distance, quotes, bans and every rule."""
    draw = random.Random(seed)

    def sometimes(chance, value):
        return value if rules and draw.random() < chance else None

    ports = [f"P{n}" for n in range(draw.randint(1, 3))]
    cards = [
        Card(
            id=f"{port}-{n}",
            port=port,
            ports=draw.randint(1, 4),
            mbps=draw.choice([10, 20, 40, 70]),
            cost=draw.randint(0, 30) * 100,
            per_year=draw.choice([0, 50]),
        )
        for port in ports
        for n in range(draw.randint(1, 2))
    ]
    routers = [
        Router(
            id=f"R{n}",
            slots=draw.randint(1, 4),
            mbps=draw.choice([70, 100, 200]),
            cost=draw.randint(5, 60) * 100,
            per_year=draw.choice([0, 200]),
            cards=tuple(c.id for c in cards if draw.random() < 0.6) if n else None,
        )
        for n in range(draw.randint(1, 3))
    ]
    links = [
        Link(
            id=f"L{n}",
            mbps=n + 1,
            port=draw.choice(ports),
            max_km=sometimes(0.3, draw.randint(45, 90)),
            tariff=tuple(
                Band(from_km=km, install=draw.randint(0, 900), per_km_year=draw.randint(5, 90))
                for km in (0, 25, 60)[: draw.randint(1, 3)]
            ),
        )
        for n in range(draw.randint(1, 4))
    ]
    site_rows = [
        Site(
            id=f"S{n}",
            x=draw.randint(0, 80),
            y=draw.randint(0, 80),
            opening_cost=draw.randint(0, 40) * 100,
            per_year=draw.choice([0, 300]),
            status=sometimes(0.25, draw.choice(["required", "excluded"])) or "candidate",
            max_routers=sometimes(0.5, draw.choice([0, 1, 1, 2])),
            max_mbps=sometimes(0.35, draw.choice([40, 80, 120])),
            installed=sometimes(
                0.35,
                Installed(
                    routers={draw.choice(routers).id: 1},
                    cards={draw.choice(cards).id: draw.randint(1, 2)},
                ),
            ),
        )
        for n in range(sites)
    ]
    terminal_rows = [
        Terminal(
            id=f"T{n}",
            x=draw.randint(0, 80),
            y=draw.randint(0, 80),
            link=draw.choice(links).id,
            pinned_site=sometimes(0.5 / terminals, draw.choice(site_rows).id),
        )
        for n in range(terminals)
    ]
    quotes = [
        Quote(
            terminal=t.id, site=s.id, install=draw.randint(0, 5000), available=draw.random() < 0.5
        )
        for t, s in itertools.product(terminal_rows, site_rows)
        if rules and draw.random() < 0.12
    ]
    return Project(
        coordinates="planar_km",
        horizon_years=draw.randint(1, 4),
        discount_rate=draw.choice([0, 0.08]),
        route_factor=draw.choice([1, 1.3]),
        links=links,
        cards=cards,
        routers=routers,
        sites=site_rows,
        terminals=terminal_rows,
        quotes=quotes,
    )


def random_network(seed, terminals=5, sites=4):
    """A random project with a random mix of version 2's rules, but for the budget."""
    draw = random.Random(f"network {seed}")
    project = random_project(seed, terminals, sites, rules=draw.random() < 0.6)
    for chance, add in (
        (0.6, with_alternatives),
        (0.6, with_backups),
        (0.4, _with_typed_quotes),
        (0.6, with_backhaul),
        (0.3, _with_cap),
        (0.2, _with_roads),
        (1.0, _with_weights),
    ):
        if draw.random() < chance:
            project = add(project, draw)
    return project


def with_alternatives(project, draw):
    siteless = [
        Link(
            id=f"Sky{n}",
            mbps=draw.randint(1, 3),
            siteless=True,
            tariff=(Band(from_km=0, install=draw.randint(10, 120) * 100, per_km_year=7),),
        )
        for n in range(draw.choice([0, 1, 1, 2]))
    ]
    ids = [link.id for link in (*project.links, *siteless)]
    links = [
        replace(link, alternatives=tuple(k for k in ids if k != link.id and draw.random() < 0.4))
        for link in (*project.links, *siteless)
    ]
    terminals = [
        replace(t, link=draw.choice(ids)) if draw.random() < 0.2 and not t.pinned_site else t
        for t in project.terminals
    ]
    return project.replace(links=links, terminals=terminals)


def with_backups(project, draw):
    """About half of them are of the main link's own type."""
    share, zones = draw.choice([0.3, 0.6]), draw.choice([[None], [None, None, "A", "S0"]])

    def protected(terminal):
        kind = draw.choice([terminal.link, draw.choice(project.links).id])
        return replace(terminal, backup_link=kind)

    return project.replace(
        terminals=[protected(t) if draw.random() < share else t for t in project.terminals],
        sites=[replace(site, zone=draw.choice(zones)) for site in project.sites],
    )


def _with_typed_quotes(project, draw):
    quotes = [
        Quote(
            terminal=terminal.id,
            site=site,
            link=link.id,
            install=draw.randint(0, 30) * 100,
            per_year=draw.choice([0, 100]),
            available=draw.random() < 0.7,
        )
        for terminal, link in itertools.product(project.terminals, project.links)
        for site in ([None] if link.siteless else project.site_index)
        if draw.random() < 0.15
    ]
    return project.replace(quotes=[*project.quotes, *quotes])


def with_backhaul(project, draw):
    """Capacities are sums of rates, so traffic is often exactly at a step."""
    contention, unit = draw.choice([1, 1, 2, 3, 0.7]), draw.choice([1, 1, 0.1, 155])
    hubs = [
        Hub(id=f"H{n}", x=draw.randint(0, 80), y=draw.randint(0, 80))
        for n in range(draw.choice([0, 1, 2, 3, 3]))
    ]
    uplinks = [
        Uplink(
            id=f"U{n}",
            mbps=draw.randint(1, 4 + 4 * n) * unit / contention,
            max_km=draw.choice([None, None, 50]),
            tariff=tuple(
                Band(from_km=km, install=draw.randint(0, 15) * 100, per_km_year=draw.randint(0, 20))
                for km in (0, 30)[: draw.randint(1, 2)]
            ),
        )
        for n in range(draw.randint(1, 3))
    ]

    def owned():
        mbps = draw.randint(0, 2 * len(project.terminals)) * unit / contention
        return mbps if draw.random() < (0.3 if hubs else 0.7) else None

    return project.replace(
        links=[replace(link, mbps=link.mbps * unit) for link in project.links],
        sites=[replace(site, uplink_mbps=owned()) for site in project.sites],
        hubs=hubs,
        uplinks=uplinks,
        contention=contention,
        hubs_per_site=draw.choice([1, 2]) if len(hubs) > 1 or draw.random() < 0.2 else 1,
    )


def _with_cap(project, draw):
    return project.replace(max_open_sites=draw.choice([0, 1, 2, 2, 2, 3, len(project.sites) // 2]))


def _with_roads(project, draw):
    links, uplinks = (
        [replace(row, route=draw.choice(["road", "direct"])) for row in table]
        for table in (project.links, project.uplinks)
    )
    return project.replace(roads=random_lines(draw.random(), 4), links=links, uplinks=uplinks)


def _with_weights(project, draw):
    weights = draw.choice([[1], [0, 1, 2, 3], [0, 0.25, 1.5, 1 / 3, 2 / 3], range(20, 400)])
    essential = draw.choice([0, 0, 0.3])
    return project.replace(
        terminals=[
            replace(t, weight=draw.choice(weights), essential=draw.random() < essential)
            for t in project.terminals
        ]
    )
