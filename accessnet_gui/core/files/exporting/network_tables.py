"""A plan's links, sites and routers. Imported columns follow their terminals and sites."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import attrgetter

import numpy as np

from accessnet_gui.core.costing.bill import BillLine
from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.costing.usage import site_usage
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.table import (
    CellFormat,
    Cells,
    ExportColumn,
    ExportTable,
    amount_columns,
    money_column,
)
from accessnet_gui.core.model.attributes import ATTRIBUTES, Attribute
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.numerics.arrays import Ints

LAYER_KEY = "kind"
"""The property that tells sites, terminals and links apart in a GIS file."""
_TERMINAL_KEYS = ("terminal_id", "name", "link", "mbps", "site_id", "site_name")


def links_table(export_data: ExportData) -> ExportTable:
    """A row for each row of the plan's links."""
    project, links = export_data.project, export_data.plan.links
    quoted = {(quote.terminal, quote.site) for quote in project.quotes}
    terminals = [project.terminals[at] for at in links.terminal.tolist()]
    types = [project.links[at] for at in links.link.tolist()]
    sites = _site_cells(project, links.site)
    prices = (column.tolist() for column in (links.km, links.one_off, links.per_year, links.cost))
    rows = [
        (
            *(terminal.id, terminal.label, terminal.x, terminal.y),
            *(link.id, link.mbps, *site, km),
            "quote" if (terminal.id, site[0]) in quoted else "tariff",
            *amounts,
        )
        for terminal, link, site, km, *amounts in zip(terminals, types, sites, *prices, strict=True)
    ]
    table = ExportTable("Links", _link_columns(project), rows)
    return _with_imported_columns(
        _with_attributes(table, project, "terminals", terminals), terminals
    )


def terminals_table(export_data: ExportData) -> ExportTable:
    """A row for each terminal: the link type that it asks for, and the site of its main link."""
    project, main = export_data.project, export_data.plan.links.main()
    sites = np.full(len(project.terminals), NO_SITE)
    sites[main.terminal] = main.site
    rows = [
        (t.id, t.label, t.link, project.link_by_id[t.link].mbps, *site)
        for t, site in zip(project.terminals, _site_cells(project, sites), strict=True)
    ]
    columns = _link_columns(project)
    table = ExportTable("Terminals", [c for c in columns if c.key in _TERMINAL_KEYS], rows)
    table = _with_attributes(table, project, "terminals", project.terminals)
    return _with_imported_columns(table, project.terminals, beside=columns)


def sites_table(export_data: ExportData) -> ExportTable:
    """A row for each site, in the order of `sites_in_order`."""
    project, currency = export_data.project, export_data.project.currency
    costs = [
        *(money_column(f"{part}_cost", part.capitalize(), currency) for part in COST_PARTS),
        money_column("total_one_off", "All one-off", currency),
        money_column("total_per_year", "All yearly", currency),
        money_column("total", "Total", currency),
    ]
    columns = [
        ExportColumn("site_id", "Site id"),
        ExportColumn("name", "Name"),
        *_position_columns(project),
        ExportColumn("open", "Open"),
        ExportColumn("terminals", "Terminals", CellFormat.COUNT),
        ExportColumn("routers_to_buy", "Routers to buy"),
        ExportColumn("cards_to_buy", "Cards to buy"),
        ExportColumn("routers_reused", "Routers reused"),
        ExportColumn("cards_reused", "Cards reused"),
        *costs,
    ]
    bills: defaultdict[str, list[BillLine]] = defaultdict(list)
    for line in export_data.bill:
        bills[line.site].append(line)
    served = export_data.plan.link_counts.sum(axis=1).tolist()
    sites = sites_in_order(export_data)
    rows = [
        (
            *(site.id, site.label, site.x, site.y),
            "yes" if site.id in export_data.plan.equipment else "no",
            served[project.site_index[site.id]],
            *_site_equipment(bills[site.id]),
            *_site_costs(bills[site.id], project.annuity),
        )
        for site in sites
    ]
    table = _with_attributes(ExportTable("Sites", columns, rows), project, "sites", sites)
    return _with_imported_columns(table, sites).summing(
        "terminals", *(column.key for column in costs)
    )


