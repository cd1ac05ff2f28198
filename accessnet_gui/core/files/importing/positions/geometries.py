"""Reducing a geometry, in GeoJSON or WKB, to the places that it stands for."""

import io
import math
import struct
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from accessnet_gui.core.files.importing.limits import check_depth

Shape = Literal["point", "line", "loop", "area", "none"]
"""A loop is a line that may be the outline of a place."""
Places = Sequence[Sequence[object]]

_WIDEST_OUTLINE_DEGREES, _WIDEST_OUTLINE_METRES = 0.02, 2_000
_WKB_POINT, _WKB_LINE, _WKB_POLYGON = 1, 2, 3
_WKB_COLLECTIONS = (4, 5, 6, 7)


class Centre(NamedTuple):
    """The place that stands for an area, and the box around that area."""

    x: float
    y: float
    west: float
    south: float
    east: float
    north: float

    @property
    def size(self) -> float:
        return max(self.east - self.west, self.north - self.south)

    def surrounds(self, x: float, y: float) -> bool:
        return self.west <= x <= self.east and self.south <= y <= self.north


def places_of(geometry: Any) -> tuple[Shape, Places]:
    """Each point, or an area's centre. A geometry that makes no sense has no places."""
    if not isinstance(geometry, dict):
        return "none", ()
    kind, coordinates = str(geometry.get("type")).lower(), geometry.get("coordinates")
    if kind == "geometrycollection" and isinstance(parts := geometry.get("geometries"), list):
        return foremost([places_of(part) for part in parts])
    if "linestring" in kind:
        return places_of_lines([coordinates] if kind == "linestring" else coordinates)
    if not isinstance(coordinates, list | tuple):
        return "none", ()
    if kind in ("point", "multipoint"):
        points = [coordinates] if kind == "point" else coordinates
        return "point", [p if isinstance(p, list | tuple) else () for p in points]
    if kind in ("polygon", "multipolygon"):
        polygons = [coordinates] if kind == "polygon" else coordinates
        return "area", centre_of([p[0] for p in polygons if isinstance(p, list | tuple) and p])
    return "none", ()


def from_esri(geometry: Any) -> Any:
    """As GeoJSON, if it is in Esri's JSON."""
    match geometry:
        case {"x": x, "y": y}:
            return {"type": "Point", "coordinates": [x, y]}
        case {"rings": list(rings)}:
            return {"type": "MultiPolygon", "coordinates": [[ring] for ring in rings]}
        case {"paths": paths}:
            return {"type": "MultiLineString", "coordinates": paths}
    return geometry


def places_in_wkb(content: bytes) -> tuple[Shape, Places]:
    """As `places_of`, for well-known binary with or without PostGIS's additions."""
    try:
        return _next_in_wkb(io.BytesIO(content), 0)
    except struct.error:
        return "none", ()


def places_of_lines(lines: Any) -> tuple[Shape, Places]:
    """A closed line may outline a building or its grounds. A ring of cable is far wider."""
    try:
        closed = all(len(line) > 3 and list(line[0][:2]) == list(line[-1][:2]) for line in lines)
    except (TypeError, LookupError):
        closed = False
    for centre in centre_of(lines) if closed else ():
        in_degrees = abs(centre.x) <= 360 and abs(centre.y) <= 360
        if centre.size < (_WIDEST_OUTLINE_DEGREES if in_degrees else _WIDEST_OUTLINE_METRES):
            return "loop", [centre]
    return "line", ()


def foremost(parts: Sequence[tuple[Shape, Places]]) -> tuple[Shape, Places]:
    """What a collection stands for: its points, or else its largest area."""
    if points := [place for shape, places in parts if shape == "point" for place in places]:
        return "point", points
    order = ("area", "line", "loop", "point", "none")
    ranked = sorted(parts, key=lambda part: (order.index(part[0]), -_size(part[1])))
    return ranked[0] if ranked else ("none", ())


def centre_of(outlines: Sequence[Any]) -> Sequence[Centre]:
    """The centroid of the largest outline, as a list of one place; empty if there is none."""
    try:
        return [max(map(_area_and_centre, outlines))[1]]
    except (TypeError, ValueError, LookupError, OverflowError):
        return ()


def _size(places: Places) -> float:
    return max((place.size for place in places if isinstance(place, Centre)), default=-1)


def _area_and_centre(outline: Any) -> tuple[float, Centre]:
    xs, ys = ([float(corner[axis]) for corner in outline] for axis in (0, 1))
    box, left, bottom = (min(xs), min(ys), max(xs), max(ys)), xs[0], ys[0]
    # Measured from the first corner, or a small building's area would be lost to rounding.
    corners = [(x - left, y - bottom) for x, y in zip(xs, ys, strict=True)]
    area = x = y = 0.0
    for (x1, y1), (x2, y2) in zip(corners, [*corners[1:], corners[0]], strict=True):
        cross = x1 * y2 - x2 * y1
        area, x, y = area + cross, x + (x1 + x2) * cross, y + (y1 + y2) * cross
    if area:
        left, bottom = left + x / (3 * area), bottom + y / (3 * area)
    return abs(area), Centre(round(left, 9), round(bottom, 9), *box)


def _next_in_wkb(stream: io.BytesIO, depth: int) -> tuple[Shape, Places]:
    check_depth(depth)
    order = "<" if stream.read(1) == b"\1" else ">"

    def integer() -> int:
        return struct.unpack(f"{order}I", stream.read(4))[0]

    def points(count: int) -> list[tuple[float, ...]]:
        numbers = struct.unpack(f"{order}{count * axes}d", stream.read(8 * count * axes))
        return list(zip(numbers[::axes], numbers[1::axes], strict=True))

    code = integer()
    # A height or a measure is marked by thousands in ISO's codes, and by a flag in PostGIS's.
    thousands, kind = divmod(code & 0xFFFF, 1000)
    axes = 2 + thousands.bit_count() + (code >> 30).bit_count()
    if code & 0x20000000:
        integer()  # The coordinate system.
    if kind == _WKB_POINT:
        return "point", [point for point in points(1) if not math.isnan(point[0])]
    if kind == _WKB_LINE:
        return places_of_lines([points(integer())])
    if kind == _WKB_POLYGON:
        return "area", centre_of([points(integer()) for _ in range(integer())][:1])
    count = integer() if kind in _WKB_COLLECTIONS else 0
    return foremost([_next_in_wkb(stream, depth + 1) for _ in range(count)])
