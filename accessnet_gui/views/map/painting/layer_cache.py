"""Painting a layer once, in patches, so that panning only copies pixels."""

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPixmap

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.views.map.painting.bulk_painting import blank_pixmap

Layer = Callable[[QPainter, Camera], None]
"""Paints what a camera sees. What it paints at a place may depend only on the scale."""

_SIDE = 400
"""Whole in device pixels at every usual display scaling."""
_Place = tuple[int, int]


class _Patches(NamedTuple):
    scale: float
    pixel_ratio: float
    pixmaps: dict[_Place, QPixmap]


class LayerCache:
    """A frame paints the patches that it has time for; the last whole picture fills the rest."""

    def __init__(self) -> None:
        self._layer: Layer | None = None
        self._fresh = self._last_whole = _Patches(1, 1, {})

    def show(self, layer: Layer | None) -> None:
        self._layer = layer
        self._fresh = self._fresh._replace(pixmaps={})
        if layer is None:
            self._last_whole = self._fresh

    def paint(self, painter: QPainter, camera: Camera, may_draw: Callable[[], bool]) -> bool:
        """Say whether the picture is whole. `may_draw` is asked before each new patch."""
        if self._layer is None:
            return True
        ratio = painter.device().devicePixelRatioF()
        if (camera.scale, ratio) != (self._fresh.scale, self._fresh.pixel_ratio):
            self._fresh = _Patches(camera.scale, ratio, {})
        pixmaps, places = self._fresh.pixmaps, _places(camera)
        for place in places:
            if place not in pixmaps and may_draw():
                pixmaps[place] = _painted(self._layer, place, camera.scale, ratio)
        for place in places:
            area = _area(place, camera)
            if place in pixmaps:
                painter.drawPixmap(area.topLeft(), pixmaps[place])
            else:
                self._paint_stand_in(painter, camera, area)
        if not all(place in pixmaps for place in places):
            return False
        for place in pixmaps.keys() - set(_places(camera, beyond=1)):
            del pixmaps[place]
        self._last_whole = self._fresh
        return True

    def _paint_stand_in(self, painter: QPainter, camera: Camera, area: QRectF) -> None:
        stretch = camera.scale / self._last_whole.scale
        if not 1 / 16 < stretch < 16:
            return
        painter.save()
        painter.setClipRect(area)
        for place, pixmap in self._last_whole.pixmaps.items():
            target = _area(place, camera, stretch)
            if target.intersects(area):
                painter.drawPixmap(target, pixmap, QRectF(pixmap.rect()))
        painter.restore()


def _places(camera: Camera, beyond: int = 0) -> list[_Place]:
    """The patches in view, from the middle outwards."""
    left, top = camera.corner
    columns = range(left // _SIDE - beyond, (left + camera.width - 1) // _SIDE + 1 + beyond)
    rows = range(top // _SIDE - beyond, (top + camera.height - 1) // _SIDE + 1 + beyond)
    middle = (left + camera.width / 2) / _SIDE - 0.5, (top + camera.height / 2) / _SIDE - 0.5
    places = ((column, row) for row in rows for column in columns)
    return sorted(places, key=lambda place: math.dist(place, middle))


def _area(place: _Place, camera: Camera, stretch: float = 1) -> QRectF:
    (left, top), side = camera.corner, _SIDE * stretch
    return QRectF(place[0] * side - left, place[1] * side - top, side, side)


def _painted(layer: Layer, place: _Place, scale: float, pixel_ratio: float) -> QPixmap:
    x, y = ((number + 0.5) * _SIDE / scale for number in place)
    pixmap = blank_pixmap(_SIDE, _SIDE, pixel_ratio)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        layer(painter, Camera(x, -y, scale, _SIDE, _SIDE))
    return pixmap
