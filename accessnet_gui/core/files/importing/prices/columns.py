"""Which columns of a table are charges, and for what period each is paid."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from accessnet_gui.core.files.importing.choices import (
    FIELDS,
    PLUS,
    PRICE_FIELDS,
    ImportChoices,
    Question,
)
from accessnet_gui.core.files.importing.tables.cells import is_readable, sample_of
from accessnet_gui.core.files.importing.tables.column_reading import chosen_columns
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.parsing.amounts.headings import Heading, read_heading
from accessnet_gui.core.parsing.amounts.terms import Period
from accessnet_gui.core.parsing.amounts.text import split_amount
from accessnet_gui.core.parsing.number_text import parse_number
from accessnet_gui.core.presentation.phrases import listed

Verdict = Literal["charge", "possible", "adjustment"]

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[/.-]\d\d?[/.-]\d{2,4}")
_YEAR = re.compile(r"(19[5-9]|20[0-5])\d")
_CODE = re.compile(r"[A-Za-z]+[-_]?\d+")
_COUNT_TERM_OR_RATE = re.compile(r"1?\d|24|36|48|60|\d+ ?[MG]")
_PAID: dict[Period, str] = {
    "one-off": "once",
    "monthly": "each month",
    "quarterly": "each quarter",
    "yearly": "each year",
}


class Charge(NamedTuple):
    column: int
    heading: Heading
    period: Period | None
    """None leaves it to the cells, the rows, the user or the title."""
    usual_period: Period | None = None
    """What such a column holds when nothing says otherwise."""
    is_chosen: bool = False

    def differs_plainly(self, other: "Charge") -> bool:
        """Rent and upkeep do. A plain "MRC" may include either, and two carriers' are rivals."""
        mine, theirs = self.heading, other.heading
        is_apart = not (mine.charges <= theirs.charges or theirs.charges <= mine.charges)
        return is_apart and mine.rest == theirs.rest and not (mine.is_total or theirs.is_total)


def field_for(period: Period | None, choices: ImportChoices) -> str:
    fields = (field for field in FIELDS[choices.kind] if field in PRICE_FIELDS)
    return next((field for field in fields if PRICE_FIELDS[field] == period), "price")


def field_of(charge: Charge, choices: ImportChoices) -> str:
    is_plain_price = choices.kind == "quotes" and not charge.heading.recurs
    return field_for(charge.period or (None if is_plain_price else charge.usual_period), choices)


def assigning(
    table: SourceTable, choices: ImportChoices, charges: Iterable[Charge]
) -> dict[str, str]:
    """The `Choices.columns` that name these charges, beside those that are named already."""
    columns: dict[str, list[int]] = {}
    for charge in charges:
        field = field_for(charge.period, choices)
        named = chosen_columns(table, field, choices.columns.get(field, ""))
        columns.setdefault(field, named).append(charge.column)
    return {
        field: PLUS.join(table.headers[column] for column in dict.fromkeys(named))
        for field, named in columns.items()
    }


def ignoring(choices: ImportChoices, *headers: str) -> dict[str, Any]:
    return {"ignored": (*choices.ignored, *headers)}


def plain_charge(column: int, heading: Heading, choices: ImportChoices) -> Charge:
    """A charge by its heading alone."""
    usual: Period | None = None
    is_qualified = heading.rest or heading.charges or heading.measures or heading.is_total
    if not (is_qualified or heading.terms.unclear):
        if choices.kind == "quotes" or heading.recurs:
            usual = "yearly"
        elif heading.is_cost:
            usual = "one-off"
    return Charge(column, heading, heading.period, usual)


