"""KML placemarks."""

import html
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, tostring

from accessnet_gui.core.files.importing.positions.geometries import (
    Places,
    Shape,
    centre_of,
    foremost,
    places_of_lines,
)
from accessnet_gui.core.files.importing.readers.features import SourceFeature, feature_sheets
from accessnet_gui.core.files.importing.readers.markup_tables import tables_in
from accessnet_gui.core.files.importing.readers.xml_tree import text_of
from accessnet_gui.core.files.importing.tables.sheet import WGS84, SourceSheet
from accessnet_gui.core.model.errors import InputError

_TAG = re.compile(r"<[^<>]*>")
_BREAK = re.compile(r"<br\b[^<>]*>|</(?:p|li|div)>|\n", re.IGNORECASE)
_LABELLED = re.compile(r"([^\W\d][^:=]{0,40}?) ?[:=](?!//) ?(.*)")
_TABLE = re.compile(r"<table\b.*</table>|<head\b.*?</head>", re.IGNORECASE | re.DOTALL)


def read_kml(root: Element) -> list[SourceSheet]:
    if root.tag != "placemark" and root.find(".//placemark") is None:
        if root.find(".//networklink") is not None:
            raise InputError(
                "It only links to a map elsewhere. Export the map again with its data included."
            )
        raise InputError("It holds no KML placemarks or GPX waypoints.")
    features = list(_placemarks(root, ""))
    if len({feature.group for feature in features if feature.places}) > 1:
        for feature in features:
            feature.fields.setdefault("folder", feature.group)
    return feature_sheets(features, WGS84)


def _placemarks(element: Element, folder: str) -> Iterator[SourceFeature]:
    if element.tag == "placemark":
        shape, places = foremost(list(_geometries(element)))
        yield SourceFeature(shape, fields_of(element), places, folder)
        return
    if element.tag == "folder":
        folder = text_of(element.find("name")) or folder
    for child in element:
        yield from _placemarks(child, folder)


def _geometries(placemark: Element) -> Iterator[tuple[Shape, Places]]:
    for element in placemark.iter():
        if element.tag == "point":
            yield "point", [_position(text_of(element.find("coordinates")))]
        elif element.tag == "polygon":
            yield "area", centre_of([corners_of(element)])
        elif element.tag in ("linestring", "linearring", "track"):
            yield places_of_lines([corners_of(element)])
        elif element.tag == "location":  # Where a 3D model stands.
            yield "point", [[text_of(element.find(axis)) for axis in ("longitude", "latitude")]]


def corners_of(element: Element) -> list[list[str]]:
    text = re.sub(r" ?, ?", ",", " ".join(text_of(element.find(".//coordinates")).split()))
    return [corner.split(",") for corner in text.split()]


def _position(text: str) -> list[str]:
    parts = text.strip(",").split(",") if "," in text else text.split()
    if len(parts) > 3 and "." not in text:  # Written with decimal commas.
        return [".".join(parts[:2]), ".".join(parts[2:4])]
    return parts


def fields_of(placemark: Element) -> dict[str, str]:
    fields = {}
    for data in placemark.iterfind("extendeddata//*"):
        if data.tag == "data":
            fields[data.get("name", "")] = text_of(data.find("value"))
        elif data.tag == "simpledata":
            fields[data.get("name", "")] = text_of(data)
    own = {tag: text_of(placemark.find(tag)) for tag in ("name", "address")}
    described, own["description"] = _described(placemark.find("description"))
    taken = {key.lower() for key in fields}
    fields |= {key: text for key, text in described.items() if key.lower() not in taken}
    if not any(key.lower() == "id" for key in fields):
        own["id"] = placemark.get("id", "")
    return {tag: text for tag, text in own.items() if text} | fields


def _described(description: Element | None) -> tuple[dict[str, str], str]:
    """The fields that a GIS laid out in a description, and whatever else that says."""
    if description is None:
        return {}, ""
    # The HTML is usually quoted, but may be part of the XML.
    markup = tostring(description, "unicode") if len(description) else description.text or ""
    if "<table" in markup.lower() and (fields := _tabulated(markup)):
        return fields, _plain(_TABLE.sub(" ", markup))
    lines = list(filter(None, map(_plain, _BREAK.split(markup))))
    labelled = [found for line in lines if (found := _LABELLED.fullmatch(line))]
    return {found[1]: found[2] for found in labelled if len(labelled) > 1}, " ".join(lines)


def _tabulated(markup: str) -> dict[str, str]:
    """A table has a row for each field, or else a row of names over a row of values."""
    fields: dict[str, str] = {}
    for table in tables_in(markup):
        rows = [[" ".join(cell.split()) for cell in row] for row in table.rows if len(row) > 1]
        if len(rows) == 2 and (len(rows[0]) > 2 or table.has_header):
            fields.update(zip(*rows, strict=False))
        else:
            fields.update((row[0], row[1]) for row in rows[table.has_header :] if len(row) == 2)
    return {
        name: "" if text == "<Null>" else text
        for key, text in fields.items()
        if (name := key.rstrip(": "))
    }


def _plain(markup: str) -> str:
    return " ".join(html.unescape(_TAG.sub(" ", markup)).split())
