"""GeoJSON, whole or one feature a line, and plain JSON lists of records."""

import json
import re
from collections.abc import Iterator
from typing import Any

from accessnet_gui.core.files.importing.limits import MAX_DEPTH, check_depth, check_size
from accessnet_gui.core.files.importing.positions.geometries import from_esri, places_of
from accessnet_gui.core.files.importing.readers.features import SourceFeature, feature_sheets
from accessnet_gui.core.files.importing.readers.overpass import has_ways, read_overpass
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet, cell_text
from accessnet_gui.core.model.errors import InputError

_BETWEEN_VALUES = re.compile(r"[\s\x1e]*")
_STRING_OR_SLIP = re.compile(r'("(?:[^"\\]|\\.)*+"?)|//[^\n]*|/\*.*?(?:\*/|\Z)|,(?=\s*[\]}])', re.S)


def read_json(text: str) -> list[SourceSheet]:
    top = parse_json(text)
    if isinstance(top, dict) and has_ways(top.get("elements")):
        return read_overpass(top["elements"])
    if isinstance(top, dict) and top.get("format") == "accessnet":
        return [
            SourceSheet(name, sheet.rows, sheet.record_numbers)
            for name in ("terminals", "sites", "hubs", "quotes")
            if isinstance(records := top.get(name), list) and records
            for sheet in feature_sheets(map(_feature, records), None)
        ] or feature_sheets([], None)
    return feature_sheets(map(_feature, records_in(top)), stated_crs(top))


def parse_json(text: str) -> Any:
    values = _parse(text)
    top = values[0] if len(values) == 1 else values
    if isinstance(top, dict) and top.get("type") == "Topology":
        raise InputError("It is TopoJSON. Save it as GeoJSON.")
    return top


def _parse(text: str) -> list[Any]:
    try:
        try:
            return list(_values(text))
        except json.JSONDecodeError:  # Hand edits leave comments and trailing commas.
            return list(_values(_STRING_OR_SLIP.sub(_blank_slip, text)))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"It is not valid JSON at {place}: {error.msg}.") from error
    except RecursionError:
        check_depth(MAX_DEPTH + 1)
        raise
    except ValueError as error:
        raise InputError("A number in it has far too many digits.") from error


def _blank_slip(found: re.Match[str]) -> str:
    return found[1] or re.sub(".", " ", found[0])


def _values(text: str) -> Iterator[Any]:
    # Calling back for each object lets the window's thread run during a long parse.
    decoder = json.JSONDecoder(strict=False, object_hook=lambda fields: fields)
    position = count = 0
    while (gap := _BETWEEN_VALUES.match(text, position)) and gap.end() < len(text):
        value, position = decoder.raw_decode(text, gap.end())
        check_size(count := count + 1)
        yield value


def records_in(value: Any, depth: int = 0) -> Iterator[Any]:
    """The features or records, wherever an export or a web service has wrapped them."""
    check_depth(depth)
    if isinstance(value, list):
        for item in value:
            nested = isinstance(item, dict) and isinstance(item.get("features"), list)
            yield from records_in(item, depth + 1) if nested else [item]
    elif not isinstance(value, dict):
        return
    elif "features" in value:
        yield from records_in(value["features"], depth + 1)
    elif "geometry" in value or "coordinates" in value or "geometries" in value:
        yield value
    elif inner := [v for v in value.values() if _holds_records(v)]:
        yield from records_in(max(inner, key=len), depth + 1)
    else:
        yield value


def _holds_records(value: Any) -> bool:
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], dict)
    return isinstance(value, dict) and any(isinstance(v, list) and v for v in value.values())


def _feature(record: Any) -> SourceFeature:
    if isinstance(record, list):
        record = {f"Column {number}": value for number, value in enumerate(record, start=1)}
    if not isinstance(record, dict):
        return SourceFeature("none", {})
    geometry = from_esri(record["geometry"]) if "geometry" in record else record
    properties = record.get("properties", record.get("attributes"))
    fields: dict[str, str] = {}
    try:
        shape, places = places_of(geometry)
    except RecursionError:
        check_depth(MAX_DEPTH + 1)
        raise
    if isinstance(properties, dict):
        _flatten(properties, "", fields, 0)
    elif record.get("type") != "Feature" and (geometry is not record or shape == "none"):
        own = {k: v for k, v in record.items() if k != "geometry" or shape == "none"}
        _flatten(own, "", fields, 0)
    if record.get("id") is not None and not any(key.lower() == "id" for key in fields):
        fields = {"id": cell_text(record["id"])} | fields
    return SourceFeature(shape, fields, places)


def _flatten(value: Any, path: str, fields: dict[str, str], depth: int) -> None:
    """Nested properties become columns such as "owner.name"."""
    check_depth(depth)
    if isinstance(value, list) and not any(isinstance(v, dict | list) for v in value):
        fields[path] = "; ".join(map(cell_text, value))
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            _flatten(item, f"{path}.{key}" if path else str(key), fields, depth + 1)
    else:
        fields[path] = cell_text(value)


def stated_crs(top: Any) -> str | None:
    """GeoJSON of 2008 and Esri's JSON can name a coordinate system."""
    match top:
        case {"crs": {"properties": {"name": str(name)}}} | {"crs": str(name)}:
            return name
        case (
            {"crs": {"properties": {"code": code}}}
            | {"spatialReference": {"latestWkid": code}}
            | {"spatialReference": {"wkid": code}}
        ):
            return f"EPSG:{code}"
    return None
