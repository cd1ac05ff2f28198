"""The one checker. It works from the project alone, and shares no pricing with the solvers."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from accessnet_gui.core.costing.link_table import LinkTable
from accessnet_gui.core.costing.plan import (
    Backhaul,
    Connections,
    Cost,
    Equipment,
    FittedRouter,
    LeasedUplink,
    Plan,
    count_models,
    site_traffic,
)
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Card, Installed, Quote, Router, Site
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.presentation.phrases import counted, money, rate

MBPS_TOLERANCE = 1e-9
TRAFFIC_TOLERANCE = 1e-6
BUDGET_TOLERANCE = 1e-12
"""A share of the budget, for the rounding errors of a long sum."""
_NOTHING_INSTALLED = Installed()


class InvalidPlanError(Exception):
    """A plan breaks one of the project's rules."""


def check_plan(
    project: Project,
    chosen: Connections | Ints,
    equipment: Mapping[str, Equipment],
    uplinks: Mapping[str, Backhaul] | None = None,
) -> Plan:
    """Validate a plan against every rule and cost it, or raise `InvalidPlanError`.

    Sites alone, one for each circuit, stand for links of the types that were asked for.
    """
    if not isinstance(chosen, Connections):
        chosen = Connections(np.asarray(chosen, dtype=np.int64), project.circuits.link)
    links = _checked_links(project, chosen)
    link_counts = np.zeros((len(project.sites), len(project.links)), dtype=np.int64)
    has_site = links.site != NO_SITE
    np.add.at(link_counts, (links.site[has_site], links.link[has_site]), 1)
    open_sites = {
        site.id: (site, counts)
        for site, counts in zip(project.sites, link_counts.tolist(), strict=True)
        if any(counts) or site.status == "required"
    }
    if open_sites.keys() != equipment.keys():
        raise InvalidPlanError("The equipped sites are not the open sites.")
    if project.max_open_sites is not None and len(open_sites) > project.max_open_sites:
        most = project.max_open_sites
        raise InvalidPlanError(
            f"It opens {counted(len(open_sites), 'site')}, over the cap of {most:,}."
        )

    opening = routers = cards = 0.0
    for site, counts in open_sites.values():
        _check_site(project, site, equipment[site.id], counts)
        cost = price_site(project, site, equipment[site.id])
        opening, routers, cards = opening + cost.sites, routers + cost.routers, cards + cost.cards
    leased = float(links.one_off.sum() + project.annuity * links.per_year.sum())
    in_order = {site_id: equipment[site_id] for site_id in open_sites}
    uplinks = {
        site_id: uplinks[site_id] for site_id in open_sites if uplinks and uplinks.get(site_id)
    }
    if BACKHAUL.is_used(project):
        traffic = site_traffic(project, links)
        for site, _ in open_sites.values():
            _check_backhaul(
                project, site, uplinks.get(site.id, ()), traffic[project.site_index[site.id]]
            )
    backhaul = sum(price_backhaul(project, open_sites[s][0], own) for s, own in uplinks.items())
    cost = Cost(leased, opening, routers, cards, float(backhaul))
    if project.budget is not None and cost.total > project.budget * (1 + BUDGET_TOLERANCE):
        over = money(cost.total - project.budget, project.currency)
        raise InvalidPlanError(f"It is {over} over the budget.")
    return Plan(project, cost, in_order, links, uplinks)


def price_links(
    project: Project, circuits: Ints, sites: Ints, link_of: Ints | None = None
) -> LinkTable:
    """Price links under every rule on a single one. By default each has the type asked for."""
    terminals, asked = project.circuits.terminal[circuits], project.circuits.link[circuits]
    link_of, has_site = asked if link_of is None else link_of, sites != NO_SITE
    ends = project.terminal_xy[terminals[has_site]], project.site_xy[sites[has_site]]
    km = np.zeros(len(circuits))
    km[has_site] = project.route_factor * distance_km(project.coordinates, *ends)
    routed = has_site & np.array([link.is_routed for link in project.links], dtype=bool)[link_of]
    if routed.any():
        km[routed] = project.lengths.km(terminals[routed], sites[routed], link_of[routed])
    one_off, per_year = np.empty(len(km)), np.empty(len(km))
    for index, link in enumerate(project.links):
        uses = link_of == index
        one_off[uses], per_year[uses] = tariff_prices(link, km[uses])
    cost, roles = np.empty(len(km)), project.circuits.role[circuits]
    links = LinkTable(circuits, terminals, roles, link_of, sites, km, one_off, per_year, cost)
    if project.quotes:
        _apply_quotes(project, links)
        # A quoted pair may have no way by road. It is then reported at its straight length.
        no_way = np.isinf(km) & np.isfinite(one_off)
        ends = project.terminal_xy[terminals[no_way]], project.site_xy[sites[no_way]]
        km[no_way] = distance_km(project.coordinates, *ends)
    barred = _is_barred(project, links)
    one_off[barred] = per_year[barred] = np.inf
    cost[:] = one_off + project.annuity * per_year
    return links


