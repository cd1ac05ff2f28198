"""GPX waypoints and outlines, and on request the points of routes and tracks."""

from contextlib import suppress
from dataclasses import replace
from xml.etree.ElementTree import Element

from accessnet_gui.core.files.importing.positions.geometries import places_of_lines
from accessnet_gui.core.files.importing.readers.features import (
    NoPlacesError,
    SourceFeature,
    feature_sheets,
)
from accessnet_gui.core.files.importing.readers.xml_tree import text_of
from accessnet_gui.core.files.importing.tables.sheet import WGS84, SourceSheet
from accessnet_gui.core.model.errors import InputError

_VERTICES = {"rtept": "Route points", "trkpt": "Track points"}


def read_gpx(root: Element) -> list[SourceSheet]:
    waypoints = list(map(_point, root.iter("wpt")))
    paths = list(map(_path, [*root.iter("rte"), *root.iter("trk")]))
    sheets: list[SourceSheet] = []
    with suppress(NoPlacesError):
        sheets = feature_sheets([*waypoints, *paths], WGS84)
    if waypoints:
        sheets[-1] = replace(sheets[-1], name="Waypoints")
    for tag, name in _VERTICES.items():
        if points := [_point(point) for point in root.iter(tag)]:
            notes = (f"These are {name.lower()}, not waypoints.",)
            sheet = feature_sheets(points, WGS84)[0]
            sheets.append(replace(sheet, name=name, on_request=bool(sheets), notes=notes))
    if not sheets:
        raise InputError("It holds no waypoints, routes or tracks.")
    return sheets


def _point(point: Element) -> SourceFeature:
    return SourceFeature("point", _fields(point), [_position(point)])


def _path(path: Element) -> SourceFeature:
    """GPX has no areas, so a building is written as a track that ends where it starts."""
    segments = [segment.findall("trkpt") for segment in path.iter("trkseg")]
    lines = [list(map(_position, line)) for line in segments or [path.findall("rtept")]]
    has_stops = len({text_of(name) for name in path.iterfind("rtept/name")}) > 1
    shape, places = places_of_lines([] if has_stops else lines)
    return SourceFeature(shape, _fields(path), places)


def _position(point: Element) -> tuple[str, str]:
    return point.get("lon", ""), point.get("lat", "")


def _fields(element: Element) -> dict[str, str]:
    own = (child for child in element if child.tag not in ("trkseg", "rtept"))
    return {leaf.tag: text_of(leaf) for child in own for leaf in child.iter() if not len(leaf)}
