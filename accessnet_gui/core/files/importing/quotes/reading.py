"""Quotes from a table: a list with a row for each pair, or a matrix of terminals and sites."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.prices.columns import Charge, plain_charge
from accessnet_gui.core.files.importing.prices.reading import PriceReader
from accessnet_gui.core.files.importing.prices.stated_terms import PERIODS, RowTerms, period_called
from accessnet_gui.core.files.importing.prices.totals import Price
from accessnet_gui.core.files.importing.quotes.layout import QuoteLayout, QuoteMatrix
from accessnet_gui.core.files.importing.quotes.link_types import QuotedTypes
from accessnet_gui.core.files.importing.quotes.remarks import remark_on
from accessnet_gui.core.files.importing.report import Addition, Report
from accessnet_gui.core.files.importing.tables.cells import is_blank, readable_share, sample_of
from accessnet_gui.core.files.importing.tables.column_reading import (
    assign_columns,
    free_columns,
    read_column,
)
from accessnet_gui.core.files.importing.tables.meanings import Meanings, check_meanings
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.unused import warn_of_unused
from accessnet_gui.core.files.importing.tables.vocabulary import NO, WORD, fit, words_of, yes_or_no
from accessnet_gui.core.model.edits import set_quotes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.parsing.amounts.text import split_amount
from accessnet_gui.core.presentation.phrases import counted, listed

_BARRED = Price(once=np.inf)


class _Pair(NamedTuple):
    """The two ends and the link type, as in a quote."""

    terminal: str
    site: str | None
    link: str | None


class _Entry(NamedTuple):
    row: int
    pair: _Pair
    price: Price


class QuoteReader:
    def __init__(
        self, table: SourceTable, project: Project, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._layout = QuoteLayout(project, choices)
        self._prices = PriceReader(table, project.currency, choices, report)
        self._availability = Meanings("available", ["yes", "no"], yes_or_no, choices)
        self._types = QuotedTypes(table, project, choices, report)
        self._earlier = {
            self._priced(quote): quote
            for quote in project.quotes
            if quote.available and choices.update
        }

    def read(self) -> Addition | None:
        """None if no row gives a sound quote."""
        project, report = self._project, self._report
        if not (project.terminals and (project.sites or any(k.siteless for k in project.links))):
            raise InputError("Quotes join terminals to sites, so import those first.")
        readers = period_called, yes_or_no, self._types.understand
        check_meanings(self._choices, readers, [*PERIODS, "yes", "no", *project.link_by_id])
        matrix = self._layout.matrix(self._table)
        by_pair: dict[_Pair, list[_Entry]] = {}
        for entry in list(self._from_matrix(matrix) if matrix else self._from_list()):
            by_pair.setdefault(entry.pair, []).append(entry)
        quotes = {pair: self._quote(entries) for pair, entries in by_pair.items()}
        by_row: dict[int, list[Quote]] = {}
        for pair, entries in by_pair.items():
            for row in (entry.row for entry in entries if entry.row not in report.faults):
                by_row.setdefault(row, []).append(quotes[pair])
        sound = list(dict.fromkeys(quote for row in sorted(by_row) for quote in by_row[row]))
        if not sound:
            return None
        remark_on(sound, project, report, assumes_yearly=self._prices.assumes_yearly)
        project = self._with_quotes(sound)
        self._types.warn_of_idle(project, sound)
        if replaced := len(self._project.quotes) + len(sound) - len(project.quotes):
            report.warn(f"This replaces {counted(replaced, 'quote')} that the project had already.")
        return Addition(project, len(sound), {}, by_row)

    def _priced(self, quote: Quote | _Pair) -> _Pair:
        return _Pair(quote.terminal, quote.site, quote.link or self._types.own(quote.terminal))

    def _with_quotes(self, quotes: list[Quote]) -> Project:
        """Each replaces those of its type, whether they name it or mean their terminal's own."""
        project, priced = self._project, set(map(self._priced, quotes))
        kept = [
            quote
            for quote in project.quotes
            if not (quote.available or quote.link) or self._priced(quote) not in priced
        ]
        return set_quotes(project.replace(quotes=kept), quotes)

    def _from_matrix(self, matrix: QuoteMatrix) -> Iterator[_Entry]:
        table, choices, report = self._table, self._choices, self._report
        down, lookups = matrix.down, self._layout.lookups
        across = "site" if down == "terminal" else "terminal"
        assign_columns(table, choices, report, lambda *_: matrix.column, [down])
        report.note(f"It was read as a matrix, with a row a {down} and a column a {across}.")
        free = free_columns(table, choices, report)
        charges: dict[str, list[Charge]] = {}
        for column in matrix.across.keys() & free:
            name, rest = matrix.across[column]
            charge = plain_charge(column, read_heading(rest), choices)._replace(is_chosen=not rest)
            charges.setdefault(lookups[across].find(name), []).append(charge)
        if not charges:
            return
        free = [column for column in free if column not in matrix.across]
        ids = self._nodes(down, matrix.column)
        assign_columns(table, choices, report, self._guess, ["link"], matrix.across)
        free = [column for column in free if column not in report.used_columns]
        types = self._types.read(ids if down == "terminal" else {})
        corner = _corner(table.caption(matrix.column))
        row_terms = RowTerms(table, free, choices, report)
        prices = self._prices.read(list(charges.values()), list(ids), row_terms, corner=corner)
        for column in set(free) - report.used_columns:
            if readable_share(table.columns[column], split_amount) > 0.5:
                cause = f"The project has no such {across}."
                report.column_faults.append(f'column "{table.headers[column]}": {cause}')
        for node, column_prices in zip(charges, prices, strict=True):
            for row, price in column_prices.items():
                if price.once is not None or price.yearly is not None or row in report.faults:
                    ends = (ids[row], node) if down == "terminal" else (node, ids[row])
                    yield self._entry(row, _Pair(*ends, types.get(row)), price)

    def _from_list(self) -> Iterator[_Entry]:
        table, choices, report = self._table, self._choices, self._report
        fields = ("terminal", "site", "link", "available")
        assign_columns(table, choices, report, self._guess, fields)
        columns = report.columns
        terminals = self._nodes("terminal", columns["terminal"]) if "terminal" in columns else {}
        types = self._types.read(terminals)
        siteless = {r for r, key in terminals.items() if self._types.is_siteless(key, types.get(r))}
        has_ends = "terminal" in columns and ("site" in columns or siteless)
        charges = self._prices.find(free_columns(table, choices, report)) if has_ends else []
        if not has_ends or not (charges or "available" in columns):
            raise self._which_columns()
        sites: dict[int, str | None] = dict.fromkeys(terminals)
        if "site" in columns:
            cells, find = table.columns[columns["site"]], self._layout.lookups["site"].find
            for row in terminals:
                try:
                    sites[row] = (
                        None if row in siteless and is_blank(cells[row]) else find(cells[row])
                    )
                except InputError as error:
                    report.fault(row, table.headers[columns["site"]], error)
                    del sites[row]
        available = {}
        if "available" in columns:
            available = self._availability.read(table, columns["available"], report)
        rows = sorted(terminals.keys() & sites.keys())
        offered = [row for row in rows if available.get(row) != "no"]
        row_terms = RowTerms(table, free_columns(table, choices, report), choices, report)
        (prices,) = self._prices.read([charges], offered, row_terms)
        warn_of_unused(table, report.used_columns, self._project, choices, report)
        for row in rows:
            pair = _Pair(terminals[row], sites[row], types.get(row))
            yield self._entry(row, pair, prices.get(row, _BARRED))

    def _entry(self, row: int, pair: _Pair, price: Price) -> _Entry:
        link = self._priced(pair).link
        is_siteless = self._types.is_siteless(pair.terminal, link)
        if pair.site is None and not is_siteless:
            self._report.faults.setdefault(row, f"A quote for {link} links needs a site.")
        elif pair.site and is_siteless and (pair.link or not price.is_barred):
            self._report.faults.setdefault(row, f"{link} links need no site, so leave that empty.")
        return _Entry(row, pair, price)

    def _which_columns(self) -> Question:
        siteless = [link.id for link in self._project.links if link.siteless]
        if "site" in self._report.columns or self._layout.is_siteless:
            siteless = []
        return Question(
            "Quotes need a column of this project's terminals, one of its sites and one of "
            "prices; or a column for each site. "
            f"The columns are {listed(self._table.headers, 12)}.",
            "Name them with --column terminal=NAME --column site=NAME --column per_year=NAME."
            + f" For {' or '.join(siteless)}, name the type with --link." * bool(siteless),
            {f"They are for {link}, which needs no site": {"link": link} for link in siteless},
        )

    def _nodes(self, field: str, column: int) -> dict[int, str]:
        find = self._layout.lookups[field].find
        return read_column(self._table, column, find, self._report, lambda _: False)

    def _guess(self, field: str, free: list[int]) -> int | None:
        table = self._table
        if field == "link":
            return self._types.guess(free)
        if field != "available":
            return self._layout.node_column(table, field, free)
        for column in free:
            header, cells = table.headers[column], sample_of(table.columns[column])
            # An "Availability" of 99.9 is a promise of service.
            if fit(header, field) >= WORD and any(
                len(c) < 2 or c == "1.0" or not c[0].isdigit() for c in cells
            ):
                return column
            if fit(header, "status") >= WORD and any("".join(words_of(c)) in NO for c in cells):
                return column
        return self._availability.column_among(table, free)

    def _quote(self, entries: list[_Entry]) -> Quote:
        """A pair may have one row for what it pays once, and another for its rent."""
        faults, place = self._report.faults, self._table.place
        first, (terminal, site, link) = entries[0], entries[0].pair
        quote = self._earlier.get(self._priced(first.pair))
        for row, _, price in entries:
            if price.once is None and price.yearly is None:
                faults.setdefault(row, 'It has no price. Write "no" to bar the pair.')
            elif not (price.is_barred or quote):
                self._prices.refuse_empty(row, price.lacking)
        price = first.price
        if len(entries) > 1:
            price = self._joined(entries)
            is_split = "period" in self._report.columns or price != first.price
            if is_split and (bad := [entry.row for entry in entries if entry.row in faults]):
                for entry in entries:  # Part of a price would pass for the whole.
                    faults.setdefault(
                        entry.row, f"The rest of its price, in {place(bad[0])}, is bad."
                    )
        if price.is_barred:
            return Quote(terminal=terminal, site=site, link=link, available=False)
        given = {"install": price.once, "per_year": price.yearly}
        amounts = {field: amount for field, amount in given.items() if amount is not None}
        return replace(quote or Quote(terminal=terminal, site=site), link=link, **amounts)

    def _joined(self, entries: list[_Entry]) -> Price:
        table, faults = self._table, self._report.faults
        first, *others = [entry for entry in entries if entry.row not in faults] or entries[:1]
        once, yearly, _ = first.price
        for row, _, price in others:
            is_copy = all(cells[row] == cells[first.row] for cells in table.columns)
            if (once is None or price.once is None) and (yearly is None or price.yearly is None):
                once = price.once if once is None else once
                yearly = price.yearly if yearly is None else yearly
            elif not is_copy and (price[:2] != first.price[:2] or "period" in self._report.columns):
                faults[row] = f"This pair has another quote in {table.place(first.row)}."
        return Price(once, yearly, first.price.lacking)


def _corner(header: str) -> str:
    """Without the words that only name the rows and the columns."""
    words = re.split(r"([\s_/\\]+)", re.sub(r"^Column \d+$|Unnamed: 0", "", header))
    naming = ("terminal", "site", "id", "name")
    return "".join(word for word in words if not any(fit(word, meaning) for meaning in naming))
