"""The benchmarks' projects: those in `instances`, some made from them, and public files."""

import csv
import json
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core import (
    Card,
    Installed,
    Link,
    Project,
    Quote,
    Router,
    Site,
    Terminal,
    load_project,
)
from accessnet_gui.core.files.catalogue_file import load_catalogue
from accessnet_gui.core.model.geometry import points_in_space
from accessnet_gui.core.system.resources import resource_path

INSTANCES = Path(__file__).resolve().parents[1] / "instances"
_ETHERNET_MIX = (0.15, 0.20, 0.15, 0.22, 0.15, 0.06, 0.04, 0.03)


class MissingDataError(Exception):
    """A public file that the repository does not carry is not at hand."""


def instance(name: str) -> Project:
    """A reference project, or `RECIPE:NAME`, such as `ethernet:urban-100`."""
    recipe, _, base = name.partition(":")
    return _RECIPES[recipe](instance(base)) if base else load_project(instance_path(name))


def instance_path(name: str) -> Path:
    """The name of one in a subfolder starts with that, as in `v2/protected-1`."""
    return INSTANCES / f"{name}.accessnet.xz"


def answers(name: str) -> dict[str, float | None]:
    path = INSTANCES / name
    return json.loads(path.with_name("answers.json").read_bytes())[path.name]


def public_file(name: str) -> Path:
    """A file in the folder that `ACCESSNET_DATA` names."""
    folder = os.environ.get("ACCESSNET_DATA")
    if not folder or not Path(folder, name).is_file():
        raise MissingDataError(
            f"Skipped: set ACCESSNET_DATA to a folder that holds {name}. "
            "CONTRIBUTING.md says where to get it."
        )
    return Path(folder, name)


def published_optima() -> dict[str, float]:
    with public_file("orlib/optima.csv").open(encoding="utf-8-sig") as file:
        return {row["name"]: float(row["optimum"]) for row in csv.DictReader(file)}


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


_RECIPES: dict[str, Callable[[Project], Project]] = {
    "ethernet": with_ethernet,
    "equipped": partly_equipped,
    "region": region_of,
    "ruled": with_rules,
}


def facility_location(name: str) -> Project:
    """An OR-Library file as a project with free equipment and every pair quoted."""
    words = public_file(f"orlib/{name}.txt").read_text(encoding="utf-8").split()
    sites, terminals = int(words[0]), int(words[1])
    costs = np.array(words[2 + 2 * sites :], dtype=float).reshape(terminals, 1 + sites)[:, 1:]
    return Project(
        name=name,
        coordinates="planar_km",
        links=(Link(id="link", mbps=1, tariff=()),),
        cards=(Card(id="card", port="link", ports=terminals, mbps=0, cost=0),),
        routers=(Router(id="router", slots=1, mbps=0, cost=0),),
        sites=tuple(
            Site(id=f"S{j}", x=j, y=0, opening_cost=float(words[3 + 2 * j])) for j in range(sites)
        ),
        terminals=tuple(Terminal(id=f"T{i}", x=i, y=1, link="link") for i in range(terminals)),
        quotes=tuple(
            Quote(terminal=f"T{i}", site=f"S{j}", install=float(cost))
            for (i, j), cost in np.ndenumerate(costs)
        ),
    )
