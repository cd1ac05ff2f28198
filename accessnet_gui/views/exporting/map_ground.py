"""What lies under the plan: land and borders, or a grid of kilometres."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtGui import QColor, QPainter

from accessnet_gui.core.arrays import Floats
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.outlines import outlines_in
from accessnet_gui.views.exporting.ink import FAINT, Type, fill, pen
from accessnet_gui.views.exporting.map_frame import MapFrame
from accessnet_gui.views.exporting.strokes import draw_segments, path_of

_SEA, _LAND, _GRID = "#DCE9F2", "#FAF9F5", "#E3E7EB"
_GRID_LABEL = Type(9, FAINT)


def draw_ground(painter: QPainter, frame: MapFrame) -> None:
    if frame.projection.geographic:
        _draw_world(painter, frame)
    else:
        _draw_grid(painter, frame)


def round_length(at_most: float) -> float:
    """The longest of 1, 2, 5, 10, 20… that fits."""
    power = 10.0 ** math.floor(math.log10(at_most))
    return next((step * power for step in (5, 2) if step * power <= at_most), power)


def _draw_world(painter: QPainter, frame: MapFrame) -> None:
    box = frame.box.grown(4 * frame.units_per_pixel)
    outlines = outlines_in(box, frame.units_per_pixel)
    fill(painter, frame.area, _SEA)
    painter.fillPath(path_of(map(frame.on_page, _trimmed(outlines.land, box))), QColor(_LAND))
    for lines, stroke in (
        (outlines.rivers, pen("#C3D9E8", 0.8)),
        (outlines.coasts, pen("#A9C3D6", 0.7)),
        (outlines.regions, pen("#DDD9D0", 0.7)),
        (outlines.countries, pen("#ABA59A", 1.0)),
    ):
        for line in _trimmed(lines, box):
            painter.strokePath(path_of([frame.on_page(line)]), stroke)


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


def _draw_grid(painter: QPainter, frame: MapFrame) -> None:
    area, box = frame.area, frame.box
    step = round_length(150 * frame.units_per_pixel)
    eastings, northings = (
        np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step
        for low, high in ((box.west, box.east), (box.south, box.north))
    )
    lines = [[(x, box.north), (x, box.south)] for x in eastings]
    lines += [[(box.west, y), (box.east, y)] for y in northings]
    ends = frame.on_page(np.array(lines))
    fill(painter, area, "white")
    draw_segments(painter, ends[:, 0], ends[:, 1], pen(_GRID, 0.8), None)
    for km, (x, y) in zip((*eastings, *northings), ends[:, 0].tolist(), strict=True):
        near_a_corner = 0.5 < y - area.top() < 20 or x > area.right() - 40
        if not near_a_corner and y < area.bottom() - 14:
            _GRID_LABEL.draw(painter, x + 3, y + 1, f"{km:z,.10g} km")
