"""Terminals or sites from a table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.files.importing.choices import Choices
from accessnet_gui.core.files.importing.gazetteer import whereabouts
from accessnet_gui.core.files.importing.node_fields import NodeFields
from accessnet_gui.core.files.importing.node_ids import distinct_ids
from accessnet_gui.core.files.importing.positions import read_positions
from accessnet_gui.core.files.importing.report import Addition, Report
from accessnet_gui.core.files.importing.strays import point_out_strays
from accessnet_gui.core.files.importing.table import Table
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.phrases import counted


def read_nodes(table: Table, project: Project, choices: Choices, report: Report) -> Addition | None:
    """None if no row is sound."""
    positions = read_positions(table, project, choices, report)
    fields = NodeFields(table, positions, project, choices, report)
    values = fields.values()
    rows = [row for row in range(len(table)) if row not in report.faults]
    point_out_strays(table, positions, np.array(rows, dtype=np.int64), project, report)
    if choices.skip_strays and report.strays:
        rows = [row for row in rows if row not in report.strays]
        report.note(f"Left out {counted(len(report.strays), 'stray point')}.")
    if not rows:
        return None
    if positions.coordinates == "lonlat":
        report.whereabouts = whereabouts(positions.xy[rows])

    is_site = choices.kind == "sites"
    nodes: dict[str, Any] = {node.id: node for node in getattr(project, choices.kind)}
    ids = distinct_ids(table, rows, nodes.keys(), choices, report)
    needed = values.get("opening_cost" if is_site else "link", {})
    lacking = [r for r, key in zip(rows, ids, strict=True) if r not in needed and key not in nodes]
    default = fields.default(lacking)
    kept = _kept_columns(table, [*positions.columns, *report.columns.values()])
    xs, ys = positions.xy.T.tolist()
    before, made = len(nodes), {}
    for row, key in zip(rows, ids, strict=True):
        given = {field: column[row] for field, column in values.items() if row in column}
        given["x"], given["y"] = xs[row], ys[row]
        extra = {header: cells[row] for header, cells in kept if cells[row]}
        if old := nodes.get(key):
            node = replace(old, **given, extra=(old.extra or {}) | extra or None)
        else:
            node = (Site if is_site else Terminal)(id=key, extra=extra or None, **default | given)
        nodes[key] = made[row] = node
    if updated := len(rows) - (len(nodes) - before):
        report.note(f"Updated {counted(updated, choices.kind[:-1])} that the project had already.")
    changes = {choices.kind: nodes.values(), "coordinates": positions.coordinates}
    return Addition(project.replace(**changes), len(rows), made)


def _kept_columns(table: Table, used: Sequence[int]) -> list[tuple[str, list[str]]]:
    columns = enumerate(zip(table.headers, table.columns, strict=True))
    return [
        (header, table.texts(n)) for n, (header, cells) in columns if n not in used and any(cells)
    ]
