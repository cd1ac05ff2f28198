"""A sweep as a table for a spreadsheet, a row a point."""

import math
from collections.abc import Sequence
from pathlib import Path

from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.files.exporting.csv_file import encode_csv
from accessnet_gui.core.files.exporting.table import Cell, ExportColumn, ExportTable
from accessnet_gui.core.whatif.sweep import SweepPoint

_OUTCOME = (
    "status",
    "currency",
    "total",
    *COST_PARTS,
    "gap",
    "saving_over_sp",
    "saving_share",
    "open_sites",
    "open_site_ids",
    "seconds",
    "note",
)


def write_sweep_csv(points: Sequence[SweepPoint], path: Path) -> None:
    keys = (*(points[0].values if points else ()), *_OUTCOME)
    rows = [[cells.get(key) for key in keys] for cells in map(_cells, points)]
    write_atomically(
        path, encode_csv(ExportTable("Sweep", [ExportColumn(key, key) for key in keys], rows))
    )


def _cells(point: SweepPoint) -> dict[str, Cell]:
    result, plan, standing = point.result, point.plan, point.standing
    cells: dict[str, Cell] = {
        **point.values,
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
        "open_sites": len(plan.equipment),
        "open_site_ids": "; ".join(plan.equipment),
    }


def _rounded(number: float | None, decimals: int) -> float | None:
    return round(number, decimals) if number is not None and math.isfinite(number) else None
