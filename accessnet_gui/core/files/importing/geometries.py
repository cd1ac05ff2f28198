"""Reducing a GeoJSON geometry or an outline to the places that it stands for."""

from collections.abc import Sequence
from typing import Any, Literal

Shape = Literal["point", "line", "area", "none"]
Places = Sequence[Sequence[object]]


def places_of(geometry: Any) -> tuple[Shape, Places]:
    """Each point, or an area's centre. A geometry that makes no sense has no places."""
    if not isinstance(geometry, dict):
        return "none", ()
    kind, coordinates = str(geometry.get("type")).lower(), geometry.get("coordinates")
    if kind == "geometrycollection" and isinstance(parts := geometry.get("geometries"), list):
        return foremost([places_of(part) for part in parts])
    if "linestring" in kind:
        return "line", ()
    if not isinstance(coordinates, list | tuple):
        return "none", ()
    if kind in ("point", "multipoint"):
        points = [coordinates] if kind == "point" else coordinates
        return "point", [p if isinstance(p, list | tuple) else () for p in points]
    if kind in ("polygon", "multipolygon"):
        polygons = [coordinates] if kind == "polygon" else coordinates
        return "area", centre_of([p[0] for p in polygons if isinstance(p, list | tuple) and p])
    return "none", ()


def foremost(parts: Sequence[tuple[Shape, Places]]) -> tuple[Shape, Places]:
    """What a collection stands for: its points, or else its first area."""
    if points := [place for shape, places in parts if shape == "point" for place in places]:
        return "point", points
    ranked = sorted(parts, key=lambda part: ("area", "line", "point", "none").index(part[0]))
    return ranked[0] if ranked else ("none", ())


def centre_of(outlines: Sequence[Any]) -> Places:
    """The centroid of the largest outline, as a list of one place; empty if there is none."""
    try:
        return [max(map(_area_and_centroid, outlines))[1:]]
    except (TypeError, ValueError, LookupError, OverflowError):
        return ()


def _area_and_centroid(outline: Any) -> tuple[float, float, float]:
    left, bottom = float(outline[0][0]), float(outline[0][1])
    # Measured from the first corner, or a small building's area would be lost to rounding.
    corners = [(float(corner[0]) - left, float(corner[1]) - bottom) for corner in outline]
    area = x = y = 0.0
    for (x1, y1), (x2, y2) in zip(corners, [*corners[1:], corners[0]], strict=True):
        cross = x1 * y2 - x2 * y1
        area, x, y = area + cross, x + (x1 + x2) * cross, y + (y1 + y2) * cross
    if not area:
        return 0.0, left, bottom
    return abs(area), left + x / (3 * area), bottom + y / (3 * area)
