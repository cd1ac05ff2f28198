"""What the comparison says about each plan, column by column."""

from collections.abc import Callable, Sequence

from accessnet_gui.core.costing.plan import COST_PARTS, Plan
from accessnet_gui.core.costing.result import OPTIMAL_GAP, describe_gap
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.presentation.phrases import duration, money, percent, percent_at_most
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.views.common.report_table import ReportColumn
from accessnet_gui.views.results.compare_entries import Entry
from accessnet_gui.views.results.cost_bar import describe_parts
from accessnet_gui.views.results.wording import basis, saving_sentence

BARS = "Cost by part"
AMOUNT_SAVED = "Amount saved"
FOOTNOTE = "* "
_GAP_HELP = "The most that the plan can be above the best possible, by the best bound proven"
_SAVING_HELP = "Over standard practice (SP); negative for a dearer plan"


def compare_columns(entries: Sequence[Entry]) -> list[ReportColumn[Entry]]:
    columns: list[ReportColumn[Entry]] = [
        ReportColumn("Plan", _title, tip=_about),
        ReportColumn("Total", _of_plan(lambda plan: plan.cost.total), money, instead=_why_no_total),
        ReportColumn("Gap", _gap, _gap_text, _GAP_HELP, _gap_tip, instead=_why_no_gap),
        ReportColumn(
            "Saving", _saving, lambda value: percent(value / 100), _SAVING_HELP, _saving_tip
        ),
        ReportColumn(AMOUNT_SAVED, lambda entry: entry.standing.saving, money, _SAVING_HELP),
        ReportColumn("Open sites", _of_plan(lambda plan: len(plan.equipment)), "{:,}".format),
        ReportColumn("Time", _seconds, duration, tip=lambda entry: entry.remark, mark=_footnote),
        ReportColumn(BARS, lambda _: None, tip=_parts_tip),
        *(_part_column(part) for part in COST_PARTS),
    ]
    if len({basis(entry.plan.project) for entry in entries if entry.plan}) > 1:
        columns.insert(
            1, ReportColumn("Counted in", lambda e: basis(e.plan.project) if e.plan else None)
        )
    return columns


def _of_plan(read: Callable[[Plan], float]) -> Callable[[Entry], float | None]:
    return lambda entry: read(entry.plan) if entry.plan else None


def _part_column(part: str) -> ReportColumn[Entry]:
    amount = _of_plan(lambda plan: plan.cost.by_part()[part])
    return ReportColumn(part.capitalize(), amount, money, f"Cost of {part}", key=COST_COLOURS[part])


def _title(entry: Entry) -> str:
    """The acronym comes first, as a narrow window cuts the end off."""
    if entry.caveat:
        return entry.short_title + entry.caveat
    if entry.state == "kept" or entry.title == entry.short_title:
        return entry.title
    return f"{entry.short_title} · {origin_of(entry.method).full_name}"


def _footnote(entry: Entry) -> str:
    return FOOTNOTE if entry.remark and entry.state == "current" else ""


def _about(entry: Entry) -> str:
    method = origin_of(entry.method)
    return "\n".join(filter(None, (entry.title, method.summary, entry.remark)))


def _why_no_total(entry: Entry) -> str:
    return "no plan" if entry.result else f"{entry.state}…"


def _gap(entry: Entry) -> float | None:
    """In percent, as a spreadsheet should get it."""
    gap = entry.standing.gap
    return None if gap is None or gap == float("inf") else 100 * gap


def _gap_text(gap_percent: float) -> str:
    gap = gap_percent / 100
    return "optimal" if gap <= OPTIMAL_GAP else f"≤ {percent_at_most(gap)}"


def _why_no_gap(entry: Entry) -> str:
    return describe_gap(None) if entry.plan else ""


def _gap_tip(entry: Entry) -> str:
    return describe_gap(entry.standing.gap).capitalize() if entry.plan else ""


def _saving(entry: Entry) -> float | None:
    share = entry.standing.saving_share
    return None if share is None else 100 * share


def _saving_tip(entry: Entry) -> str:
    if entry.plan is None:
        return ""
    unknown = "Standard practice has no plan for these assumptions to measure by."
    return saving_sentence(entry.standing, entry.plan.project.currency) or unknown


def _seconds(entry: Entry) -> float | None:
    return entry.result.seconds if entry.result else None


def _parts_tip(entry: Entry) -> str:
    return describe_parts(entry.plan.cost, entry.plan.project.currency) if entry.plan else ""
