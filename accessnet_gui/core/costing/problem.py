"""A project as the solvers see it: link costs, and each site's cost for its ports."""

from copy import copy
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.costing.backhaul import BackhaulPlanner, steps_for
from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.dimensioning.cost_cache import fork, settle
from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner
from accessnet_gui.core.costing.dimensioning.hardware import UNLIMITED, fits
from accessnet_gui.core.costing.link_costs import (
    NO_PORT,
    UNUSABLE,
    link_costs,
    pair_costs,
    types_and_sites,
)
from accessnet_gui.core.costing.plan import Connections, Plan
from accessnet_gui.core.costing.road_table import NO_ROADS, RoadMeter
from accessnet_gui.core.costing.site_costs import SiteTerms, site_cost_bounds
from accessnet_gui.core.model.circuits import MAIN, NO_SITE, UNSERVED
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Band, Card, Router
from accessnet_gui.core.model.validation import require_roads
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.system.halt import Halt

NO_CELL = -1


class Problem:
    """An *assignment* is an array of each circuit's option, or `UNSERVED`: see `link_costs`.

    A *cell* is one port type at one site, numbered `site * port_count + port type`.
    """

    def __init__(self, project: Project, halt: Halt | None = None) -> None:
        self.project = project
        self.dimensioner = Dimensioner(project, halt)
        self.cache = fork(self.dimensioner.cache)
        """For compiled code on the solving thread."""
        catalogue = self.dimensioner.catalogue
        require_roads(project)
        final = None if halt is None else halt.final
        self.road_meter = RoadMeter(project.lengths, final) if project.routed_links else None
        roads = self.road_meter.table if self.road_meter else NO_ROADS
        self.links = links = link_costs(project, catalogue.port_types, roads)
        self.port: Ints = links.port[links.asked]
        """By circuit, the port type of the link type that it asks for."""
        self.port_count = len(catalogue.port_types)
        self.circuits, self.sites = np.arange(len(self.port)), np.arange(len(project.sites))
        self.firsts = np.flatnonzero(project.circuits.role == MAIN)
        """Each terminal's main circuit. Its backup, if it has one, comes next."""
        self.protected = np.flatnonzero(links.sibling > self.circuits)
        """Those of them that have a backup."""
        is_alike = links.asked[self.protected] == links.asked[self.protected + 1]
        self.twins = self.protected[is_alike & (links.pin[self.protected] == NO_SITE)]
        """Those again that no rule tells from their backups."""
        self.weight = np.full(len(self.port), np.inf)
        """By circuit, what is lost if its terminal goes unserved; infinite if it may not."""
        if project.budget is not None:
            lost = np.where(project.terminal_is_optional, project.terminal_weight, np.inf)
            self.weight = lost[links.terminal]

        self.required = np.array([site.status == "required" for site in project.sites], dtype=bool)
        self.fixed_cost = float(np.dot(project.site_opening, self.required))
        """What the required sites cost in every plan."""
        cap = UNLIMITED if project.max_open_sites is None else project.max_open_sites
        self.most_opened = cap - int(self.required.sum())
        """How many sites may open beside those."""
        opening = np.where(self.required, 0.0, project.site_opening)
        self.terms = SiteTerms(opening, catalogue.rule_set)
        rules = catalogue.rules
        is_limited = (rules.max_routers < UNLIMITED) | np.isfinite(rules.max_mbps)
        self.backhaul = BackhaulPlanner(project)
        self.steps = steps = self.backhaul.tabulate()
        self.counts_traffic = len(steps.room) > len(self.sites)
        self.mbps = project.circuit_mbps
        last = steps.first[1:] - 1
        self.most_traffic = np.where(steps.least[last] == np.inf, steps.room[last - 1], np.inf)
        self.has_equipment_limits = is_limited[catalogue.rule_set]
        self.limited = self.has_equipment_limits | (self.most_traffic < np.inf)
        """By site, whether it may be unable to take more circuits."""

    def serving(self, circuits: Flags) -> "Problem":
        """The problem of serving just these circuits, and all of them, whatever the budget."""
        narrowed = copy(self)
        narrowed.weight = np.where(circuits, np.inf, 0.0)
        return narrowed

    @cached_property
    def penalty(self) -> float:
        """A cost for leaving a circuit unserved, far above that of serving it."""
        links, hardware = self.links, self.dimensioner.cache.hardware
        points = np.vstack((links.lengths.terminal_point, links.lengths.site_point))
        longest = links.lengths.billed(2 * float(np.linalg.norm(np.ptp(points, axis=0))))
        if self.road_meter:
            longest += self.road_meter.longest_km
        prices = (
            links.bands[:, 1] + longest * links.bands[:, 2],
            links.quote_cost[np.isfinite(links.quote_cost)],
            self.terms.opening[~links.excluded],
            hardware.router_price,
            hardware.card_price,
            self.backhaul_costs(
                self.sites, np.minimum(self.most_traffic, self.mbps.max(initial=0))
            ),
        )
        return 100 * float(sum(price.max(initial=0) for price in prices)) or 1.0

    @cached_property
    def siteless(self) -> tuple[Ints, Floats]:
        """By circuit, its cheapest option that needs no site, and the cost or infinity."""
        links = self.links
        best, least = np.full(len(self.port), UNSERVED), np.full(len(self.port), np.inf)
        is_siteless = (links.services != UNUSABLE) & (links.port[links.services] == NO_PORT)
        for service in np.flatnonzero(is_siteless.any(axis=0)).tolist():
            own, option = np.flatnonzero(is_siteless[links.asked, service]), service * links.stride
            costs = pair_costs(links, own, np.full(len(own), option))
            cheaper = costs < least[own]
            best[own[cheaper]], least[own[cheaper]] = option, costs[cheaper]
        return best, least

    @cached_property
    def may_take(self) -> Flags:
        """By link type asked for and port type, whether one of its services has that port."""
        services = self.links.services
        ports = np.where(services == UNUSABLE, NO_PORT, self.links.port[services])
        return (ports[:, :, None] == np.arange(self.port_count)).any(axis=1)

    def points(self, circuits: Ints) -> Floats:
        """Where the circuits' terminals are, in 3D km."""
        return self.links.lengths.terminal_point[self.links.terminal[circuits]]

    def connections(self, options: Ints, circuits: Ints | None = None) -> Connections:
        """The sites and link types behind the options of some circuits, or of all."""
        link, site = types_and_sites(
            self.links, self.circuits if circuits is None else circuits, options
        )
        return Connections(site, link)

    def options(self, chosen: Connections) -> Ints:
        """The reverse, for all circuits. One is unserved if its link is barred."""
        links = self.links
        matches = links.services[links.asked] == chosen.link[:, None]
        options = matches.argmax(axis=1) * links.stride + np.maximum(chosen.site, 0)
        known = (chosen.link != UNSERVED) & matches.any(axis=1)
        known &= (links.port[chosen.link] == NO_PORT) == (chosen.site == NO_SITE)
        options = np.where(known, options, UNSERVED)
        return np.where(pair_costs(links, self.circuits, options) < np.inf, options, UNSERVED)

    def cells(self, options: Ints, circuits: Ints | None = None) -> Ints:
        """`NO_CELL` for a circuit that is unserved or siteless."""
        site, link = self.connections(options, circuits)
        return np.where(site == NO_SITE, NO_CELL, site * self.port_count + self.links.port[link])

    def ports(self, assignment: Ints) -> Ints:
        """By site and type, the ports that an assignment takes."""
        counts = np.bincount(self.cells(assignment) + 1, minlength=self.cell_count + 1)[1:]
        return counts.reshape(len(self.sites), self.port_count)

    @property
    def cell_count(self) -> int:
        return len(self.sites) * self.port_count

    def site_costs(self, sites: Ints, ports: Ints) -> Floats:
        """The exact cost of each site with its row of ports; infinite over its limits."""
        cache, levels = self.cache, self.dimensioner.levels(ports)
        lower, upper = site_cost_bounds(cache, self.terms, sites, levels)
        for row in np.flatnonzero(lower < upper).tolist():
            rule_set, own = self.terms.rule_set[sites[row]], slice(row, row + 1)
            settle(cache, rule_set, levels[row], self.dimensioner.cost(rule_set, levels[row]))
            upper[own] = site_cost_bounds(cache, self.terms, sites[own], levels[own])[1]
        return upper

    def quick_site_costs(self, sites: Ints, ports: Ints) -> Floats:
        """Lower bounds on the same, and upper ones, without waiting for any proof."""
        return site_cost_bounds(self.cache, self.terms, sites, self.dimensioner.levels(ports))

    def traffic(self, assignment: Ints) -> Floats:
        """By site, the Mbps sold."""
        # Uplinks that cost nothing sway no choice, but a plan must still lease them.
        if not (self.counts_traffic or self.project.hubs):
            return np.zeros(len(self.sites))
        sites = self.connections(assignment).site
        return np.bincount(sites + 1, self.mbps, len(self.sites) + 1)[1:].astype(float)

    def backhaul_costs(self, sites: Ints, traffic: Floats) -> Floats:
        """Exact; infinite for a site that cannot carry its traffic."""
        if not self.counts_traffic:
            return np.zeros(len(sites))
        found = steps_for(self.steps, sites, traffic)
        costs = self.steps.cost[found]
        for row in np.flatnonzero(self.steps.least[found] < costs).tolist():
            costs[row] = self.backhaul.cheapest(sites[row], traffic[row])[0]
        return costs

    def costs_at(self, sites: Ints, assignment: Ints) -> Floats:
        """All that an assignment costs at some sites: opening, equipment and backhaul."""
        backhaul = self.backhaul_costs(sites, self.traffic(assignment)[sites])
        return self.site_costs(sites, self.ports(assignment)[sites]) + backhaul

    def cost(self, assignment: Ints) -> float:
        """The paper's Γ; infinite if the assignment breaks any rule but the budget."""
        served, ports = assignment != UNSERVED, self.ports(assignment)
        if self.lacking(assignment).any() or self.opened(ports) > self.most_opened:
            return np.inf
        links = pair_costs(self.links, self.circuits[served], assignment[served])
        if len(self.clashes(assignment)) or links.sum() == np.inf:
            return np.inf
        return self.fixed_cost + float(links.sum() + self.costs_at(self.sites, assignment).sum())

    def lacking(self, assignment: Ints) -> Flags:
        """The circuits that are unserved and may not be, perhaps as their siblings are served."""
        unserved, sibling = assignment == UNSERVED, self.links.sibling
        return unserved & ((self.weight == np.inf) | ((sibling >= 0) & ~unserved[sibling]))

    def lost_weight(self, assignment: Ints) -> float:
        """That of the terminals which are unserved."""
        return float(self.weight[self.firsts[assignment[self.firsts] == UNSERVED]].sum())

    @property
    def optional_weight(self) -> float:
        """That of all the terminals which may go unserved."""
        weights = self.weight[self.firsts]
        return float(weights[weights < np.inf].sum())

    def opened(self, ports: Ints) -> int:
        """How many sites have ports, beside the required ones."""
        return int(np.count_nonzero(ports.any(axis=1) & ~self.required))

    def clashes(self, assignment: Ints) -> Ints:
        """The main circuits that end in the same zone as their backups."""
        mains = self.protected
        if not len(mains):
            return mains
        one, other = (self.connections(assignment[own], own) for own in (mains, mains + 1))
        both = (one.link != UNSERVED) & (other.link != UNSERVED)
        return mains[both & (self.links.zone[one.site] == self.links.zone[other.site])]

    def with_mains_first(self, assignment: Ints) -> Ints:
        """The same plan, in which the main of two twins has the cheaper link, or the shorter."""

        def cost_and_km(circuits: Ints) -> tuple[Floats, Floats]:
            site, link = self.connections(assignment[circuits], circuits)
            km, sited = np.zeros(len(circuits)), site != NO_SITE
            terminals = self.links.terminal[circuits[sited]]
            km[sited] = self.project.lengths.km(terminals, site[sited], link[sited])
            return pair_costs(self.links, circuits, assignment[circuits]), km

        (cost, km), (backups_cost, backups_km) = map(cost_and_km, (self.twins, self.twins + 1))
        mains = self.twins[np.where(cost == backups_cost, km > backups_km, cost > backups_cost)]
        ordered = assignment.copy()
        ordered[mains], ordered[mains + 1] = assignment[mains + 1], assignment[mains]
        return ordered

    def overloaded(self, assignment: Ints) -> list[int]:
        """The sites that an assignment takes over their limits."""
        limited = np.flatnonzero(self.limited)
        return limited[self.costs_at(limited, assignment) == np.inf].tolist()

    def plan(self, assignment: Ints) -> Plan | None:
        """The assignment dimensioned and checked; None if some site cannot be equipped."""
        levels = self.dimensioner.levels(self.ports(assignment))
        equipment, uplinks, traffic = {}, {}, self.traffic(assignment)
        for site in np.flatnonzero(levels.any(axis=1) | self.required).tolist():
            routers = self.dimensioner.equipment(self.terms.rule_set[site], levels[site])
            leased = self.backhaul.cheapest(site, traffic[site])[1] if traffic[site] else ()
            if routers is None or leased is None:
                return None
            equipment[self.project.sites[site].id] = routers
            uplinks[self.project.sites[site].id] = leased
        return check_plan(self.project, self.connections(assignment), equipment, uplinks)


def without_equipment(project: Project) -> Project:
    """The project with one free card that takes every circuit, no limits and no backhaul."""
    offered = {card.port for card in project.cards if any(fits(r, card) for r in project.routers)}
    ports = max(1, len(project.circuits.link))
    return project.replace(
        links=[replace(k, port="any" if k.port_type in offered else "none") for k in project.links],
        cards=[Card(id="any", port="any", ports=ports, mbps=0, cost=0)],
        routers=[Router(id="any", slots=1, mbps=0, cost=0)],
        sites=[
            replace(s, installed=None, max_routers=None, max_mbps=None, uplink_mbps=None)
            for s in project.sites
        ],
        hubs=(),
    )


def with_free_equipment(project: Project) -> Project:
    """The project with its own routers, cards and uplinks at no cost, so that limits still bind."""
    return project.replace(
        cards=[replace(card, cost=0, per_year=0) for card in project.cards],
        routers=[replace(router, cost=0, per_year=0) for router in project.routers],
        sites=[replace(site, installed=None) for site in project.sites],
        uplinks=[
            replace(u, tariff=tuple(Band(from_km=b.from_km) for b in u.tariff))
            for u in project.uplinks
        ],
    )
