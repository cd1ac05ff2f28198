"""Choosing the column of ids, and giving each imported row an id of its own."""

import re
from collections.abc import Collection, Mapping, Sequence

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.nodes.lookup import NodeLookup
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import is_blank, sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, HINT, WORD, fit
from accessnet_gui.core.model.edits import free_ids
from accessnet_gui.core.presentation.phrases import counted

_LEAST_DISTINCT = {EXACT: 0.0, WORD: 0.5, HINT: 0.99}
"""The vaguer a header, the more its column must behave like ids."""


def guess_id_column(table: SourceTable, free: Sequence[int]) -> int | None:
    ranks = {}
    for column in free:
        if strength := fit(table.headers[column], "id"):
            distinct = _distinct_share(table.columns[column])
            if distinct > _LEAST_DISTINCT[strength]:
                ranks[column] = distinct >= 0.5, strength, distinct
    return max(ranks, key=ranks.__getitem__, default=None)


def known_id_column(table: SourceTable, free: Sequence[int], lookup: NodeLookup) -> int | None:
    """The column that names nodes of the project."""
    ranks = {}
    for column in free:
        cells, strength = sample_of(table.columns[column]), fit(table.headers[column], "id")
        known = [cell for cell in cells if lookup.knows(cell) and (strength or not cell.isdigit())]
        if len(known) > (0 if strength else len(cells) / 2):
            ranks[column] = strength, len(known)
    return max(ranks, key=ranks.__getitem__, default=None)


def distinct_ids(
    table: SourceTable,
    rows: Sequence[int],
    taken: Collection[str],
    known: Mapping[int, str],
    choices: ImportChoices,
    report: Report,
) -> list[str]:
    """An id for each row. It is one of the `taken` only if the row is `known` to update it."""
    column = report.columns.get("id")
    cells = [""] * len(table) if column is None else table.texts(column)
    given = [known.get(row) or cells[row] for row in rows]
    if all(re.fullmatch(r"\d+\.0", cell) for cell in given if cell):  # As pandas writes them.
        given = [cell.removesuffix(".0") for cell in given]
    reserved = {*taken, *given}
    fresh = free_ids(choices.kind[0].upper(), reserved, len(taken) + 1)
    copies: dict[str, int] = {}
    ids, missing = [], []
    repeated: list[int] = []
    clashing: list[int] = []
    for row, wanted in zip(rows, given, strict=True):
        if not wanted:
            missing.append(row)
            wanted = next(fresh)
        elif wanted in copies or (wanted in taken and row not in known):
            (repeated if wanted in copies else clashing).append(row)
            renamed = next(free_ids(f"{wanted}-", reserved, copies.get(wanted, 1) + 1))
            copies[wanted] = int(renamed.rpartition("-")[2])
            reserved.add(wanted := renamed)
        else:
            copies[wanted] = 1
        ids.append(wanted)
    if column is None:
        report.note(f"There is no column of ids, so they are numbered from {ids[0]}.", "--column")
    elif missing:
        report.warn(f"An id was made up where there is none: {table.places(missing)}.")
    if repeated:
        report.warn(f"Repeated ids were given a suffix such as -2: {table.places(repeated)}.")
    if clashing:
        report.warn(
            f"The project already has {counted(len(clashing), 'id')} of these. Those rows were "
            f"added as well, with a suffix such as -2: {table.places(clashing)}.",
            "--update",
        )
    return ids


def _distinct_share(cells: list[str]) -> float:
    return sum(not is_blank(cell) for cell in set(cells)) / len(cells)
