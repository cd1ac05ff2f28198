"""The lines of GIS files. Points and areas are passed over."""

import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from accessnet_gui.core.files.importing.limits import check_depth
from accessnet_gui.core.files.importing.positions.geometries import from_esri
from accessnet_gui.core.files.importing.readers.geojson import records_in, stated_crs
from accessnet_gui.core.files.importing.readers.kml import corners_of, fields_of
from accessnet_gui.core.files.importing.roads.line_layer import (
    TAGS,
    LineCollector,
    LineLayer,
    too_many_positions,
)
from accessnet_gui.core.files.importing.tables.sheet import WGS84, cell_text
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.roads.packing import MOST_POSITIONS
from accessnet_gui.core.numerics.arrays import Floats

_WKB_POINT, _WKB_LINE, _WKB_POLYGON = 1, 2, 3
_WKT = re.compile(r"LINESTRING ?(?:ZM|Z|M)? ?(\((?:[^()]|\([^()]*\))*+\))", re.IGNORECASE)
_OTHER_TAG = re.compile(r'"(area|bridge|tunnel|layer)"=>"([^"]*)"')


def read_gdal_lines(path: Path, name: str | None = None, crs: str | None = None) -> LineLayer:
    from pyogrio import raw, read_info

    stated = read_info(path, layer=name, encoding="ISO-8859-1" if name is None else None)
    if 2 * stated["features"] > MOST_POSITIONS:
        raise too_many_positions()
    wanted = [field for field in stated["fields"] if field.lower() in (*TAGS, "other_tags")]
    about, _, shapes, columns = raw.read(
        path, name, stated["encoding"], wanted, force_2d=True, max_features=MOST_POSITIONS
    )
    lines, keys = LineCollector(), [field.lower() for field in about["fields"]]
    rows = zip([] if shapes is None else shapes, *(c.tolist() for c in columns), strict=False)
    for shape, *cells in rows:
        tags = dict(zip(keys, map(cell_text, cells), strict=True))
        tags.update(_OTHER_TAG.findall(tags.get("other_tags", "")))
        for xy in _in_wkb(shape, 0, 0)[0] if shape else ():
            lines.add(xy, tags)
    crs = crs or about["crs"]
    return lines.layer(None if re.match(r'\w+\["Undefined', crs or "") else crs)


def read_json_lines(top: Any) -> LineLayer:
    lines = LineCollector()
    for number, record in enumerate(records_in(top), start=1):
        if isinstance(record, dict):
            properties = record.get("properties") or record.get("attributes")
            tags = _tags(properties if isinstance(properties, dict) else {})
            for line in _in_geojson(from_esri(record.get("geometry", record)), 0):
                lines.add(_positions(line, f"Feature {number:,}"), tags)
    return lines.layer(stated_crs(top))


def read_xml_lines(root: Element) -> LineLayer:
    """KML's line strings, or GPX's routes and tracks."""
    lines = LineCollector()
    for number, placemark in enumerate(root.iter("placemark"), start=1):
        for line in placemark.iter("linestring"):
            xy = _positions(corners_of(line), f"Placemark {number:,}")
            lines.add(xy, _tags(fields_of(placemark)))
    for number, path in enumerate((*root.iter("rte"), *root.iter("trkseg")), start=1):
        points = [(p.get("lon"), p.get("lat")) for p in path if p.tag in ("rtept", "trkpt")]
        lines.add(_positions(points, f"Route or track {number:,}"), {})
    return lines.layer(WGS84)


def read_wkt_lines(text: str) -> LineLayer:
    """A table with its lines as well-known text."""
    lines = LineCollector()
    for number, found in enumerate(_WKT.finditer(text), start=1):
        for part in re.findall(r"\(([^()]+)\)", found[1]):
            corners = [corner.split() for corner in part.split(",")]
            lines.add(_positions(corners, f"Line {number:,}"), {})
    return lines.layer(None)


def _tags(fields: dict[str, Any]) -> dict[str, str]:
    return {key.lower(): cell_text(value) for key, value in fields.items() if key.lower() in TAGS}


def _positions(line: Any, place: str) -> Floats:
    try:
        return np.array([(corner[0], corner[1]) for corner in line], dtype=float).reshape(-1, 2)
    except (TypeError, ValueError, LookupError, OverflowError) as error:
        raise InputError(f"{place} has a position that is not two numbers.") from error


def _in_geojson(geometry: Any, depth: int) -> Iterator[Any]:
    check_depth(depth)
    match geometry:
        case {"type": "LineString", "coordinates": line}:
            yield line
        case {"type": "MultiLineString", "coordinates": list(lines)}:
            yield from lines
        case {"type": "GeometryCollection", "geometries": list(parts)}:
            for part in parts:
                yield from _in_geojson(part, depth + 1)


def _in_wkb(wkb: bytes, at: int, depth: int) -> tuple[list[Floats], int]:
    """The lines of the flat geometry that starts here, and where it ends."""
    check_depth(depth)
    order = "<" if wkb[at] else ">"
    kind, count = struct.unpack_from(f"{order}II", wkb, at + 1)
    at, lines = at + 9, []
    if kind == _WKB_LINE:
        return [np.frombuffer(wkb, f"{order}f8", 2 * count, at).reshape(-1, 2)], at + 16 * count
    if kind == _WKB_POINT:
        return [], at + 12
    for _ in range(count):
        if kind == _WKB_POLYGON:
            at += 4 + 16 * struct.unpack_from(f"{order}I", wkb, at)[0]
        else:
            more, at = _in_wkb(wkb, at, depth + 1)
            lines += more
    return lines, at
