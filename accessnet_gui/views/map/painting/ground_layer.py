"""What lies under the network: land and sea, or a km grid; and the roads."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from accessnet_gui.core.basemap.camera import Camera, round_length
from accessnet_gui.core.basemap.mercator import Square, squares_covering
from accessnet_gui.core.basemap.outlines import outlines_of, zoom_for
from accessnet_gui.core.basemap.road_map import ROAD_STRENGTHS, RoadMap
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.views.map.painting.bulk_painting import draw_segments, pen, polygon
from accessnet_gui.views.map.painting.style import Style, blend, faded

_GRID_PIXELS = 170
_MOST_SMOOTHED = 15_000
_STREET_SCALE = 60
"""From here on the outlines are too coarse to trust, so they fade."""


def paint_land(style: Style, painter: QPainter, camera: Camera) -> None:
    doubt = min(max(math.log10(camera.scale / _STREET_SCALE), 0), 0.7)
    sea, coast, region, country = (
        blend(colour, style.land, doubt)
        for colour in (style.sea, style.coast, style.region, style.country)
    )
    painter.fillRect(QRect(0, 0, camera.width, camera.height), QColor(sea))
    strokes = blend(sea, coast, 0.45), coast, region, country
    left, top = camera.corner
    for square in squares_covering(camera.box, zoom_for(1 / camera.scale)):
        land, *lines = _paths(square.wrapped)
        painter.save()
        painter.translate((square.box.west - square.wrapped.box.west) * camera.scale - left, -top)
        painter.scale(camera.scale, -camera.scale)
        # Smoothed edges would show the seams between squares. The coast's line hides the steps.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.fillPath(land, QColor(style.land))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for path, colour in zip(lines, strokes, strict=True):
            painter.strokePath(path, pen(colour, 0))
        painter.restore()


def paint_grid(style: Style, painter: QPainter, camera: Camera) -> None:
    painter.fillRect(QRect(0, 0, camera.width, camera.height), QColor(style.land))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    step, box = grid_step(camera), camera.box
    for spacing, strength in ((step / 5, 0.4), (step, 1.0)):
        xs = multiples(box.west, box.east, spacing) * camera.scale - camera.corner[0]
        ys = -multiples(box.south, box.north, spacing) * camera.scale - camera.corner[1]
        painter.setPen(pen(faded(style.region, strength), 0))
        painter.drawLines([QLineF(x, 0, x, camera.height) for x in np.floor(xs + 1e-6)])
        painter.drawLines([QLineF(0, y, camera.width, y) for y in np.floor(ys + 1e-6)])


def paint_roads(roads: RoadMap, style: Style, painter: QPainter, camera: Camera) -> None:
    for rank, segments in roads.seen_by(camera):
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(segments) < _MOST_SMOOTHED)
        colour = blend(style.land, style.country, ROAD_STRENGTHS[rank])
        draw_segments(painter, camera, segments, pen(colour, 0))


def grid_step(camera: Camera) -> float:
    """The km between the grid's numbered lines."""
    return round_length(_GRID_PIXELS / camera.scale)


def multiples(low: float, high: float, step: float) -> Floats:
    return np.arange(math.floor(low / step), math.ceil(high / step) + 1, dtype=np.float64) * step


@lru_cache(maxsize=128)
def _paths(square: Square) -> list[QPainterPath]:
    paths = []
    for lines in outlines_of(square):
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.OddEvenFill)
        for line in lines:
            path.addPolygon(polygon(line))
        paths.append(path)
    return paths
