"""The columns that follow a terminal or a site into any table: place, attributes and imports."""

from collections.abc import Sequence
from operator import attrgetter

from accessnet_gui.core.files.exporting.table import (
    CellFormat,
    ExportColumn,
    ExportTable,
    money_column,
)
from accessnet_gui.core.model.attributes import ATTRIBUTES, Attribute
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Site, Terminal

LAYER_KEY = "kind"
"""The property that tells the layers apart in a GIS file."""


def position_columns(project: Project) -> list[ExportColumn]:
    if project.coordinates == "lonlat":
        return [
            ExportColumn(key, key.capitalize(), CellFormat.COORDINATE)
            for key in ("longitude", "latitude")
        ]
    return [ExportColumn(axis, f"{axis} (km)", CellFormat.NUMBER) for axis in "xy"]


def with_attributes(
    table: ExportTable, project: Project, node_table: str, nodes: Sequence[Site | Terminal]
) -> ExportTable:
    """With a column for each attribute that it does not have yet."""
    columns, cells = list(table.columns), []
    for key, attribute in ATTRIBUTES[node_table].items():
        is_wanted = key == "weight" and project.budget is not None
        is_wanted = is_wanted or attribute.has_column(getattr(project, node_table))
        if is_wanted and all(column.key != key for column in columns):
            columns.append(_attribute_column(attribute, project.currency))
            values = map(attrgetter(key), nodes)
            cells.append(map(attribute.describe, values) if attribute.kind == "flag" else values)
    rows = [(*row, *more) for row, *more in zip(table.rows, *cells, strict=True)]
    return ExportTable(table.title, columns, rows)


def _attribute_column(attribute: Attribute, currency: str) -> ExportColumn:
    key, title, unit = attribute.key, attribute.title, attribute.unit
    if attribute.kind == "price":
        return money_column(key, title, currency, CellFormat.PRICE)
    if attribute.allowed is None:
        return ExportColumn(key, title)
    kind = CellFormat.COUNT if attribute.allowed.whole else CellFormat.NUMBER
    return ExportColumn(key, f"{title} ({unit})" if unit else title, kind)


def with_imported_columns(
    table: ExportTable, nodes: Sequence[Site | Terminal | Hub], beside: Sequence[ExportColumn] = ()
) -> ExportTable:
    """Under names that neither the table's own columns have, nor those `beside` it in a file."""
    names = list(dict.fromkeys(name for node in nodes for name in node.extra or ()))
    if not names:
        return table
    columns = list(table.columns)
    taken = {
        LAYER_KEY,
        *(text.casefold() for c in (*columns, *beside) for text in (c.key, c.title)),
    }
    for name in names:
        title = name
        while title.casefold() in taken or not title.strip():
            title = f"{title} (imported)".lstrip()
        taken.add(title.casefold())
        columns.append(ExportColumn(title, title, CellFormat.IMPORTED))
    rows = [
        (*row, *map((node.extra or {}).get, names))
        for row, node in zip(table.rows, nodes, strict=True)
    ]
    return ExportTable(table.title, columns, rows)
