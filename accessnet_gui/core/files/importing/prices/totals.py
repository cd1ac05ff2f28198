"""What each row pays in all: different charges are added, and one given twice counts once."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.prices.amounts import Amount
from accessnet_gui.core.files.importing.prices.columns import Charge, assigning, ignoring
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.parsing.amounts.terms import TIMES_A_YEAR
from accessnet_gui.core.presentation.phrases import listed

_ROUNDING = 0.005
"""A monthly 333 is a yearly 4,000."""


class PricePart(NamedTuple):
    """One charge, and its amount in each row that gives one."""

    charge: Charge
    amounts: dict[int, Amount]

    @property
    def is_once(self) -> bool:
        if self.amounts:
            return all(amount.is_once for amount in self.amounts.values())
        return (self.charge.period or self.charge.usual_period) == "one-off"


class Price(NamedTuple):
    """An amount is None if no cell of the row gives it."""

    once: float | None = None
    yearly: float | None = None
    lacking: tuple[PricePart, ...] = ()
    """The charges whose cells are empty."""

    @property
    def is_barred(self) -> bool:
        return math.inf in (self.once, self.yearly)


def add_up(parts: Sequence[PricePart], rows: Iterable[int]) -> dict[int, Price]:
    prices = {}
    for row in rows:
        sums: dict[bool, float] = {}
        lacking = []
        for part in parts:
            if amount := part.amounts.get(row):
                sums[amount.is_once] = sums.get(amount.is_once, 0.0) + amount.value
            else:
                lacking.append(part)
        prices[row] = Price(sums.get(True), sums.get(False), tuple(lacking))
    return prices


class Reconciler:
    def __init__(self, table: SourceTable, choices: ImportChoices, report: Report) -> None:
        self._table, self._choices, self._report = table, choices, report

    def distinct(self, parts: Sequence[PricePart]) -> list[PricePart]:
        """The parts to add, or a question if some may be the same charge."""
        if len(parts) == 1:
            return list(parts)
        once, rents = ([p for p in parts if p.is_once == is_once] for is_once in (True, False))
        # A column with nothing in it is no charge, unless it is the only word of a quote's rent.
        once = [part for part in once if part.amounts]
        filled = [part for part in rents if part.amounts]
        rents = filled or (rents[:1] if self._choices.kind == "quotes" else [])
        return [*self._to_add(once), *self._to_add(rents)]

    def _to_add(self, parts: list[PricePart]) -> list[PricePart]:
        parts = self._merged(parts)
        for whole in parts if len(parts) > 2 else ():
            others = [part for part in parts if part is not whole]
            if not whole.charge.is_chosen and _is_sum(whole, others):
                self._report.note(f"{self._named([whole])} is the sum of {self._named(others)}.")
                return [whole]
        for one, other in combinations(parts, 2):
            is_meant = one.charge.is_chosen and other.charge.is_chosen
            is_plain = one.charge.differs_plainly(other.charge) and not _are_copies(one, other)
            if not (is_meant or is_plain):
                raise self._question(parts, one, other)
        if len(parts) > 1:
            self._report.note(f"{self._named(parts)} were added together.", "--ignore")
        return parts

    def _merged(self, parts: list[PricePart]) -> list[PricePart]:
        """With one part for the columns that give one charge for different periods."""
        merged: list[PricePart] = []
        for part in sorted(parts, key=lambda p: TIMES_A_YEAR.get(p.charge.period or "yearly", 1)):
            for position, first in enumerate(merged):
                if _restates(first, part):
                    told = {r: a for r, a in first.amounts.items() if 0 < a.value < math.inf}
                    fallback = {r: a for r, a in part.amounts.items() if a.value}
                    amounts = part.amounts | first.amounts | fallback | told
                    merged[position] = first._replace(amounts=amounts)
                    self._report.note(
                        f"{self._named([first, part])} give one charge, counted once."
                    )
                    break
            else:
                merged.append(part)
        return sorted(merged, key=lambda part: part.charge.column)

    def _question(self, parts: list[PricePart], one: PricePart, other: PricePart) -> Question:
        table, choices = self._table, self._choices
        headers = [table.headers[part.charge.column] for part in (one, other)]
        together = assigning(table, choices, [part.charge for part in parts])
        adding = " ".join(f'--column {field}="{names}"' for field, names in together.items())
        answers = {
            f'Use "{kept}" only': ignoring(choices, dropped)
            for kept, dropped, part in (*zip(headers, headers[::-1], (other, one), strict=True),)
            if not part.charge.is_chosen
        }
        return Question(
            f"Are {self._named([one, other])} different charges, to be added, or two figures for "
            "the same one?",
            f"Add them with {adding}, or leave one out with --ignore NAME.",
            answers | {"Add them": {"columns": together}},
        )

    def _named(self, parts: Sequence[PricePart]) -> str:
        return listed([f'"{self._table.headers[part.charge.column]}"' for part in parts])


def _shared(one: PricePart, other: PricePart) -> list[tuple[float, float]]:
    """Their amounts in the rows where both have one."""
    rows = one.amounts.keys() & other.amounts.keys()
    pairs = ((one.amounts[row].value, other.amounts[row].value) for row in rows)
    return [pair for pair in pairs if math.inf not in pair]


def _agree(pairs: Iterable[tuple[float, float]]) -> bool:
    return all(math.isclose(*pair, rel_tol=_ROUNDING) for pair in pairs)


def _restates(first: PricePart, second: PricePart) -> bool:
    one, other = first.charge, second.charge
    if (one.is_chosen and other.is_chosen) or one.differs_plainly(other):
        return False
    pairs = _shared(first, second)
    if one.period != other.period:  # A row that is billed monthly may have 0 for its year.
        pairs = [pair for pair in pairs if all(pair)]
    is_alike = (
        one.heading.charges == other.heading.charges and one.heading.rest == other.heading.rest
    )
    return _agree(pairs) and (is_alike or any(map(any, pairs)))


def _are_copies(one: PricePart, other: PricePart) -> bool:
    pairs = _shared(one, other)
    return len(set(pairs)) > 1 and _agree(pairs)


def _is_sum(whole: PricePart, parts: list[PricePart]) -> bool:
    sums = [
        (amount.value, sum(part.amounts[row].value for part in parts if row in part.amounts))
        for row, amount in whole.amounts.items()
    ]
    return not whole.charge.heading.charges and _agree(p for p in sums if math.inf not in p)
