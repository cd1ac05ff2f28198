"""A plan's links, sites and routers. Imported columns follow their terminals and sites."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress, repeat

from accessnet_gui.core.costing.bill import BillLine
from accessnet_gui.core.costing.checker import quotes_in_force
from accessnet_gui.core.costing.plan import Plan, cost_parts
from accessnet_gui.core.costing.plan_wording import WITHOUT_LINK, WITHOUT_SITE
from accessnet_gui.core.costing.usage import links_by_role, site_usage
from accessnet_gui.core.files.exporting.backhaul_tables import with_traffic
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.node_columns import (
    position_columns,
    with_attributes,
    with_imported_columns,
)
from accessnet_gui.core.files.exporting.table import (
    CellFormat,
    Cells,
    ExportColumn,
    ExportTable,
    amount_columns,
    money_column,
)
from accessnet_gui.core.model.circuits import BACKUP, MAIN, NO_SITE, ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.model.rules import ALTERNATIVES, BACKUPS, BUDGET
from accessnet_gui.core.numerics.arrays import Ints

_TERMINAL_KEYS = ("terminal_id", "name", "served", "link", "mbps", "site_id", "site_name")


def links_table(export_data: ExportData, *, with_unserved: bool = False) -> ExportTable:
    """A row for each row of the plan's links; then, if asked, one for each unserved terminal."""
    project, links = export_data.project, export_data.plan.links
    terminals = [project.terminals[at] for at in links.terminal.tolist()]
    given = _link_cells(project, links.link)
    asked = _link_cells(project, project.circuits.link[links.circuit])
    ends = zip(links.role.tolist(), given, asked, _site_cells(project, links.site), strict=True)
    quotes = quotes_in_force(project, links) if project.quotes else repeat(None, len(links))
    prices = (column.tolist() for column in (links.km, links.one_off, links.per_year, links.cost))
    rows: list[Cells] = [
        (
            *(terminal.id, terminal.label, terminal.x, terminal.y, "yes", ROLES[role]),
            *(*link, wanted[0], *site, km, "quote" if quote else "tariff", *amounts),
        )
        for terminal, (role, link, wanted, site), quote, km, *amounts in zip(
            terminals, ends, quotes, *prices, strict=True
        )
    ]
    columns = _link_columns(project)
    for terminal in _unserved(export_data.plan) if with_unserved else ():
        terminals.append(terminal)
        place = terminal.id, terminal.label, terminal.x, terminal.y
        known = (*place, "no", None, None, None, terminal.link, None, WITHOUT_LINK)
        rows.append((*known, *repeat(None, len(columns) - len(known))))
    table = ExportTable("Links", columns, rows).without(*_unused_keys(project))
    table = with_attributes(table, project, "terminals", terminals)
    return with_imported_columns(table, terminals)


def terminals_table(export_data: ExportData, *, with_positions: bool = False) -> ExportTable:
    """A row for each terminal: the link type that it asks for, and what the plan gives it."""
    project, plan = export_data.project, export_data.plan
    link_columns, positions = _link_columns(project), position_columns(project)
    columns = [
        *(column for column in link_columns if column.key in _TERMINAL_KEYS or column in positions),
        ExportColumn("service", "Service given"),
        ExportColumn("backup_site_id", "Backup site id"),
        ExportColumn("backup_site_name", "Backup site name"),
        ExportColumn("backup_service", "Backup service given"),
    ]
    mbps = {link.id: link.mbps for link in project.links}
    main = _given(plan, MAIN, otherwise=(None, WITHOUT_LINK, None))
    backup = _given(plan, BACKUP, otherwise=(None, None, None))
    rows = [
        (t.id, t.label, t.x, t.y, "yes" if served else "no", t.link, mbps[t.link], *a, *b)
        for t, served, a, b in zip(
            project.terminals, plan.served.tolist(), main, backup, strict=True
        )
    ]
    unused = _unused_keys(project)
    unplaced = () if with_positions else (column.key for column in positions)
    table = ExportTable("Terminals", columns, rows).without(*unused, *unplaced)
    table = with_attributes(table, project, "terminals", project.terminals)
    beside = [column for column in link_columns if column.key not in unused]
    return with_imported_columns(table, project.terminals, beside=beside)


def unserved_table(export_data: ExportData) -> ExportTable:
    """The heaviest first."""
    project = export_data.project
    terminals = sorted(_unserved(export_data.plan), key=lambda terminal: -terminal.weight)
    columns = [
        ExportColumn("terminal_id", "Terminal id"),
        ExportColumn("name", "Name"),
        *position_columns(project),
        ExportColumn("link", "Link type"),
    ]
    rows = [(t.id, t.label, t.x, t.y, t.link) for t in terminals]
    table = with_attributes(ExportTable("Unserved", columns, rows), project, "terminals", terminals)
    return with_imported_columns(table, terminals).summing("weight")


