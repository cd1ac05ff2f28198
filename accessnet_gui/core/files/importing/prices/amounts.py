"""The cells of charges as amounts in the project's currency, paid once or each year."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.prices.columns import Charge
from accessnet_gui.core.files.importing.prices.exchange import Exchange
from accessnet_gui.core.files.importing.prices.stated_terms import RowTerms, Title
from accessnet_gui.core.files.importing.report import Remark, Report
from accessnet_gui.core.files.importing.tables.cells import Numbers, proven_mark, sample_of
from accessnet_gui.core.files.importing.tables.sheet import StoredNumber
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import BARRING, words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.ranges import PRICE
from accessnet_gui.core.parsing.amounts.currencies import currency_called, may_be_same
from accessnet_gui.core.parsing.amounts.terms import TIMES_A_YEAR, Period, Terms
from accessnet_gui.core.parsing.amounts.text import scaled, split_amount

_SCALE_NAMES = {1.0: "units", 1e3: "thousands", 1e6: "millions"}
_SMALL_BESIDE_THOUSANDS = 1000
_TOO_SMALL = 50


class Amount(NamedTuple):
    value: float
    """For a year, unless it is paid once. Infinite where the pair is barred."""
    is_once: bool


class NoPeriodError(Exception):
    """Nothing says what a cell's amount covers."""


