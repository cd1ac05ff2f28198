"""The table of results side by side, which the command, the window and the exports lay out."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from accessnet_gui.core.costing.comparison import Standing, standing
from accessnet_gui.core.costing.plan import Plan, cost_parts
from accessnet_gui.core.costing.plan_wording import is_weighted
from accessnet_gui.core.costing.result import OPTIMAL_GAP, Result, describe_gap
from accessnet_gui.core.presentation.phrases import (
    duration,
    listed,
    money,
    percent,
    percent_at_most,
    weight,
)
from accessnet_gui.core.solvers.methods import origin_of

FigureKind = Literal["money", "weight", "count", "share", "gap", "seconds"]
_SAVING_HELP = "Over standard practice (SP); negative for a dearer plan"
_GAIN_HELP = "What it serves beyond standard practice (SP), within the same budget"


class ComparisonRow(NamedTuple):
    result: Result
    standing: Standing

    @property
    def remark(self) -> str:
        """Why it has no plan, or why its search ended early."""
        return " ".join(f"{self.result.reason} {self.result.note}".split())


class ComparisonColumn(NamedTuple):
    key: str
    title: str
    kind: FigureKind
    value: Callable[[ComparisonRow], float | None]
    help: str = ""
    full_title: str = ""
    """Where `title` would not be understood without `help`."""
    ranks: bool = False
    """Plans are ranked by it, so every layout shows it first."""

    def text(self, row: ComparisonRow) -> str:
        value = self.value(row)
        if value is not None:
            return FIGURE_TEXTS[self.kind](value)
        if row.result.plan is None:
            return row.result.verdict if self.key == "total" else ""
        return describe_gap(None) if self.kind == "gap" else ""


FIGURE_TEXTS: dict[FigureKind, Callable[[float], str]] = {
    "money": money,
    "weight": weight,
    "count": "{:,}".format,
    "share": percent,
    "gap": lambda gap: "optimal" if gap <= OPTIMAL_GAP else percent_at_most(gap),
    "seconds": duration,
}


_SAVING_COLUMNS = (
    ComparisonColumn(
        "saving",
        "Amount saved",
        "money",
        lambda row: row.standing.saving,
        _SAVING_HELP,
        "Saving over standard practice",
    ),
    ComparisonColumn(
        "saving_share",
        "Saving",
        "share",
        lambda row: row.standing.saving_share,
        _SAVING_HELP,
        "Saving, as a share",
    ),
)
_GAIN_COLUMNS = (
    ComparisonColumn(
        "gain",
        "Extra served",
        "weight",
        lambda row: row.standing.gain,
        _GAIN_HELP,
        "Gain over standard practice",
    ),
    ComparisonColumn(
        "gain_share",
        "Gain",
        "share",
        lambda row: row.standing.gain_share,
        _GAIN_HELP,
        "Gain, as a share",
    ),
)


def comparison_rows(results: Sequence[Result]) -> list[ComparisonRow]:
    """In the order given, each measured against the others."""
    return [ComparisonRow(result, standing(result, results)) for result in results]


def comparison_columns(rows: Sequence[ComparisonRow]) -> list[ComparisonColumn]:
    """Under a budget, what is served comes before the cost, and the gain replaces the saving."""
    budgeted = [row.result.project for row in rows if row.result.project.budget is not None]
    has_saving = not budgeted or len(budgeted) < len(rows) or any(map(_saves, rows))
    return [
        *(_served_columns(weighted=any(map(is_weighted, budgeted))) if budgeted else ()),
        ComparisonColumn("total", "Total", "money", _of_plan(lambda p: p.cost.total), ranks=True),
        *map(_part_column, cost_parts(*(row.result.project for row in rows))),
        ComparisonColumn("open_sites", "Open sites", "count", _of_plan(lambda p: len(p.equipment))),
        ComparisonColumn(
            "gap",
            "Gap",
            "gap",
            lambda row: None if row.standing.gap == math.inf else row.standing.gap,
            "The most by which the plan can miss the best possible, by the best bound proven",
            "Proven gap",
        ),
        *(_GAIN_COLUMNS if budgeted else ()),
        *(_SAVING_COLUMNS if has_saving else ()),
        ComparisonColumn(
            "seconds",
            "Time",
            "seconds",
            lambda row: row.result.seconds if row.result.applicable else None,
            full_title="Time (s)",
        ),
    ]


def comparison_notes(rows: Iterable[ComparisonRow]) -> list[str]:
    """Methods with the same thing to say, such as that time ran out, say it once."""
    speakers: dict[str, list[str]] = {}
    for row in rows:
        name = origin_of(row.result.method).short_name
        if row.remark.startswith(f"{name} cannot "):
            speakers.setdefault(row.remark.removeprefix(name), []).append(name)
        elif row.remark:
            speakers.setdefault(f": {row.remark}", []).append(name)
    return [listed(names, len(names)) + remark for remark, names in speakers.items()]


def _saves(row: ComparisonRow) -> bool:
    return bool(round(row.standing.saving or 0, 2))


def _served_columns(*, weighted: bool) -> list[ComparisonColumn]:
    count = _of_plan(lambda plan: int(plan.served.sum()))
    terminals = ComparisonColumn(
        "served",
        "Served",
        "count",
        count,
        "Terminals served",
        "Terminals served",
        ranks=not weighted,
    )
    if not weighted:
        return [terminals]
    summed, help = _of_plan(lambda plan: plan.weight), "The summed weight of the terminals served"
    first = ComparisonColumn(
        "weight", "Weight", "weight", summed, help, "Weight served", ranks=True
    )
    return [first, terminals]


def _of_plan(read: Callable[[Plan], float]) -> Callable[[ComparisonRow], float | None]:
    return lambda row: read(row.result.plan) if row.result.plan else None


def _part_column(part: str) -> ComparisonColumn:
    amount = _of_plan(lambda plan: plan.cost.by_part()[part])
    return ComparisonColumn(part, part.capitalize(), "money", amount, f"Cost of {part}")
