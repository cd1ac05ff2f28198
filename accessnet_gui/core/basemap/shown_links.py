"""A plan's links among the nodes of the project on show, which may have been edited since."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.circuits import NO_SITE, ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link, Site, Terminal
from accessnet_gui.core.numerics.arrays import Flags, Ints

GONE = -2


class ShownLinks(NamedTuple):
    """The columns of a `LinkTable` that a map needs."""

    terminal: Ints
    role: Ints
    link: Ints
    site: Ints

    @classmethod
    def of(cls, plan: Plan | None) -> "ShownLinks":
        if plan is None:
            return cls(*np.empty((len(cls._fields), 0), dtype=np.int64))
        return cls(*(getattr(plan.links, column) for column in cls._fields))

    def carried(self, old: Project, new: Project) -> "ShownLinks":
        """Those whose circuit and site remain. A type no longer on offer gives way to the one
        asked for, unless only one of the two needs a site."""
        terminal = self.terminal
        if new.terminals is not old.terminals:
            terminal = look_up(old.terminals, new.terminal_index)[terminal]
        # `NO_SITE` picks the last entry.
        site = np.append(look_up(old.sites, new.site_index), NO_SITE)[self.site]
        asked = np.full((len(new.terminals), len(ROLES)), GONE)
        asked[new.circuits.terminal, new.circuits.role] = new.circuits.link
        kept = np.flatnonzero((terminal != GONE) & (site != GONE))
        kept = kept[asked[terminal[kept], self.role[kept]] != GONE]
        terminal, role, site = terminal[kept], self.role[kept], site[kept]
        wanted, given = asked[terminal, role], look_up(old.links, new.link_index)[self.link[kept]]
        link = wanted.copy()
        for position, services in enumerate(new.services):
            if len(services) > 1:
                np.copyto(link, given, where=(wanted == position) & np.isin(given, services))
        fits = siteless_types(new)[link] == (site == NO_SITE)
        return ShownLinks(terminal[fits], role[fits], link[fits], site[fits])


class ShownUplinks(NamedTuple):
    """A row for each route by which a plan joins a site and a hub, by however many uplinks."""

    site: Ints
    hub: Ints
    by_road: Flags

    @classmethod
    def of(cls, plan: Plan | None, project: Project) -> "ShownUplinks":
        """Those whose two ends remain in `project`, routed as it has their types."""
        routed = {uplink.id for uplink in project.routed_uplinks}
        rows = dict.fromkeys(
            (project.site_index[site], project.hub_index[leased.hub], leased.link in routed)
            for site, backhaul in (plan.uplinks.items() if plan else ())
            for leased in backhaul
            if site in project.site_index and leased.hub in project.hub_index
        )
        sites, hubs, by_road = np.array(list(rows), dtype=np.int64).reshape(-1, 3).T
        return cls(sites, hubs, by_road.astype(bool))


def siteless_types(project: Project) -> Flags:
    return np.array([link.siteless for link in project.links], dtype=bool)


def look_up(rows: Sequence[Link | Site | Terminal], index: Mapping[str, int]) -> Ints:
    """Where each row's id stands in another table, or `GONE`."""
    return np.array([index.get(row.id, GONE) for row in rows], dtype=np.int64)