def sites_table(export_data: ExportData, *, with_siteless: bool = False) -> ExportTable:
    """A row for each site, in the order of `sites_in_order`; then, if asked, one for any links
    that need no site, so that the amounts add up to the plan's."""
    project, currency = export_data.project, export_data.project.currency
    costs = [
        *(
            money_column(f"{part}_cost", part.capitalize(), currency)
            for part in cost_parts(project)
        ),
        money_column("total_one_off", "All one-off", currency),
        money_column("total_per_year", "All yearly", currency),
        money_column("total", "Total", currency),
    ]
    columns = [
        ExportColumn("site_id", "Site id"),
        ExportColumn("name", "Name"),
        *position_columns(project),
        ExportColumn("open", "Open"),
        ExportColumn("terminals", "Terminals", CellFormat.COUNT),
        ExportColumn("backups", "Backups", CellFormat.COUNT),
        ExportColumn("routers_to_buy", "Routers to buy"),
        ExportColumn("cards_to_buy", "Cards to buy"),
        ExportColumn("routers_reused", "Routers reused"),
        ExportColumn("cards_reused", "Cards reused"),
        *costs,
    ]
    bills: defaultdict[str, list[BillLine]] = defaultdict(list)
    for line in export_data.bill:
        bills[line.site].append(line)
    counts = links_by_role(export_data.plan).tolist()

    def figures(site_id: str) -> Cells:
        bill, at = bills[site_id], project.site_index.get(site_id, NO_SITE)
        return *counts[at], *_site_equipment(bill), *_site_costs(bill, project)

    sites, is_open = sites_in_order(export_data), export_data.plan.equipment.__contains__
    rows = [
        (s.id, s.label, s.x, s.y, "yes" if is_open(s.id) else "no", *figures(s.id)) for s in sites
    ]
    table = with_traffic(ExportTable("Sites", columns, rows), export_data.plan, sites)
    table = with_attributes(table, project, "sites", sites)
    table = with_imported_columns(table, sites)
    if with_siteless and bills[""]:
        blanks = repeat(None, len(table.columns) - len(columns))
        siteless = (None, WITHOUT_SITE, None, None, None, *figures(""), *blanks)
        table = replace(table, rows=[*table.rows, siteless])
    if not BACKUPS.is_used(project):
        table = table.without("backups")
    return table.summing("terminals", "backups", *(column.key for column in costs))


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
        *position_columns(project),
        ExportColumn("served", "Served"),
        ExportColumn("role", "Role"),
        ExportColumn("link", "Link type"),
        ExportColumn("mbps", "Rate (Mbps)", CellFormat.NUMBER),
        ExportColumn("asked_for", "Asked for"),
        ExportColumn("site_id", "Site id"),
        ExportColumn("site_name", "Site name"),
        ExportColumn("km", "Billed length (km)", CellFormat.KM),
        ExportColumn("priced_by", "Priced by"),
        *amount_columns(project.currency),
    ]


def _unused_keys(project: Project) -> list[str]:
    """The columns of links and terminals that wait until the project uses their rule."""
    backups, choices, budget = (rule.is_used(project) for rule in (BACKUPS, ALTERNATIVES, BUDGET))
    used = {
        "served": budget,
        "asked_for": choices or budget,
        "service": choices,
        **dict.fromkeys(("role", "backup_site_id", "backup_site_name"), backups),
        "backup_service": backups and choices,
    }
    return [key for key, is_used in used.items() if not is_used]


def _unserved(plan: Plan) -> list[Terminal]:
    return list(compress(plan.project.terminals, (~plan.served).tolist()))


def _given(plan: Plan, role: int, otherwise: Cells) -> list[Cells]:
    """By terminal, the site and the type of its link in a role."""
    project, links = plan.project, plan.links.only(plan.links.role == role)
    cells = [otherwise] * len(project.terminals)
    ends = links.terminal.tolist(), _site_cells(project, links.site), links.link.tolist()
    for terminal, site, link in zip(*ends, strict=True):
        cells[terminal] = (*site, project.links[link].id)
    return cells


def _link_cells(project: Project, links: Ints) -> list[Cells]:
    cells: list[Cells] = [(link.id, link.mbps) for link in project.links]
    return [cells[at] for at in links.tolist()]


def _site_cells(project: Project, sites: Ints) -> list[Cells]:
    """The id and the name of each."""
    cells: list[Cells] = [*((site.id, site.label) for site in project.sites), (None, WITHOUT_SITE)]
    return [cells[at] for at in sites.tolist()]


def _site_costs(bill: list[BillLine], project: Project) -> Cells:
    parts, annuity = dict.fromkeys(cost_parts(project), 0.0), project.annuity
    for line in bill:
        parts[line.part] += line.one_off + annuity * line.per_year
    one_off, per_year = sum(line.one_off for line in bill), sum(line.per_year for line in bill)
    return *parts.values(), one_off, per_year, one_off + annuity * per_year


def _site_equipment(bill: list[BillLine]) -> Cells:
    kinds = [[line for line in bill if line.kind == kind] for kind in ("router", "card")]
    bought = [_models((line.item, line.bought) for line in lines) for lines in kinds]
    reused = [_models((line.item, line.reused) for line in lines) for lines in kinds]
    return *bought, *reused


def _models(counts: Iterable[tuple[str, int]]) -> str | None:
    return ", ".join(f"{count:,} × {model}" for model, count in counts if count) or None
