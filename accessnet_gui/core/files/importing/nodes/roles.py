"""Tables that hold several kinds of node, with a column that says which each row is."""

from collections import Counter

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, WORD, fit, words_of
from accessnet_gui.core.model.circuits import BACKUP, ROLES
from accessnet_gui.core.presentation.phrases import counted, listed

_MOST_ROLE_NAMES = 6


def rows_of_kind(table: SourceTable, choices: ImportChoices, report: Report) -> SourceTable:
    """The table without the rows that it marks as another kind of node."""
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
    cells, wanted = table.columns[column], choices.kind[:-1]
    roles = {cell: _role(cell) for cell in set(cells)}
    # Where a file has a word for only one of the two, its "hubs" may be sites, or its "PoPs" hubs.
    is_own = wanted == "terminal" or wanted in roles.values()
    kept = {None, wanted} if is_own else {None, "site", "hub"}
    rows = [row for row, cell in enumerate(cells) if roles[cell] in kept]
    others = Counter(str(roles[cell]) for cell in cells if roles[cell] not in kept)
    left_out = listed([counted(count, role) for role, count in others.items()]) or "no row"
    report.warn(
        f"Left out {left_out}, going by column "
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
    if not is_few or None in (roles := set(map(_role, names))) or len(roles) < 2:
        return False
    # "Tower" and "Hub" are rather two sorts of site.
    return "terminal" in roles or any("site" in name.lower() for name in names)


def _role(cell: str) -> str | None:
    roles = [role for role in ("terminal", "site") if fit(cell, role) >= WORD]
    if roles != ["terminal"] and fit(cell, "hub") == EXACT:
        return "hub"
    # Such as "Terminals that need no site".
    return (
        roles[0]
        if len(roles) == 1 or (roles and fit(cell.split()[0], "terminal") == EXACT)
        else None
    )
