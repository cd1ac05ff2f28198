"""What a plan costs: in brief, by part, item by item, and beside other methods' plans."""

import math

from accessnet_gui.core.costing.bill import BillLine, bill_totals
from accessnet_gui.core.costing.comparison import standing
from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.costing.result import Result, describe_gap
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
from accessnet_gui.core.solvers.methods import origin_of

_AMOUNTS = ("one_off", "per_year", "total")


def summary_facts(export_data: ExportData) -> list[Fact]:
    project, plan, place = export_data.project, export_data.plan, export_data.standing
    currency = project.currency
    facts = [
        Fact("Total cost", plan.cost.total, CellFormat.MONEY, currency),
        horizon_fact(project),
        Fact("Saving over standard practice", place.saving, CellFormat.MONEY, currency),
        Fact("Saving, as a share", place.saving_share, CellFormat.SHARE),
        Fact("No plan can cost less than", export_data.lower_bound, CellFormat.MONEY, currency),
        Fact("Proven gap", _finite(place.gap), CellFormat.SHARE),
        Fact("Terminals", len(project.terminals), CellFormat.COUNT),
        Fact("Open sites", len(plan.equipment), CellFormat.COUNT, f"of {len(project.sites):,}"),
        Fact("Billed length of all links", float(plan.links.km.sum()), CellFormat.KM, "km"),
        Fact("Method", origin_of(export_data.result.method).full_name),
        Fact("Quality", describe_gap(place.gap) if project.terminals else None),
        Fact("Note", export_data.result.note or None),
        Fact("Warning", example_prices_note(plan) or None),
    ]
    return [fact for fact in facts if fact.value is not None]


def cost_table(export_data: ExportData) -> ExportTable:
    cost = export_data.plan.cost
    columns = [
        ExportColumn("part", "Part"),
        *amount_columns(export_data.project.currency),
        ExportColumn("share", "Share", CellFormat.SHARE),
    ]
    rows = []
    for part, amount in cost.by_part().items():
        lines = [line for line in export_data.bill if f"{line.kind}s" == part]
        one_off, per_year = sum(x.one_off for x in lines), sum(x.per_year for x in lines)
        share = amount / cost.total if cost.total else 0.0
        rows.append((part.capitalize(), one_off, per_year, amount, share))
    return ExportTable("Cost by part", columns, rows).summing(*_AMOUNTS, "share")


def bill_table(export_data: ExportData) -> ExportTable:
    """A row for each item, over all sites."""
    rows = [_bill_cells(export_data, line) for line in bill_totals(export_data.bill)]
    return ExportTable("Bill of materials", _bill_columns(export_data), rows).summing(*_AMOUNTS)


def bill_by_site_table(export_data: ExportData) -> ExportTable:
    labels = {site.id: site.label for site in export_data.project.sites}
    columns = [
        ExportColumn("site_id", "Site id"),
        ExportColumn("site_name", "Site name"),
        *_bill_columns(export_data),
    ]
    rows = [
        (line.site, labels[line.site], *_bill_cells(export_data, line)) for line in export_data.bill
    ]
    return ExportTable("Bill by site", columns, rows).summing(*_AMOUNTS)


def _bill_columns(export_data: ExportData) -> list[ExportColumn]:
    return [
        ExportColumn("kind", "Kind"),
        ExportColumn("item", "Item"),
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
    return line.kind.capitalize(), line.item, line.bought, line.reused, *amounts


def comparison_table(export_data: ExportData) -> ExportTable:
    """The exported plan first."""
    currency = export_data.project.currency
    columns = [
        ExportColumn("method", "Method"),
        money_column("total", "Total", currency),
        *(money_column(part, part.capitalize(), currency) for part in COST_PARTS),
        ExportColumn("open_sites", "Open sites", CellFormat.COUNT),
        ExportColumn("gap", "Proven gap", CellFormat.SHARE),
        money_column("saving", "Saving over standard practice", currency),
        ExportColumn("saving_share", "Saving, as a share", CellFormat.SHARE),
        ExportColumn("seconds", "Time (s)", CellFormat.NUMBER),
        ExportColumn("note", "Note"),
    ]
    return ExportTable(
        "Comparison", columns, [_compared(export_data, r) for r in export_data.results]
    )


def _compared(export_data: ExportData, result: Result) -> Cells:
    name = origin_of(result.method).full_name + (" (this plan)" * (result is export_data.result))
    seconds = round(result.seconds, 2)
    if result.plan is None:
        blanks = [None] * (len(COST_PARTS) + 5)
        return name, *blanks, seconds, f"{result.verdict.capitalize()}. {result.reason}"
    cost, place = result.plan.cost, standing(result, export_data.results)
    figures = cost.total, *cost.by_part().values(), len(result.plan.equipment), _finite(place.gap)
    return name, *figures, place.saving, place.saving_share, seconds, result.note


def _finite(gap: float | None) -> float | None:
    return gap if gap is not None and math.isfinite(gap) else None
