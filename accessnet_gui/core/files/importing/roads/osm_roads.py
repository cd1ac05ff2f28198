"""The highways of an OpenStreetMap file."""

import threading
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import numpy as np

from accessnet_gui.core.files.importing.readers.osm_file import Extract, refusing_damage
from accessnet_gui.core.files.importing.roads.line_layer import LineCollector, LineLayer
from accessnet_gui.core.files.importing.tables.sheet import WGS84
from accessnet_gui.core.model.errors import InputError

_WKB_HEADER = 9
_UNUSUAL_TAGS = ("area", "bridge", "tunnel", "layer")
Node = tuple[int, tuple[float, float] | None]


def read_osm_roads(content: bytes, stop: threading.Event) -> LineLayer:
    import osmium

    lines, shapes = LineCollector(), osmium.geom.WKBFactory()
    with refusing_damage():
        # Tags and node ids are slow to fetch, and few ways need more than their class.
        extract, unusual, raised = Extract(content), {}, set[complex]()
        for way in extract.located_ways(*_UNUSUAL_TAGS):
            if "highway" in way.tags:
                unusual[way.id] = {key: way.tags.get(key, "") for key in _UNUSUAL_TAGS}
                raised.update(complex(n.lon, n.lat) for n in way.nodes if n.location.valid())
        for way in extract.located_ways("highway"):
            if stop.is_set():
                raise InputError("The import was stopped.")
            tags = {"highway": way.tags["highway"], **unusual.get(way.id, {})}
            try:
                wkb = bytes.fromhex(shapes.create_linestring(way.nodes, osmium.geom.ALL))
            except (osmium.InvalidLocationError, RuntimeError):
                nodes = ((n.ref, (n.lon, n.lat) if n.location.valid() else None) for n in way.nodes)
                _add_parts(lines, nodes, tags)
            else:
                xy = np.frombuffer(wkb, offset=_WKB_HEADER).reshape(-1, 2)
                is_plain = raised.isdisjoint(xy.view(complex).ravel().tolist())
                lines.add(xy, tags, [0] * len(xy) if is_plain else [n.ref for n in way.nodes])
    return lines.layer(WGS84)


def read_overpass_roads(records: list[dict[str, Any]]) -> LineLayer:
    """From the records that `overpass` reads."""
    lines, unnamed = LineCollector(), dict[object, int]()
    try:
        known = {r.get("id"): r for r in records if r["type"] == "node" and "lat" in r}
        for way in records:
            if way["type"] != "way" or "highway" not in way.get("tags", {}):
                continue
            ids = way.get("nodes") or []
            corners = way.get("geometry") or [known.get(node) for node in ids]
            places = [(float(c["lon"]), float(c["lat"])) if c else None for c in corners]
            keys = ids if len(ids) == len(places) and all(ids) else places
            numbers = [unnamed.setdefault(key, len(unnamed)) for key in keys]
            tags = {key: str(text) for key, text in way["tags"].items()}
            _add_parts(lines, zip(numbers, places, strict=True), tags)
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError) as error:
        raise InputError("It is not OpenStreetMap data as Overpass writes it.") from error
    return lines.layer(WGS84)


def _add_parts(lines: LineCollector, nodes: Iterable[Node], tags: dict[str, str]) -> None:
    """A way that leaves the extract is cut there, and not joined across the gap."""
    for is_held, run in groupby(nodes, lambda node: node[1] is not None):
        if is_held:
            ids, positions = zip(*run, strict=True)
            lines.add(np.array(positions), tags, list(ids))
