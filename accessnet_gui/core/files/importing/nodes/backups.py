"""A terminal's backup link: a type or a rate, or else a yes for the same type as its main link."""

from accessnet_gui.core.files.importing.nodes.link_text import LinkReader, RateReader
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import is_blank, sample_of
from accessnet_gui.core.files.importing.tables.column_reading import read_column
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import (
    EXACT,
    NO,
    WORD,
    YES,
    fit,
    names,
    other_words,
    words_of,
)
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.parsing.rate_text import rate_unit_in
from accessnet_gui.core.presentation.phrases import listed

AS_MAIN = ""
"""In place of a link type, until the main link's is known."""
_SAME = YES | names("x same idem")
_NONE = NO | names("none unprotected notprotected single aucun aucune keine ninguno nenhum nessuno")
_ASIDES = names("type typ tipo de di is has needs needed required y n yes no")


def guess_backup_column(table: SourceTable, free: list[int], project: Project) -> int | None:
    """A "Backup" of generators or of hours is none. Types are preferred to a yes or no."""
    reader, rates, ranks = LinkReader(project), {f"{k.mbps:g}" for k in project.links}, {}
    for column in free:
        header, cells = table.headers[column], sample_of(table.columns[column])
        rest = " ".join(word for word in other_words(header, "link") if word not in _ASIDES)
        if EXACT not in (fit(header, "backup_link"), fit(rest, "backup_link")):
            continue
        is_rate = fit(header, "link") >= WORD or rate_unit_in(table.caption(column))
        typed = [
            cell
            for cell in cells
            if reader.recognises(cell) and (is_rate or cell in rates or not _is_bare(cell))
        ]
        understood = sum(cell in typed or _answer(cell) is not None for cell in cells)
        if understood >= max(1, len(cells) / 2):
            ranks[column] = any(_answer(cell) is None for cell in typed)
    return max(ranks, key=ranks.__getitem__, default=None)


def read_backups(
    table: SourceTable, column: int, project: Project, rates: RateReader, report: Report
) -> dict[int, str | None]:
    """None takes a backup away, whereas an empty cell says nothing."""
    reader = LinkReader(project, rates)
    has_rates = any(_is_bare(cell) and _answer(cell) is None for cell in set(table.columns[column]))

    def read(cell: str) -> str | None:
        answer = None if cell in project.link_by_id else _answer(cell)
        if answer is not None and not (answer and has_rates and _is_bare(cell)):
            return AS_MAIN if answer else None
        if not reader.recognises(cell):
            ids = listed(list(project.link_by_id), 10)
            raise InputError(f'"{cell[:60]}" is not yes, no, a rate or a link type: {ids}.')
        return reader.read(cell)

    backups = read_column(table, column, read, report, lambda c: is_blank(c) and _answer(c) is None)
    if reader.rounded:
        changes = [f"{text} to {link}" for text, link in reader.rounded.items()]
        report.note(f"The backups' rates were rounded up: {listed(changes)}.")
    return backups


def _answer(cell: str) -> bool | None:
    word = "".join(words_of(cell.removesuffix(".0")))
    if word in _NONE:
        return False
    is_named = word.isalpha() and fit(word, "backup_link") == EXACT
    return True if word in _SAME or is_named else None


def _is_bare(cell: str) -> bool:
    return cell[:1].isdigit() and not any(map(str.isalpha, cell))
