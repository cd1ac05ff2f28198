"""Painting straight from arrays: a Python object for each line or dot would take seconds."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap, QPolygonF
from shiboken6 import Shiboken

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.numerics.arrays import Floats, Ints

Drawing = Callable[[QPainter], None]
"""Paints a small picture around (0, 0)."""


def pen(colour: str | QColor, width: float = 1.0, dashes: Sequence[float] = ()) -> QPen:
    """A width of 0 is one device pixel, which Qt draws ten times faster than any wider."""
    result = QPen(QColor(colour), width)
    result.setCapStyle(Qt.PenCapStyle.FlatCap)
    result.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if dashes:
        result.setDashPattern(list(dashes))
    return result


def blank_pixmap(width: float, height: float, pixel_ratio: float) -> QPixmap:
    pixmap = QPixmap(math.ceil(width * pixel_ratio), math.ceil(height * pixel_ratio))
    pixmap.setDevicePixelRatio(pixel_ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    return pixmap


def polygon(points: Floats) -> QPolygonF:
    result = QPolygonF()
    result.resize(len(points))
    writable_memory: Any = Shiboken.VoidPtr  # Its stub lacks the size and the flag.
    memory = writable_memory(result.data(), 16 * len(points), True)
    np.frombuffer(memory).reshape(-1, 2)[:] = points
    return result


def draw_segments(painter: QPainter, camera: Camera, segments: Floats, stroke: QPen) -> None:
    """Draw rows of (x1, y1, x2, y2) in map units."""
    if len(segments):
        pixels = np.ascontiguousarray(camera.to_pixels(segments.reshape(-1, 2)))
        painter.setPen(stroke)
        if stroke.style() == Qt.PenStyle.SolidLine:
            painter.drawLines(_first_of(pixels, QLineF), len(segments))
        else:
            _draw_dashed(painter, pixels.reshape(-1, 4))


def _draw_dashed(painter: QPainter, segments: Floats) -> None:
    """Dashes start afresh with each line, so the short segments of a path must go as one."""
    goes_on = (np.abs(segments[1:, :2] - segments[:-1, 2:]) < 1e-3).all(axis=1)
    edges = np.flatnonzero(np.concatenate(([True], ~goes_on, [True])))
    is_path = np.diff(edges) > 1
    if len(alone := segments[edges[:-1][~is_path]]):
        painter.drawLines(_first_of(alone, QLineF), len(alone))
    for first, end in zip(edges[:-1][is_path].tolist(), edges[1:][is_path].tolist(), strict=True):
        painter.drawPolyline(polygon(np.vstack((segments[first, :2], segments[first:end, 2:]))))


def draw_at(painter: QPainter, x: float, y: float, drawing: Drawing) -> None:
    painter.save()
    painter.translate(QPointF(x, y))
    drawing(painter)
    painter.restore()


class Stamps:
    """Small pictures painted once, then copied to any number of places in one call."""

    def __init__(self, drawings: Sequence[Drawing], size: float, pixel_ratio: float) -> None:
        self._side, self._ratio = math.ceil(size * pixel_ratio), pixel_ratio
        self._sheet = blank_pixmap(self._side * len(drawings), self._side, 1)
        with QPainter(self._sheet) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(pixel_ratio, pixel_ratio)
            step = self._side / pixel_ratio
            for number, drawing in enumerate(drawings):
                draw_at(painter, (number + 0.5) * step, step / 2, drawing)

    def stamp(self, painter: QPainter, pixels: Floats, numbers: Ints | int = 0) -> None:
        """Centre on each pixel the drawing with that number."""
        if not len(pixels):
            return
        side, shrink = self._side, 1 / self._ratio
        # Qt's fields: x, y, source left, top, width, height, x and y scale, rotation, opacity.
        fragments = np.tile((0, 0, 0, 0, side, side, shrink, shrink, 0, 1.0), (len(pixels), 1))
        fragments[:, :2] = (np.floor(pixels * self._ratio - side / 2 + 0.5) + side / 2) * shrink
        fragments[:, 2] = numbers * side
        first = _first_of(fragments, QPainter.PixmapFragment)
        painter.drawPixmapFragments(first, len(pixels), self._sheet)


def _first_of(rows: Floats, qt_type: type) -> Any:
    """Rows of doubles seen as a C array of a Qt type. They must outlive the call they go to."""
    return Shiboken.wrapInstance(rows.ctypes.data, qt_type)
