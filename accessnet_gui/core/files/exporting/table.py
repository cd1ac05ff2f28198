"""Tables of typed values, which each format lays out in its own way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

Cell = str | float | None
Cells = Sequence[Cell]


class CellFormat(Enum):
    TEXT = auto()
    IMPORTED = auto()
    """Text from a column of the user's own file."""
    COUNT = auto()
    NUMBER = auto()
    MONEY = auto()
    PRICE = auto()
    """Money as the user entered it, which is never rounded."""
    KM = auto()
    SHARE = auto()
    COORDINATE = auto()

    @property
    def is_text(self) -> bool:
        return self in (CellFormat.TEXT, CellFormat.IMPORTED)


class ExportColumn(NamedTuple):
    key: str
    """Its name for programs, in CSV and GIS files."""
    title: str
    kind: CellFormat = CellFormat.TEXT


class Fact(NamedTuple):
    label: str
    value: Cell
    kind: CellFormat = CellFormat.TEXT
    unit: str = ""


@dataclass(frozen=True)
class ExportTable:
    title: str
    columns: Sequence[ExportColumn]
    rows: Sequence[Cells]
    total: Cells | None = None

    def summing(self, *keys: str) -> "ExportTable":
        """With a last row that adds up these columns."""
        sums = [
            sum(cell for row in self.rows if isinstance(cell := row[at], int | float))
            if column.key in keys
            else None
            for at, column in enumerate(self.columns)
        ]
        return replace(self, total=("Total", *sums[1:]))

    def only(self, *keys: str) -> "ExportTable":
        """These columns, in this order."""
        known = [column.key for column in self.columns]
        places = [known.index(key) for key in keys]
        return ExportTable(
            self.title,
            [self.columns[at] for at in places],
            [[row[at] for at in places] for row in self.rows],
            self.total and ["Total", *(self.total[at] for at in places[1:])],
        )

    def without(self, *keys: str) -> "ExportTable":
        if not keys:
            return self
        return self.only(*(column.key for column in self.columns if column.key not in keys))

    def records(self) -> Iterable[dict[str, Cell]]:
        """Each row by key, without the noise in the last digits of computed amounts."""
        keys = [column.key for column in self.columns]
        computed = [
            column.key
            for column in self.columns
            if column.kind in (CellFormat.MONEY, CellFormat.KM)
        ]
        for row in self.rows:
            record = dict(zip(keys, row, strict=True))
            for key in computed:
                if isinstance(amount := record[key], float):
                    record[key] = round(amount, 6)
            yield record


def money_column(
    key: str, title: str, currency: str, kind: CellFormat = CellFormat.MONEY
) -> ExportColumn:
    return ExportColumn(key, f"{title} ({currency})" if currency else title, kind)


def amount_columns(currency: str) -> list[ExportColumn]:
    """One-off and yearly amounts, and what they come to over the horizon."""
    titles = {"one_off": "One-off", "per_year": "Yearly", "total": "Total"}
    return [money_column(key, title, currency) for key, title in titles.items()]
