"""The places among OpenStreetMap's elements, and the kinds of them that a planner can pick."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.positions.geometries import Places, Shape, centre_of
from accessnet_gui.core.files.importing.readers.features import (
    Numbered,
    SourceFeature,
    feature_sheets,
    place_sheet,
)
from accessnet_gui.core.files.importing.tables.sheet import WGS84, SourceSheet
from accessnet_gui.core.model.errors import InputError

KIND_KEYS = (
    *("amenity", "place", "telecom", "man_made", "healthcare", "office", "shop", "tourism"),
    *("craft", "power", "railway", "aeroway", "leisure", "military", "emergency", "historic"),
)
"""The tags that say what a place is."""
AREA_RELATIONS = ("multipolygon", "site")

BUILDINGS, _OTHERS = "Buildings", "Other named places"
_THEMES = {
    "Schools": {"amenity": "school college university"},
    "Settlements": {"place": "city town village hamlet"},
    "Health facilities": {
        "amenity": "hospital clinic doctors health_post",
        "healthcare": "hospital clinic centre doctor",
    },
    "Masts and exchanges": {
        "man_made": "mast communications_tower telephone_office",
        "tower:type": "communication",
        "telecom": "exchange central_office data_center",
    },
    "Public offices": {
        "amenity": "townhall police fire_station post_office library courthouse",
        "office": "government",
    },
}
_THEME_OF = {
    (key, value): theme
    for theme, tags in _THEMES.items()
    for key, values in tags.items()
    for value in values.split()
}
_CREDIT = "OpenStreetMap's data is © OpenStreetMap contributors, under the ODbL."

Line = list[tuple[float, float]]


class Element(NamedTuple):
    type: str
    id: object
    tags: dict[str, str]
    lines: Sequence[Line] = ()
    """A way's corners, or those of a relation's members."""
    position: tuple[object, object] | None = None
    """Of a node, or the centre that Overpass gives for a way or a relation."""


def osm_sheets(elements: Iterable[Element], notes: Sequence[str] = ()) -> list[SourceSheet]:
    """A general map, which has roads, must be picked from. A selection is wanted whole."""
    listed: list[Element] = []
    for element in elements:
        listed.append(element)
        check_size(len(listed))
    corners = {corner for element in listed for line in element.lines for corner in line}
    features = [
        SourceFeature(shape, {"id": f"{element.type}/{element.id}"} | element.tags, places)
        for element in listed
        # A gate or an entrance is a part of its outline.
        if element.position not in corners or _kinds(element.tags)
        for shape, places in [_places(element)]
    ]
    kinds = _by_kind(features)
    notes = [*notes, _CREDIT]
    if any(feature.shape == "line" and "highway" in feature.fields for feature in features):
        if not kinds:
            raise InputError("It holds roads, but no places such as schools, villages or masts.")
        return _choices(kinds, notes)
    whole = [replace(s, notes=(*s.notes, *notes)) for s in feature_sheets(features, WGS84)]
    parts = _choices(kinds, notes) if any(len(k) < len(features) for k in kinds.values()) else []
    return [*whole, *(replace(sheet, on_request=True) for sheet in parts)]


def _places(element: Element) -> tuple[Shape, Places]:
    if element.type == "node":
        return "point", [element.position or ()]
    lines = [line for line in element.lines if line]
    if element.type == "way" and "highway" in element.tags:
        return "line", ()
    if element.position:
        return "area", [element.position]
    if lines and all(line[0] == line[-1] for line in lines):
        return "area", centre_of(lines)
    if element.type == "way" and lines:
        return "line", ()
    if not lines:
        return "none", ()
    # An outline in several pieces, which may come in any order.
    xs, ys = zip(*(corner for line in lines for corner in line), strict=True)
    west, south, east, north = min(xs), min(ys), max(xs), max(ys)
    return "area", centre_of([[(west, south), (east, south), (east, north), (west, north)]])


def _kinds(tags: dict[str, str]) -> list[str]:
    kinds = [_THEME_OF[tag] for tag in tags.items() if tag in _THEME_OF]
    kinds += [f"{key}={tags[key]}" for key in KIND_KEYS if key in tags]
    kinds += [BUILDINGS] * ("building" in tags)
    return kinds or [_OTHERS] * ("name" in tags)


def _by_kind(features: Sequence[SourceFeature]) -> dict[str, Numbered]:
    kinds: dict[str, Numbered] = defaultdict(dict)
    for number, feature in enumerate(features, start=1):
        for kind in _kinds(feature.fields) if feature.places else ():
            kinds[kind][number] = feature
    return kinds


def _choices(kinds: dict[str, Numbered], notes: Sequence[str]) -> list[SourceSheet]:
    """The themes first, then the commonest tags. A kind that a theme covers is only on request."""
    themes = [theme for theme in _THEMES if theme in kinds]
    covered = {number for theme in themes for number in kinds[theme]}
    others = sorted(kinds.keys() - themes, key=lambda k: (k == _OTHERS, -len(kinds[k]), k))
    return [
        replace(
            place_sheet(kind, kinds[kind], WGS84, notes),
            on_request=kind not in themes and covered.issuperset(kinds[kind]),
        )
        for kind in (*themes, *others)
    ]
