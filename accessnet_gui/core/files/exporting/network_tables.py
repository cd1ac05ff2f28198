"""A plan's links, sites and routers. Imported columns follow their terminals and sites."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from accessnet_gui.core.costing.bill import BillLine
from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.costing.usage import site_usage
from accessnet_gui.core.files.exporting.handover import Handover
from accessnet_gui.core.files.exporting.table import (
    Cells,
    Column,
    Kind,
    Table,
    amount_columns,
    money_column,
)
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal

LAYER_KEY = "kind"
"""The property that tells sites, terminals and links apart in a GIS file."""


def links_table(handover: Handover) -> Table:
    """A row for each terminal, in the project's order."""
    project, plan = handover.project, handover.plan
    columns = [
        Column("terminal_id", "Terminal id"),
        Column("name", "Name"),
        *_position_columns(project),
        Column("link", "Link type"),
        Column("mbps", "Rate (Mbps)", Kind.NUMBER),
        Column("site_id", "Site id"),
        Column("site_name", "Site name"),
        Column("km", "Billed length (km)", Kind.KM),
        Column("priced_by", "Priced by"),
        *amount_columns(project.currency),
        Column("pinned_site", "Pinned site"),
    ]
    quoted = {(quote.terminal, quote.site) for quote in project.quotes}
    sites = [project.sites[at] for at in plan.site_of.tolist()]
    totals = plan.links.one_off + project.annuity * plan.links.per_year
    prices = (amounts.tolist() for amounts in (*plan.links, totals))
    rows = [
        (
            *(terminal.id, terminal.label, terminal.x, terminal.y),
            *(terminal.link, project.link_by_id[terminal.link].mbps, site.id, site.label, km),
            "quote" if (terminal.id, site.id) in quoted else "tariff",
            *amounts,
            terminal.pinned_site,
        )
        for terminal, site, km, *amounts in zip(project.terminals, sites, *prices, strict=True)
    ]
    return _with_imported_columns(Table("Links", columns, rows), project.terminals)


def sites_table(handover: Handover) -> Table:
    """A row for each site, in the order of `sites_in_order`."""
    project, currency = handover.project, handover.project.currency
    costs = [
        *(money_column(f"{part}_cost", part.capitalize(), currency) for part in COST_PARTS),
        money_column("total_one_off", "All one-off", currency),
        money_column("total_per_year", "All yearly", currency),
        money_column("total", "Total", currency),
    ]
    columns = [
        Column("site_id", "Site id"),
        Column("name", "Name"),
        *_position_columns(project),
        Column("open", "Open"),
        Column("terminals", "Terminals", Kind.COUNT),
        Column("routers_to_buy", "Routers to buy"),
        Column("cards_to_buy", "Cards to buy"),
        Column("routers_reused", "Routers reused"),
        Column("cards_reused", "Cards reused"),
        *costs,
        money_column("opening_cost", "Opening cost", currency, Kind.PRICE),
        money_column("per_year", "Yearly cost", currency, Kind.PRICE),
        Column("status", "Status"),
        Column("max_routers", "Router limit", Kind.COUNT),
        Column("max_mbps", "Throughput limit (Mbps)", Kind.NUMBER),
    ]
    bills: defaultdict[str, list[BillLine]] = defaultdict(list)
    for line in handover.bill:
        bills[line.site].append(line)
    served = np.bincount(handover.plan.site_of, minlength=len(project.sites)).tolist()
    sites = sites_in_order(handover)
    rows = [
        (
            *(site.id, site.label, site.x, site.y),
            "yes" if site.id in handover.plan.equipment else "no",
            served[project.site_index[site.id]],
            *_site_equipment(bills[site.id]),
            *_site_costs(bills[site.id], project.annuity),
            *(site.opening_cost, site.per_year, site.status, site.max_routers, site.max_mbps),
        )
        for site in sites
    ]
    table = _with_imported_columns(Table("Sites", columns, rows), sites)
    return table.summing("terminals", *(column.key for column in costs))


def routers_table(handover: Handover) -> Table:
    """For whoever installs them: a row for each way in which a site's routers are fitted."""
    columns = [
        Column("site_id", "Site id"),
        Column("site_name", "Site name"),
        Column("router", "Router"),
        Column("count", "Routers fitted so", Kind.COUNT),
        Column("slots_used", "Slots used", Kind.COUNT),
        Column("slots", "Slots", Kind.COUNT),
        Column("load", "Load (Mbps)", Kind.NUMBER),
        Column("mbps", "Throughput (Mbps)", Kind.NUMBER),
        Column("reused", "Router reused"),
        Column("new_cards", "New cards in each"),
        Column("reused_cards", "Reused cards in each"),
    ]
    rows = [
        (
            *(site.id, site.label, router.model, count, *router.slots, *router.mbps),
            "yes" if router.reused else "no",
            _models((run.model, run.cards) for run in router.runs if not run.reused),
            _models((run.model, run.cards) for run in router.runs if run.reused),
        )
        for site in handover.project.sites
        if site.id in handover.plan.equipment
        for router, count in site_usage(handover.plan, site.id).routers.items()
    ]
    return Table("Routers", columns, rows)


def sites_in_order(handover: Handover) -> list[Site]:
    """The open ones first."""
    return sorted(handover.project.sites, key=lambda site: site.id not in handover.plan.equipment)


def _site_costs(bill: list[BillLine], annuity: float) -> Cells:
    parts = dict.fromkeys(COST_PARTS, 0.0)
    for line in bill:
        parts[f"{line.kind}s"] += line.one_off + annuity * line.per_year
    one_off, per_year = sum(line.one_off for line in bill), sum(line.per_year for line in bill)
    return *parts.values(), one_off, per_year, one_off + annuity * per_year


def _site_equipment(bill: list[BillLine]) -> Cells:
    kinds = [[line for line in bill if line.kind == kind] for kind in ("router", "card")]
    bought = [_models((line.item, line.bought) for line in lines) for lines in kinds]
    reused = [_models((line.item, line.reused) for line in lines) for lines in kinds]
    return *bought, *reused


def _models(counts: Iterable[tuple[str, int]]) -> str | None:
    return ", ".join(f"{count:,} × {model}" for model, count in counts if count) or None


def _position_columns(project: Project) -> list[Column]:
    if project.coordinates == "lonlat":
        return [Column(key, key.capitalize(), Kind.COORDINATE) for key in ("longitude", "latitude")]
    return [Column(axis, f"{axis} (km)", Kind.NUMBER) for axis in "xy"]


def _with_imported_columns(table: Table, nodes: Sequence[Site | Terminal]) -> Table:
    names = list(dict.fromkeys(name for node in nodes for name in node.extra or ()))
    if not names:
        return table
    columns = list(table.columns)
    taken = {LAYER_KEY, *(text.casefold() for c in columns for text in (c.key, c.title))}
    for name in names:
        title = name
        while title.casefold() in taken or not title.strip():
            title = f"{title} (imported)".lstrip()
        taken.add(title.casefold())
        columns.append(Column(title, title, Kind.IMPORTED))
    rows = [
        (*row, *map((node.extra or {}).get, names))
        for row, node in zip(table.rows, nodes, strict=True)
    ]
    return Table(table.title, columns, rows)