class AmountReader:
    """Each of a cell's terms comes from the nearest place that states it."""

    def __init__(
        self,
        table: SourceTable,
        charges: Sequence[Charge],
        stated: tuple[Title, RowTerms],
        exchange: Exchange,
        choices: ImportChoices,
        report: Report,
        file_mark: str | None = None,
    ) -> None:
        self._table, self._charges, self._exchange = table, charges, exchange
        self._title, self._row_terms = stated
        self._choices, self._report = choices, report
        self._scales = {table.column_named(n) if n else -1: s for n, s in choices.scales.items()}
        if any(scale <= 0 for scale in choices.scales.values()):
            raise InputError("A scale must be above 0, such as 1000 for thousands.")
        self._numbers = Numbers(choices.decimal_mark or self._proven_mark(), file_mark)
        self._unscaled: list[float] = []
        self._has_scaled_cells = False
        self.assumes_yearly = False
        """Whether a plain price was taken as yearly, with nothing to say so."""

    def read(self, charge: Charge, rows: Sequence[int]) -> dict[int, Amount]:
        """Empty cells are absent, and unreadable ones make their rows bad."""
        table, header = self._table, self._table.headers[charge.column]
        periods = {} if charge.period else self._row_terms.of(charge, "period")
        scales, currencies = (self._row_terms.of(charge, f) for f in ("scale", "currency"))
        self._unscaled, self._has_scaled_cells = [], False
        cells, amounts = table.columns[charge.column], {}
        seen: dict[object, Amount] = {}
        for row in rows:
            if self._is_left_out(cell := cells[row]):
                continue
            by_row = periods.get(row), scales.get(row), currencies.get(row)
            key = cell, getattr(cell, "currency", None), by_row
            try:
                if key not in seen:
                    seen[key] = self._amount(cell, charge, Terms(*by_row))
                amounts[row] = seen[key]
            except Question as question:
                raise question.at(f'{table.place(row)}, column "{header}"') from None
            except InputError as error:
                self._report.fault(row, header, error)
        self._check_scale(charge)
        return amounts

    def _is_left_out(self, cell: str) -> bool:
        """A site's "n/a" gives no cost, but a quote's bars its pair."""
        is_none = self._choices.kind == "sites" and cell.lower() in ("n/a", "na", "null")
        return is_none or cell in ("", "-", "–", "—")

    def _amount(self, cell: str, charge: Charge, by_row: Terms) -> Amount:
        if self._choices.kind == "quotes" and cell[0] != "#" and _bars(cell):
            return Amount(math.inf, charge.period == "one-off")
        digits, own = split_amount(cell, self._exchange.currency)
        number = self._numbers.read(cell if isinstance(cell, StoredNumber) else digits)
        if fault := PRICE.fault(number):
            raise InputError(fault)
        if (
            own.period
            and charge.period
            and (own.period == "one-off") != (charge.period == "one-off")
        ):
            raise InputError(f'"{cell}" is {own.period}, but its column is {charge.period}.')
        period = own.period or charge.period or by_row.period or self._period(charge)
        shown = own.currency or currency_called(getattr(cell, "currency", ""))
        if shown and by_row.currency and not may_be_same(shown, by_row.currency):
            raise InputError(f"It is in {shown}, but its row says {by_row.currency}.")
        factor = self._scale(charge, own.scale or by_row.scale, number)
        if number:
            heading, title = charge.heading.terms, self._title.terms
            said = shown, by_row.currency, heading.currency, title.currency
            header = self._table.headers[charge.column]
            is_unclear = "currency" in heading.unclear | title.unclear
            factor *= self._exchange.rate([c for c in said if c], header, is_unclear)
        value = scaled(number, factor * TIMES_A_YEAR.get(period, 1))
        if fault := PRICE.fault(value):
            raise InputError(fault)
        return Amount(value, period == "one-off")

    def _period(self, charge: Charge) -> Period:
        choices, title = self._choices, self._title
        if period := choices.period or (charge.is_chosen and charge.heading.period):
            return period
        if "period" in charge.heading.terms.unclear | title.terms.unclear:
            raise NoPeriodError
        if (period := title.terms.period) and not (period == "one-off" and charge.heading.recurs):
            self._note(f"The prices are {period}, going by the heading.", "--period")
            return period
        is_quote = choices.kind == "quotes"
        if not charge.usual_period or (is_quote and not title.is_understood):
            raise NoPeriodError
        self.assumes_yearly |= is_quote
        return charge.usual_period

    def _scale(self, charge: Charge, own: float | None, number: float) -> float:
        heading, title = charge.heading.terms, self._title.terms
        if own:
            self._has_scaled_cells = True
            return own
        if chosen := self._scales.get(charge.column) or self._scales.get(-1):
            return chosen
        is_disputed = title.scale and heading.currency and title.currency
        if "scale" in heading.unclear or (
            not heading.scale and (is_disputed or "scale" in title.unclear)
        ):
            raise self._about_scale(charge, number)
        if scale := heading.scale or title.scale:
            name = _SCALE_NAMES.get(scale, f"units of {scale:,.15g}")
            self._note(f'Column "{self._table.headers[charge.column]}" is in {name}.', "--scale")
            return scale
        if number:
            self._unscaled.append(number)
        return 1.0

    def _check_scale(self, charge: Charge) -> None:
        """Ask about small amounts where there are signs that they are not in plain units."""
        if not self._unscaled:
            return
        heading, largest = charge.heading, max(self._unscaled)
        is_beside = not heading.terms.currency and any(c.heading.terms.scale for c in self._charges)
        is_obscure = heading.rest or not self._title.is_understood or self._has_scaled_cells
        a_year = largest * TIMES_A_YEAR.get(charge.period or charge.usual_period or "yearly", 1)
        if (is_beside and a_year < _SMALL_BESIDE_THOUSANDS) or (is_obscure and a_year < _TOO_SMALL):
            question = self._about_scale(charge, largest)
            raise question.at(f'column "{self._table.headers[charge.column]}"')

    def _about_scale(self, charge: Charge, number: float) -> Question:
        header = self._table.headers[charge.column]
        return Question(
            f"it is not clear whether {number:,.15g} is in units, thousands or millions.",
            f'Say which with --scale "{header}=1", or 1000 or 1000000.',
            {
                f"It is {scaled(number, scale):,.15g}": {"scales": {header: scale}}
                for scale in _SCALE_NAMES
            },
        )

    def _note(self, text: str, flag: str) -> None:
        if len(self._report.notes) < 20 and Remark(text, flag) not in self._report.notes:
            self._report.note(text, flag)

    def _proven_mark(self) -> str | None:
        digits = []
        for charge in self._charges[:50]:
            for cell in sample_of(self._table.columns[charge.column]):
                with suppress(InputError):
                    is_stored = isinstance(cell, StoredNumber)
                    digits.append(cell if is_stored else split_amount(cell)[0])
        return proven_mark(digits)


def _bars(cell: str) -> bool:
    return not (cell[0].isdigit() or cell[-1].isdigit()) and "".join(words_of(cell)) in BARRING
