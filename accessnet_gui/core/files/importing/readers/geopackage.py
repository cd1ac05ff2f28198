"""GeoPackages: a sheet for each layer that holds places, or is a plain table."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from accessnet_gui.core.files.gdal import GEOPACKAGE
from accessnet_gui.core.files.importing.readers.archive import SideFiles
from accessnet_gui.core.files.importing.readers.layers import copied, read_layer
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError

SQLITE = b"SQLite format 3\0"
_INDEX = re.compile(r'CREATE VIRTUAL TABLE ("[^"]*"|\w+) USING (rtree|fts\d) ?\(', re.IGNORECASE)


def read_geopackage(content: bytes, side_file: SideFiles) -> list[SourceSheet]:
    from pyogrio import list_layers

    sheets: list[SourceSheet] = []
    refusals = []
    with opened_geopackage(content, side_file) as path:
        for name in list_layers(path)[:, 0].tolist():
            if name == "layer_styles":  # QGIS's own.
                continue
            try:
                first, *views = _layer_sheets(path, name)
            except InputError as error:
                refusals.append(f'layer "{name}". {error}')
                continue
            sheets += [replace(first, name=name)]
            sheets += [replace(view, name=f"{name}: {view.name}") for view in views]
    if not sheets:
        raise InputError(
            f"Nothing can be imported from {refusals[0]}" if refusals else "It is empty."
        )
    unread = tuple(f"Left out {refusal}" for refusal in refusals[:5])
    return [replace(sheet, notes=(*sheet.notes, *unread)) for sheet in sheets]


@contextmanager
def opened_geopackage(content: bytes, side_file: SideFiles) -> Iterator[Path]:
    # While QGIS has the file open, its latest edits are in the log beside it.
    with copied({".gpkg": content, ".gpkg-wal": side_file(".gpkg-wal")}, GEOPACKAGE) as path:
        _check_tables(path)
        yield path


def _layer_sheets(path: Path, name: str) -> list[SourceSheet]:
    layer = read_layer(path, name)
    # The format has stand-ins for a system that is not known.
    is_undefined = re.match(r'\w+\["Undefined', layer.crs or "")
    return (layer._replace(crs=None) if is_undefined else layer).sheets()


def _check_tables(path: Path) -> None:
    with closing(sqlite3.connect(path)) as database:
        tables = database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'")
        definitions = dict(tables.fetchall())
    if "gpkg_contents" not in definitions:
        raise InputError("It is a database, but not a GeoPackage. Save the layer as one.")
    for name, sql in definitions.items():
        # A virtual table, unless it is an index, takes its rows from another file.
        if not (sql.upper().startswith("CREATE TABLE") or _INDEX.match(sql)):
            raise InputError(
                f'Its table "{name}" refers to data elsewhere, which is never followed. '
                "Save the layer as a new GeoPackage."
            )
