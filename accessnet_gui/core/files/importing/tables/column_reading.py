"""Giving columns to fields, and reading one field from every row."""

from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

from accessnet_gui.core.files.importing.choices import (
    FIELDS,
    PLUS,
    PRICE_FIELDS,
    ImportChoices,
    Question,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import is_blank
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import listed

T = TypeVar("T")


def assign_columns(
    table: SourceTable,
    choices: ImportChoices,
    report: Report,
    guess: Callable[[str, list[int]], int | None],
    fields: Iterable[str],
    used: Collection[int] = (),
) -> set[int]:
    """Give each field the user's column, or else the one that `guess` picks from those left.

    Returns the `used` columns, and those that the user has refused.
    """
    for field, name in choices.columns.items():
        if field not in FIELDS[choices.kind]:
            known = listed(FIELDS[choices.kind], 20)
            raise InputError(f'"{field}" is not a field of {choices.kind}. They have {known}.')
        for chosen in chosen_columns(table, field, name):
            report.use(field, chosen)
    withheld = set(used)
    for field in fields:
        if choices.columns.get(field):
            continue
        column = guess(field, free_columns(table, choices, report, withheld))
        if column is not None and field in choices.columns:
            withheld.add(column)  # Refused for its own field, it must not come back as another.
        elif column is not None:
            report.use(field, column)
    return withheld


def chosen_columns(table: SourceTable, field: str, name: str) -> list[int]:
    """Only prices can come from several columns."""
    is_sum = field in PRICE_FIELDS and name not in table.headers
    parts = name.split(PLUS if PLUS in name else "+") if is_sum else [name]
    return [table.column_named(part.strip()) for part in parts if part]


def free_columns(
    table: SourceTable, choices: ImportChoices, report: Report, used: Collection[int] = ()
) -> list[int]:
    taken = {*used, *report.used_columns, *map(table.column_named, choices.ignored)}
    return [column for column in range(len(table.headers)) if column not in taken]


def read_column(
    table: SourceTable,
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
