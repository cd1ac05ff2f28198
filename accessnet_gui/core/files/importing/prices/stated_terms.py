"""The terms that a table states apart from its prices: in its title, or in columns of their own."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, get_args

from accessnet_gui.core.files.importing.choices import TERM_FIELDS, ImportChoices, Question
from accessnet_gui.core.files.importing.prices.columns import Charge
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import is_readable
from accessnet_gui.core.files.importing.tables.column_reading import read_column
from accessnet_gui.core.files.importing.tables.meanings import Meanings
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import NO, WORD, fit, words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.headings import Heading, read_heading
from accessnet_gui.core.parsing.amounts.terms import Period, Terms, terms_in

PERIODS = list(get_args(Period))
_CODE_OR_SIGN = re.compile(r"[A-Z]{3}|[^\w\s/()]")
_SHORT_TERM = re.compile(r"1|[136] ?mo\w*", re.IGNORECASE)
_MOST_TRIED = 100
_PLAIN_UNITS = {"1": 1.0, "units": 1.0, "1000": 1e3, "1000000": 1e6, "m": 1e6}


class Title(NamedTuple):
    terms: Terms
    is_understood: bool
    """Whether it has no words that might state terms in a way that is not known."""


def title_of(table: SourceTable, corner: str, choices: ImportChoices) -> Title:
    """What the title, the footnotes, the sheet's name and a matrix's corner say of every price."""
    headings = [read_heading(line) for line in (*table.asides, corner)]
    named = _about_prices(read_heading(table.sheet.name), choices)
    # A file called "thousands" may hold that many rows.
    stated = [named if named.currency else Terms(named.period)]
    stated += [_about_prices(heading, choices) for heading in headings]
    said = {
        name: {getattr(terms, name) for terms in stated} - {None}
        for name in ("period", "scale", "currency")
    }
    said["period"] |= {"one-off" for h in headings if h.period == "one-off" and not h.rest}
    unclear = {name for name, values in said.items() if len(values) > 1}
    unclear.update(*(terms.unclear for terms in stated))
    agreed: dict[str, Any] = {n: v.pop() for n, v in said.items() if v and n not in unclear}
    is_understood = not any(h.rest or h.terms.spans or h.is_total for h in headings)
    if choices.currency:
        agreed.pop("currency", None)
    return Title(Terms(**agreed, unclear=frozenset(unclear)), is_understood)


def _about_prices(line: Heading, choices: ImportChoices) -> Terms:
    """The terms of a line such as "Annual report" or "Thousand Oaks" are at best in doubt."""
    terms = line.terms
    if line.names_price or not (line.rest or line.measures):
        return terms._replace(period=None) if terms.by_noun and line.rest else terms
    doubts = {"scale": terms.scale, "period": line.is_paid and choices.kind == "quotes"}
    return Terms(unclear=frozenset(name for name, is_said in doubts.items() if is_said))


def period_called(text: str) -> str:
    heading = read_heading(text)
    if heading.period is None or heading.terms.spans:
        raise InputError(f'"{text[:60]}" is not a period, such as monthly or one-off.')
    return heading.period


class RowTerms:
    """Columns such as "Billing" and "Currency", which give each row its own terms."""

    def __init__(
        self, table: SourceTable, free: Sequence[int], choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._choices, self._report = table, choices, report
        self._periods = Meanings("period", PERIODS, period_called, choices)
        self._columns = {field: self._find(field, free) for field in TERM_FIELDS}
        self._read: dict[tuple[str, int], dict[int, Any]] = {}

    @property
    def columns(self) -> set[int]:
        return {column for columns in self._columns.values() for column in columns}

    def of(self, charge: Charge, field: str) -> dict[int, Any]:
        """The period, the currency or the scale of a charge, in each row that gives one."""
        if not (columns := self._columns[field]):
            return {}
        if charge.period and field != "period" and columns == self._columns["period"]:
            return {}  # "k€/year" is about the price that it gives a period to.
        # With one for each charge, they all stand either before their charges or after them.
        column = min(columns, key=lambda column: self._remoteness(column, charge, columns))
        if (field, column) not in self._read:
            self._report.use(field, column)
            self._read[field, column] = self._values(field, column)
        return self._read[field, column]

    def check_periods(self, charges: Sequence[Charge]) -> None:
        """Ask where a heading says "Monthly" and its row says "Quarterly"."""
        rents = [charge for charge in charges if charge.period != "one-off"]
        periods = {charge.period for charge in charges}
        if len(rents) != 1 or rents[0].is_chosen or None in periods:
            return
        table, price = self._table, self._table.headers[rents[0].column]
        for column in self._columns["period"]:
            for cell in set(table.columns[column]):
                if is_readable(cell, period_called) and period_called(cell) not in periods:
                    header = table.headers[column]
                    raise Question(
                        f'Column "{price}" is {rents[0].period}, but column "{header}" says '
                        f'"{cell[:40]}". Which tells what the amounts cover?',
                        f"For the first add --column period=, and for the second "
                        f'--column price="{price}".',
                        {
                            f"They are all {rents[0].period}": {"columns": {"period": ""}},
                            f'As "{header}" says': {"columns": {"price": price}},
                        },
                    )

    def _find(self, field: str, free: Sequence[int]) -> list[int]:
        table = self._table
        if (name := self._choices.columns.get(field)) is not None:
            return [table.column_named(name)] if name else []
        found = [column for column in free if self._holds(field, column)]
        if field == "period" and not found:
            mapped = self._periods.column_among(table, list(free))
            found = [] if mapped is None else [mapped]
        return found

    def _holds(self, field: str, column: int) -> bool:
        """In a price list, even one remark such as "per quarter" counts."""
        cells = list(islice(filter(None, dict.fromkeys(self._table.columns[column])), _MOST_TRIED))
        is_named, is_quotes = self._is_named(field, column), self._choices.kind == "quotes"
        if not (is_named or is_quotes):
            cells = cells if len(cells) <= len(PERIODS) else []
        stating = sum(_states(cell, field, is_named) for cell in cells)
        if (
            field == "period"
            and is_quotes
            and _hints_at_periods(self._table.headers[column], cells)
        ):
            return True
        if is_named and cells and not stating:  # Then its words need a meaning.
            is_term = any(re.search(r"\d{3}|24|36|48|60|\d \w", cell) for cell in cells)
            return field == "currency" or (field == "period" and is_quotes and not is_term)
        return stating >= (1 if is_named or is_quotes else max(1, len(cells) / 2))

    def _is_named(self, field: str, column: int) -> bool:
        return field in self._choices.columns or fit(self._table.headers[column], field) >= WORD

    def _remoteness(
        self, column: int, charge: Charge, columns: list[int]
    ) -> tuple[bool, int, bool]:
        heading = read_heading(self._table.headers[column])
        is_its_own = heading.period is not None and heading.period == charge.heading.period
        leads = not read_heading(self._table.caption(max(0, columns[0] - 1))).period
        return not is_its_own, abs(column - charge.column), (column < charge.column) != leads

    def _values(self, field: str, column: int) -> dict[int, Any]:
        if field == "period":
            return self._periods.read(self._table, column, self._report)
        is_named = self._is_named(field, column)
        read = partial(_currency_in if field == "currency" else _scale_in, is_strict=is_named)
        values = read_column(self._table, column, read, self._report)
        return {row: value for row, value in values.items() if value}


def _states(cell: str, field: str, is_named: bool) -> bool:
    """Under another header, "PA" is a state and "RM" a province."""
    heading = read_heading(cell)
    if field == "period":
        is_plain = is_named or not (heading.rest or (heading.is_faint and len(cell) < 3))
        return is_plain and is_readable(cell, period_called) and not re.search(r"\d", cell)
    if field == "scale" and is_named and cell.lower() in _PLAIN_UNITS.keys() - {"m", "1", "units"}:
        return True
    is_plain = is_named or bool(_CODE_OR_SIGN.search(cell) and heading.terms.currency)
    return is_plain and bool(getattr(heading.terms, field)) and not heading.rest


def _hints_at_periods(header: str, cells: list[str]) -> bool:
    """No contract runs for one month, and "Recurring: no" tells of a one-off price."""
    heading = read_heading(header)
    if heading.recurs and not heading.charges:
        return any(cell.lower() in NO - {"0"} for cell in cells)
    is_time = fit(header, "period") >= WORD or not {"months", "term"}.isdisjoint(words_of(header))
    in_years = "years" in words_of(header)
    return is_time and not in_years and any(_SHORT_TERM.fullmatch(cell) for cell in cells)


def _currency_in(cell: str, is_strict: bool) -> str:
    """In a column of currencies, a word that is not known names one too."""
    terms, rest = terms_in(cell)
    return terms.currency or (cell if is_strict and (rest or terms.unclear) else "")


def _scale_in(cell: str, is_strict: bool) -> float | None:
    terms, rest = terms_in(cell)
    scale = terms.scale or (_PLAIN_UNITS.get(cell.lower()) if is_strict else None)
    if is_strict and not scale and (rest or terms.unclear):
        raise InputError(f'"{cell[:60]}" is not a scale, such as thousands.')
    return scale
