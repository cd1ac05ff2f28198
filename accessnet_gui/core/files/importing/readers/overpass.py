"""OpenStreetMap as the Overpass service answers, in JSON or XML, and as JOSM saves it."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from accessnet_gui.core.files.importing.readers.osm_places import (
    AREA_RELATIONS,
    Element,
    Line,
    osm_sheets,
)
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet, cell_text
from accessnet_gui.core.model.errors import InputError

Record = dict[str, Any]
_TYPES = ("node", "way", "relation")
_NOT_ELEMENTS = ("area", "count")


def has_ways(records: object) -> bool:
    """An answer that has only nodes is a plain list of records."""
    return isinstance(records, list) and any(
        isinstance(record, dict) and record.get("type") in _TYPES[1:] for record in records
    )


def read_overpass(records: list[Record]) -> list[SourceSheet]:
    try:
        elements = list(_elements(records))
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError) as error:
        raise InputError("It is not OpenStreetMap data as Overpass writes it.") from error
    unplaced = any(e.type != "node" and not (e.position or any(e.lines)) for e in elements)
    hint = 'Some ways have no position. End the Overpass query with "out center;".'
    return osm_sheets(elements, [hint] * unplaced)


def read_overpass_xml(root: ElementTree.Element) -> list[SourceSheet]:
    return read_overpass(xml_records(root))


def xml_records(root: ElementTree.Element) -> list[Record]:
    kept = (each for each in root if each.tag in _TYPES and each.get("action") != "delete")
    return list(map(_record, kept))


def _record(element: ElementTree.Element) -> Record:
    """As in the JSON."""
    return {
        "type": element.tag,
        **element.attrib,
        **{part.tag: part.attrib for part in element if part.tag in ("center", "bounds")},
        "tags": {tag.get("k", ""): tag.get("v") for tag in element.findall("tag")},
        "nodes": [node.get("ref") for node in element.findall("nd")],
        "geometry": [node.attrib for node in element.findall("nd") if "lat" in node.attrib],
        "members": list(map(_record, element.findall("member"))),
    }


def _elements(records: list[Record]) -> Iterator[Element]:
    # An element that a query prints twice has its tags only once.
    known: dict[tuple[str, object], Record] = {}
    for position, record in enumerate(records):
        key = record["type"], record.get("id", position)
        known[key] = known.get(key, {}) | {k: v for k, v in record.items() if v or v == 0}
    parts = {("node", node) for record in records for node in record.get("nodes", ())}
    parts |= {(m["type"], m.get("ref")) for record in records for m in record.get("members", ())}

    def corners(way: Record) -> Line:
        nodes = way.get("geometry") or [known.get(("node", n)) for n in way.get("nodes", ())]
        return [_position(node) for node in nodes if node and "lat" in node]

    for (kind, number), record in known.items():
        tags = {key: cell_text(value) for key, value in record.get("tags", {}).items()}
        if kind in _NOT_ELEMENTS or (not tags and (kind, number) in parts):
            continue
        ways = [record] if kind == "way" else []
        if kind == "relation" and tags.get("type") in (*AREA_RELATIONS, "boundary"):
            members = (m for m in record.get("members", ()) if m["type"] == "way")
            ways = [m if m.get("geometry") else known.get(("way", m["ref"]), {}) for m in members]
        lines = list(map(corners, ways))
        yield Element(kind, number, tags, lines, None if any(lines) else _stated_position(record))


def _stated_position(record: Record) -> tuple[float, float] | None:
    if "lat" in (point := record.get("center", record)):
        with suppress(ValueError, KeyError):  # It will be a bad row.
            return _position(point)
    if not (box := record.get("bounds")):
        return None
    lon, lat = ((float(box[f"min{a}"]) + float(box[f"max{a}"])) / 2 for a in ("lon", "lat"))
    return lon, lat


def _position(point: Record) -> tuple[float, float]:
    return float(point["lon"]), float(point["lat"])
