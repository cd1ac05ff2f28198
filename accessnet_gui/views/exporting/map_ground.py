"""What lies under the plan: land and borders, or a grid of kilometres; and the roads."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.outlines import outlines_in
from accessnet_gui.core.basemap.road_map import ROAD_STRENGTHS, RoadMap
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.views.exporting.print_style import FAINT, TextStyle, fill, pen
from accessnet_gui.views.exporting.strokes import draw_segments, path_of
from accessnet_gui.views.map.painting.ground_layer import grid_step, multiples
from accessnet_gui.views.map.painting.style import blend

_SEA, _LAND, _GRID = "#DCE9F2", "#FAF9F5", "#E3E7EB"
_ROAD = "#B5AEA3"
_GRID_LABEL = TextStyle(9, FAINT)
_CLOSE_UP_SCALE = 5


def is_close_up(camera: Camera) -> bool:
    """Whether the coasts, which can be a kilometre or more out, are visibly so."""
    return camera.scale > _CLOSE_UP_SCALE


def draw_world(painter: QPainter, camera: Camera) -> None:
    box = camera.box.grown(4 / camera.scale)
    outlines = outlines_in(box, 1 / camera.scale)
    sea = blend(_SEA, _LAND, 0.5) if is_close_up(camera) else _SEA
    fill(painter, QRectF(0, 0, camera.width, camera.height), sea)
    painter.setBrush(QColor(_LAND))
    painter.drawPath(path_of(map(camera.to_pixels, _trimmed(outlines.land, box))))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for lines, stroke in (
        (outlines.rivers, pen("#C3D9E8", 0.8)),
        (outlines.coasts, pen("#A9C3D6", 0.7)),
        (outlines.regions, pen("#DDD9D0", 0.7)),
        (outlines.countries, pen("#ABA59A", 1.0)),
    ):
        painter.setPen(stroke)
        for line in _trimmed(lines, box):
            painter.drawPath(path_of([camera.to_pixels(line)]))


def draw_roads(painter: QPainter, camera: Camera, roads: RoadMap, stop: Stop) -> None:
    for rank, segments in roads.seen_by(camera):
        starts, ends = camera.to_pixels(segments[:, :2]), camera.to_pixels(segments[:, 2:])
        strength = ROAD_STRENGTHS[rank]
        stroke = pen(blend(_LAND, _ROAD, strength), 0.7 * strength)
        draw_segments(painter, starts, ends, stroke, stop)


def _trimmed(lines: list[Floats], box: Box) -> Iterator[Floats]:
    """Without the points that make no difference inside the box: clipping only hides those."""
    sides = ((0, -1, box.west), (0, 1, box.east), (1, -1, box.south), (1, 1, box.north))
    for line in lines:
        for axis, sign, edge in sides:
            beyond = sign * (line[:, axis] - edge) > 0
            if beyond.all():
                break
            needless = beyond[:-2] & beyond[1:-1] & beyond[2:]
            line = np.delete(line, 1 + np.flatnonzero(needless), axis=0)
        else:
            yield line


def draw_grid(painter: QPainter, camera: Camera) -> None:
    box, step = camera.box, grid_step(camera)
    eastings, northings = multiples(box.west, box.east, step), multiples(box.south, box.north, step)
    lines = [[(x, box.north), (x, box.south)] for x in eastings]
    lines += [[(box.west, y), (box.east, y)] for y in northings]
    ends = camera.to_pixels(np.array(lines))
    draw_segments(painter, ends[:, 0], ends[:, 1], pen(_GRID, 0.8))
    for km, (x, y) in zip((*eastings, *northings), ends[:, 0].tolist(), strict=True):
        text = f"{round(km, 6):z,.12g} km"
        under_the_top_row = 0.5 < y < _GRID_LABEL.leading
        fits = x + _GRID_LABEL.width(text) + 4 < camera.width and y + 14 < camera.height
        if fits and not under_the_top_row:
            _GRID_LABEL.draw(painter, x + 3, y + 1, text)