def routers_table(export_data: ExportData) -> ExportTable:
    """For whoever installs them: a row for each way in which a site's routers are fitted."""
    columns = [
        ExportColumn("site_id", "Site id"),
        ExportColumn("site_name", "Site name"),
        ExportColumn("router", "Router"),
        ExportColumn("count", "Routers fitted so", CellFormat.COUNT),
        ExportColumn("slots_used", "Slots used", CellFormat.COUNT),
        ExportColumn("slots", "Slots", CellFormat.COUNT),
        ExportColumn("load", "Load (Mbps)", CellFormat.NUMBER),
        ExportColumn("mbps", "Throughput (Mbps)", CellFormat.NUMBER),
        ExportColumn("reused", "Router reused"),
        ExportColumn("new_cards", "New cards in each"),
        ExportColumn("reused_cards", "Reused cards in each"),
    ]
    rows = [
        (
            *(site.id, site.label, router.model, count, *router.slots, *router.mbps),
            "yes" if router.reused else "no",
            _models((run.model, run.cards) for run in router.runs if not run.reused),
            _models((run.model, run.cards) for run in router.runs if run.reused),
        )
        for site in export_data.project.sites
        if site.id in export_data.plan.equipment
        for router, count in site_usage(export_data.plan, site.id).routers.items()
    ]
    return ExportTable("Routers", columns, rows)


def sites_in_order(export_data: ExportData) -> list[Site]:
    """The open ones first."""
    return sorted(
        export_data.project.sites, key=lambda site: site.id not in export_data.plan.equipment
    )


def _link_columns(project: Project) -> list[ExportColumn]:
    return [
        ExportColumn("terminal_id", "Terminal id"),
        ExportColumn("name", "Name"),
        *_position_columns(project),
        ExportColumn("link", "Link type"),
        ExportColumn("mbps", "Rate (Mbps)", CellFormat.NUMBER),
        ExportColumn("site_id", "Site id"),
        ExportColumn("site_name", "Site name"),
        ExportColumn("km", "Billed length (km)", CellFormat.KM),
        ExportColumn("priced_by", "Priced by"),
        *amount_columns(project.currency),
    ]


def _site_cells(project: Project, sites: Ints) -> list[Cells]:
    """The id and the name of each, blank for `NO_SITE`."""
    cells: dict[int, Cells] = {at: (site.id, site.label) for at, site in enumerate(project.sites)}
    return [cells.get(at, (None, None)) for at in sites.tolist()]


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


def _position_columns(project: Project) -> list[ExportColumn]:
    if project.coordinates == "lonlat":
        return [
            ExportColumn(key, key.capitalize(), CellFormat.COORDINATE)
            for key in ("longitude", "latitude")
        ]
    return [ExportColumn(axis, f"{axis} (km)", CellFormat.NUMBER) for axis in "xy"]


def _with_attributes(
    table: ExportTable, project: Project, node_table: str, nodes: Sequence[Site | Terminal]
) -> ExportTable:
    """With a column for each attribute that it does not have yet."""
    columns, cells = list(table.columns), []
    for key, attribute in ATTRIBUTES[node_table].items():
        if all(column.key != key for column in columns) and attribute.has_column(nodes):
            columns.append(_attribute_column(attribute, project.currency))
            values = map(attrgetter(key), nodes)
            cells.append(map(attribute.describe, values) if attribute.kind == "flag" else values)
    rows = [(*row, *more) for row, *more in zip(table.rows, *cells, strict=True)]
    return ExportTable(table.title, columns, rows)


def _attribute_column(attribute: Attribute, currency: str) -> ExportColumn:
    key, title, unit = attribute.key, attribute.title, attribute.unit
    if attribute.kind == "price":
        return money_column(key, title, currency, CellFormat.PRICE)
    if attribute.allowed is None:
        return ExportColumn(key, title)
    kind = CellFormat.COUNT if attribute.allowed.whole else CellFormat.NUMBER
    return ExportColumn(key, f"{title} ({unit})" if unit else title, kind)


def _with_imported_columns(
    table: ExportTable, nodes: Sequence[Site | Terminal], beside: Sequence[ExportColumn] = ()
) -> ExportTable:
    """Under names that neither the table's own columns have, nor those `beside` it in a file."""
    names = list(dict.fromkeys(name for node in nodes for name in node.extra or ()))
    if not names:
        return table
    columns = list(table.columns)
    taken = {
        LAYER_KEY,
        *(text.casefold() for c in (*columns, *beside) for text in (c.key, c.title)),
    }
    for name in names:
        title = name
        while title.casefold() in taken or not title.strip():
            title = f"{title} (imported)".lstrip()
        taken.add(title.casefold())
        columns.append(ExportColumn(title, title, CellFormat.IMPORTED))
    rows = [
        (*row, *map((node.extra or {}).get, names))
        for row, node in zip(table.rows, nodes, strict=True)
    ]
    return ExportTable(table.title, columns, rows)
