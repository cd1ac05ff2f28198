"""The PDF report: a first page that stands alone, then the detail behind it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QPainter, QPdfWriter

from accessnet_gui import __version__
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.costing.plan_wording import WITHOUT_SITE
from accessnet_gui.core.costing.services import has_services
from accessnet_gui.core.costing.usage import links_by_role
from accessnet_gui.core.files.exporting.assumption_tables import (
    assumption_facts,
    catalogue_tables,
    example_prices_note,
)
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.cost_tables import (
    bill_table,
    comparison_table,
    cost_table,
    services_table,
)
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.inert_text import one_line
from accessnet_gui.core.files.exporting.network_tables import (
    links_table,
    sites_in_order,
    sites_table,
    unserved_table,
)
from accessnet_gui.core.files.exporting.report_sections import SECTIONS
from accessnet_gui.core.files.exporting.table import (
    Cells,
)
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.presentation.phrases import day
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.core.whatif.comparison_table import comparison_columns, comparison_rows
from accessnet_gui.views.exporting import report_wording as wording
from accessnet_gui.views.exporting.map_drawing import draw_map
from accessnet_gui.views.exporting.map_key import KEY_HEIGHT
from accessnet_gui.views.exporting.page_figures import add_cost_bars, add_headlines, add_weight_bars
from accessnet_gui.views.exporting.page_table import add_facts, add_table
from accessnet_gui.views.exporting.pages import NOTE, Pages, set_up_paper
from accessnet_gui.views.exporting.print_style import ACCENT, FAINT, TextStyle
from accessnet_gui.views.exporting.report_backhaul import add_backhaul
from accessnet_gui.views.exporting.report_failures import add_failures
from accessnet_gui.views.results.wording import horizon, links_at, method_title

_TITLE, _SUBTITLE = TextStyle(26, ACCENT, bold=True), TextStyle(12, FAINT)
_WARNING = TextStyle(10, "#8A4B00", bold=True)
_COSTS_FRAME, _PART_HEIGHT = 85, 20
"""What the first page keeps free under the map: for the table of costs, and for each part."""
_BESIDE_WEIGHT = ("served", "open_sites", "gain")
_MOST_UNSERVED = 40
"""Only the heaviest are listed, unless the report lists every terminal."""


def encode_report(export_data: ExportData, stop: Stop = None) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    set_up_paper(writer)
    writer.setTitle(one_line(export_data.project.name))
    writer.setCreator(f"AccessNet {__version__}")
    with QPainter(writer) as painter:
        pages = Pages(writer, painter, f"Planned with AccessNet · {export_data.project.name}")
        _add_title(pages, export_data)
        for key in SECTIONS:
            if key in export_data.sections:
                _WRITERS[key](pages, export_data, stop)
    return bytes(buffer.data().data())


def _add_title(pages: Pages, export_data: ExportData) -> None:
    pages.add_text(export_data.project.name, _TITLE, after=0, most=2)
    pages.add_text(f"Access network plan · {day(date.today())}", _SUBTITLE, after=14)
    if warning := example_prices_note(export_data.plan):
        pages.add_text(warning, _WARNING, after=10, most=4)


def _add_summary(pages: Pages, export_data: ExportData, _: Stop) -> None:
    if export_data.project.terminals:
        add_headlines(pages, wording.headlines(export_data))
    pages.add_text(wording.overview(export_data))


def _add_map(pages: Pages, export_data: ExportData, stop: Stop) -> None:
    costs = _COSTS_FRAME + _PART_HEIGHT * len(export_data.plan.cost_by_part)
    height = pages.room - KEY_HEIGHT - costs * ("costs" in export_data.sections)
    area = pages.take(int(min(height, pages.width)))
    draw_map(pages.painter, area, Scene(export_data.project, export_data.plan), stop)
    pages.skip(KEY_HEIGHT)


def _add_costs(pages: Pages, export_data: ExportData, _: Stop) -> None:
    pages.add_heading(f"Costs {horizon(export_data.project)}", room_below=0)
    add_table(pages, cost_table(export_data))


def _add_comparison(pages: Pages, export_data: ExportData, _: Stop) -> None:
    if not export_data.project.terminals:
        return
    pages.add_heading("Comparison", room_below=250)
    pages.add_text(wording.comparison_text(export_data))
    plans = [
        ("This plan" if r is export_data.result else origin_of(r.method).full_name, r.plan)
        for r in export_data.results
        if r.plan
    ]
    rows, table = comparison_rows(export_data.results), comparison_table(export_data)
    if export_data.project.budget is None:
        add_cost_bars(pages, plans)
        keys = ["open_sites", *export_data.plan.cost_by_part, "total"]
    else:
        add_weight_bars(pages, plans)
        keys = [c.key for c in comparison_columns(rows) if c.ranks or c.key in _BESIDE_WEIGHT]
    add_table(pages, table.only("method", *keys))
    pages.add_text(wording.method_text(export_data), NOTE, after=4)
    for row in rows[1:]:
        if row.remark:
            verdict = "" if row.result.applicable else ", not applicable"
            title = method_title(row.result.method) + verdict
            pages.add_text(f"{title}: {row.remark}", NOTE, after=4, most=4)


def _add_bill(pages: Pages, export_data: ExportData, _: Stop) -> None:
    if not export_data.bill:
        return
    pages.add_heading("Bill of materials")
    pages.add_text(
        "New items are bought, opened or leased. Reused ones are already installed, and cost "
        f"their upkeep only. Totals are {horizon(export_data.project)}."
    )
    add_table(pages, bill_table(export_data))
    if has_services(export_data.project) and (services := services_table(export_data)).rows:
        pages.add_subheading(services.title)
        add_table(pages, services)


def _add_sites(pages: Pages, export_data: ExportData, stop: Stop) -> None:
    if export_data.plan.equipment:
        _add_equipment(pages, export_data, stop)
        add_backhaul(pages, export_data, stop)
    if "terminals" not in export_data.sections:
        _add_unserved(pages, export_data, stop, _MOST_UNSERVED)


def _add_equipment(pages: Pages, export_data: ExportData, stop: Stop) -> None:
    keys = ["terminals", "backups"] if BACKUPS.is_used(export_data.project) else ["terminals"]
    keys += ["routers_to_buy", "cards_to_buy"]
    if any(line.reused for line in export_data.bill):
        keys += ["routers_reused", "cards_reused"]
    table = sites_table(export_data, with_siteless=True)
    table = table.only("name", *keys, "total_one_off", "total_per_year")
    open_sites = sites_in_order(export_data)[: len(export_data.plan.equipment)]
    rows: list[Cells] = [
        (_in_full(s), *row[1:]) for s, row in zip(open_sites, table.rows, strict=False)
    ]
    rows += table.rows[len(export_data.project.sites) :]
    columns = [table.columns[0]._replace(title="Site"), *table.columns[1:]]
    pages.add_heading("Equipment by site")
    covered = "its equipment, its uplinks" if export_data.project.hubs else "its equipment"
    pages.add_text(f"A site's amounts cover its opening, {covered} and its terminals' links.")
    add_table(pages, replace(table, columns=columns, rows=rows), stop)


def _add_unserved(pages: Pages, export_data: ExportData, stop: Stop, most: int) -> None:
    project = export_data.project
    if not export_data.plan.unserved:
        return
    table = unserved_table(export_data).only("terminal_id", "link", "weight")
    columns = [table.columns[0]._replace(title="Terminal"), *table.columns[1:]]
    rows: list[Cells] = [
        (_in_full(project.terminals[project.terminal_index[str(name)]]), *rest)
        for name, *rest in table.rows[:most]
    ]
    if weights := [row[-1] for row in table.rows[most:]]:
        rest_weight = sum(each for each in weights if isinstance(each, int | float))
        rows.append((f"And {len(weights):,} more", "", rest_weight))
    pages.add_heading("Unserved terminals")
    pages.add_text(wording.unserved_text(export_data))
    add_table(pages, replace(table, columns=columns, rows=rows), stop)


def _add_terminals(pages: Pages, export_data: ExportData, stop: Stop) -> None:
    if export_data.plan.links:
        _add_links(pages, export_data, stop)
    _add_unserved(pages, export_data, stop, len(export_data.project.terminals))


def _add_links(pages: Pages, export_data: ExportData, stop: Stop) -> None:
    project, plan = export_data.project, export_data.plan
    table = links_table(export_data)
    shown = ("name", "role", "link", "asked_for", "km", "one_off", "per_year")
    table = table.only(*(column.key for column in table.columns if column.key in shown))
    columns = [table.columns[0]._replace(title="Terminal"), *table.columns[1:]]
    rows: list[Cells] = []
    parts, counts = [], links_by_role(plan).tolist()
    terminals = [project.terminals[at] for at in plan.links.terminal.tolist()]
    for at in (*map(project.site_index.__getitem__, plan.equipment), NO_SITE):
        name = WITHOUT_SITE.capitalize() if at == NO_SITE else _in_full(project.sites[at])
        if served := sorted(plan.links.at_site(at), key=lambda row: terminals[row].label):
            rows += [(_in_full(terminals[row]), *table.rows[row][1:]) for row in served]
            parts.append((f"{name}: {links_at(*counts[at])}", len(served)))
    pages.add_heading("Terminals by site", room_below=160)
    add_table(pages, replace(table, columns=columns, rows=rows), stop, parts)


def _add_assumptions(pages: Pages, export_data: ExportData, _: Stop) -> None:
    pages.add_heading("Assumptions")
    add_facts(pages, assumption_facts(export_data.project))
    for table in catalogue_tables(export_data.project, export_data.plan):
        if table.rows:
            pages.add_subheading(f"{table.title} in use")
            add_table(pages, table)


def _in_full(node: Site | Terminal) -> str:
    return node.id if node.label == node.id else f"{node.name} ({node.id})"


_WRITERS: dict[str, Callable[[Pages, ExportData, Stop], None]] = {
    "summary": _add_summary,
    "map": _add_map,
    "costs": _add_costs,
    "comparison": _add_comparison,
    "bill": _add_bill,
    "sites": _add_sites,
    "failures": add_failures,
    "terminals": _add_terminals,
    "assumptions": _add_assumptions,
}
