"""Which columns could be weights or zones. In GIS files, both words mostly mean something else."""

import re

from accessnet_gui.core.files.importing.tables.cells import readable_share, sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, HINT, WORD, fit, words_of
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.parsing.number_text import parse_number

_UTM_ZONE = re.compile(r"(?i)utm.*|(zone ?)?\d\d? ?([C-X]|north|south)")
_TIME_ZONE = re.compile(
    r"(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)/.+|(UTC|GMT)\b.*"
    r"|[+−-]\d\d?(:?\d\d)?|[CEMPW][SD]T|[CEW]ES?T|[CEW]AT|BST|IST|Pacific|Mountain"
)


def holds_numbers(cells: list[str]) -> bool:
    return readable_share(cells, lambda cell: parse_number(cell, ".")) > 0.5


def guess_weight_column(table: SourceTable, free: list[int], project: Project) -> int | None:
    """Pupils are taken only for a project that has a use for weights."""
    if named := _weights(table, [c for c in free if fit(table.headers[c], "weight") == EXACT]):
        return named[0]
    pupils = _weights(table, [c for c in free if fit(table.headers[c], "pupils") >= WORD])
    return pupils[0] if len(pupils) == 1 and _uses_weights(project) else None


def possible_weights(table: SourceTable, columns: list[int], project: Project) -> list[int]:
    """The likeliest first."""
    meanings = ("pupils", "weight", "people") if _uses_weights(project) else ("pupils",)
    fits = {c: max(fit(table.headers[c], meaning) for meaning in meanings) for c in columns}
    return _weights(table, sorted((c for c in fits if fits[c] >= HINT), key=lambda c: -fits[c]))


def guess_zone_column(table: SourceTable, free: list[int]) -> int | None:
    """One zone for every site is no grouping, and would leave no backup anywhere to go."""
    for column in possible_zones(table, free):
        cells = set(table.columns[column])
        is_uniform = len(table) > 1 and len(cells) == 1
        if fit(table.headers[column], "zone") == EXACT and not is_uniform:
            return column
    return None


def possible_zones(table: SourceTable, columns: list[int]) -> list[int]:
    return [
        column
        for column in columns
        if fit(table.headers[column], "zone") >= WORD
        and {"utm", "time", "horaire", "horaria"}.isdisjoint(words_of(table.headers[column]))
        and (cells := sample_of(table.columns[column]))
        and not _are_other_zones(cells)
    ]


def _weights(table: SourceTable, columns: list[int]) -> list[int]:
    """Those that hold numbers, and no mass."""
    return [
        column
        for column in columns
        if fit(table.caption(column), "mass") < WORD and holds_numbers(table.columns[column])
    ]


def _uses_weights(project: Project) -> bool:
    return project.budget is not None or bool((project.terminal_weight != 1).any())


def _are_other_zones(cells: list[str]) -> bool:
    others = sum(
        bool(_UTM_ZONE.fullmatch(cell) or _TIME_ZONE.fullmatch(cell))
        or fit(cell, "land_use") >= WORD
        for cell in cells
    )
    return others > len(cells) / 2
