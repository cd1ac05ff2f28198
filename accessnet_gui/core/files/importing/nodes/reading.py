"""Terminals, sites or hubs from a table."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.nodes.backups import AS_MAIN
from accessnet_gui.core.files.importing.nodes.fields import NodeFields
from accessnet_gui.core.files.importing.nodes.ids import distinct_ids, known_id_column
from accessnet_gui.core.files.importing.nodes.lookup import NodeLookup
from accessnet_gui.core.files.importing.positions.coordinate_columns import guess_coordinates
from accessnet_gui.core.files.importing.positions.gazetteer import whereabouts
from accessnet_gui.core.files.importing.positions.reading import (
    Positions,
    node_positions,
    read_positions,
)
from accessnet_gui.core.files.importing.positions.strays import point_out_strays
from accessnet_gui.core.files.importing.report import Addition, Report
from accessnet_gui.core.files.importing.tables.column_reading import read_column
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import fit
from accessnet_gui.core.model.defaults import with_default_uplinks
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.model.validation import ROW_TYPES
from accessnet_gui.core.presentation.phrases import counted

_ELSEWHERE_KM = 300


def holds_changes(table: SourceTable, project: Project, choices: ImportChoices) -> bool:
    """Whether it has no positions, but names nodes of the project."""
    nodes = getattr(project, choices.kind)
    if not nodes or choices.columns.get("x") or choices.columns.get("y"):
        return False
    source = guess_coordinates(table, choices, Report())
    if source and source.basis != "numbers":  # Two columns of prices look like coordinates too.
        return False
    lookup = NodeLookup(nodes, choices.kind[:-1])
    is_known = known_id_column(table, range(len(table.headers)), lookup) is not None
    return is_known if source else is_known or choices.update


class NodeReader:
    def __init__(
        self, table: SourceTable, project: Project, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._noun = choices.kind[:-1]
        self._nodes: dict[str, Any] = {node.id: node for node in getattr(project, choices.kind)}
        self._lookup = NodeLookup(getattr(project, choices.kind), self._noun)

    def read(self) -> Addition | None:
        """None if no row is sound."""
        table, project, choices, report = self._table, self._project, self._choices, self._report
        positions = self._positions()
        used = positions.columns if positions else set()
        fields = NodeFields(table, used, project, choices, report)
        known = self._known_ids(is_needed=positions is None)
        unmoved = {row for row in known if not any(table.columns[c][row] for c in used)}
        placed = tuple(f'column "{table.headers[column]}"' for column in used)
        for row in unmoved:  # Its node stays where it is, so the empty position is no fault.
            if report.faults.get(row, "").startswith(placed):
                del report.faults[row]
        values = fields.values(known, positions.decimal_mark if positions else None)
        rows = [row for row in range(len(table)) if row not in report.faults]
        if positions:
            moved = self._without_strays(positions, [row for row in rows if row not in unmoved])
            rows = sorted({*moved, *unmoved.intersection(rows)}) if unmoved else moved
            for axis, numbers in zip("xy", positions.xy[moved].T.tolist(), strict=True):
                values[axis] = dict(zip(moved, numbers, strict=True))
        if not rows:
            return None
        ids = distinct_ids(table, rows, self._nodes.keys(), known, choices, report)
        needed = values.get("opening_cost" if choices.kind == "sites" else "link", {})
        default = fields.default([row for row in rows if row not in needed and row not in known])
        made = self._make(dict(zip(rows, ids, strict=True)), values, default, used)
        coordinates = positions.coordinates if positions else project.coordinates
        changes = {choices.kind: self._nodes.values(), "coordinates": coordinates}
        project = project.replace(**changes)
        if choices.kind == "hubs" and not project.uplinks:
            project = with_default_uplinks(project)
            report.warn(
                "The project had no uplink types, so it was given some at example prices. Enter "
                "your own in the catalogue."
            )
        return Addition(project, len(rows), made)

    def _positions(self) -> Positions | None:
        if not holds_changes(self._table, self._project, self._choices):
            return read_positions(self._table, self._project, self._choices, self._report)
        if not self._choices.update:
            raise Question(
                f"It has no positions, but names {self._choices.kind} of the project. Is it meant "
                "to change them?",
                "If so, add --update. If not, name the positions with --x COLUMN --y COLUMN.",
                {"Update them": {"update": True}},
            )
        return None

    def _known_ids(self, *, is_needed: bool) -> dict[int, str]:
        """The node that each row is to change. A row without a position must have one."""
        table, report = self._table, self._report
        column = report.columns.get("id")
        if column is None and is_needed:
            raise Question(
                f"No column says which of the project's {self._choices.kind} each row changes.",
                "Name it with --column id=NAME.",
            )
        if column is None or not self._choices.update:
            return {}
        faults = report if is_needed else Report()
        ids = read_column(table, column, self._lookup.find, faults, lambda _: False)
        firsts: dict[str, int] = {}
        for row, key in ids.items():
            if firsts.setdefault(key, row) != row:
                cause = (
                    f"{table.place(firsts[key]).capitalize()} already changes this {self._noun}."
                )
                faults.fault(row, table.headers[column], cause)
        return {row: key for key, row in firsts.items()}

    def _without_strays(self, positions: Positions, rows: list[int]) -> list[int]:
        project, report = self._project, self._report
        point_out_strays(self._table, positions, np.array(rows, dtype=np.int64), project, report)
        if self._choices.skip_strays and report.strays:
            rows = [row for row in rows if row not in report.strays]
            report.note(f"Left out {counted(len(report.strays), 'stray point')}.")
        if rows and positions.coordinates == "lonlat":
            report.whereabouts = whereabouts(positions.xy[rows])
        if rows and len(present := node_positions(project)):
            middle = np.median(positions.xy[rows], axis=0)
            gap = distance_km(project.coordinates, present, middle).min()
            report.is_elsewhere = bool(gap > _ELSEWHERE_KM)
        return rows

    def _make(
        self,
        ids: Mapping[int, str],
        values: Mapping[str, Mapping[int, Any]],
        default: dict[str, Any],
        used: Collection[int],
    ) -> dict[int, Site | Terminal | Hub]:
        table, nodes = self._table, self._nodes
        used = {*used, *self._report.used_columns}
        # "Weight" would not say that they are pupils.
        used -= {
            c for c in self._report.columns_of("weight") if not fit(table.headers[c], "weight")
        }
        kept = [
            (header, table.texts(column))
            for column, header in enumerate(table.headers)
            if column not in used and any(table.columns[column])
        ]
        new_node: Any = ROW_TYPES[self._choices.kind]
        before, made = len(nodes), {}
        for row, key in ids.items():
            given = {field: column[row] for field, column in values.items() if row in column}
            extra = {header: cells[row] for header, cells in kept if cells[row]}
            if old := nodes.get(key):
                node = replace(old, **given, extra=(old.extra or {}) | extra or None)
            else:
                node = new_node(id=key, extra=extra or None, **default | given)
            if given.get("backup_link") == AS_MAIN:
                node = replace(node, backup_link=node.link)
            nodes[key] = made[row] = node
        if updated := len(ids) - (len(nodes) - before):
            self._report.note(
                f"Updated {counted(updated, self._noun)} that the project had already."
            )
        return made
