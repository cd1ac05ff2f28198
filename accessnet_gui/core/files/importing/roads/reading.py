"""Finding the layers of lines in a file, and reading one."""

import re
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from accessnet_gui.core.files.importing.readers import esri, mapinfo
from accessnet_gui.core.files.importing.readers.archive import Archive, SideFiles
from accessnet_gui.core.files.importing.readers.encoding import decode
from accessnet_gui.core.files.importing.readers.geojson import parse_json
from accessnet_gui.core.files.importing.readers.geopackage import SQLITE, opened_geopackage
from accessnet_gui.core.files.importing.readers.osm_file import is_osm
from accessnet_gui.core.files.importing.readers.overpass import has_ways, xml_records
from accessnet_gui.core.files.importing.readers.source import (
    JSON_START,
    XML_START,
    ZIP,
    data_files,
    opened,
)
from accessnet_gui.core.files.importing.readers.xml_tree import parse_xml
from accessnet_gui.core.files.importing.roads import gis_lines
from accessnet_gui.core.files.importing.roads.line_layer import LineLayer, NoLinesError
from accessnet_gui.core.files.importing.roads.osm_roads import read_osm_roads, read_overpass_roads
from accessnet_gui.core.model.errors import InputError, suggestion

_ROADS = re.compile(r"road|highway|street|duct|route|trench|fib(re|er)|^lines$", re.IGNORECASE)
_SHAPEFILE_LINES = (3, 13, 23)
Readers = dict[str, Callable[[], LineLayer]]


class RoadFile(NamedTuple):
    names: list[str]
    """Of all its layers that may hold lines."""
    name: str
    layer: LineLayer


def read_roads_file(
    path: Path, name: str | None = None, stop: threading.Event | None = None
) -> RoadFile:
    """The layer of this name; or else the first that is named like roads, or the first of all."""
    try:
        readers = _layers_in(path, stop or threading.Event())
        if name is not None and name not in readers:
            raise InputError(f'It has no layer of lines named "{name}".{suggestion(name, readers)}')
        for tried in [name] if name else sorted(readers, key=lambda n: not _ROADS.search(n)):
            with suppress(NoLinesError):
                return RoadFile(list(readers), tried, readers[tried]())
        raise NoLinesError
    except InputError as error:
        raise InputError(f"{path.name or path}: {error}") from error


def _layers_in(path: Path, stop: threading.Event) -> Readers:
    content, suffix, side_file = opened(path)
    if not content.startswith(ZIP):
        return _layers(path.stem, content, suffix, side_file, stop)
    archive, readers = Archive(content), Readers()
    for name in data_files(archive):
        member = PurePosixPath(name)
        files = archive.read(name), member.suffix.lower(), archive.beside(name)
        readers |= _layers(member.stem, *files, stop)
    return readers


def _layers(
    name: str, content: bytes, suffix: str, side_file: SideFiles, stop: threading.Event
) -> Readers:
    if content.startswith(SQLITE):
        from pyogrio import list_layers

        with opened_geopackage(content, side_file) as path:
            layers = list_layers(path).tolist()
        linear = [n for n, shape in layers if shape and not re.search("Point|Polygon", shape)]
        return {layer: partial(_geopackage, content, side_file, layer) for layer in linear}
    if is_osm(content):
        return {name: partial(read_osm_roads, content, stop)}
    if kind := mapinfo.kind_of(content):
        return {name: partial(_mapinfo, content, kind, side_file)}
    if suffix == ".shp":
        is_linear = int.from_bytes(content[32:36], "little") in _SHAPEFILE_LINES
        return {name: partial(_shapefile, content, side_file)} if is_linear else {}
    if suffix == ".pbf":
        raise InputError("It is damaged or cut short. Download it again.")
    return {name: partial(_text, content)}


def _geopackage(content: bytes, side_file: SideFiles, layer: str) -> LineLayer:
    with opened_geopackage(content, side_file) as path:
        return gis_lines.read_gdal_lines(path, layer)


def _shapefile(content: bytes, side_file: SideFiles) -> LineLayer:
    with esri.opened_shapefile(content, side_file) as path:
        return gis_lines.read_gdal_lines(path, crs=esri.stated_crs(side_file))


def _mapinfo(content: bytes, kind: str, side_file: SideFiles) -> LineLayer:
    with mapinfo.opened_mapinfo(content, kind, side_file) as path:
        return gis_lines.read_gdal_lines(path)


def _text(content: bytes) -> LineLayer:
    text = decode(content, None)[0]
    if JSON_START.match(text):
        top = parse_json(text)
        if isinstance(top, dict) and has_ways(top.get("elements")):
            return read_overpass_roads(top["elements"])
        return gis_lines.read_json_lines(top)
    if not XML_START.match(text):
        return gis_lines.read_wkt_lines(text)
    root = parse_xml(text)
    if root.tag == "osm":
        return read_overpass_roads(xml_records(root))
    return gis_lines.read_xml_lines(root)
