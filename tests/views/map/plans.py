"""Plans made without a solver."""

from collections import Counter
from dataclasses import replace

import numpy as np
from msgspec import structs

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import Connections, FittedRouter, LeasedUplink
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.geometry import Paths
from accessnet_gui.core.model.rows import Band, Hub, Link, Site, Terminal, Uplink


def plan_of(project, site_of):
    """Each open site gets a router and a card for every terminal, which is always enough."""
    card_for = {card.port: card.id for card in project.cards}
    equipment = {}
    for site in sorted(set(site_of)):
        served = [t for t, at in zip(project.terminals, site_of, strict=True) if at == site]
        equipment[project.sites[site].id] = tuple(
            FittedRouter("C", Counter([card_for[terminal.link]])) for terminal in served
        )
    return check_plan(project, np.array(site_of), equipment)


def mixed_plan():
    """Under a budget. T1 is essential, with a main link to West and a backup to East; T2 gets Radio
    in place of 10M, and T3 Satellite; T4 is unserved; T5's backup is by satellite. North is closed,
    and in West's zone."""
    project = new_project("planar_km")
    rival = Link(id="Radio", mbps=10, port="10M", max_km=60, tariff=(Band(from_km=0, install=900),))
    sky = Link(id="Satellite", mbps=10, siteless=True, tariff=(Band(from_km=0, per_year=8000),))
    choice = {"10M": ("Radio", "Satellite")}
    links = [structs.replace(link, alternatives=choice.get(link.id, ())) for link in project.links]
    sites = ("West", 0, 0, "Hills"), ("East", 100, 0, None), ("North", 50, 60, "Hills")
    project = project.replace(
        budget=5e6,
        links=[*links, rival, sky],
        sites=[
            Site(id=f"S{n}", name=name, x=x, y=y, zone=zone, opening_cost=15_000)
            for n, (name, x, y, zone) in enumerate(sites, 1)
        ],
        terminals=[
            Terminal(id="T1", x=40, y=-30, link="10M", backup_link="2M", essential=True),
            Terminal(id="T2", x=0, y=40, link="10M"),
            Terminal(id="T3", x=30, y=30, link="10M"),
            Terminal(id="T4", x=70, y=30, link="1G", weight=120),
            Terminal(id="T5", x=100, y=40, link="2M", backup_link="Satellite"),
        ],
    )
    given = "10M", "2M", "Radio", "Satellite", None, "2M", "Satellite"
    chosen = Connections(
        np.array([0, 1, 0, NO_SITE, NO_SITE, 1, NO_SITE]),
        np.array([project.link_index.get(name, UNSERVED) for name in given]),
    )
    card_for = {card.port: card.id for card in project.cards}
    ports = {"S1": "10M", "S2": "2M"}
    equipment = {site: (FittedRouter("C", {card_for[port]: 2}),) for site, port in ports.items()}
    return check_plan(project, chosen, equipment)


def relinked(plan, *rows):
    """Unchecked, with these links in place of its own. A row is (terminal, role, type, site)."""
    terminal, role, link, site = np.array(rows).T
    columns = {"terminal": terminal, "role": role, "link": link, "site": site}
    links = plan.links.only(np.zeros(len(rows), dtype=int))
    return replace(plan, links=replace(links, **columns))


def paths_with_a_corner(lengths, terminals, sites, links=None):
    """To stand in for `Lengths.paths`: north or south first, and then east or west."""
    start, end = lengths.terminal_xy[terminals], lengths.site_xy[sites]
    corner = np.column_stack((start[:, 0], end[:, 1]))
    return Paths(np.hstack((start, corner, end)).reshape(-1, 2), 3 * np.arange(len(start) + 1))


def with_backhaul(plan):
    """For the `plan` fixture. At a contention of 2, West brings 6 Mbps to Core on one 100M. East
    has 1 Mbps already, and brings the other 500 on five. Spare is unused, and far to the north."""
    project = plan.project.replace(
        contention=2,
        hubs=[Hub(id="H1", name="Core", x=0, y=-60), Hub(id="H2", name="Spare", x=90, y=120)],
        uplinks=[Uplink(id="100M", mbps=100, max_km=150, tariff=(Band(from_km=0, per_year=900),))],
    )
    project = change_nodes(project, sites={"S2": {"uplink_mbps": 1}})
    uplinks = {"S1": (LeasedUplink("H1", "100M", 1),), "S2": (LeasedUplink("H1", "100M", 5),)}
    return check_plan(project, plan.connections(), plan.equipment, uplinks)
