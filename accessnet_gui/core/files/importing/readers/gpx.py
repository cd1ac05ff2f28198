"""GPX waypoints, and on request the points of routes and tracks."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.readers.features import Feature, feature_sheets
from accessnet_gui.core.files.importing.readers.xml_tree import text_of
from accessnet_gui.core.files.importing.sheet import WGS84, Sheet

_KINDS = {"wpt": "Waypoints", "rtept": "Route points", "trkpt": "Track points"}


def read_gpx(root: Element) -> list[Sheet]:
    sheets: list[Sheet] = []
    for tag, name in _KINDS.items():
        if points := [_feature(point) for point in root.iter(tag)]:
            notes = () if tag == "wpt" else (f"These are {name.lower()}, not waypoints.",)
            sheet = feature_sheets(points, WGS84)[0]
            sheets.append(replace(sheet, name=name, on_request=bool(sheets), notes=notes))
    if not sheets:
        raise InputError("It holds no waypoints, routes or tracks.")
    return sheets


def _feature(point: Element) -> Feature:
    fields = {leaf.tag: text_of(leaf) for leaf in point.iterfind(".//*") if not len(leaf)}
    return Feature("point", fields, [(point.get("lon", ""), point.get("lat", ""))])
