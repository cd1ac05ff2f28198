"""The report's table of each open site's traffic and uplinks."""

from accessnet_gui.core.costing.traffic import traffic_at
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.table import (
    CellFormat,
    Cells,
    ExportColumn,
    ExportTable,
    money_column,
)
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.presentation.phrases import exact
from accessnet_gui.views.exporting.page_table import add_table
from accessnet_gui.views.exporting.pages import Pages


def add_backhaul(pages: Pages, export_data: ExportData, stop: Stop) -> None:
    project, plan = export_data.project, export_data.plan
    if not BACKHAUL.is_used(project):
        return
    columns = [
        ExportColumn("site", "Site"),
        ExportColumn("traffic", "Traffic (Mbps)", CellFormat.NUMBER),
        ExportColumn("existing", "Existing (Mbps)", CellFormat.NUMBER),
        ExportColumn("uplinks", "Uplinks to lease"),
        money_column("one_off", "One-off", project.currency),
        money_column("per_year", "Yearly", project.currency),
    ]
    prices = {site_id: [0.0, 0.0] for site_id in plan.equipment}
    for line in export_data.bill:
        if line.kind == "uplink":
            prices[line.site][0] += line.one_off
            prices[line.site][1] += line.per_year
    rows: list[Cells] = []
    for site_id, amounts in prices.items():
        name, own = project.sites[project.site_index[site_id]].label, traffic_at(plan, site_id)
        rows.append((name, round(own.traffic, 2), own.existing, own.uplinks_text, *amounts))
    table = ExportTable("Backhaul", columns, rows).summing("one_off", "per_year")
    if all(site.uplink_mbps is None for site in project.sites):
        table = table.without("existing")
    pages.add_heading(table.title)
    pages.add_text(_rule_text(project))
    add_table(pages, table if project.hubs else table.only("site", "traffic", "existing"), stop)


def _rule_text(project: Project) -> str:
    divided = f", divided by a contention of {exact(project.contention)}" * (
        project.contention != 1
    )
    traffic = f"A site's traffic is the sum of the rates asked for there{divided}."
    if not project.hubs:
        return f"{traffic} It may not exceed the site's existing backhaul, where that is given."
    hubs = "a hub" if project.hubs_per_site == 1 else "each of two hubs, in full"
    return f"{traffic} What existing backhaul does not cover is carried by uplinks to {hubs}."
