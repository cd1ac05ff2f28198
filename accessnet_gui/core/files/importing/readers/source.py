"""Choosing a reader by what a file holds, since extensions often mislead."""

import re
from dataclasses import replace
from pathlib import Path, PurePosixPath

from accessnet_gui.core.files.importing.limits import MAX_BYTES
from accessnet_gui.core.files.importing.readers import esri, mapinfo
from accessnet_gui.core.files.importing.readers.archive import Archive, SideFiles, decompressed
from accessnet_gui.core.files.importing.readers.delimited import read_delimited
from accessnet_gui.core.files.importing.readers.encoding import decode
from accessnet_gui.core.files.importing.readers.geojson import read_json
from accessnet_gui.core.files.importing.readers.geopackage import SQLITE, read_geopackage
from accessnet_gui.core.files.importing.readers.gpx import read_gpx
from accessnet_gui.core.files.importing.readers.kml import read_kml
from accessnet_gui.core.files.importing.readers.markup_tables import read_markup_tables
from accessnet_gui.core.files.importing.readers.osm_file import is_osm, read_osm
from accessnet_gui.core.files.importing.readers.overpass import read_overpass_xml
from accessnet_gui.core.files.importing.readers.workbook import is_workbook, read_workbook
from accessnet_gui.core.files.importing.readers.xml_tree import parse_xml
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
ZIP = b"PK\x03\x04"
_CODE_FENCE = re.compile(r"\A\s*```[\w-]*[ \t]*(?=[\r\n])|(?<=[\r\n])```\s*\Z")
JSON_START = re.compile(r'[\s\x1e]*(\{\s*["}\'/]|\[\s*[\[{\]]|//|/\*)')
XML_START = re.compile(r"\s*<([?!]|(\w+:)?(kml|gpx|osm|document|html|table|meta|workbook)\b)", re.I)
_TABLES = re.compile(r"<(html|table|(\w+:)?workbook)\b", re.I)
_GEOGRAPHY = re.compile(r"<(\w+:)?(kml|gpx|osm|placemark)\b", re.I)
# In an archive, the first group that is present is the data; the rest is read-me and the like.
_ARCHIVED = (
    (".shp", ".gpkg", ".tab", ".mif", ".kml", ".geojson", ".gpx", ".osm", ".pbf"),
    (".csv", ".tsv", ".xlsx", ".xls", ".ods"),
    (".json", ".txt"),
)
# A layer in several files can be opened by any of them.
_SIDE_SUFFIXES = {".shp": esri.SIDE_SUFFIXES, **mapinfo.SIDE_SUFFIXES}


def read_file(path: Path, encoding: str | None = None) -> list[SourceSheet]:
    """The sheets of a file: at least one, or `InputError`."""
    try:
        content, suffix, side_file = opened(path)
        if content.startswith(ZIP) and not is_workbook(archive := Archive(content)):
            return _read_archive(archive, encoding)
        return _read_content(content, suffix, side_file, encoding)
    except InputError as error:
        raise InputError(f"{path.name or path}: {error}") from error


def opened(path: Path) -> tuple[bytes, str, SideFiles]:
    """The content and the suffix of a file, or of the main one of its layer; and those beside."""

    def side_file(suffix: str) -> bytes | None:
        found = [path.with_suffix(s) for s in (suffix, suffix.upper(), suffix.title())]
        return next((_content(side) for side in found if side.is_file()), None)

    content, suffix = decompressed(_content(path)), path.suffix.lower()
    for main, sides in _SIDE_SUFFIXES.items():
        if suffix in sides and (layer := side_file(main)):
            content, suffix = layer, main
    return content, suffix, side_file


def data_files(archive: Archive) -> list[str]:
    groups = ([n for n in archive.names if n.lower().endswith(group)] for group in _ARCHIVED)
    return next(filter(None, groups), [])


def read_text(text: str) -> list[SourceSheet]:
    """The sheets of a table, GeoJSON, KML or GPX that is already text."""
    if len(text) > MAX_BYTES:
        raise _too_large()
    if "```" in text[:100]:
        text = _CODE_FENCE.sub("", text)
    if not text.strip():
        raise InputError("It is empty.")
    if JSON_START.match(text):
        return read_json(text)
    if not XML_START.match(text):
        return [read_delimited(text)]
    if not _GEOGRAPHY.search(text, 0, 5000) and _TABLES.search(text, 0, 5000):
        return read_markup_tables(text)
    root = parse_xml(text)
    return {"gpx": read_gpx, "osm": read_overpass_xml}.get(root.tag, read_kml)(root)


def _content(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise _too_large()
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"It could not be read: {error.strerror or error}.") from error
    if len(content) > MAX_BYTES:  # A pipe has no size to ask for.
        raise _too_large()
    return content


def _too_large() -> InputError:
    return InputError(
        f"It is over the limit of {MAX_BYTES // 2**20} MB. Save just the part that you need."
    )


def _read_content(
    content: bytes, suffix: str, side_file: SideFiles, encoding: str | None
) -> list[SourceSheet]:
    if content.startswith(ZIP):
        return read_workbook(content, Archive(content))
    if content.startswith(_OLD_EXCEL):
        return read_workbook(content, None)
    if content.startswith(SQLITE):
        return read_geopackage(content, side_file)
    if is_osm(content):
        return read_osm(content)
    if kind := mapinfo.kind_of(content):
        return mapinfo.read_mapinfo(content, kind, side_file, encoding)
    if suffix == ".shp":
        return esri.read_shapefile(content, side_file, encoding)
    if suffix == ".dbf":
        return esri.read_dbase(content, side_file, encoding)
    text, notes = decode(content, encoding)
    return [replace(sheet, notes=(*notes, *sheet.notes)) for sheet in read_text(text)]


def _read_archive(archive: Archive, encoding: str | None) -> list[SourceSheet]:
    names = data_files(archive)
    sheets, refusals = [], []
    for name in names:
        member = PurePosixPath(name)
        try:
            content = archive.read(name)
            found = _read_content(content, member.suffix.lower(), archive.beside(name), encoding)
        except InputError as error:
            refusals.append(f"{member.name}: {error}")
            continue
        for sheet in found:
            title = f"{member.stem}: {sheet.name}" if len(found) > 1 else member.stem
            sheets.append(replace(sheet, name=title) if len(names) > 1 else sheet)
    if not sheets:
        raise InputError(refusals[0] if refusals else "It holds no table or GIS layer.")
    unread = tuple(f"Left out of the archive: {refusal}" for refusal in refusals[:5])
    return [replace(sheet, notes=(*sheet.notes, *unread)) for sheet in sheets]
