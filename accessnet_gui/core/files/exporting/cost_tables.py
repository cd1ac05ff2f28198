"""What a plan costs: in brief, by part, item by item, and beside other methods' plans."""

import math

from accessnet_gui.core.costing.bill import BillLine, bill_totals
from accessnet_gui.core.costing.comparison import standing
from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.costing.result import Result, describe_gap
from accessnet_gui.core.files.exporting.assumption_tables import example_prices_note, horizon_fact
from accessnet_gui.core.files.exporting.handover import Handover
from accessnet_gui.core.files.exporting.table import (
    Cells,
    Column,
    Fact,
    Kind,
    Table,
    amount_columns,
    money_column,
)
from accessnet_gui.core.solvers.methods import origin_of

_AMOUNTS = ("one_off", "per_year", "total")


def summary_facts(handover: Handover) -> list[Fact]:
    project, plan, place = handover.project, handover.plan, handover.standing
    currency = project.currency
    facts = [
        Fact("Total cost", plan.cost.total, Kind.MONEY, currency),
        horizon_fact(project),
        Fact("Saving over standard practice", place.saving, Kind.MONEY, currency),
        Fact("Saving, as a share", place.saving_share, Kind.SHARE),
        Fact("No plan can cost less than", handover.lower_bound, Kind.MONEY, currency),
        Fact("Proven gap", _finite(place.gap), Kind.SHARE),
        Fact("Terminals", len(project.terminals), Kind.COUNT),
        Fact("Open sites", len(plan.equipment), Kind.COUNT, f"of {len(project.sites):,}"),
        Fact("Billed length of all links", float(plan.links.km.sum()), Kind.KM, "km"),
        Fact("Method", origin_of(handover.result.method).full_name),
        Fact("Quality", describe_gap(place.gap) if project.terminals else None),
        Fact("Note", handover.result.note or None),
        Fact("Warning", example_prices_note(plan) or None),
    ]
    return [fact for fact in facts if fact.value is not None]


def cost_table(handover: Handover) -> Table:
    cost = handover.plan.cost
    columns = [
        Column("part", "Part"),
        *amount_columns(handover.project.currency),
        Column("share", "Share", Kind.SHARE),
    ]
    rows = []
    for part, amount in cost.by_part().items():
        lines = [line for line in handover.bill if f"{line.kind}s" == part]
        one_off, per_year = sum(x.one_off for x in lines), sum(x.per_year for x in lines)
        share = amount / cost.total if cost.total else 0.0
        rows.append((part.capitalize(), one_off, per_year, amount, share))
    return Table("Cost by part", columns, rows).summing(*_AMOUNTS, "share")


def bill_table(handover: Handover) -> Table:
    """A row for each item, over all sites."""
    rows = [_bill_cells(handover, line) for line in bill_totals(handover.bill)]
    return Table("Bill of materials", _bill_columns(handover), rows).summing(*_AMOUNTS)


def bill_by_site_table(handover: Handover) -> Table:
    labels = {site.id: site.label for site in handover.project.sites}
    columns = [
        Column("site_id", "Site id"),
        Column("site_name", "Site name"),
        *_bill_columns(handover),
    ]
    rows = [(line.site, labels[line.site], *_bill_cells(handover, line)) for line in handover.bill]
    return Table("Bill by site", columns, rows).summing(*_AMOUNTS)


def _bill_columns(handover: Handover) -> list[Column]:
    return [
        Column("kind", "Kind"),
        Column("item", "Item"),
        Column("new", "New", Kind.COUNT),
        Column("reused", "Reused", Kind.COUNT),
        *amount_columns(handover.project.currency),
    ]


def _bill_cells(handover: Handover, line: BillLine) -> Cells:
    amounts = line.one_off, line.per_year, line.one_off + handover.project.annuity * line.per_year
    return line.kind.capitalize(), line.item, line.bought, line.reused, *amounts


def comparison_table(handover: Handover) -> Table:
    """The exported plan first."""
    currency = handover.project.currency
    columns = [
        Column("method", "Method"),
        money_column("total", "Total", currency),
        *(money_column(part, part.capitalize(), currency) for part in COST_PARTS),
        Column("open_sites", "Open sites", Kind.COUNT),
        Column("gap", "Proven gap", Kind.SHARE),
        money_column("saving", "Saving over standard practice", currency),
        Column("saving_share", "Saving, as a share", Kind.SHARE),
        Column("seconds", "Time (s)", Kind.NUMBER),
        Column("note", "Note"),
    ]
    return Table("Comparison", columns, [_compared(handover, r) for r in handover.results])


def _compared(handover: Handover, result: Result) -> Cells:
    name = origin_of(result.method).full_name + (" (this plan)" * (result is handover.result))
    seconds = round(result.seconds, 2)
    if result.plan is None:
        blanks = [None] * (len(COST_PARTS) + 5)
        return name, *blanks, seconds, f"{result.verdict.capitalize()}. {result.reason}"
    cost, place = result.plan.cost, standing(result, handover.results)
    figures = cost.total, *cost.by_part().values(), len(result.plan.equipment), _finite(place.gap)
    return name, *figures, place.saving, place.saving_share, seconds, result.note


def _finite(gap: float | None) -> float | None:
    return gap if gap is not None and math.isfinite(gap) else None
