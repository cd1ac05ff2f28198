"""A project as the solvers see it: link costs, and each site's cost for its ports."""

from functools import cached_property

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache, fork, settle
from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner
from accessnet_gui.core.costing.dimensioning.hardware import UNLIMITED
from accessnet_gui.core.costing.link_costs import link_costs, pair_costs
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.site_costs import SiteTerms, site_cost_bounds
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Card, Router
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.system.halt import Halt

UNSERVED = -1


class Problem:
    """An assignment is an array of each circuit's site, or `UNSERVED`."""

    def __init__(self, project: Project, halt: Halt | None = None) -> None:
        self.project = project
        self.links = link_costs(project)
        self.dimensioner = Dimensioner(project, halt)
        catalogue = self.dimensioner.catalogue
        position = {port: index for index, port in enumerate(catalogue.port_types)}
        by_link = [position.get(link.port_type, -1) for link in project.links]
        self.port: Ints = np.array(by_link, dtype=np.int64)[project.circuits.link]
        self.port_count = len(position)
        self.circuits, self.sites = np.arange(len(self.port)), np.arange(len(project.sites))

        self.required = np.array([site.status == "required" for site in project.sites], dtype=bool)
        self.fixed_cost = float(np.dot(project.site_opening, self.required))
        """What the required sites cost in every plan."""
        opening = np.where(self.required, 0.0, project.site_opening)
        self.terms = SiteTerms(opening, catalogue.rule_set)
        rules = catalogue.rules
        is_limited = (rules.max_routers < UNLIMITED) | np.isfinite(rules.max_mbps)
        self.limited = is_limited[catalogue.rule_set]
        """By site, whether it may be unable to take more circuits."""

    @cached_property
    def penalty(self) -> float:
        """A cost for leaving a circuit unserved, far above that of serving it."""
        links, hardware = self.links, self.dimensioner.cache.hardware
        points = np.vstack((links.lengths.terminal_point, links.lengths.site_point))
        longest = links.lengths.billed(2 * float(np.linalg.norm(np.ptp(points, axis=0))))
        prices = (
            links.bands[:, 1] + longest * links.bands[:, 2],
            links.quote_cost[np.isfinite(links.quote_cost)],
            self.terms.opening[~links.excluded],
            hardware.router_price,
            hardware.card_price,
        )
        return 100 * float(sum(price.max(initial=0) for price in prices)) or 1.0

    @cached_property
    def _cache(self) -> CostCache:
        return fork(self.dimensioner.cache)

    def points(self, circuits: Ints) -> Floats:
        """Where the circuits' terminals are, in 3D km."""
        return self.links.lengths.terminal_point[self.links.terminal[circuits]]

    def ports(self, site_of: Ints) -> Ints:
        """By site and type, the ports that an assignment takes."""
        cell = (site_of * self.port_count + self.port)[site_of != UNSERVED]
        counts = np.bincount(cell, minlength=len(self.sites) * self.port_count)
        return counts.reshape(len(self.sites), self.port_count)

    def site_costs(self, sites: Ints, ports: Ints) -> Floats:
        """The exact cost of each site with its row of ports; infinite over its limits."""
        cache, levels = self._cache, self.dimensioner.levels(ports)
        lower, upper = site_cost_bounds(cache, self.terms, sites, levels)
        for row in np.flatnonzero(lower < upper).tolist():
            rule_set, own = self.terms.rule_set[sites[row]], slice(row, row + 1)
            settle(cache, rule_set, levels[row], self.dimensioner.cost(rule_set, levels[row]))
            upper[own] = site_cost_bounds(cache, self.terms, sites[own], levels[own])[1]
        return upper

    def quick_site_costs(self, sites: Ints, ports: Ints) -> Floats:
        """Lower bounds on the same, and upper ones, without waiting for any proof."""
        return site_cost_bounds(self._cache, self.terms, sites, self.dimensioner.levels(ports))

    def cost(self, site_of: Ints) -> float:
        """The paper's Γ; infinite if the assignment is incomplete or breaks a rule."""
        total = self.fixed_cost + float(pair_costs(self.links, self.circuits, site_of).sum())
        if total == np.inf:
            return total
        return total + float(self.site_costs(self.sites, self.ports(site_of)).sum())

    def overloaded(self, site_of: Ints) -> list[int]:
        """The sites that an assignment takes over their limits."""
        limited = np.flatnonzero(self.limited)
        return limited[self.site_costs(limited, self.ports(site_of)[limited]) == np.inf].tolist()

    def plan(self, site_of: Ints) -> Plan | None:
        """The assignment dimensioned and checked; None if some site cannot be equipped."""
        levels = self.dimensioner.levels(self.ports(site_of))
        equipment = {}
        for site in np.flatnonzero(levels.any(axis=1) | self.required).tolist():
            routers = self.dimensioner.equipment(self.terms.rule_set[site], levels[site])
            if routers is None:
                return None
            equipment[self.project.sites[site].id] = routers
        return check_plan(self.project, site_of, equipment)


def without_equipment(project: Project) -> Project:
    """The project with one free card that takes every circuit, and no limits on sites."""
    return project.replace(
        links=[replace(link, port="any") for link in project.links],
        cards=[
            Card(id="any", port="any", ports=max(1, len(project.circuits.link)), mbps=0, cost=0)
        ],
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
