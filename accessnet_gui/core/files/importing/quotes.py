"""Quotes from a table: a list with a row for each pair, or a matrix of terminals and sites."""

from collections.abc import Callable, Iterator, Sequence

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.cells import (
    Numbers,
    is_blank,
    proven_mark,
    readable_share,
    sample_of,
)
from accessnet_gui.core.files.importing.choices import FIELDS, Choices, Period, Question
from accessnet_gui.core.files.importing.column_reading import assign_columns, ranged, read_column
from accessnet_gui.core.files.importing.node_lookup import NodeLookup
from accessnet_gui.core.files.importing.report import Addition, Report
from accessnet_gui.core.files.importing.table import Table
from accessnet_gui.core.files.importing.vocabulary import WORD, fit, names, words_of
from accessnet_gui.core.model.edits import set_quotes
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import PRICE
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.phrases import counted, listed

_PERIODS: dict[str, Period] = {"install": "one-off", "per_month": "monthly", "per_year": "yearly"}
_YES = names("yes y true 1 ok available oui vrai ja wahr si sí sim tak")
_NO = names("no n false 0 unavailable notavailable barred non faux nein falsch nee não nie")
_BARRED = (_NO - {"0"}) | {"x", "na", "inf"}


class QuoteReader:
    def __init__(self, project: Project, choices: Choices) -> None:
        self._project, self._choices = project, choices
        self._lookups = {
            "terminal": NodeLookup(project.terminals, "terminal"),
            "site": NodeLookup(project.sites, "site"),
        }

    def header_score(self, cells: Sequence[str]) -> float:
        """Above 0 for a row that names a list's columns, or several sites or terminals."""
        filled = list(filter(None, cells))
        priced = any(fit(c, field) for c in filled for field in (*_PERIODS, "price", "available"))
        is_list = priced and len(filled) > 2 and not any(cell[0].isdigit() for cell in filled)
        known = max(sum(map(lookup.knows, filled)) for lookup in self._lookups.values())
        least = 2 if cells and cells[0] else 1  # A matrix's corner is often empty.
        return float(is_list or known >= max(least, len(filled) / 2))

    def recognises(self, table: Table) -> bool:
        report = Report()
        assign_columns(table, self._choices, report, self._guesser(table), self._lookups)
        return len(report.columns) >= 2 or self._matrix(table) is not None

    def read(self, table: Table, report: Report) -> Addition | None:
        """None if no row gives a sound quote."""
        if not (self._project.terminals and self._project.sites):
            raise InputError("Quotes join terminals to sites, so import those first.")
        matrix = self._matrix(table)
        found = (
            self._from_matrix(table, *matrix, report) if matrix else self._from_list(table, report)
        )
        quotes: dict[tuple[str, str], tuple[int, Quote]] = {}
        for row, quote in list(found):
            first_row, first = quotes.setdefault((quote.terminal, quote.site), (row, quote))
            if first != quote:
                report.faults.setdefault(
                    row, f"This pair has another quote in {table.place(first_row)}."
                )
        sound = [quote for row, quote in quotes.values() if row not in report.faults]
        if not sound:
            return None
        if barred := sum(not quote.available for quote in sound):
            report.note(f"{counted(barred, 'pair')} marked as unavailable will never be used.")
        project = set_quotes(self._project, sound)
        if replaced := len(self._project.quotes) + len(sound) - len(project.quotes):
            report.warn(f"This replaces {counted(replaced, 'quote')} that the project had already.")
        return Addition(project, len(sound), {})

    def _matrix(self, table: Table) -> tuple[str, int] | None:
        """What the rows are, and the column that names them, if the headers name the others."""
        if {"terminal", "site"} <= {field for field, name in self._choices.columns.items() if name}:
            return None
        readings = []
        for down, across in (("terminal", "site"), ("site", "terminal")):
            headed = list(map(self._lookups[across].knows, table.headers))
            free = [c for c, is_node in enumerate(headed) if not is_node]
            chosen = self._choices.columns.get(down)
            column = table.column_named(chosen) if chosen else self._guesser(table)(down, free)
            if any(headed) and column is not None:
                share = self._known_share(table, down, column)
                says = fit(table.headers[column], down) > fit(table.headers[column], across)
                readings.append(((sum(headed) * share, says, down == "terminal"), (down, column)))
        return max(readings)[1] if readings else None

    def _from_matrix(
        self, table: Table, down: str, column: int, report: Report
    ) -> Iterator[tuple[int, Quote]]:
        across = "site" if down == "terminal" else "terminal"
        report.columns[down] = column
        report.note(f"It was read as a matrix, with a row a {down} and a column a {across}.")
        lookup, others = (
            self._lookups[across],
            [c for c in range(len(table.headers)) if c != column],
        )
        priced = [c for c in others if lookup.knows(table.headers[c])]
        for other in sorted(set(others) - set(priced)):
            if readable_share(table.columns[other], Numbers(".").read) > 0.5:
                cause = f"The project has no such {across}."
                report.column_faults.append(f'column "{table.headers[other]}": {cause}')
        caption = f"{table.headers[column]} {table.title} {table.sheet.name}"
        period = self._period(caption, report)
        read = self._price_reader(table, priced, period)
        field = "install" if period == "one-off" else "per_year"
        ids = read_column(table, column, self._lookups[down].find, report, lambda _: False)
        for other in priced:
            node = lookup.find(table.headers[other])
            for row, price in read_column(table, other, read, report, _is_unquoted).items():
                if row in ids:
                    pair = (ids[row], node) if down == "terminal" else (node, ids[row])
                    yield row, _quote(*pair, None if price is None else {field: price})

    def _from_list(self, table: Table, report: Report) -> Iterator[tuple[int, Quote]]:
        assign_columns(table, self._choices, report, self._guesser(table), FIELDS["quotes"])
        columns = report.columns
        if not self._lookups.keys() <= columns.keys() or len(columns) < 3:
            raise Question(
                "Quotes need a column of this project's terminals, one of its sites and one of "
                f"prices; or a column for each site. The columns are {listed(table.headers, 12)}.",
                "Name them with --column terminal=NAME --column site=NAME --column per_year=NAME.",
            )
        terminals, sites = (
            read_column(table, columns[field], lookup.find, report, lambda _: False)
            for field, lookup in self._lookups.items()
        )
        periods = {columns[field]: period for field, period in _PERIODS.items() if field in columns}
        if "price" in columns:
            periods[columns["price"]] = self._period(table.title, report)
        prices = [
            (
                period,
                read_column(table, c, self._price_reader(table, list(periods), period), report),
            )
            for c, period in periods.items()
        ]
        available = {}
        if "available" in columns:
            available = read_column(table, columns["available"], _yes_or_no, report)
        for row in sorted(terminals.keys() & sites.keys()):
            given = [(period, column[row]) for period, column in prices if row in column]
            if not available.get(row, True) or any(price is None for _, price in given):
                yield row, _quote(terminals[row], sites[row], None)
            elif given:
                amounts = {"install": 0.0, "per_year": 0.0}
                for period, price in given:
                    amounts["install" if period == "one-off" else "per_year"] += price or 0
                yield row, _quote(terminals[row], sites[row], amounts)
            else:
                report.faults.setdefault(row, 'It has no price. Write "no" to bar the pair.')

    def _guesser(self, table: Table) -> Callable[[str, list[int]], int | None]:
        def guess(field: str, free: list[int]) -> int | None:
            fits = {column: fit(table.headers[column], field) for column in free}
            if field in self._lookups:
                shares = {column: self._known_share(table, field, column) for column in free}
                ranks = {
                    c: (fits[c] >= WORD, shares[c])
                    for c in free
                    if shares[c] > 0.5 or fits[c] >= WORD
                }
                return max(ranks, key=ranks.__getitem__, default=None)
            named = [column for column in free if fits[column] >= WORD]
            return max(named, key=fits.__getitem__, default=None)

        return guess

    def _known_share(self, table: Table, field: str, column: int) -> float:
        cells = sample_of(table.columns[column])
        return sum(map(self._lookups[field].knows, cells)) / max(1, len(cells))

    def _period(self, caption: str, report: Report) -> Period:
        if self._choices.period:
            return self._choices.period
        stated = [period for field, period in _PERIODS.items() if fit(caption, field) >= WORD]
        if len(stated) == 1:
            report.note(f"The prices are {stated[0]}, going by the heading.", "--period")
            return stated[0]
        report.warn("Nothing says what the prices cover. They were taken as yearly.", "--period")
        return "yearly"

    def _price_reader(
        self, table: Table, columns: list[int], period: Period
    ) -> Callable[[str], float | None]:
        """The reader gives None for a pair that is barred."""
        cells = (cell for column in columns[:50] for cell in sample_of(table.columns[column]))
        numbers = Numbers(
            self._choices.decimal_mark or proven_mark(cells), unit=self._project.currency
        )
        read = ranged(numbers, PRICE, 12 if period == "monthly" else 1)
        return lambda cell: None if _bars(cell) else read(cell)


def _quote(terminal: str, site: str, amounts: dict[str, float] | None) -> Quote:
    install, per_year = ((amounts or {}).get(field, 0.0) for field in ("install", "per_year"))
    available = amounts is not None
    return Quote(
        terminal=terminal, site=site, install=install, per_year=per_year, available=available
    )


def _bars(cell: str) -> bool:
    return cell != "#N/A" and "".join(words_of(cell)) in _BARRED


def _is_unquoted(cell: str) -> bool:
    return is_blank(cell) and cell.lower() != "n/a"


def _yes_or_no(cell: str) -> bool:
    word = "".join(words_of(cell.removesuffix(".0")))
    if word not in _YES | _NO:
        raise InputError(f'"{cell[:60]}" is not yes or no.')
    return word in _YES
