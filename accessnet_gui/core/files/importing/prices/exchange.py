"""Turning other currencies into the project's, at the user's rates and no others."""

from collections.abc import Sequence

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.parsing.amounts.currencies import (
    codes_of,
    currency_called,
    may_be_same,
    usual_code,
)
from accessnet_gui.core.presentation.phrases import listed


class Exchange:
    """Gathers every currency of a table, so that `settle` can ask about all of them at once."""

    def __init__(self, currency: str, choices: ImportChoices) -> None:
        self.currency, self._own = currency, currency_called(currency)
        self._unnamed = choices.currency and currency_called(choices.currency)
        self._given = {currency_called(name): r for name, r in choices.exchange_rates.items()}
        self._used: dict[str, float | None] = {}
        self._unnamed_in, self._is_unclear = "", False

    def is_foreign(self, currency: str | None) -> bool:
        return currency is not None and not may_be_same(currency, self._own)

    def rate(self, said: Sequence[str], header: str, is_unclear: bool) -> float:
        """For an amount of which these currencies are said, the nearest to it first."""
        currency = said[0] if said else self._unnamed
        if not currency:
            if not self._is_unclear:
                self._unnamed_in = header
            self._is_unclear |= is_unclear
            return 1.0
        for other in (*said[1:], self._unnamed):  # A title may tell which dollar a $ is.
            if other and codes_of(other) < codes_of(currency):
                currency = other
        if not self.is_foreign(currency):
            return 1.0
        if currency not in self._used:
            fitting = {r for name, r in self._given.items() if may_be_same(name, currency)}
            only = fitting.pop() if len(fitting) == 1 else None
            self._used[currency] = self._given.get(currency, only)
        return self._used[currency] or 1.0

    def settle(self, report: Report) -> None:
        own = self.currency
        report.missing_rates = missing = [name for name, r in self._used.items() if r is None]
        if missing:
            # A shell would take a $ for its own, so the flag names a code.
            codes = list(map(usual_code, missing))
            raise Question(
                f"The project is in {own}, but there are amounts in {listed(missing)}. "
                f"What is one unit worth in {own}?",
                f"Give {' '.join(f'--exchange {code}=RATE' for code in codes[:5])}.",
                typed="exchange_rates",
            )
        if self._unnamed_in and (self._used or self._is_unclear):
            options = [own, *self._used]
            raise Question(
                f'Which currency is meant in column "{self._unnamed_in}", where a cell names none?',
                f"Say which with --currency, such as --currency {own}.",
                {f"They are in {name}": {"currency": name} for name in options[:6]},
                typed="currency",
            )
        if self._used:
            rates = [f"1 {name} = {rate:.10g} {own}" for name, rate in self._used.items()]
            report.note(f"Amounts were converted at {listed(rates)}.", "--exchange")
        elif self._given:
            report.warn("No amount names another currency, so none was converted.", "--currency")