def quotes_in_force(project: Project, links: LinkTable) -> Iterator[Quote | None]:
    """For each link, the quote that prices or bars it, or None if the tariff does."""
    quotes = {quote.key: quote for quote in project.quotes}
    site_ids = [*(site.id for site in project.sites), None]
    columns = (links.terminal.tolist(), links.site.tolist(), links.link.tolist())
    for terminal_at, site_at, link_at in zip(*columns, strict=True):
        terminal, link = project.terminals[terminal_at], project.links[link_at].id
        general = quotes.get((terminal.id, site_ids[site_at], None))
        quote = quotes.get((terminal.id, site_ids[site_at], link))
        if general and (not general.available or (quote is None and link == terminal.link)):
            quote = general
        yield quote


def _apply_quotes(project: Project, links: LinkTable) -> None:
    for row, quote in enumerate(quotes_in_force(project, links)):
        if quote:
            links.one_off[row] = quote.install if quote.available else np.inf
            links.per_year[row] = quote.per_year if quote.available else np.inf


def _is_barred(project: Project, links: LinkTable) -> Flags:
    excluded = np.array([*(site.status == "excluded" for site in project.sites), False])
    siteless = np.array([link.siteless for link in project.links], dtype=bool)
    may_replace = np.zeros((len(project.links), len(project.links)), dtype=bool)
    for asked, services in enumerate(project.services):
        may_replace[asked, services] = True
    pins = project.circuits.pin[links.circuit]
    return (
        excluded[links.site]
        | ((pins != NO_SITE) & (pins != links.site))
        | (siteless[links.link] != (links.site == NO_SITE))
        | ~may_replace[project.circuits.link[links.circuit], links.link]
    )


def _checked_links(project: Project, chosen: Connections) -> LinkTable:
    circuits, (site_of, link_of) = project.circuits, chosen
    if not (
        len(site_of) == len(link_of) == len(circuits.link)
        and ((site_of >= NO_SITE) & (site_of < len(project.sites))).all()
        and ((link_of >= UNSERVED) & (link_of < len(project.links))).all()
    ):
        raise InvalidPlanError("Not every terminal has a site.")
    served = link_of != UNSERVED
    is_wanted = ~project.terminal_is_optional
    is_wanted[circuits.terminal[served]] = True
    for lacking in circuits.terminal[~served & is_wanted[circuits.terminal]]:
        raise InvalidPlanError(f"{project.terminals[lacking].label} lacks a link.")

    links = price_links(project, np.flatnonzero(served), site_of[served], link_of[served])
    for row in np.flatnonzero(np.isinf(links.one_off)):
        label, link = project.terminals[links.terminal[row]].label, project.links[links.link[row]]
        if links.site[row] == NO_SITE:
            raise InvalidPlanError(f"{label} may not have a {link.id} link with no site.")
        raise InvalidPlanError(
            f"{label} may not connect to {project.sites[links.site[row]].label}."
        )
    zones = np.append(project.site_zone, NO_SITE)[links.site]
    for row in np.flatnonzero((np.diff(links.terminal) == 0) & (np.diff(zones) == 0)):
        label = project.terminals[links.terminal[row]].label
        where = "are siteless" if zones[row] == NO_SITE else "end in one zone"
        raise InvalidPlanError(f"Both of {label}'s links {where}.")
    return links


def price_site(project: Project, site: Site, equipment: Equipment) -> Cost:
    """An open site and its equipment, without its links."""
    routers, cards = count_models(equipment)
    owned = site.installed or _NOTHING_INSTALLED
    return Cost(
        sites=site.opening_cost + project.annuity * site.per_year,
        routers=_price(project, project.router_by_id, routers, owned.routers),
        cards=_price(project, project.card_by_id, cards, owned.cards),
    )


