"""A sweep as a table for a spreadsheet, a row a point."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.whatif.sweep import SweepPoint

_COLUMNS = (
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
    names = list(points[0].values) if points else []
    text = io.StringIO()
    writer = csv.DictWriter(text, (*names, *_COLUMNS))
    writer.writeheader()
    writer.writerows({**point.values, **_cells(point)} for point in points)
    # Without the byte order mark, Excel misreads accents.
    write_atomically(path, text.getvalue().encode("utf-8-sig"))


def _cells(point: SweepPoint) -> dict[str, object]:
    result, plan, standing = point.result, point.plan, point.standing
    cells: dict[str, object] = {
        "status": result.status,
        "currency": _as_text(result.project.currency),
        "seconds": _rounded(result.seconds, 3),
        "note": _as_text(result.reason or result.note),
    }
    if plan is None:
        return cells
    amounts = {"total": plan.cost.total, **plan.cost.by_part(), "saving_over_sp": standing.saving}
    return {
        **cells,
        **{column: _rounded(amount, 2) for column, amount in amounts.items()},
        "gap": _rounded(standing.gap, 6),
        "saving_share": _rounded(standing.saving_share, 6),
        "open_sites": len(plan.equipment),
        "open_site_ids": _as_text("; ".join(plan.equipment)),
    }


def _rounded(number: float | None, decimals: int) -> str:
    return "" if number is None or number == float("inf") else f"{number:z.{decimals}f}"


def _as_text(text: str) -> str:
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
