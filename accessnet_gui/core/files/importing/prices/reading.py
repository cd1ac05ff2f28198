"""Reading a table's prices from start to finish, for sites and for quotes alike."""

from collections.abc import Sequence

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.prices.amounts import AmountReader, NoPeriodError
from accessnet_gui.core.files.importing.prices.columns import Charge, ChargeFinder, field_of
from accessnet_gui.core.files.importing.prices.exchange import Exchange
from accessnet_gui.core.files.importing.prices.stated_terms import RowTerms, title_of
from accessnet_gui.core.files.importing.prices.totals import Price, PricePart, Reconciler, add_up
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.parsing.amounts.terms import Period

_OFFERED: tuple[Period, ...] = ("yearly", "quarterly", "monthly", "one-off")


class PriceReader:
    def __init__(
        self, table: SourceTable, currency: str, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._choices, self._report = table, choices, report
        self._exchange, self._finder = Exchange(currency, choices), ChargeFinder(table, choices)
        self.assumes_yearly = False

    def find(self, free: Sequence[int]) -> list[Charge]:
        """The charges of a table that has one price in each row."""
        found = self._finder.find(free)
        charges = [charge for charge in found if not self._is_converted_beside(charge, found)]
        for charge in charges:
            if not charge.is_chosen:
                self._report.use(field_of(charge, self._choices), charge.column)
            elif charge.period and charge.heading.period not in (None, charge.period):
                self._report.warn(
                    f'Column "{self._table.headers[charge.column]}" was read as {charge.period}, '
                    f"although its heading says {charge.heading.period}."
                )
        return charges

    def read(
        self,
        sets: Sequence[Sequence[Charge]],
        rows: Sequence[int],
        row_terms: RowTerms,
        *,
        corner: str = "",
        file_mark: str | None = None,
    ) -> list[dict[int, Price]]:
        """For each set of charges, the price in each row. A matrix has a set for each node."""
        table, choices, report = self._table, self._choices, self._report
        charges = [charge for charges in sets for charge in charges]
        row_terms.check_periods(sets[0])
        stated = title_of(table, corner, choices), row_terms
        reader = AmountReader(table, charges, stated, self._exchange, choices, report, file_mark)
        parts = [[self._part(reader, c, charges, rows) for c in charges] for charges in sets]
        self._exchange.settle(report)
        self.assumes_yearly = reader.assumes_yearly
        reconciler = Reconciler(table, choices, report)
        return [add_up(reconciler.distinct(each), rows) for each in parts]

    def refuse_empty(self, row: int, lacking: Sequence[PricePart]) -> None:
        """An empty price is no price of 0, unless the user says that it is."""
        if lacking and row not in self._report.faults:
            self._report.has_empty_prices = True
            if not self._choices.empty_as_zero:
                header = self._table.headers[lacking[0].charge.column]
                self._report.fault(row, header, "It is empty. Write 0 if there is nothing to pay.")

    def _part(
        self, reader: AmountReader, charge: Charge, beside: Sequence[Charge], rows: Sequence[int]
    ) -> PricePart:
        try:
            return PricePart(charge, reader.read(charge, rows))
        except NoPeriodError:
            raise self._about_period(charge, beside) from None

    def _about_period(self, charge: Charge, beside: Sequence[Charge]) -> Question:
        header = self._table.headers[charge.column]
        example = sample_of(self._table.columns[charge.column])[0][:30]
        cause = (
            f'Nothing says for how long the amounts in column "{header}" pay, such as {example}.'
        )
        unstated = [other for other in beside if other.period is None]
        rivals = [c for c in unstated if c.heading.charges == charge.heading.charges]
        if len(rivals) > 1 and not charge.is_chosen:
            return self._finder.about_rivals(rivals)
        is_only_rent = all(other is charge or other.period == "one-off" for other in beside)
        if charge.is_chosen or (is_only_rent and self._choices.kind == "quotes"):
            return which_period(cause)
        return self._finder.about_period(charge, beside, cause)

    def _is_converted_beside(self, charge: Charge, charges: Sequence[Charge]) -> bool:
        """Whether another column gives the same charge in the project's own currency."""
        heading = charge.heading
        return (
            not charge.is_chosen
            and self._exchange.is_foreign(heading.terms.currency)
            and any(
                (other.period, other.heading.charges, other.heading.rest)
                == (charge.period, heading.charges, heading.rest)
                and other.heading.terms.currency
                and not self._exchange.is_foreign(other.heading.terms.currency)
                and all(self._table.columns[other.column])
                for other in charges
            )
        )


def which_period(cause: str) -> Question:
    return Question(
        cause,
        "Say so with --period yearly, quarterly, monthly or one-off.",
        {f"They are {period}": {"period": period} for period in _OFFERED},
    )
