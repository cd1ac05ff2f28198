"""Which link type each quote is for: the one chosen for the file, or that in its row."""

from collections.abc import Iterable, Mapping

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.nodes.link_text import LinkReader, RateReader
from accessnet_gui.core.files.importing.prices.columns import amounts_among
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import is_readable, sample_of
from accessnet_gui.core.files.importing.tables.meanings import MOST_WORDS, Meanings
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, WORD, fit, words_of
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.model.rules import ALTERNATIVES, BACKUPS
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.parsing.rate_text import rate_unit_in
from accessnet_gui.core.presentation.phrases import counted, listed


class QuotedTypes:
    def __init__(
        self, table: SourceTable, project: Project, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self.understand = LinkReader(project).read_exactly
        self._chosen = self.understand(choices.link) if choices.link else None
        self._meanings = Meanings("link", list(project.link_by_id), self.understand, choices)
        self._has_rivals = ALTERNATIVES.is_used(project) or BACKUPS.is_used(project)

    def guess(self, free: list[int]) -> int | None:
        """A rival's "10M" is its own, so a type that was chosen for the file comes first."""
        table = self._table
        if (mapped := self._meanings.column_among(table, free)) is not None or self._chosen:
            return mapped
        ranks = {column: rank for column in free if (rank := self._rank(column))}
        return max(ranks, key=ranks.__getitem__, default=None)

    def read(self, terminals: Mapping[int, str]) -> dict[int, str]:
        """By row. One that names no type is for its terminal's own, or bars every type."""
        table, report, types = self._table, self._report, {}
        if (column := report.columns.get("link")) is not None:
            types = self._meanings.read(table, column, report, self._reader(column).read_exactly)
            is_own = all(self.own(terminals[r]) == types[r] for r in types.keys() & terminals)
            if terminals and is_own and not (self._has_rivals or self._chosen):
                return {}  # The column only repeats what the terminals say.
            if "link" not in self._choices.columns:
                header = table.headers[column]
                report.warn(f'Each quote is only for the link type in "{header}".', "--link")
        elif self._has_rivals and not self._chosen:
            report.warn(
                "Nothing names a link type, so each price is for the one that its terminal asks "
                "for, and each ban is for every type.",
                "--link",
            )
        return dict.fromkeys(range(len(table)), self._chosen) | types if self._chosen else types

    def own(self, terminal: str) -> str:
        return self._project.terminals[self._project.terminal_index[terminal]].link

    def is_siteless(self, terminal: str, link: str | None) -> bool:
        return self._project.link_by_id[link or self.own(terminal)].siteless

    def warn_of_idle(self, project: Project, quotes: Iterable[Quote]) -> None:
        """Of the prices among these that no plan of the `project`, which has them, could use."""
        priced = [quote for quote in quotes if quote.available and quote.link]
        banned = {(q.terminal, q.site) for q in project.quotes if not (q.available or q.link)}
        if barred := sum((quote.terminal, quote.site) in banned for quote in priced):
            self._report.warn(
                f"{counted(barred, 'quote')} will not be used while the project bars the same "
                "pair for every link type."
            )
        if idle := [quote for quote in priced if not self._may_have(quote)]:
            types, asked = {q.link or "" for q in idle}, {self.own(q.terminal) for q in idle}
            self._report.warn(
                f"{counted(len(idle), 'quote')} for {listed(sorted(types))} will not be used "
                f"unless the catalogue has that as an alternative to {listed(sorted(asked))}."
            )

    def _may_have(self, quote: Quote) -> bool:
        terminal = self._project.terminals[self._project.terminal_index[quote.terminal]]
        asked = (self._project.link_by_id[k] for k in (terminal.link, terminal.backup_link) if k)
        return any(quote.link in (link.id, *link.alternatives) for link in asked)

    def _reader(self, column: int) -> LinkReader:
        caption, cells = self._table.caption(column), self._table.columns[column]
        return LinkReader(self._project, RateReader(caption, cells, self._choices.decimal_mark))

    def _rank(self, column: int) -> tuple[bool, float] | None:
        """Names come before rates, and both before words that would need a meaning."""
        table, reader = self._table, self._reader(column)
        header, cells = table.caption(column), sample_of(table.columns[column])
        strength, heading = max(fit(header, "link"), fit(header, "service")), read_heading(header)
        is_speed = rate_unit_in(header) or {"bandwidth", "speed", "debit"} & set(words_of(header))
        # A "Rate" of 100 is a price.
        is_bare = not any(map(str.isalpha, "".join(cells)))
        if not cells or (not is_speed and (is_bare or heading.names_price or heading.period)):
            return None
        named = sum(cell in self._project.link_by_id for cell in cells) / len(cells)
        readable = sum(is_readable(cell, reader.read_exactly) for cell in cells) / len(cells)
        if named > 0.5 or (readable > 0.5 and strength >= WORD):
            return True, named
        is_few = len(set(table.columns[column])) <= MOST_WORDS
        is_money = not is_speed and amounts_among(cells)
        if self._has_rivals and strength == EXACT and is_few and not is_money:
            return False, 0.0
        return None
