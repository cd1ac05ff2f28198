"""How a table of quotes is laid out: a row for each pair, or a matrix of terminals and sites."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.nodes.link_text import LinkReader
from accessnet_gui.core.files.importing.nodes.lookup import NodeLookup
from accessnet_gui.core.files.importing.tables.cells import is_readable, sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, WORD, fit
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.parsing.amounts.text import split_amount

_WORD_BREAK = re.compile(r"[\s_:/(]+")


class QuoteMatrix(NamedTuple):
    down: str
    """What the rows are: "terminal" or "site"."""
    column: int
    """The one that names them."""
    across: dict[int, tuple[str, str]]
    """For each column of prices, its node as written and the rest of its heading."""


class QuoteLayout:
    def __init__(self, project: Project, choices: ImportChoices) -> None:
        self._choices = choices
        self._has_siteless = any(link.siteless for link in project.links)
        reader, link = LinkReader(project), choices.link or ""
        self.is_siteless = is_readable(link, reader.read) and bool(
            project.link_by_id[reader.read(link)].siteless
        )
        """Whether the link type that was chosen for the file needs no site."""
        self.lookups = {
            "terminal": NodeLookup(project.terminals, "terminal"),
            "site": NodeLookup(project.sites, "site"),
        }

    def header_score(self, cells: Sequence[str]) -> float:
        """Above 0 for a row that names a list's columns, or several sites or terminals."""
        filled = list(filter(None, cells))
        known = [sum(map(lookup.knows, filled)) for lookup in self.lookups.values()]
        least = 2 if cells and cells[0] else 1  # A matrix's corner is often empty.
        if max(known) >= max(least, len(filled) / 2):
            return 1
        if any(is_readable(cell, split_amount) for cell in filled):
            return 0
        if any(known):  # A matrix may have more columns about its rows than nodes across.
            heads = (*self.lookups, "id", "name")
            return not all(known) and any(fit(c, head) == EXACT for c in filled for head in heads)
        if len(filled) < 3 - self._has_siteless:
            return 0
        priced = any(_is_priced(cell) or fit(cell, "available") for cell in filled[:50])
        ends = sum(any(fit(cell, end) >= WORD for cell in filled) for end in self.lookups)
        # A line of a title may speak of prices too, but is seldom as wide as the table.
        return (priced or ends == 2) * (1 + ends + min(len(set(filled)), 50) / 20)

    def recognises(self, table: SourceTable) -> bool:
        return self._is_list(table) or self.matrix(table) is not None

    def node_column(self, table: SourceTable, field: str, free: list[int]) -> int | None:
        if field == "site" and self.is_siteless:
            return None  # To a carrier, a "site" is the customer's.
        ranks = {
            column: (fit(table.headers[column], field) >= WORD, self._share(table, field, column))
            for column in free
        }
        likely = [column for column, (is_named, share) in ranks.items() if is_named or share > 0.5]
        # "Site address" is named like a column of sites, but "PoP" beside it holds them.
        return max(likely, key=lambda c: (ranks[c][1] > 0.5, *ranks[c]), default=None)

    def matrix(self, table: SourceTable) -> QuoteMatrix | None:
        chosen_fields = {field for field, name in self._choices.columns.items() if name}
        if self.is_siteless or {"terminal", "site"} <= chosen_fields:
            return None
        readings = []
        is_list = self._is_list(table)
        for down, other in (("terminal", "site"), ("site", "terminal")):
            columns = range(len(table.headers))
            across = {c: head for c in columns if (head := self._head(table, c, other, is_list))}
            free = [column for column in columns if column not in across]
            chosen = self._choices.columns.get(down)
            column = table.column_named(chosen) if chosen else self.node_column(table, down, free)
            if across and column is not None:
                says = fit(table.headers[column], down) > fit(table.headers[column], other)
                rank = len(across) * self._share(table, down, column), says, down == "terminal"
                readings.append((rank, QuoteMatrix(down, column, across)))
        return max(readings, key=lambda reading: reading[0])[1] if readings else None

    def _is_list(self, table: SourceTable) -> bool:
        columns = list(range(len(table.headers)))
        found = set()
        for field in ("terminal",) if self.is_siteless else self.lookups:
            chosen = self._choices.columns.get(field)
            free = [column for column in columns if column not in found]
            found.add(
                table.column_named(chosen) if chosen else self.node_column(table, field, free)
            )
        return None not in found

    def _head(
        self, table: SourceTable, column: int, noun: str, is_list: bool
    ) -> tuple[str, str] | None:
        """A node that heads a column: alone, over "NRC" and "MRC", or as in "S1 monthly"."""
        knows, caption = self.lookups[noun].knows, table.caption(column)
        names = [table.headers[column]]
        if not is_list:
            breaks = [found.span() for found in _WORD_BREAK.finditer(caption)][:8]
            names += [caption[:start] for start, _ in reversed(breaks)]
            names += [caption[end:] for _, end in breaks]
        for name in filter(knows, names):
            rest = caption.replace(name, " ", 1).strip()
            if name == table.headers[column] or not read_heading(rest).rest:
                return name, rest
        return None

    def _share(self, table: SourceTable, field: str, column: int) -> float:
        cells = sample_of(table.columns[column])
        return sum(map(self.lookups[field].knows, cells)) / max(1, len(cells))


def _is_priced(header: str) -> bool:
    heading = read_heading(header)
    return heading.names_price or bool(heading.period)
