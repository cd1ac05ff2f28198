"""Reading a field from a column that an earlier import only kept, such as weights from pupils."""

from collections.abc import Sequence
from dataclasses import replace

from accessnet_gui.core.files.importing.choices import FIELDS, ImportChoices
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.presentation.phrases import listed

KEPT_COLUMNS = "the kept columns"


def kept_headers(nodes: Sequence[Site | Terminal]) -> list[str]:
    return list(dict.fromkeys(header for node in nodes for header in node.extra or ()))


def kept_sheet(project: Project, choices: ImportChoices) -> tuple[SourceSheet, ImportChoices]:
    """The ids and the chosen columns as a table, and the choices that update just those fields."""
    chosen = {field: name for field, name in choices.columns.items() if name}
    if choices.kind == "quotes" or not chosen:
        raise InputError(
            "Name a FILE. Or, to read a column that the project's terminals or sites have kept, "
            "name that, as in --weight Pupils or --column zone=Town."
        )
    nodes = getattr(project, choices.kind)
    kept = kept_headers(nodes)
    by_name = {header.casefold(): header for header in kept} | {header: header for header in kept}
    for field, name in chosen.items():
        if not (header := by_name.get(name) or by_name.get(name.casefold())):
            raise InputError(
                f'The {choices.kind} have kept no column "{name}".{suggestion(name, kept)} '
                f"They have {listed(kept, 30) or 'none'}."
            )
        chosen[field] = header
    headers = list(dict.fromkeys(chosen.values()))
    ids = f"{choices.kind[:-1].capitalize()} id"
    rows = [[node.id, *((node.extra or {}).get(h, "") for h in headers)] for node in nodes]
    columns = dict.fromkeys(FIELDS[choices.kind], "") | chosen | {"id": ids}
    sheet = SourceSheet(KEPT_COLUMNS, [[ids, *headers], *rows])
    return sheet, replace(choices, columns=columns, header_row=1, update=True)
