"""Shapefiles, with whichever of their side files came along."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from accessnet_gui.core.files.gdal import SHAPEFILE
from accessnet_gui.core.files.importing.readers.archive import SideFiles
from accessnet_gui.core.files.importing.readers.encoding import known_encoding
from accessnet_gui.core.files.importing.readers.layers import BYTE_FOR_BYTE, copied, read_layer
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError

SIDE_SUFFIXES = (".dbf", ".shx", ".prj", ".cpg")
_INDEX_HEADER, _INDEX_ENTRY = 100, 8


def read_shapefile(content: bytes, side_file: SideFiles, encoding: str | None) -> list[SourceSheet]:
    with opened_shapefile(content, side_file) as path:
        layer = read_layer(path, encoding=BYTE_FOR_BYTE)
    layer = layer._replace(crs=stated_crs(side_file)).decoded(_stated_encoding(side_file), encoding)
    if side_file(".dbf"):
        return layer.sheets()
    return layer.sheets(
        "There is no .dbf file beside it, so the places have no names or other columns."
    )


@contextmanager
def opened_shapefile(content: bytes, side_file: SideFiles) -> Iterator[Path]:
    index, table = side_file(".shx"), side_file(".dbf")
    # GDAL would read as much as there is, and say nothing of the rest.
    if len(content) < 2 * int.from_bytes(content[24:28], "big"):
        raise InputError("The .shp file is damaged or cut short.")
    files = {".shp": content, ".shx": index or None, ".dbf": table or None}
    with copied(files, SHAPEFILE, SHAPE_RESTORE_SHX="NO" if index else "YES") as path:
        yield path
        shapes = (path.with_suffix(".shx").stat().st_size - _INDEX_HEADER) // _INDEX_ENTRY
    if table and (records := _record_count(table)) != shapes:
        raise InputError(
            f"It has {shapes:,} shapes, but its .dbf file has {records:,} records. "
            "One of them is cut short, or belongs to another shapefile."
        )


def stated_crs(side_file: SideFiles) -> str | None:
    return (side_file(".prj") or b"").decode("utf-8-sig", "replace").strip() or None


def read_dbase(content: bytes, side_file: SideFiles, encoding: str | None) -> list[SourceSheet]:
    _record_count(content)
    with copied({".dbf": content}, SHAPEFILE) as path:
        layer = read_layer(path, encoding=BYTE_FOR_BYTE)
    layer = layer.decoded(_stated_encoding(side_file), encoding)
    return layer.sheets("There is no .shp file beside it, so only its columns were read.")


def _record_count(table: bytes) -> int:
    count, start, width = (
        int.from_bytes(table[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12))
    )
    if len(table) < start + count * width:
        raise InputError("The .dbf file is damaged or cut short.")
    return count


def _stated_encoding(side_file: SideFiles) -> str | None:
    stated = (side_file(".cpg") or b"").decode("ascii", "ignore").upper()
    stated = stated.removeprefix("ANSI").strip()
    stated = stated.replace("8859", "iso8859-", 1) if stated[:4] == "8859" else stated
    return known_encoding(stated) or known_encoding(f"cp{stated}")
