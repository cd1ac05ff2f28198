"""The comparison's columns, as the window lays them out."""

from collections.abc import Callable, Sequence

from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.core.whatif.comparison_table import (
    FIGURE_TEXTS,
    ComparisonColumn,
    comparison_columns,
)
from accessnet_gui.views.common.report_table import ReportColumn
from accessnet_gui.views.results.compare_entries import Entry
from accessnet_gui.views.results.cost_bar import describe_parts
from accessnet_gui.views.results.wording import basis, saving_sentence

BARS = "Cost by part"
AMOUNTS = ("Amount saved", "Extra served")
"""Another column gives each as a share."""
FOOTNOTE = "* "
_FOREMOST = ("gap", "gain_share", "gain", "saving_share", "saving")
"""They follow the ranking, as a narrow window cuts the last columns off."""


def compare_columns(entries: Sequence[Entry]) -> list[ReportColumn[Entry]]:
    figures = comparison_columns([entry.row for entry in entries if entry.row])
    rest = {figure.key: _column(figure) for figure in figures}
    first = [
        rest.pop(key) for key in (*(f.key for f in figures if f.ranks), *_FOREMOST) if key in rest
    ]
    parts = [rest.pop(part) for part in COST_PARTS if part in rest]
    columns: list[ReportColumn[Entry]] = [
        ReportColumn("Plan", _title, tip=_about),
        *first,
        *rest.values(),
        ReportColumn(BARS, lambda _: None, tip=_parts_tip),
        *parts,
    ]
    if len({basis(entry.plan.project) for entry in entries if entry.plan}) > 1:
        columns.insert(
            1, ReportColumn("Counted in", lambda e: basis(e.plan.project) if e.plan else None)
        )
    return columns


def _column(figure: ComparisonColumn) -> ReportColumn[Entry]:
    scale = 100 if figure.kind in ("share", "gap") else 1  # A spreadsheet should get percentages.

    def value(entry: Entry) -> float | None:
        number = figure.value(entry.row) if entry.row else None
        return None if number is None else scale * number

    def text(number: float) -> str:
        words = FIGURE_TEXTS[figure.kind](number if scale == 1 else number / scale)
        return f"≤ {words}" if figure.kind == "gap" and words.endswith("%") else words

    def instead(entry: Entry) -> str:
        if entry.row:
            words = figure.text(entry.row)
            # A method that declined has no time to carry its footnote's mark.
            return _footnote(entry) + words if words and not entry.row.result.applicable else words
        return f"{entry.state}…" if figure.key == "total" else ""

    return ReportColumn(
        figure.title,
        value,
        text,
        figure.help,
        _TIPS.get(figure.key),
        instead=instead,
        mark=_footnote if figure.kind == "seconds" else None,
        key=COST_COLOURS.get(figure.key),
    )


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


def _gap_tip(entry: Entry) -> str:
    return entry.row.standing.verdict.capitalize() if entry.row and entry.plan else ""


def _saving_tip(entry: Entry) -> str:
    if entry.row is None or entry.plan is None:
        return ""
    unknown = "Standard practice has no plan for these assumptions to measure by."
    return saving_sentence(entry.row.standing, entry.plan.project.currency) or unknown


def _parts_tip(entry: Entry) -> str:
    return describe_parts(entry.plan) if entry.plan else ""


_TIPS: dict[str, Callable[[Entry], str]] = {
    "total": lambda entry: "" if entry.plan else entry.remark,
    "gap": _gap_tip,
    "gain_share": _saving_tip,
    "saving_share": _saving_tip,
    "seconds": lambda entry: entry.remark,
}
