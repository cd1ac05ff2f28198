"""The one checker. It works from the project alone, and shares no pricing with the solvers."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from accessnet_gui.core.costing.link_table import LinkTable
from accessnet_gui.core.costing.plan import (
    Cost,
    Equipment,
    FittedRouter,
    Plan,
    count_models,
)
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Card, Installed, Router, Site
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.numerics.arrays import Ints

MBPS_TOLERANCE = 1e-9
_NOTHING_INSTALLED = Installed()


class InvalidPlanError(Exception):
    """A plan breaks one of the project's rules."""


def check_plan(project: Project, site_of: Ints, equipment: Mapping[str, Equipment]) -> Plan:
    """Validate a plan against every rule and cost it, or raise `InvalidPlanError`.

    `site_of` has the site of each of the project's circuits.
    """
    site_of = np.array(site_of, dtype=np.int64)
    known = (site_of >= 0) & (site_of < len(project.sites))
    if len(site_of) != len(project.circuits.terminal) or not known.all():
        raise InvalidPlanError("Not every terminal has a site.")
    links = price_links(project, np.arange(len(site_of)), site_of)
    for barred in np.flatnonzero(np.isinf(links.one_off)):
        terminal, site = project.terminals[links.terminal[barred]], project.sites[site_of[barred]]
        raise InvalidPlanError(f"{terminal.label} may not connect to {site.label}.")

    link_counts = np.zeros((len(project.sites), len(project.links)), dtype=np.int64)
    np.add.at(link_counts, (links.site, links.link), 1)
    open_sites = {
        site.id: (site, counts)
        for site, counts in zip(project.sites, link_counts.tolist(), strict=True)
        if any(counts) or site.status == "required"
    }
    if open_sites.keys() != equipment.keys():
        raise InvalidPlanError("The equipped sites are not the open sites.")

    opening = routers = cards = 0.0
    for site, counts in open_sites.values():
        _check_site(project, site, equipment[site.id], counts)
        cost = price_site(project, site, equipment[site.id])
        opening, routers, cards = opening + cost.sites, routers + cost.routers, cards + cost.cards
    leased = float(links.one_off.sum() + project.annuity * links.per_year.sum())
    in_order = {site_id: equipment[site_id] for site_id in open_sites}
    return Plan(project, Cost(leased, opening, routers, cards), in_order, links)


def price_links(project: Project, circuits: Ints, sites: Ints) -> LinkTable:
    """Price pairs of circuit and site, given by position, under every rule on a single link."""
    terminals, roles, link_of, pins = (column[circuits] for column in project.circuits)
    direct = distance_km(
        project.coordinates, project.terminal_xy[terminals], project.site_xy[sites]
    )
    km = project.route_factor * direct
    one_off, per_year = np.empty(len(km)), np.empty(len(km))
    for index, link in enumerate(project.links):
        uses = link_of == index
        one_off[uses], per_year[uses] = tariff_prices(link, km[uses])

    if project.quotes:
        quotes = {(quote.terminal, quote.site): quote for quote in project.quotes}
        for pair, (i, j) in enumerate(zip(terminals.tolist(), sites.tolist(), strict=True)):
            if quote := quotes.get((project.terminals[i].id, project.sites[j].id)):
                one_off[pair] = quote.install if quote.available else np.inf
                per_year[pair] = quote.per_year if quote.available else np.inf

    excluded = np.array([site.status == "excluded" for site in project.sites], dtype=bool)
    barred = excluded[sites] | ((pins != NO_SITE) & (pins != sites))
    one_off[barred] = per_year[barred] = np.inf
    cost = one_off + project.annuity * per_year
    return LinkTable(terminals, roles, link_of, sites, km, one_off, per_year, cost)


def price_site(project: Project, site: Site, equipment: Equipment) -> Cost:
    """An open site and its equipment, without its links."""
    routers, cards = count_models(equipment)
    owned = site.installed or _NOTHING_INSTALLED
    return Cost(
        sites=site.opening_cost + project.annuity * site.per_year,
        routers=_price(project, project.router_by_id, routers, owned.routers),
        cards=_price(project, project.card_by_id, cards, owned.cards),
    )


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
