"""KML placemarks."""

import html
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.geometries import Places, Shape, centre_of, foremost
from accessnet_gui.core.files.importing.readers.features import Feature, feature_sheets
from accessnet_gui.core.files.importing.readers.xml_tree import text_of
from accessnet_gui.core.files.importing.sheet import WGS84, Sheet

_TAG = re.compile(r"<[^<>]*>")


def read_kml(root: Element) -> list[Sheet]:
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


def _placemarks(element: Element, folder: str) -> Iterator[Feature]:
    if element.tag == "placemark":
        shape, places = foremost(list(_geometries(element)))
        yield Feature(shape, _fields(element), places, folder)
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
            corners = re.sub(
                r" ?, ?", ",", " ".join(text_of(element.find(".//coordinates")).split())
            )
            yield "area", centre_of([[corner.split(",") for corner in corners.split()]])
        elif element.tag in ("linestring", "linearring", "track"):
            yield "line", ()
        elif element.tag == "location":  # Where a 3D model stands.
            yield "point", [[text_of(element.find(axis)) for axis in ("longitude", "latitude")]]


def _position(text: str) -> list[str]:
    parts = text.strip(",").split(",") if "," in text else text.split()
    if len(parts) > 3 and "." not in text:  # Written with decimal commas.
        return [".".join(parts[:2]), ".".join(parts[2:4])]
    return parts


def _fields(placemark: Element) -> dict[str, str]:
    fields = {}
    for data in placemark.iterfind("extendeddata//*"):
        if data.tag == "data":
            fields[data.get("name", "")] = text_of(data.find("value"))
        elif data.tag == "simpledata":
            fields[data.get("name", "")] = text_of(data)
    own = {tag: text_of(placemark.find(tag)) for tag in ("name", "address", "description")}
    own["description"] = " ".join(html.unescape(_TAG.sub(" ", own["description"])).split())
    if not any(key.lower() == "id" for key in fields):
        own["id"] = placemark.get("id", "")
    return {tag: text for tag, text in own.items() if text} | fields
