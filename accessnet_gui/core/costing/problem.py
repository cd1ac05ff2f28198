"""A project as the solvers see it: link costs, and each site's cost for its ports."""

from functools import cached_property

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.arrays import Ints
from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner
from accessnet_gui.core.costing.dimensioning.hardware import UNLIMITED
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.link_costs import link_costs, pair_costs
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Card, Router

UNSERVED = -1


class Problem:
    """An assignment is an array of each terminal's site, or `UNSERVED`."""

    def __init__(self, project: Project, halt: Halt | None = None) -> None:
        self.project = project
        self.links = link_costs(project)
        self.dimensioner = Dimensioner(project, halt)
        catalogue = self.dimensioner.catalogue
        position = {port: index for index, port in enumerate(catalogue.port_types)}
        by_link = [position.get(link.port_type, -1) for link in project.links]
        self.port: Ints = np.array(by_link, dtype=np.int64)[project.terminal_link]
        self.port_count = len(position)
        self.rule_set = catalogue.rule_set
        self.terminals, self.sites = np.arange(len(self.port)), np.arange(len(project.sites))

        self.required = np.array([site.status == "required" for site in project.sites], dtype=bool)
        self.fixed_cost = float(np.dot(project.site_opening, self.required))
        """What the required sites cost in every plan."""
        self.opening = np.where(self.required, 0.0, project.site_opening)
        """What a site's first terminal adds, beside equipment."""
        rules = catalogue.rules
        is_limited = (rules.max_routers < UNLIMITED) | np.isfinite(rules.max_mbps)
        self.limited = is_limited[self.rule_set]
        """By site, whether it may be unable to take more terminals."""

    @cached_property
    def penalty(self) -> float:
        """A cost for leaving a terminal unserved, far above that of serving it."""
        links, hardware = self.links, self.dimensioner.oracle.hardware
        points = np.vstack((links.terminal_point, links.site_point))
        longest = 2 * links.route_factor * float(np.linalg.norm(np.ptp(points, axis=0)))
        prices = (
            links.bands[:, 1] + longest * links.bands[:, 2],
            links.quote_cost[np.isfinite(links.quote_cost)],
            self.opening[~links.excluded],
            hardware.router_price,
            hardware.card_price,
        )
        return 100 * float(sum(price.max(initial=0) for price in prices)) or 1.0

    def ports(self, site_of: Ints) -> Ints:
        """By site and type, the ports that an assignment takes."""
        cell = (site_of * self.port_count + self.port)[site_of != UNSERVED]
        counts = np.bincount(cell, minlength=len(self.sites) * self.port_count)
        return counts.reshape(len(self.sites), self.port_count)

    def site_cost(self, site: int, ports: Ints) -> float:
        """The paper's E_j: opening and equipment; infinite over the site's limits."""
        if not ports.any():
            return 0.0
        levels = self.dimensioner.levels(ports)
        return self.opening[site] + self.dimensioner.cost(self.rule_set[site], levels)

    def cost(self, site_of: Ints) -> float:
        """The paper's Γ; infinite if the assignment is incomplete or breaks a rule."""
        total = self.fixed_cost + float(pair_costs(self.links, self.terminals, site_of).sum())
        if total == np.inf:
            return total
        ports = self.ports(site_of)
        used = np.flatnonzero(ports.any(axis=1)).tolist()
        return total + sum(self.site_cost(site, ports[site]) for site in used)

    def overloaded(self, site_of: Ints) -> list[int]:
        """The sites that an assignment takes over their limits."""
        ports = self.ports(site_of)
        limited = np.flatnonzero(self.limited).tolist()
        return [site for site in limited if self.site_cost(site, ports[site]) == np.inf]

    def plan(self, site_of: Ints) -> Plan | None:
        """The assignment dimensioned and checked; None if some site cannot be equipped."""
        levels = self.dimensioner.levels(self.ports(site_of))
        equipment = {}
        for site in np.flatnonzero(levels.any(axis=1) | self.required).tolist():
            routers = self.dimensioner.equipment(self.rule_set[site], levels[site])
            if routers is None:
                return None
            equipment[self.project.sites[site].id] = routers
        return check_plan(self.project, site_of, equipment)


def without_equipment(project: Project) -> Project:
    """The project with one free card that takes every terminal, and no limits on sites."""
    return project.replace(
        links=[replace(link, port="any") for link in project.links],
        cards=[Card(id="any", port="any", ports=max(1, len(project.terminals)), mbps=0, cost=0)],
        routers=[Router(id="any", slots=1, mbps=0, cost=0)],
        sites=[replace(s, installed=None, max_routers=None, max_mbps=None) for s in project.sites],
    )


def with_free_equipment(project: Project) -> Project:
    """The project with its own routers and cards at no cost, so that limits still bind."""
    return project.replace(
        cards=[replace(card, cost=0, per_year=0) for card in project.cards],
        routers=[replace(router, cost=0, per_year=0) for router in project.routers],
        sites=[replace(site, installed=None) for site in project.sites],
    )
