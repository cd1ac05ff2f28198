"""OpenStreetMap files, in PBF or XML, read by osmium."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import chain, islice
from typing import Any

from accessnet_gui.core.files.importing.readers.osm_places import (
    AREA_RELATIONS,
    BUILDINGS,
    KIND_KEYS,
    Element,
    Line,
    osm_sheets,
)
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError

MOST_BUILDINGS = 50_000
_PBF = b"\n\tOSMHeader"
_XML = re.compile(rb"(<\?xml[^>]*>)?\s*<osm\s[^>]*\bversion=.0\.6")
# What Overpass and the editor JOSM add to the format, and osmium refuses or overlooks.
_DIALECT = re.compile(rb"<center |<nd lat=| id=[\"']-| action=[\"']delete")


def is_osm(content: bytes) -> bool:
    """Whether it is one for osmium. Dialects of the XML are left to `overpass`."""
    return content.startswith(_PBF, 4) or bool(_XML.match(content) and not _DIALECT.search(content))


def read_osm(content: bytes) -> list[SourceSheet]:
    with refusing_damage():
        return Extract(content).sheets()


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # The library reports damage in many ways.
        raise InputError(
            f"It is damaged or cut short ({str(error)[:100]}). Download it again."
        ) from error


class Extract:
    """Most of an extract is the corners of roads and houses, which never reach Python."""

    def __init__(self, content: bytes) -> None:
        import osmium

        self._osmium: Any = osmium
        self._content = content  # The library does not keep it alive.
        # From memory, since the library cannot open every path on Windows.
        self._file = osmium.io.FileBuffer(content, "pbf" if content.startswith(_PBF, 4) else "osm")

    def sheets(self) -> list[SourceSheet]:
        filters, kinds = self._osmium.filter, self._osmium.osm
        roads = [
            Element("way", way.id, dict(way.tags))
            for way in islice(self._read(kinds.WAY, filters.KeyFilter("highway")), 1)
        ]
        if not roads:
            return osm_sheets(self._elements(filters.EmptyTagFilter()))
        buildings = self._read(kinds.WAY, filters.KeyFilter("building"))
        is_town = next(islice(buildings, MOST_BUILDINGS, None), None) is None
        wanted = filters.KeyFilter(*KIND_KEYS, "name", *["building"] * is_town)
        too_many = f"Its buildings are not offered, since there are over {MOST_BUILDINGS:,}."
        sheets = osm_sheets(chain(self._elements(wanted), roads), [] if is_town else [too_many])
        return [sheet for sheet in sheets if is_town or sheet.name != BUILDINGS]

    def located_ways(self, *keys: str) -> Iterator[Any]:
        """The ways that have any of these tags, with the positions of their nodes."""
        return self._read(self._osmium.osm.WAY, self._osmium.filter.KeyFilter(*keys), self._nodes)

    @cached_property
    def _nodes(self) -> Any:
        locate = self._locator()
        with self._osmium.io.Reader(self._file, self._osmium.osm.NODE) as reader:
            self._osmium.apply(reader, locate)
        return locate

    def _locator(self) -> Any:
        locate = self._osmium.NodeLocationsForWays(self._osmium.index.create_map("flex_mem"))
        locate.ignore_errors()
        return locate

    def _elements(self, wanted: Any) -> Iterator[Element]:
        """In a pass for each type, since Overpass writes ways before their nodes."""
        osmium, kinds, locate = self._osmium, self._osmium.osm, self._locator()
        for node in self._read(kinds.NODE, locate, wanted):
            position = (node.lon, node.lat) if node.location.valid() else None
            yield Element("node", node.id, dict(node.tags), position=position)
        for way in self._read(kinds.WAY, locate, wanted):
            tags = dict(way.tags)
            yield Element("way", way.id, tags, [] if "highway" in tags else [_corners(way)])
        areas = [
            (relation.id, dict(relation.tags), [m.ref for m in relation.members if m.type == "w"])
            for relation in self._read(kinds.RELATION, wanted)
            if relation.tags.get("type") in AREA_RELATIONS
        ]
        members = osmium.filter.IdFilter(way for *_, ways in areas for way in ways)
        lines = (
            {way.id: _corners(way) for way in self._read(kinds.WAY, locate, members)}
            if areas
            else {}
        )
        for number, tags, ways in areas:
            yield Element("relation", number, tags, [lines.get(way, []) for way in ways])

    def _read(self, kinds: Any, *handlers: Any) -> Iterator[Any]:
        with self._osmium.io.Reader(self._file, kinds) as reader:
            yield from self._osmium.OsmFileIterator(reader, *handlers)


def _corners(way: Any) -> Line:
    """Those that the extract holds."""
    return [(node.lon, node.lat) for node in way.nodes if node.location.valid()]
