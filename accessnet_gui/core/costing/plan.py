"""A plan that has been checked and costed."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.link_table import LinkTable
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.roads.ways import Stretches
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

COST_PARTS = ("links", "sites", "routers", "cards", "backhaul")


def cost_parts(*projects: Project) -> tuple[str, ...]:
    """Those worth showing: backhaul only if some project has hubs."""
    return COST_PARTS if any(project.hubs for project in projects) else COST_PARTS[:-1]


@dataclass(frozen=True)
class Cost:
    """Amounts over the project's horizon, by part."""

    links: float = 0.0
    sites: float = 0.0
    routers: float = 0.0
    cards: float = 0.0
    backhaul: float = 0.0

    @property
    def total(self) -> float:
        return self.links + self.sites + self.routers + self.cards + self.backhaul

    def by_part(self, parts: Iterable[str] = COST_PARTS) -> dict[str, float]:
        return {part: getattr(self, part) for part in parts}

    def __sub__(self, other: "Cost") -> "Cost":
        return Cost(*(getattr(self, f.name) - getattr(other, f.name) for f in fields(self)))


class FittedRouter(NamedTuple):
    """One router, and how many cards of each model are plugged into it."""

    model: str
    cards: Mapping[str, int]


Equipment = tuple[FittedRouter, ...]


class LeasedUplink(NamedTuple):
    """Some uplinks of one type from a site to one hub."""

    hub: str
    link: str
    units: int


Backhaul = tuple[LeasedUplink, ...]


class UplinkRoutes(NamedTuple):
    """A row for each `LeasedUplink` of a plan, in its order."""

    site_xy: Floats
    hub_xy: Floats
    by_road: Flags
    units: Ints


def count_models(equipment: Equipment) -> tuple[Counter[str], Counter[str]]:
    """How many routers, and how many cards, there are of each model."""
    cards: Counter[str] = Counter()
    for router in equipment:
        for model, count in router.cards.items():
            cards[model] += count
    return Counter(router.model for router in equipment), cards


def site_traffic(project: Project, links: LinkTable) -> Floats:
    sold = np.bincount(links.site + 1, project.circuit_mbps[links.circuit], len(project.sites) + 1)
    return sold[1:] / project.contention


class Connections(NamedTuple):
    """For each of a project's circuits, its site or `NO_SITE`, and its link type or `UNSERVED`."""

    site: Ints
    link: Ints


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """The links, and what each open site holds. Only the checker makes one."""

    project: Project
    cost: Cost
    equipment: Mapping[str, Equipment]
    """By site id, for exactly the open sites, in the project's order."""
    links: LinkTable
    uplinks: Mapping[str, Backhaul]
    """By site id, for the sites that lease any."""

    def __repr__(self) -> str:
        return f"<Plan: {len(self.equipment)} open sites, total {self.cost.total:.2f}>"

    @cached_property
    def assignment(self) -> dict[str, str]:
        """The site of each main link that has one, by id."""
        sites = self.project.sites
        pairs = zip(self.project.terminals, self.site_of.tolist(), strict=True)
        return {terminal.id: sites[site].id for terminal, site in pairs if site != NO_SITE}

    @cached_property
    def served(self) -> Flags:
        """By terminal. All are served unless the project has a budget."""
        return np.bincount(self.links.terminal, minlength=len(self.project.terminals)) > 0

    @property
    def cost_by_part(self) -> dict[str, float]:
        return self.cost.by_part(cost_parts(self.project))

    @property
    def unserved(self) -> tuple[str, ...]:
        """The ids of the terminals that have no links."""
        return tuple(self.project.terminals[at].id for at in np.flatnonzero(~self.served).tolist())

    @property
    def weight(self) -> float:
        """The summed weight of the terminals that are served."""
        return float(self.project.terminal_weight[self.served].sum())

    def connections(self) -> Connections:
        """A copy to edit, and to give back to the checker."""
        count = len(self.project.circuits.link)
        chosen = Connections(np.full(count, NO_SITE), np.full(count, UNSERVED))
        chosen.site[self.links.circuit] = self.links.site
        chosen.link[self.links.circuit] = self.links.link
        return chosen

    @cached_property
    def site_of(self) -> Ints:
        """`assignment` by position. It leaves out all other links, so prefer `links`."""
        main = self.links.main()
        sites = np.full(len(self.project.terminals), NO_SITE)
        sites[main.terminal] = main.site
        return sites

    @cached_property
    def link_counts(self) -> Ints:
        """By site and link type, how many links end there."""
        shape = len(self.project.sites), len(self.project.links)
        cells = (self.links.site * shape[1] + self.links.link)[self.links.site != NO_SITE]
        return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)

    @cached_property
    def traffic(self) -> Floats:
        """By site, the Mbps that its backhaul must carry, after contention."""
        return site_traffic(self.project, self.links)

    @cached_property
    def uplink_routes(self) -> UplinkRoutes:
        project = self.project
        rows = [(site, leased) for site, own in self.uplinks.items() for leased in own]
        return UplinkRoutes(
            project.site_xy[[project.site_index[site] for site, _ in rows]],
            project.hub_xy[[project.hub_index[leased.hub] for _, leased in rows]],
            np.array([project.uplink_by_id[leased.link].is_routed for _, leased in rows], bool),
            np.array([leased.units for _, leased in rows], np.int64),
        )

    @cached_property
    def stretches(self) -> Stretches | None:
        """The roads that its links and uplinks run along; None if none is measured by road."""
        project, uplinks = self.project, self.uplink_routes
        links = self.links.only(project.lengths.by_road[self.links.link])
        return project.lengths.stretches(
            np.vstack((project.terminal_xy[links.terminal], uplinks.site_xy[uplinks.by_road])),
            np.vstack((project.site_xy[links.site], uplinks.hub_xy[uplinks.by_road])),
            np.append(np.ones_like(links.site), uplinks.units[uplinks.by_road]),
        )

    @property
    def road_km(self) -> float | None:
        """The length of those roads, each counted once however many links share it."""
        return None if self.stretches is None else float(self.stretches.km.sum())

    def terminals_at(self, site_id: str) -> Ints:
        """The positions in `project.terminals` of those that have a link to a site."""
        return self.links.terminal[self.links.at_site(self.project.site_index[site_id])]
