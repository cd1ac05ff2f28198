"""Tables that hold terminals and sites together, with a column that says which each row is."""

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, WORD, fit, words_of
from accessnet_gui.core.model.circuits import BACKUP, ROLES
from accessnet_gui.core.presentation.phrases import counted

_MOST_ROLE_NAMES = 6


def rows_of_kind(table: SourceTable, choices: ImportChoices, report: Report) -> SourceTable:
    """The table without the rows that it marks as the other kind of node."""
    chosen = choices.columns.get("role")
    if choices.kind == "terminals" and chosen is None:
        table = _without_backups(table, report)
    if chosen is None:
        column = next((c for c, cells in enumerate(table.columns) if _gives_roles(cells)), None)
    else:
        column = table.column_named(chosen) if chosen else None
    if column is None:
        return table
    report.columns["role"] = column
    other = "site" if choices.kind == "terminals" else "terminal"
    rows = [row for row, cell in enumerate(table.columns[column]) if _role(cell) != other]
    report.warn(
        f"Left out {counted(len(table) - len(rows), other)}, going by column "
        f'"{table.headers[column]}". Import the file again for those.',
        "--column",
    )
    return table.only(rows, report)


def _without_backups(table: SourceTable, report: Report) -> SourceTable:
    """An exported table of links names a protected terminal twice."""
    headers = ["".join(words_of(header)) for header in table.headers]
    if not {"role", "backuplink"} <= set(headers):
        return table
    cells = table.columns[column := headers.index("role")]
    rows = [row for row, cell in enumerate(cells) if cell != ROLES[BACKUP]]
    if len(rows) == len(table) or not set(cells) <= {*ROLES, ""}:
        return table
    report.columns["role"] = column
    report.note(f"Left out {counted(len(table) - len(rows), 'row')} of backup links.", "--column")
    return table.only(rows, report)


def _gives_roles(cells: list[str]) -> bool:
    names = set(cells)
    # Names such as "Site 1" and "Terminal 1" are not roles, however few there are.
    is_few = len(names) <= _MOST_ROLE_NAMES and not any(map(str.isdigit, "".join(names)))
    return is_few and set(map(_role, names)) == {"terminal", "site"}


def _role(cell: str) -> str | None:
    roles = [role for role in ("terminal", "site") if fit(cell, role) >= WORD]
    # Such as "Terminals that need no site".
    return (
        roles[0]
        if len(roles) == 1 or (roles and fit(cell.split()[0], "terminal") == EXACT)
        else None
    )