def price_uplink(project: Project, site: Site, leased: LeasedUplink) -> tuple[float, float, float]:
    """Its billed km, and the one-off and yearly prices of all its units; infinite out of reach."""
    if leased.hub not in project.hub_index or leased.link not in project.uplink_by_id:
        raise InvalidPlanError(f"{site.label} has an uplink of a type or to a hub that is gone.")
    ends = np.array([[site.x, site.y]]), project.hub_xy[[project.hub_index[leased.hub]]]
    uplink = project.uplink_by_id[leased.link]
    km = project.route_factor * distance_km(project.coordinates, *ends)
    if uplink.is_routed:
        km = project.lengths.between(*ends, by_road=True)
    one_off, per_year = tariff_prices(uplink, km)
    return km.item(), leased.units * one_off.item(), leased.units * per_year.item()


def price_backhaul(project: Project, site: Site, backhaul: Backhaul) -> float:
    """Over the horizon."""
    total = 0.0
    for leased in backhaul:
        _, one_off, per_year = price_uplink(project, site, leased)
        if leased.units < 1 or one_off == np.inf:
            hub = project.hubs[project.hub_index[leased.hub]].label
            raise InvalidPlanError(f"{site.label} may not have a {leased.link} uplink to {hub}.")
        total += one_off + project.annuity * per_year
    return total


def _check_backhaul(project: Project, site: Site, backhaul: Backhaul, traffic: float) -> None:
    lacking = traffic - (site.uplink_mbps or 0.0) - TRAFFIC_TOLERANCE
    if lacking <= 0 or (not project.hubs and site.uplink_mbps is None):
        return
    to_hub: defaultdict[str, float] = defaultdict(float)
    for hub, link, units in backhaul:
        if uplink := project.uplink_by_id.get(link):
            to_hub[hub] += units * uplink.mbps
    if sum(mbps >= lacking for mbps in to_hub.values()) < project.hubs_per_site:
        raise InvalidPlanError(f"{site.label} has too little backhaul for {rate(traffic)}.")


def _check_site(project: Project, site: Site, equipment: Equipment, link_counts: list[int]) -> None:
    mbps = sum(_checked_load(project, site, router) for router in equipment)
    if site.max_routers is not None and len(equipment) > site.max_routers:
        raise InvalidPlanError(f"{site.label} has more routers than its limit.")
    if site.max_mbps is not None and mbps > site.max_mbps + MBPS_TOLERANCE:
        raise InvalidPlanError(f"{site.label} is over its throughput limit.")
    _, cards = count_models(equipment)
    spare = dict.fromkeys((link.port_type for link in project.links), 0)
    for model, count in cards.items():
        card = project.card_by_id[model]
        spare[card.port] = spare.get(card.port, 0) + count * card.ports
    for link, count in zip(project.links, link_counts, strict=True):
        spare[link.port_type] -= count
        if spare[link.port_type] < 0:
            raise InvalidPlanError(f"{site.label} has too few {link.port_type} ports.")


def _checked_load(project: Project, site: Site, fitted: FittedRouter) -> float:
    """The Mbps that a router's cards put on it."""
    router = project.router_by_id.get(fitted.model)
    if router is None:
        raise InvalidPlanError(f"{site.label} has an unknown router, {fitted.model}.")
    mbps = 0.0
    for model, count in fitted.cards.items():
        if count < 0 or model not in project.card_by_id or not router.takes(model):
            raise InvalidPlanError(f"At {site.label}, {model} does not fit router {router.id}.")
        mbps += count * project.card_by_id[model].mbps
    if sum(fitted.cards.values()) > router.slots or mbps > router.mbps + MBPS_TOLERANCE:
        raise InvalidPlanError(f"At {site.label}, router {router.id} is overloaded.")
    return mbps


def _price(
    project: Project,
    models: Mapping[str, Router | Card],
    used: Counter[str],
    owned: Mapping[str, int],
) -> float:
    return sum(
        max(0, count - owned.get(name, 0)) * models[name].cost
        + count * project.annuity * models[name].per_year
        for name, count in used.items()
    )
