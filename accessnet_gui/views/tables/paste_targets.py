"""Which columns a paste may fill, when some are hidden and the plan's stand among the others."""

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.sheet_model import SheetModel


def paste_targets(cells: SheetModel, block: list[list[str]], start: int) -> list[Field]:
    """Headers may name any field. Without them, a block lies over the columns in sight.

    It must then leave room for the plan's columns, as a copy of the table does: a longitude that
    fell on one of them would be lost.
    """
    every = cells.sheet.fields()
    names = {
        name.casefold() for f in every for name in (f.key, f.label, f.title, *f.former_headers)
    }
    headers = {cell.strip().casefold() for cell in block[0]} - {""}
    if len(block) > 1 and headers and headers <= names:
        return every
    covered = zip(cells.fields[start:], block[0], strict=False)
    field, cell = next(((f, cell) for f, cell in covered if f.derived), (None, ""))
    among_others = field is not cells.fields[start] and not cells.fields[-1].derived
    if field and among_others and cell and cell.lstrip("'") not in map(field.text, cells.rows):
        raise InputError(
            f'"{cell[:60]}" would fall on {field.label}, which comes from the plan. '
            "Copy the headers too, or paste the columns on each side of it apart."
        )
    return cells.fields