class ChargeFinder:
    def __init__(self, table: SourceTable, choices: ImportChoices) -> None:
        self._table, self._choices = table, choices
        self._is_quotes = choices.kind == "quotes"

    def find(self, free: Sequence[int]) -> list[Charge]:
        """The user's columns, and those among `free` whose headings say that they are charges."""
        table, choices = self._table, self._choices
        chosen = [
            Charge(column, read_heading(table.caption(column)), period, is_chosen=True)
            for field, period in PRICE_FIELDS.items()
            for column in chosen_columns(table, field, choices.columns.get(field, ""))
        ]
        chosen = [self._with_usual_period(charge) for charge in chosen]
        found: dict[Verdict, list[Charge]] = {"charge": [], "possible": [], "adjustment": []}
        for column in free:
            charge = plain_charge(column, read_heading(table.caption(column)), choices)
            if (verdict := self._verdict(charge)) and not self._is_displaced(charge, chosen):
                found[verdict].append(charge)
        charges = sorted([*chosen, *found["charge"]], key=lambda charge: charge.column)
        self._check_possible(found["possible"], charges)
        if charges and found["adjustment"]:
            raise self._about_adjustment(found["adjustment"][0])
        return charges

    def about_period(self, charge: Charge, others: Sequence[Charge], cause: str) -> Question:
        """Asks what a column is, with an answer for each period."""
        table, choices = self._table, self._choices
        header = table.headers[charge.column]
        answers = {}
        for period, paid in _PAID.items():
            alike = [other for other in others if other.period == period]
            columns = assigning(table, choices, [*alike, charge._replace(period=period)])
            if charge.is_chosen:
                columns["price"] = ""
            answers[f"It is paid {paid}"] = {"columns": columns}
        if not charge.is_chosen:
            answers["It is not a price"] = ignoring(choices, header)
        fields = [field_for(period, choices) for period in _PAID]
        return Question(
            cause,
            f'Say which with --column FIELD="{header}", where FIELD is {", ".join(fields[:-1])} or '
            f'{fields[-1]}; or leave it out with --ignore "{header}".',
            answers,
        )

    def _with_usual_period(self, charge: Charge) -> Charge:
        """A column named as just a `price` leaves its period to others, its heading last."""
        usual = plain_charge(charge.column, charge.heading, self._choices).usual_period
        return charge._replace(usual_period=charge.heading.period or usual)

    def _verdict(self, charge: Charge) -> Verdict | None:
        heading, cells = charge.heading, sample_of(self._table.columns[charge.column])
        amounts = amounts_among(cells)
        is_priced = heading.names_price or shows_money(amounts, cells)
        if heading.adjusts or (heading.per_unit and is_priced):
            is_idle = set(cells) <= {"0", "0%"} or set(cells) == {"1"}
            return "adjustment" if (self._is_quotes or is_priced) and not is_idle else None
        if heading.is_no_charge:
            return self._disputed(heading, amounts)
        if not amounts:
            return "charge" if self._is_surely_price(heading, cells) else None
        if are_years(amounts) and not (
            heading.is_paid or heading.terms.currency or heading.is_cost
        ):
            return "possible" if is_priced and not heading.is_faint else None
        if heading.is_total or heading.terms.spans:
            is_whole = heading.is_paid or (heading.period == "one-off" and not heading.terms.spans)
            if is_whole and not heading.measures:
                return "charge"
            return "possible" if is_priced or self._is_quotes else None
        return "charge" if is_priced else self._verdict_without_money(heading, amounts)

    def _verdict_without_money(self, heading: Heading, amounts: list[str]) -> Verdict | None:
        """Among quotes, most numbers are prices. In a list of sites, few are."""
        if heading.measures:
            return self._disputed(heading, amounts)
        if heading.is_paid and (self._is_quotes or not heading.rest):
            return "charge"
        if not _could_be_prices(amounts):
            return None
        return "charge" if self._is_quotes and heading.charges else "possible"

    def _is_surely_price(self, heading: Heading, cells: list[str]) -> bool:
        """Then its cells are bad prices, rather than something else."""
        if heading.rest or heading.measures or any(map(_DATE.fullmatch, cells)):
            return False
        if self._is_quotes and (heading.period or heading.charges) and heading.names_price:
            return True
        return heading.is_paid or (
            heading.names_price and bool(re.search(r"[\d#]", "".join(cells)))
        )

    def _disputed(self, heading: Heading, amounts: list[str]) -> Verdict | None:
        """As in "MRC before tax": one word is a price's, and another is not."""
        if self._is_quotes:
            is_named = heading.is_paid or heading.recurs or bool(heading.charges)
        else:
            is_named = heading.is_paid and heading.names_price
        is_likely = is_named and _could_be_prices(amounts) and not are_years(amounts)
        return "possible" if is_likely else None

    def _is_displaced(self, charge: Charge, chosen: list[Charge]) -> bool:
        """The user has said what holds its field, or has picked one of its rivals."""
        is_in_its_field = charge.period or charge.usual_period or not charge.heading.charges
        if is_in_its_field and field_of(charge, self._choices) in self._choices.columns:
            return True
        return any(
            other.heading.charges == charge.heading.charges
            and (other.heading.period is None) == (charge.period is None)
            and (other.period == "one-off") == (charge.period == "one-off")
            for other in chosen
        )

    def _check_possible(self, possible: list[Charge], charges: list[Charge]) -> None:
        """Ask about a column of other numbers where it may be the price that is lacking."""
        periods = {charge.period or charge.usual_period for charge in charges}
        lacks_rent, lacks_once = periods <= {"one-off"}, "one-off" not in periods
        for charge in possible:
            heading = charge.heading
            is_sum = heading.is_total or heading.terms.spans
            if is_sum and not self._is_quotes:
                matters = not charges
            elif not (self._is_quotes or heading.is_paid or heading.names_price):
                is_settled = self._choices.update or self._choices.opening_cost is not None
                matters = bool(charges) and lacks_once and not is_settled
            else:
                may_be_once = heading.period == "one-off" or not (is_sum or heading.period)
                matters = lacks_rent or (lacks_once and may_be_once)
            if matters:
                header = self._table.headers[charge.column]
                example = sample_of(self._table.columns[charge.column])[0][:30]
                cause = f'Column "{header}" holds numbers such as {example}. Is it a price?'
                if is_sum:
                    cause = f'Column "{header}" seems to be a total, but no column gives its parts.'
                raise self.about_period(charge, charges, cause)

    def _about_adjustment(self, charge: Charge) -> Question:
        header = self._table.headers[charge.column]
        what = "a price for each unit" if charge.heading.per_unit else "a discount or a quantity"
        return Question(
            f'Column "{header}" seems to be {what}, which an import does not apply. Do the other '
            "prices already allow for it? If not, work it into them in the file.",
            f'If they do, add --ignore "{header}".',
            {"They already allow for it": ignoring(self._choices, header)},
        )

    def about_rivals(self, rivals: Sequence[Charge]) -> Question:
        headers = [self._table.headers[charge.column] for charge in rivals]
        quoted = listed([f'"{header}"' for header in headers], 6)
        return Question(
            f"Which column is the price? It could be any of {quoted}.",
            "Name it with --column per_year=NAME, or with the field for its own period.",
            {header: {"columns": {"price": header}} for header in headers[:6]},
        )


def amounts_among(cells: list[str]) -> list[str]:
    def read(cell: str) -> float:
        return parse_number(split_amount(cell)[0], ".")

    return [cell for cell in cells if is_readable(cell, read)]


def shows_money(amounts: list[str], cells: list[str]) -> bool:
    """Whether the cells are mostly amounts, some with a currency. RM12 and MAD-01 are codes."""
    return 2 * len(amounts) > len(cells) and any(
        getattr(cell, "currency", "")
        or (split_amount(cell)[1].currency and not _CODE.fullmatch(cell))
        for cell in amounts
    )


def _could_be_prices(amounts: list[str]) -> bool:
    return not all(map(_COUNT_TERM_OR_RATE.fullmatch, amounts))


def are_years(cells: list[str]) -> bool:
    """2000 and 2050 could as well be prices."""
    return all(map(_YEAR.fullmatch, cells)) and any(int(cell) % 50 for cell in cells)
