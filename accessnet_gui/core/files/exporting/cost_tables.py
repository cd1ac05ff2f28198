"""What a plan costs: in brief, by part, item by item, and beside other methods' plans."""

import math

from accessnet_gui.core.costing.bill import BillLine, bill_totals
from accessnet_gui.core.costing.plan_wording import WITHOUT_SITE, is_weighted
from accessnet_gui.core.costing.services import service_totals
from accessnet_gui.core.files.exporting.assumption_tables import example_prices_note, horizon_fact
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.table import (
    CellFormat,
    Cells,
    ExportColumn,
    ExportTable,
    Fact,
    amount_columns,
    money_column,
)
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.presentation.phrases import weight
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.core.whatif.comparison_table import (
    ComparisonColumn,
    ComparisonRow,
    FigureKind,
    comparison_columns,
    comparison_rows,
)

_AMOUNTS = ("one_off", "per_year", "total")
_FIGURE_FORMATS: dict[FigureKind, CellFormat] = {
    "weight": CellFormat.NUMBER,
    "count": CellFormat.COUNT,
    "share": CellFormat.SHARE,
    "gap": CellFormat.SHARE,
    "seconds": CellFormat.NUMBER,
}


def summary_facts(export_data: ExportData) -> list[Fact]:
    project, plan, place = export_data.project, export_data.plan, export_data.standing
    currency = project.currency
    facts = [
        *_served_facts(export_data),
        Fact("Total cost", plan.cost.total, CellFormat.MONEY, currency),
        Fact("Budget", project.budget, CellFormat.PRICE, currency),
        horizon_fact(project),
        Fact("Gain over standard practice", place.gain, CellFormat.NUMBER),
        Fact("Gain, as a share", place.gain_share, CellFormat.SHARE),
        Fact("Saving over standard practice", place.saving, CellFormat.MONEY, currency),
        Fact("Saving, as a share", place.saving_share, CellFormat.SHARE),
        Fact("No plan can cost less than", place.lower_bound, CellFormat.MONEY, currency),
        Fact("No plan within this budget serves more than", place.weight_bound, CellFormat.NUMBER),
        Fact("Proven gap", _finite(place.gap), CellFormat.SHARE),
        Fact("Terminals", len(project.terminals), CellFormat.COUNT),
        Fact("Open sites", len(plan.equipment), CellFormat.COUNT, f"of {len(project.sites):,}"),
        Fact("Billed length of all links", float(plan.links.km.sum()), CellFormat.KM, "km"),
        Fact("Length of road used", plan.road_km, CellFormat.KM, "km"),
        Fact("Method", origin_of(export_data.result.method).full_name),
        Fact("Quality", place.verdict if project.terminals else None),
        Fact("Note", export_data.result.note or None),
        Fact("Warning", example_prices_note(plan) or None),
    ]
    return [fact for fact in facts if fact.value is not None]


def _served_facts(export_data: ExportData) -> list[Fact]:
    project, plan = export_data.project, export_data.plan
    if project.budget is None:
        return []
    served, whole = int(plan.served.sum()), weight(float(project.terminal_weight.sum()))
    weighed = Fact("Weight served", plan.weight, CellFormat.NUMBER, f"of {whole}")
    return [
        *([weighed] if is_weighted(project) else []),
        Fact("Terminals served", served, CellFormat.COUNT, f"of {len(project.terminals):,}"),
    ]


def cost_table(export_data: ExportData) -> ExportTable:
    cost = export_data.plan.cost
    columns = [
        ExportColumn("part", "Part"),
        *amount_columns(export_data.project.currency),
        ExportColumn("share", "Share", CellFormat.SHARE),
    ]
    rows = []
    for part, amount in export_data.plan.cost_by_part.items():
        lines = [line for line in export_data.bill if line.part == part]
        one_off, per_year = sum(x.one_off for x in lines), sum(x.per_year for x in lines)
        share = amount / cost.total if cost.total else 0.0
        rows.append((part.capitalize(), one_off, per_year, amount, share))
    return ExportTable("Cost by part", columns, rows).summing(*_AMOUNTS, "share")


