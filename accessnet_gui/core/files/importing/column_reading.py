"""Reading one field from every row of a table, and the readers that several fields share."""

from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.cells import Numbers, is_blank
from accessnet_gui.core.files.importing.choices import FIELDS, Choices, Question
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.table import Table
from accessnet_gui.core.model.ranges import Range
from accessnet_gui.core.phrases import listed

T = TypeVar("T")


def assign_columns(
    table: Table,
    choices: Choices,
    report: Report,
    guess: Callable[[str, list[int]], int | None],
    fields: Iterable[str],
    used: Collection[int] = (),
) -> None:
    """Give each field the user's column, or else the one that `guess` picks from those left."""
    for field, name in choices.columns.items():
        if field not in FIELDS[choices.kind]:
            known = listed(FIELDS[choices.kind], 20)
            raise InputError(f'"{field}" is not a field of {choices.kind}. They have {known}.')
        if name:
            report.columns[field] = table.column_named(name)
    for field in fields:
        if field not in choices.columns:
            taken = {*used, *report.columns.values()}
            column = guess(field, [c for c in range(len(table.headers)) if c not in taken])
            if column is not None:
                report.columns[field] = column


def read_column(
    table: Table,
    column: int,
    read: Callable[[str], T],
    report: Report,
    skips: Callable[[str], bool] = is_blank,
) -> dict[int, T]:
    """The value in each row that has one. A cell that cannot be read makes its row bad."""
    values: dict[int, T] = {}
    seen: dict[str, T] = {}
    header = table.headers[column]
    for row, cell in enumerate(table.columns[column]):
        if skips(cell):
            continue
        try:
            if cell not in seen:
                seen[cell] = read(cell)
            values[row] = seen[cell]
        except Question as question:
            raise question.at(f'{table.place(row)}, column "{header}"') from None
        except InputError as error:
            report.fault(row, header, error)
    return values


def ranged(numbers: Numbers, allowed: Range, times: int = 1) -> Callable[[str], float]:
    def read(cell: str) -> float:
        number = numbers.read(cell) * times
        if allowed.whole and number.is_integer():
            number = int(number)
        if fault := allowed.fault(number):
            raise InputError(fault)
        return number

    return read
