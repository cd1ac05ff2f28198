"""Quotes from a table: a list with a row for each pair, or a matrix of terminals and sites."""

import re
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.prices.columns import Charge, plain_charge
from accessnet_gui.core.files.importing.prices.reading import PriceReader, which_period
from accessnet_gui.core.files.importing.prices.stated_terms import PERIODS, RowTerms, period_called
from accessnet_gui.core.files.importing.prices.totals import Price
from accessnet_gui.core.files.importing.quotes.layout import QuoteLayout, QuoteMatrix
from accessnet_gui.core.files.importing.report import Addition, Report
from accessnet_gui.core.files.importing.tables.cells import readable_share, sample_of
from accessnet_gui.core.files.importing.tables.column_reading import (
    assign_columns,
    free_columns,
    read_column,
)
from accessnet_gui.core.files.importing.tables.meanings import Meanings, check_meanings
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.unused import warn_of_unused
from accessnet_gui.core.files.importing.tables.vocabulary import NO, WORD, YES, fit, words_of
from accessnet_gui.core.model.edits import set_quotes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.parsing.amounts.text import split_amount
from accessnet_gui.core.presentation.phrases import counted, listed

Pair = tuple[str, str]

_BARRED = Price(once=np.inf)
_NEARER_A_MONTH = 12**-0.5
"""Below this share of a year's tariff, a price is nearer to a month's."""
_PAIRS_COMPARED = 200


class _Entry(NamedTuple):
    row: int
    pair: Pair
    price: Price


class QuoteReader:
    def __init__(
        self, table: SourceTable, project: Project, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._layout = QuoteLayout(project, choices)
        self._prices = PriceReader(table, project.currency, choices, report)
        self._availability = Meanings("available", ["yes", "no"], _yes_or_no, choices)
        self._earlier = {(q.terminal, q.site): q for q in project.quotes if choices.update}

    def read(self) -> Addition | None:
        """None if no row gives a sound quote."""
        project, report = self._project, self._report
        if not (project.terminals and project.sites):
            raise InputError("Quotes join terminals to sites, so import those first.")
        check_meanings(self._choices, (period_called, _yes_or_no), [*PERIODS, "yes", "no"])
        matrix = self._layout.matrix(self._table)
        by_pair: dict[Pair, list[_Entry]] = {}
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
        self._remark_on(sound)
        project = set_quotes(project, sound)
        if replaced := len(self._project.quotes) + len(sound) - len(project.quotes):
            report.warn(f"This replaces {counted(replaced, 'quote')} that the project had already.")
        return Addition(project, len(sound), {}, by_row)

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
                    pair = (ids[row], node) if down == "terminal" else (node, ids[row])
                    yield _Entry(row, pair, price)

    def _from_list(self) -> Iterator[_Entry]:
        table, choices, report = self._table, self._choices, self._report
        assign_columns(table, choices, report, self._guess, ("terminal", "site", "available"))
        columns = report.columns
        has_ends = {"terminal", "site"} <= columns.keys()
        charges = self._prices.find(free_columns(table, choices, report)) if has_ends else []
        if not has_ends or not (charges or "available" in columns):
            raise Question(
                "Quotes need a column of this project's terminals, one of its sites and one of "
                f"prices; or a column for each site. The columns are {listed(table.headers, 12)}.",
                "Name them with --column terminal=NAME --column site=NAME --column per_year=NAME.",
            )
        terminals, sites = (self._nodes(field, columns[field]) for field in ("terminal", "site"))
        available = {}
        if "available" in columns:
            available = self._availability.read(table, columns["available"], report)
        rows = sorted(terminals.keys() & sites.keys())
        offered = [row for row in rows if available.get(row) != "no"]
        row_terms = RowTerms(table, free_columns(table, choices, report), choices, report)
        (prices,) = self._prices.read([charges], offered, row_terms)
        warn_of_unused(table, report.used_columns, self._project, choices, report)
        for row in rows:
            yield _Entry(row, (terminals[row], sites[row]), prices.get(row, _BARRED))

    def _nodes(self, field: str, column: int) -> dict[int, str]:
        find = self._layout.lookups[field].find
        return read_column(self._table, column, find, self._report, lambda _: False)

    def _guess(self, field: str, free: list[int]) -> int | None:
        table = self._table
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
        first, (terminal, site) = entries[0], entries[0].pair
        earlier = self._earlier.get(first.pair)
        quote = earlier if earlier and earlier.available else None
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
            return Quote(terminal=terminal, site=site, available=False)
        given = {"install": price.once, "per_year": price.yearly}
        amounts = {field: amount for field, amount in given.items() if amount is not None}
        return replace(quote or Quote(terminal=terminal, site=site), **amounts)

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

    def _remark_on(self, quotes: list[Quote]) -> None:
        report, priced = self._report, [quote for quote in quotes if quote.available]
        if barred := len(quotes) - len(priced):
            report.note(f"{counted(barred, 'pair')} marked as unavailable will never be used.")
        if priced and not any(quote.per_year for quote in priced):
            report.warn("No rent is given, so these links cost nothing once they are installed.")
        if self._prices.assumes_yearly:
            if (share := self._share_of_tariff(priced)) < _NEARER_A_MONTH:
                raise which_period(
                    "Nothing says for how long the prices pay. As yearly prices, they would be "
                    f"only {100 * share:.0f} % of the project's tariff."
                )
            report.warn(
                "Nothing says what the prices cover. They were taken as yearly.", "--period"
            )

    def _share_of_tariff(self, quotes: list[Quote]) -> float:
        """What the quoted rents usually are beside the tariff's; 1 if there is no tariff."""
        project, shares = self._project, []
        for quote in quotes[:: max(1, len(quotes) // _PAIRS_COMPARED)]:
            terminal = project.terminal_index[quote.terminal]
            km = np.zeros(1)
            if quote.site is not None:
                km = project.lengths.km(np.array([terminal]), project.site_index[quote.site])
            link = project.link_by_id[quote.link or project.terminals[terminal].link]
            (rent,) = tariff_prices(link, km)[1]
            if 0 < rent < np.inf and quote.per_year:
                shares.append(quote.per_year / rent)
        return median(shares) if shares else 1.0


def _corner(header: str) -> str:
    """Without the words that only name the rows and the columns."""
    words = re.split(r"([\s_/\\]+)", re.sub(r"^Column \d+$|Unnamed: 0", "", header))
    naming = ("terminal", "site", "id", "name")
    return "".join(word for word in words if not any(fit(word, meaning) for meaning in naming))


def _yes_or_no(cell: str) -> str:
    word = "".join(words_of(cell.removesuffix(".0")))
    if word not in YES | NO:
        raise InputError(f'"{cell[:60]}" is not yes or no.')
    return "yes" if word in YES else "no"
