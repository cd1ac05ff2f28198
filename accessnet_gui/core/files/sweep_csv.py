"""A sweep as tables for a spreadsheet: a row a point, and a row a terminal."""

import math
from collections.abc import Sequence
from pathlib import Path

from accessnet_gui.core.costing.plan import cost_parts
from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.files.exporting.csv_file import encode_csv
from accessnet_gui.core.files.exporting.table import Cell, ExportColumn, ExportTable
from accessnet_gui.core.whatif.coverage import coverages
from accessnet_gui.core.whatif.sweep import SweepPoint, is_about_weight
from accessnet_gui.core.whatif.sweep_variables import BUDGET, NO_LIMIT, value_text

_BEFORE_PARTS = ("status", "currency", "total")
_AFTER_PARTS = (
    "gap",
    "saving_over_sp",
    "saving_share",
    "open_sites",
    "open_site_ids",
    "seconds",
    "note",
)
_SERVED = ("weight", "weight_bound", "served", "unserved")
_TERMINAL = ("id", "name", "x", "y", "weight", "currency", "least_budget", "unserved_again_at")


def write_sweep_csv(points: Sequence[SweepPoint], path: Path) -> None:
    parts = cost_parts(*(point.result.project for point in points))
    keys = (*(points[0].values if points else ()), *_BEFORE_PARTS, *parts, *_AFTER_PARTS)
    if any(is_about_weight(point.result.project, point.values) for point in points):
        keys += _SERVED
    _write(keys, [[cells.get(key) for key in keys] for cells in map(_cells, points)], path)


def write_least_budgets_csv(points: Sequence[SweepPoint], path: Path) -> None:
    """For a sweep of the budget. A grid repeats the terminals for each of its other values."""
    project = points[0].result.project
    rows: list[list[Cell]] = [
        [
            *map(_value, coverage.held.values()),
            *(t.id, t.name, t.x, t.y, t.weight, project.currency, _value(least), _value(dropped)),
        ]
        for coverage in coverages(points)
        for t, least, dropped in zip(
            project.terminals, coverage.least.tolist(), coverage.dropped.tolist(), strict=True
        )
    ]
    _write([*(name for name in points[0].values if name != BUDGET), *_TERMINAL], rows, path)


def _write(keys: Sequence[str], rows: Sequence[Sequence[Cell]], path: Path) -> None:
    columns = [ExportColumn(key, key) for key in keys]
    write_atomically(path, encode_csv(ExportTable("Sweep", columns, rows)))


def _cells(point: SweepPoint) -> dict[str, Cell]:
    result, plan, standing = point.result, point.plan, point.standing
    cells: dict[str, Cell] = {
        **{name: _value(value) for name, value in point.values.items()},
        "status": result.status,
        "currency": result.project.currency,
        "seconds": round(result.seconds, 3),
        "note": result.reason or result.note,
    }
    if plan is None:
        return cells
    amounts = {"total": plan.cost.total, **plan.cost.by_part(), "saving_over_sp": standing.saving}
    return {
        **cells,
        **{key: _rounded(amount, 2) for key, amount in amounts.items()},
        "gap": _rounded(standing.gap, 6),
        "saving_share": _rounded(standing.saving_share, 6),
        "weight": _rounded(plan.weight, 6),
        "weight_bound": _rounded(point.weight_bound, 6),
        "served": int(plan.served.sum()),
        "unserved": int((~plan.served).sum()),
        "open_sites": len(plan.equipment),
        "open_site_ids": "; ".join(plan.equipment),
    }


def _value(value: float) -> Cell:
    return None if math.isnan(value) else value_text(value) if value == NO_LIMIT else value


def _rounded(number: float | None, decimals: int) -> float | None:
    return round(number, decimals) if number is not None and math.isfinite(number) else None
