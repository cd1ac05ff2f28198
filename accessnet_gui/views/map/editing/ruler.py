"""Measuring along the places that the user clicks."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.segments import Segments
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.views.map.controls.cards import paint_note
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import draw_segments, pen
from accessnet_gui.views.map.painting.network_layer import stamp_at
from accessnet_gui.views.map.plan_map import PlanMap

_SAME_PIXELS = 4


class Ruler:
    """A line of straight legs. Until it is finished, one more leg follows the pointer."""

    def __init__(self, view: PlanMap) -> None:
        self._view = view
        self.points: list[Floats] = []
        """In map units."""
        self._finished = False

    def click(self, pixel: QPointF) -> None:
        """A second click on the last point finishes the line, and the next starts another."""
        point = self._snapped(pixel)
        if self._finished:
            self.clear()
        if self.points and self._is_last(point):
            self._finished = len(self.points) > 1
        else:
            self.points.append(point)

    def take_back(self) -> None:
        del self.points[-1:]
        self._finished = False

    def clear(self) -> None:
        self.points, self._finished = [], False

    def note(self, pointer: QPointF | None) -> list[str]:
        """The length over the ground, and what it would be billed as."""
        if len(line := self._line(pointer)) < 2:
            return []
        project = self._view.project
        places = self._view.scene.projection.from_map(line)
        legs = distance_km(project.coordinates, places[:-1], places[1:])
        lines = [_distance(legs.sum())]
        if len(legs) > 1:
            lines.append(f"Last leg {_distance(legs[-1])}")
        if (factor := project.route_factor) != 1:
            billed = project.lengths.billed(legs.sum())
            lines.append(f"{_distance(billed)} with the route factor of {factor:g}")
        return lines

    def paint(self, painter: QPainter, camera: Camera, pointer: QPointF | None) -> None:
        view, line = self._view, self._line(pointer)
        if not len(line):
            return
        style = view.colours
        legs = Segments(line[:-1], line[1:]).within(camera.box)[1]
        for stroke in (pen(style.land, 4.5), pen(style.ink, 1.8, (4, 2))):
            draw_segments(painter, camera, legs, stroke)
        stamp_at(painter, camera, line, lambda p: symbols.draw_place(style, style.ink, 7, p), 12)
        if note := self.note(pointer):
            end = camera.to_pixels(line[-1]).clip(0, (camera.width, camera.height))
            paint_note(painter, note, QPointF(*end), view.rect(), style)

    def _line(self, pointer: QPointF | None) -> Floats:
        points = self.points
        if points and pointer is not None and not self._finished:
            ahead = self._snapped(pointer)
            points = points if self._is_last(ahead) else [*points, ahead]
        return np.array(points).reshape(-1, 2)

    def _snapped(self, pixel: QPointF) -> Floats:
        nodes = self._view.nodes_at(pixel)
        return self._view.scene.point(nodes[0]) if nodes else self._view.point_at(pixel)

    def _is_last(self, point: Floats) -> bool:
        return bool(np.hypot(*(point - self.points[-1])) * self._view.camera.scale <= _SAME_PIXELS)


def _distance(km: float) -> str:
    metres = round(1000 * km)
    return f"{metres} m" if metres < 1000 else f"{km:,.{2 if km < 10 else 1}f} km"
