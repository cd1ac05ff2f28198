"""The drags that select and edit."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, SignalInstance
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QMenu

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.nodes import Node, Nodes
from accessnet_gui.core.basemap.segments import Segments
from accessnet_gui.core.basemap.symbology import LINK_STYLES, UPLINK
from accessnet_gui.core.model.circuits import MAIN, NO_SITE, ROLES
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.document.document import Document
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.map.controls.cards import paint_note
from accessnet_gui.views.map.editing import node_edits
from accessnet_gui.views.map.editing.gesture import Gesture
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import draw_segments, pen
from accessnet_gui.views.map.painting.marks_layer import ring_node
from accessnet_gui.views.map.painting.network_layer import stamp_at
from accessnet_gui.views.map.painting.style import faded

_MOST_PREVIEWED = 2000
_SNAP_PIXELS = 18


class LinkDropper(Protocol):
    """Prices, and then makes, the move of a link to another site in the shown plan."""

    @property
    def preview_changed(self) -> SignalInstance: ...

    @property
    def notice_changed(self) -> SignalInstance: ...

    def preview(self, terminal_id: str, site_id: str, role: int) -> str: ...

    def drop(self, terminal_id: str, site_id: str, role: int) -> None: ...

    def add_terminal_actions(self, menu: QMenu, terminal_id: str) -> None: ...


class _Sweep(Gesture):
    """Remembers its start on the ground, so that the wheel may zoom meanwhile."""

    def __init__(self, canvas: Canvas, pixel: QPointF) -> None:
        super().__init__(canvas, pixel)
        self.start = canvas.point_at(pixel)

    @property
    def end(self) -> Floats:
        return self.canvas.point_at(self.pixel)


class RubberBand(_Sweep):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, canvas: Canvas, pixel: QPointF, choose: Callable[[Nodes], None]) -> None:
        super().__init__(canvas, pixel)
        self._choose = choose

    def finish(self) -> None:
        self._choose(self._caught())

    def paint(self, painter: QPainter, camera: Camera) -> None:
        style = self.canvas.colours
        painter.setPen(pen(style.accent))
        painter.setBrush(faded(style.accent, 0.1))
        painter.drawRect(QRectF(QPointF(*camera.to_pixels(self.start)), self.pixel).normalized())
        if caught := node_edits.count_nodes(self._caught()):
            paint_note(painter, [caught], self.pixel, self.canvas.rect(), style)

    def _caught(self) -> Nodes:
        return self.canvas.scene.nodes_in(Box.around(np.array((self.start, self.end))))


class MoveSelection(_Sweep):
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, canvas: Canvas, pixel: QPointF, document: Document) -> None:
        super().__init__(canvas, pixel)
        self._document, self._nodes = document, canvas.marks.nodes

    def finish(self) -> None:
        node_edits.move_nodes(self._document, self.canvas.scene, self._nodes, self.end - self.start)

    def paint(self, painter: QPainter, camera: Camera) -> None:
        scene, style, nodes = self.canvas.scene, self.canvas.colours, self._nodes
        step, links = self.end - self.start, scene.links
        terminal_moves = np.isin(links.terminal, nodes.terminals)
        site_moves = np.isin(links.site, nodes.sites)
        pulled = np.flatnonzero((terminal_moves | site_moves) & (links.site != NO_SITE))
        pulled = pulled[:_MOST_PREVIEWED]
        starts = scene.terminals[links.terminal[pulled]] + step * terminal_moves[pulled, None]
        ends = scene.sites[links.site[pulled]] + step * site_moves[pulled, None]
        segments = Segments(starts, ends).within(camera.box)[1]
        draw_segments(painter, camera, segments, pen(faded(style.accent, 0.7), 0))
        self._paint_uplinks(painter, camera)
        for points, draw, size in (
            (scene.terminals[nodes.terminals], symbols.draw_terminal, 9),
            (scene.hubs[nodes.hubs], symbols.draw_hub, symbols.HUB_SIZE),
            (scene.sites[nodes.sites], symbols.draw_open_site, symbols.SITE_SIZE),
        ):
            sample = points[:: 1 + len(points) // _MOST_PREVIEWED] + step
            stamp_at(painter, camera, sample, partial(draw, style, style.accent, size), size + 3)

    def _paint_uplinks(self, painter: QPainter, camera: Camera) -> None:
        scene, step = self.canvas.scene, self.end - self.start
        sites, hubs = scene.uplinks.site, scene.uplinks.hub
        site_moves, hub_moves = np.isin(sites, self._nodes.sites), np.isin(hubs, self._nodes.hubs)
        starts = scene.sites[sites] + step * site_moves[:, None]
        ends = scene.hubs[hubs] + step * hub_moves[:, None]
        pulled = site_moves | hub_moves
        segments = Segments(starts[pulled], ends[pulled]).within(camera.box)[1]
        stroke = pen(faded(self.canvas.colours.accent, 0.7), UPLINK.weight)
        draw_segments(painter, camera, segments, stroke)


class MoveLink(Gesture):
    """A terminal's link follows the pointer, and snaps to a site near it. The terminal stays."""

    def __init__(
        self, canvas: Canvas, pixel: QPointF, terminal: int, role: int, dropper: LinkDropper
    ) -> None:
        super().__init__(canvas, pixel)
        self._terminal, self._role, self._dropper = terminal, role, dropper
        self._site: int | None = None
        self._start, self._farthest = pixel, 0.0

    @property
    def note(self) -> list[str]:
        """Asked for at each paint, as a slow price comes after the pointer has stopped."""
        if self._site is None:
            name = self.canvas.scene.project.terminals[self._terminal].label
            name = name if self._role == MAIN else f"the {ROLES[self._role]} link of {name}"
            return [f"Connect {name} to another site", "Anywhere else, letting go changes nothing."]
        return self._dropper.preview(*self._move_to(self._site)).splitlines()

    def move(self, pixel: QPointF) -> None:
        super().move(pixel)
        scene = self.canvas.scene
        distance = np.hypot(*(scene.sites - self.canvas.point_at(pixel)).T)
        nearest = int(distance.argmin())
        # A slip of the hand must not reach a site that happens to be beside the start.
        self._farthest = max(self._farthest, QLineF(self._start, pixel).length())
        snap = min(_SNAP_PIXELS, self._farthest / 2)
        close = distance[nearest] * self.canvas.camera.scale <= snap
        rows = scene.links_of(self._terminal)
        own = scene.links.site[rows[scene.links.role[rows] == self._role]]
        self._site = nearest if close and nearest not in own else None
        if self._site is not None:
            self._dropper.preview(*self._move_to(self._site))  # Any wait is here, not in a paint.

    def finish(self) -> None:
        if self._site is not None:
            self._dropper.drop(*self._move_to(self._site))

    def paint(self, painter: QPainter, camera: Camera) -> None:
        scene, style = self.canvas.scene, self.canvas.colours
        end = self.canvas.point_at(self.pixel) if self._site is None else scene.sites[self._site]
        link = Segments(scene.terminals[[self._terminal]], end[None]).within(camera.box)[1]
        dashes = (3, 2) if self._site is None else LINK_STYLES[self._role].dashes
        draw_segments(painter, camera, link, pen(style.accent, 2.2, dashes))
        ring_node(painter, camera, scene, style, Node("terminal", self._terminal))
        if self._site is not None:
            ring_node(painter, camera, scene, style, Node("site", self._site))
        paint_note(painter, self.note, self.pixel, self.canvas.rect(), style)

    def _move_to(self, site: int) -> tuple[str, str, int]:
        project = self.canvas.scene.project
        return project.terminals[self._terminal].id, project.sites[site].id, self._role