def services_table(export_data: ExportData) -> ExportTable:
    """The plan's links, by the type given."""
    project = export_data.project
    columns = [
        ExportColumn("service", "Service"),
        ExportColumn("terminals", "Terminals", CellFormat.COUNT),
        ExportColumn("backups", "Backups", CellFormat.COUNT),
        ExportColumn("weight", "Weight", CellFormat.NUMBER),
        *amount_columns(project.currency),
    ]
    rows = [(service.link.id, *service[1:]) for service in service_totals(export_data.plan)]
    table = ExportTable("Links by service", columns, rows)
    used = {"backups": BACKUPS.is_used(project), "weight": is_weighted(project)}
    table = table.without(*(key for key, is_used in used.items() if not is_used))
    return table.summing("terminals", *used, *_AMOUNTS)


def bill_table(export_data: ExportData) -> ExportTable:
    """A row for each item, over all sites."""
    rows = [_bill_cells(export_data, line) for line in bill_totals(export_data.bill)]
    return _summed_bill(
        export_data, ExportTable("Bill of materials", _bill_columns(export_data), rows)
    )


def bill_by_site_table(export_data: ExportData) -> ExportTable:
    labels = {site.id: site.label for site in export_data.project.sites} | {"": WITHOUT_SITE}
    hubs = {hub.id: hub.label for hub in export_data.project.hubs}
    columns = [
        ExportColumn("site_id", "Site id"),
        ExportColumn("site_name", "Site name"),
        *_bill_columns(export_data),
        ExportColumn("hub", "Hub"),
    ]
    rows = [
        (line.site, labels[line.site], *_bill_cells(export_data, line), hubs.get(line.hub))
        for line in export_data.bill
    ]
    table = ExportTable("Bill by site", columns, rows)
    return _summed_bill(export_data, table if hubs else table.without("hub"))


def _summed_bill(export_data: ExportData, table: ExportTable) -> ExportTable:
    has_roles = BACKUPS.is_used(export_data.project)
    return (table if has_roles else table.without("role")).summing(*_AMOUNTS)


def _bill_columns(export_data: ExportData) -> list[ExportColumn]:
    return [
        ExportColumn("kind", "Kind"),
        ExportColumn("item", "Item"),
        ExportColumn("role", "Role"),
        ExportColumn("new", "New", CellFormat.COUNT),
        ExportColumn("reused", "Reused", CellFormat.COUNT),
        *amount_columns(export_data.project.currency),
    ]


def _bill_cells(export_data: ExportData, line: BillLine) -> Cells:
    amounts = (
        line.one_off,
        line.per_year,
        line.one_off + export_data.project.annuity * line.per_year,
    )
    return line.kind.capitalize(), line.item, line.role or None, line.bought, line.reused, *amounts


def comparison_table(export_data: ExportData) -> ExportTable:
    """The exported plan first."""
    compared = comparison_rows(export_data.results)
    figures = comparison_columns(compared)
    columns = [
        ExportColumn("method", "Method"),
        *(_figure_column(figure, export_data.project.currency) for figure in figures),
        ExportColumn("note", "Note"),
    ]
    rows = [
        (
            origin_of(row.result.method).full_name
            + " (this plan)" * (row.result is export_data.result),
            *(_figure(figure, row) for figure in figures),
            row.remark if row.result.plan else f"{row.result.verdict.capitalize()}. {row.remark}",
        )
        for row in compared
    ]
    return ExportTable("Comparison", columns, rows)


def _figure_column(figure: ComparisonColumn, currency: str) -> ExportColumn:
    title = figure.full_title or figure.title
    if figure.kind == "money":
        return money_column(figure.key, title, currency)
    return ExportColumn(figure.key, title, _FIGURE_FORMATS[figure.kind])


def _figure(figure: ComparisonColumn, row: ComparisonRow) -> float | None:
    value = figure.value(row)
    return round(value, 2) if value and figure.kind == "seconds" else value


def _finite(gap: float | None) -> float | None:
    return gap if gap is not None and math.isfinite(gap) else None
