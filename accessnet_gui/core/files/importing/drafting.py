"""An import before it is applied: the guesses, the bad rows, and the project that would result."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from accessnet_gui.core.files.importing.choices import ImportChoices, ImportKind, Question
from accessnet_gui.core.files.importing.nodes.reading import NodeReader, holds_changes
from accessnet_gui.core.files.importing.nodes.roles import rows_of_kind
from accessnet_gui.core.files.importing.positions import coordinate_columns
from accessnet_gui.core.files.importing.quotes.layout import QuoteLayout
from accessnet_gui.core.files.importing.quotes.reading import QuoteReader
from accessnet_gui.core.files.importing.report import Addition, Report
from accessnet_gui.core.files.importing.tables.locating import find_table
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, WORD, fit
from accessnet_gui.core.files.importing.understood import understood_rows
from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.presentation.phrases import counted, listed

_ROWS_GLANCED_AT = 300


@dataclass(eq=False)
class ImportDraft:
    """It has an `addition`, or else a `refusal`; the rest is as much as was understood."""

    choices: ImportChoices
    report: Report = field(default_factory=Report)
    table: SourceTable | None = None
    addition: Addition | None = None
    refusal: InputError | None = None

    @property
    def summary(self) -> str:
        """Such as "103 terminals around Sale, United Kingdom"."""
        size = self.addition.size if self.addition else 0
        return f"{counted(size, self.choices.kind[:-1])} {self.report.whereabouts}".rstrip()

    @property
    def known_faults(self) -> dict[int, str]:
        """None while a question is open: until it is settled, rows may only seem bad."""
        return {} if isinstance(self.refusal, Question) else self.report.faults

    @property
    def to_skip(self) -> str:
        """Such as "3 bad rows", which the user must agree to lose; empty if there are none."""
        counts = {"bad row": len(self.known_faults), "bad column": len(self.report.column_faults)}
        return listed([counted(count, noun) for noun, count in counts.items() if count])

    def first_rows(self, most: int) -> list[str]:
        """As they were understood."""
        return list(islice(understood_rows(self.addition), most)) if self.addition else []

    def fault_lines(self, most: int) -> list[str]:
        """A line for each of the first few bad rows, and one for the numbers of the next."""
        if self.table is None:
            return []
        faults, lines = self.known_faults, self.report.column_faults[:most]
        rows = sorted(faults)
        for row in rows[:most]:
            joint = ", " if faults[row].startswith("column") else ": "
            lines.append(f"{self.table.place(row)}{joint}{faults[row]}")
        if rest := rows[most:]:
            lines.append(f"and {self.table.places(rest, 10 * most)}.")
        return lines


def draft_import(
    sheets: Sequence[SourceSheet], project: Project, choices: ImportChoices
) -> ImportDraft:
    """Never raises for bad input: the draft holds the refusal."""
    draft = ImportDraft(choices)
    try:
        draft.addition = _fill(draft, sheets, project)
    except InputError as error:
        draft.refusal = error
    return draft


def guess_kind(sheets: Sequence[SourceSheet], file_name: str, project: Project) -> ImportKind:
    """What a file most likely holds, for a dialog to start from."""
    tables = [
        _glance(sheet, project, ImportChoices("sites")) for sheet in sheets if not sheet.on_request
    ]
    if not (located := list(filter(None, tables))):
        quoted = any(_glance(sheet, project, ImportChoices("quotes")) for sheet in sheets)
        if quoted:
            return "quotes"
        table = _glance(sheets[0], project, ImportChoices("sites", update=True)) if sheets else None
        return (
            "sites"
            if table and holds_changes(table, project, ImportChoices("sites"))
            else "terminals"
        )
    headings = map(read_heading, located[0].headers)
    costed = any(h.names_price and not (h.rest or h.is_no_charge or h.measures) for h in headings)
    title = f"{file_name} {located[0].sheet.name}"
    if fit(title, "hub") >= WORD and not costed:
        return "hubs"
    return "sites" if costed or fit(title, "site") >= WORD else "terminals"


def _fill(draft: ImportDraft, sheets: Sequence[SourceSheet], project: Project) -> Addition:
    choices, report = draft.choices, draft.report
    sheet = _choose_sheet(sheets, project, choices, report)
    for note in sheet.notes:
        report.note(note, "--encoding" if "encoding" in note else "")
    draft.table = table = _table(sheet, project, choices, report)
    if not len(table):
        raise InputError("It has a header but no rows.")
    draft.table = table = _without_hidden(table, choices, report)
    if choices.kind == "quotes":
        addition = QuoteReader(table, project, choices, report).read()
    else:
        draft.table = table = rows_of_kind(table, choices, report)
        addition = NodeReader(table, project, choices, report).read() if len(table) else None
    if addition is None:
        raise InputError("No row can be imported.")
    return addition


def _without_hidden(table: SourceTable, choices: ImportChoices, report: Report) -> SourceTable:
    hidden_rows = table.sheet.hidden_rows
    hidden = [row for row, number in enumerate(table.row_numbers) if number - 1 in hidden_rows]
    report.hidden = len(hidden)
    if not hidden:
        return table
    if choices.skip_hidden:
        report.note(f"Left out {counted(len(hidden), 'hidden row')}.")
        return table.only(sorted(set(range(len(table))) - set(hidden)), report)
    report.warn(
        f"The sheet has {counted(len(hidden), 'hidden row')}, read along with the rest: "
        f"{table.places(hidden)}.",
        "--skip-hidden",
    )
    return table


def _table(
    sheet: SourceSheet, project: Project, choices: ImportChoices, report: Report
) -> SourceTable:
    is_quotes = choices.kind == "quotes"
    usual = (
        QuoteLayout(project, choices).header_score if is_quotes else coordinate_columns.header_score
    )
    named = {name.casefold() for name in choices.columns.values() if name and not name.isdigit()}

    def score(cells: Sequence[str]) -> float:
        return usual(cells) + len(named.intersection(map(str.casefold, cells)))

    return find_table(sheet, choices.header_row, score, report)


def _choose_sheet(
    sheets: Sequence[SourceSheet], project: Project, choices: ImportChoices, report: Report
) -> SourceSheet:
    if choices.sheet is not None:
        return _named_sheet(sheets, choices.sheet)
    offered = [sheet for sheet in sheets if not sheet.on_request] or list(sheets)
    if len(offered) > 1:
        offered = [sheet for sheet in offered if _glance(sheet, project, choices)] or offered[:1]
    noun = choices.kind[:-1]
    named = [s for s in offered if s.name.lower() == choices.kind] or [
        s for s in offered if noun != "quote" and fit(s.name, noun) == EXACT
    ]
    if len(offered) > 1 and len(named) != 1:
        titles = [sheet.name for sheet in offered]
        raise Question(
            f"Several sheets could hold {choices.kind}: {_quoted(titles)}.",
            "Choose one with --sheet NAME.",
            {title: {"sheet": title} for title in titles[:6]},
        )
    sheet = (named or offered)[0]
    if others := [other.name for other in sheets if other is not sheet]:
        report.note(
            f'Sheet "{sheet.name}" was read. Other choices: {_quoted(others, 4)}.', "--sheet"
        )
    return sheet


def _named_sheet(sheets: Sequence[SourceSheet], name: str) -> SourceSheet:
    titles = [sheet.name for sheet in sheets]
    if name in titles:
        return sheets[titles.index(name)]
    for number, sheet in enumerate(sheets, start=1):
        if name.strip().casefold() in (sheet.name.strip().casefold(), str(number)):
            return sheet
    raise InputError(
        f'There is no sheet "{name}".{suggestion(name, titles)} It has {_quoted(titles)}.'
    )


def _glance(sheet: SourceSheet, project: Project, choices: ImportChoices) -> SourceTable | None:
    """The start of a sheet's table, if that could be what is wanted."""
    numbers = sheet.record_numbers and sheet.record_numbers[: _ROWS_GLANCED_AT - 1]
    start = replace(sheet, rows=sheet.rows[:_ROWS_GLANCED_AT], record_numbers=numbers)
    try:
        table = _table(start, project, choices, Report())
        if choices.kind == "quotes":
            fits = QuoteLayout(project, choices).recognises(table)
        elif choices.update and holds_changes(table, project, choices):
            fits = True
        else:
            basis = coordinate_columns.find_coordinates(table, choices, Report()).basis
            fits = basis != "numbers"
    except InputError:
        return None
    return table if fits and len(table) else None


def _quoted(titles: Sequence[str], most: int = 15) -> str:
    return listed([f'"{title}"' for title in titles], most)
