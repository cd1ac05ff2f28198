"""A plan's uplinks, its hubs, and each site's traffic."""

from collections.abc import Sequence

from accessnet_gui.core.costing.checker import price_uplink
from accessnet_gui.core.costing.hub_traffic import hub_traffic
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.traffic import leased_uplinks, traffic_at
from accessnet_gui.core.files.exporting.node_columns import position_columns, with_imported_columns
from accessnet_gui.core.files.exporting.table import (
    CellFormat,
    Cells,
    ExportColumn,
    ExportTable,
    amount_columns,
)
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.model.rules import BACKHAUL

_TRAFFIC = ExportColumn("traffic_mbps", "Traffic (Mbps)", CellFormat.NUMBER)


def uplinks_table(plan: Plan) -> ExportTable:
    """A row for each of `leased_uplinks`. The amounts are for all its units."""
    project = plan.project
    columns = [
        ExportColumn("site_id", "Site id"),
        ExportColumn("site_name", "Site name"),
        ExportColumn("hub_id", "Hub id"),
        ExportColumn("hub_name", "Hub name"),
        ExportColumn("uplink", "Uplink type"),
        ExportColumn("mbps", "Rate (Mbps)", CellFormat.NUMBER),
        ExportColumn("count", "Count", CellFormat.COUNT),
        ExportColumn("km", "Billed length (km)", CellFormat.KM),
        *amount_columns(project.currency),
    ]
    rows: list[Cells] = []
    for site_id, leased in leased_uplinks(plan):
        site = project.sites[project.site_index[site_id]]
        hub, uplink = project.hubs[project.hub_index[leased.hub]], project.uplink_by_id[leased.link]
        km, one_off, per_year = price_uplink(project, site, leased)
        ends = site.id, site.label, hub.id, hub.label
        amounts = one_off, per_year, one_off + project.annuity * per_year
        rows.append((*ends, uplink.id, uplink.mbps, leased.units, km, *amounts))
    return ExportTable("Uplinks", columns, rows).summing("count", "one_off", "per_year", "total")


def hubs_table(plan: Plan) -> ExportTable:
    """A row for each hub. A site with two hubs counts in full at both."""
    project = plan.project
    columns = [
        ExportColumn("hub_id", "Hub id"),
        ExportColumn("name", "Name"),
        *position_columns(project),
        ExportColumn("sites", "Sites", CellFormat.COUNT),
        _TRAFFIC,
        ExportColumn("leased_mbps", "Leased (Mbps)", CellFormat.NUMBER),
    ]
    rows = [
        (hub.id, hub.label, hub.x, hub.y, len(own.by_site), _tidy(own.mbps), own.leased_mbps)
        for hub, own in zip(project.hubs, hub_traffic(plan).values(), strict=True)
    ]
    return with_imported_columns(ExportTable("Hubs", columns, rows), project.hubs)


def with_traffic(table: ExportTable, plan: Plan, sites: Sequence[Site]) -> ExportTable:
    """A table of sites, with what the open ones carry and lease, if the project counts that."""
    if not BACKHAUL.is_used(plan.project):
        return table

    def cells(site: Site) -> Cells:
        if site.id not in plan.equipment:
            return None, None
        own = traffic_at(plan, site.id)
        return _tidy(own.traffic), own.uplinks_text or None

    columns = [*table.columns, _TRAFFIC, ExportColumn("uplinks_to_lease", "Uplinks to lease")]
    rows = [(*row, *cells(site)) for row, site in zip(table.rows, sites, strict=True)]
    table = ExportTable(table.title, columns, rows)
    return table if plan.project.hubs else table.without("uplinks_to_lease")


def _tidy(mbps: float) -> float:
    return round(mbps, 6)
