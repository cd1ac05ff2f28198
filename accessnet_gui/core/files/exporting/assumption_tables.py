"""What a plan rests on: the settings, the planning rules and the catalogue."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.costing.plan_wording import WITHOUT_SITE
from accessnet_gui.core.files.example_prices import at_example_prices, describe_models
from accessnet_gui.core.files.exporting.table import (
    CellFormat,
    Cells,
    ExportColumn,
    ExportTable,
    Fact,
    money_column,
)
from accessnet_gui.core.model.catalogue_edits import NOUNS, usable_models
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Band, Card, Link, Router, Uplink
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.presentation.phrases import listed

_BAND_PRICES = {
    "install": "One-off",
    "install_per_km": "One-off a km",
    "per_year": "Yearly",
    "per_km_year": "Yearly a km",
}


def assumption_facts(project: Project) -> list[Fact]:
    """The settings, and how often each planning rule that is in use applies."""
    sites = project.sites
    quoted = Counter((quote.available, quote.link is not None) for quote in project.quotes)
    limits = (
        Fact("Budget", project.budget, CellFormat.PRICE, project.currency),
        Fact("Cap on open sites", project.max_open_sites, CellFormat.COUNT),
    )
    rules = {
        "Required sites": sum(site.status == "required" for site in sites),
        "Excluded sites": sum(site.status == "excluded" for site in sites),
        "Sites with a limit": sum((s.max_routers, s.max_mbps) != (None, None) for s in sites),
        "Sites with installed equipment": sum(site.installed is not None for site in sites),
        "Sites with existing backhaul": sum(site.uplink_mbps is not None for site in sites),
        "Pinned terminals": int((project.terminal_pin >= 0).sum()),
        "Terminals with a backup": len(project.circuits.link) - len(project.terminals),
        "Essential terminals": sum(terminal.essential for terminal in project.terminals),
        "Named zones": len({site.zone for site in sites if site.zone}),
        "Sites in a named zone": sum(bool(site.zone) for site in sites),
        "Quoted pairs": quoted[True, False],
        "Barred pairs": quoted[False, False],
        "Quotes for one link type": quoted[True, True],
        "Bars on one link type": quoted[False, True],
    }
    routed = ", ".join(link.id for link in project.routed_links)
    return [
        *(limit for limit in limits if limit.value is not None),
        horizon_fact(project),
        Fact("Discount rate", project.discount_rate, CellFormat.SHARE, "a year"),
        Fact(
            "Weight of a yearly amount", round(project.annuity, 6), CellFormat.NUMBER, "× its price"
        ),
        Fact("Billed length", project.route_factor, CellFormat.NUMBER, "× the direct distance"),
        *([Fact("Measured by road", routed)] if routed else []),
        *_opening_costs(project),
        *_backhaul_facts(project),
        *(Fact(label, count, CellFormat.COUNT) for label, count in rules.items() if count),
    ]


def horizon_fact(project: Project) -> Fact:
    years = project.horizon_years
    return Fact("Horizon", years, CellFormat.NUMBER, "year" if years == 1 else "years")


def _backhaul_facts(project: Project) -> list[Fact]:
    if not BACKHAUL.is_used(project):
        return []
    contention = Fact("Contention", project.contention, CellFormat.NUMBER, "to 1")
    if not project.hubs:
        return [contention]
    routed = ", ".join(uplink.id for uplink in project.routed_uplinks)
    return [
        *([Fact("Uplinks measured by road", routed)] if routed else []),
        Fact("Hubs", listed([hub.label for hub in project.hubs])),
        Fact("Hubs a site", project.hubs_per_site, CellFormat.COUNT),
        contention,
    ]


def _opening_costs(project: Project) -> list[Fact]:
    costs = sorted({site.opening_cost for site in project.sites})
    if len(costs) <= 1:
        return [Fact("Opening a site", cost, CellFormat.PRICE, project.currency) for cost in costs]
    return [
        Fact("Opening the cheapest site", costs[0], CellFormat.PRICE, project.currency),
        Fact("Opening the dearest site", costs[-1], CellFormat.PRICE, project.currency),
    ]


def catalogue_tables(project: Project, plan: Plan | None = None) -> list[ExportTable]:
    """With a plan, only the rows that it uses."""
    used = project if plan is None else _models_used(plan)
    choices = _choices(used.links)
    return [
        _tariffs(project, used.links),
        *([choices] if choices.rows else []),
        *([_uplink_tariffs(project, used.uplinks)] if used.uplinks else []),
        _routers(project, used.routers, used.cards),
        _cards(project, used.cards),
    ]


def example_prices_note(plan: Plan) -> str:
    """For whoever reads a plan that is costed, in part, at the prices shipped with the program."""
    used = _models_used(plan)
    items = describe_models({table: at_example_prices(getattr(used, table)) for table in NOUNS})
    if not items:
        return ""
    return f"This plan is costed with example prices, not a supplier's, for {'; '.join(items)}."


class _Models(NamedTuple):
    links: Sequence[Link]
    cards: Sequence[Card]
    routers: Sequence[Router]
    uplinks: Sequence[Uplink]


def _models_used(plan: Plan) -> _Models:
    project = plan.project
    routers, cards = count_models(tuple(chain.from_iterable(plan.equipment.values())))
    leased = {each.link for each in chain.from_iterable(plan.uplinks.values())}
    return _Models(
        usable_models(project)["links"],
        [card for card in project.cards if cards[card.id]],
        [router for router in project.routers if routers[router.id]],
        [uplink for uplink in project.uplinks if uplink.id in leased],
    )


def _tariffs(project: Project, links: Sequence[Link]) -> ExportTable:
    columns = [ExportColumn("link", "Link type"), ExportColumn("port", "Port")]
    rows = [
        (link.id, WITHOUT_SITE if link.siteless else link.port_type, link.mbps, link.max_km, *band)
        for link in links
        for band in _bands(link)
    ]
    return ExportTable("Link tariffs", [*columns, *_tariff_columns(project)], rows)


def _uplink_tariffs(project: Project, uplinks: Sequence[Uplink]) -> ExportTable:
    columns = [ExportColumn("uplink", "Uplink type"), *_tariff_columns(project)]
    rows = [(each.id, each.mbps, each.max_km, *band) for each in uplinks for band in _bands(each)]
    return ExportTable("Uplink tariffs", columns, rows)


def _tariff_columns(project: Project) -> list[ExportColumn]:
    return [
        ExportColumn("mbps", "Rate (Mbps)", CellFormat.NUMBER),
        ExportColumn("max_km", "Reach (km)", CellFormat.NUMBER),
        ExportColumn("from_km", "From (km)", CellFormat.NUMBER),
        *(
            money_column(*price, project.currency, CellFormat.PRICE)
            for price in _BAND_PRICES.items()
        ),
    ]


def _choices(links: Sequence[Link]) -> ExportTable:
    columns = [
        ExportColumn("link", "Link type"),
        ExportColumn("alternatives", "May be given instead"),
        ExportColumn("needs_site", "Needs a site"),
    ]
    rows = [
        (link.id, ", ".join(link.alternatives) or None, "no" if link.siteless else "yes")
        for link in links
        if link.alternatives or link.siteless
    ]
    return ExportTable("Choices of service", columns, rows)


def _bands(link: Link | Uplink) -> list[Cells]:
    bands: list[Band] = sorted(link.tariff, key=lambda band: band.from_km)
    if not bands:
        unpriced = "quotes only" if isinstance(link, Link) else "no tariff"
        return [(unpriced, *(None for _ in _BAND_PRICES))]
    return [(band.from_km, *(getattr(band, price) for price in _BAND_PRICES)) for band in bands]


def _routers(project: Project, routers: Sequence[Router], cards: Sequence[Card]) -> ExportTable:
    columns = [
        ExportColumn("router", "Router"),
        ExportColumn("cards", "Cards that fit"),
        ExportColumn("slots", "Slots", CellFormat.COUNT),
        ExportColumn("mbps", "Throughput (Mbps)", CellFormat.NUMBER),
        *_price_columns(project),
    ]
    rows = [
        (
            r.id,
            "all" if r.cards is None else ", ".join(c.id for c in cards if r.takes(c.id)),
            r.slots,
            r.mbps,
            r.cost,
            r.per_year,
        )
        for r in routers
    ]
    return ExportTable("Routers", columns, rows)


def _cards(project: Project, cards: Sequence[Card]) -> ExportTable:
    columns = [
        ExportColumn("card", "Card"),
        ExportColumn("port", "Port"),
        ExportColumn("ports", "Ports", CellFormat.COUNT),
        ExportColumn("mbps", "Load (Mbps)", CellFormat.NUMBER),
        *_price_columns(project),
    ]
    rows = [(c.id, c.port, c.ports, c.mbps, c.cost, c.per_year) for c in cards]
    return ExportTable("Cards", columns, rows)


def _price_columns(project: Project) -> list[ExportColumn]:
    return [
        money_column("cost", "Price", project.currency, CellFormat.PRICE),
        money_column("per_year", "Yearly cost", project.currency, CellFormat.PRICE),
    ]
