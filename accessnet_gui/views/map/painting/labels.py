"""The names on the map, placed in order of importance so that none covers another."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.label_space import LabelSpace
from accessnet_gui.core.basemap.towns import towns_in
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import draw_at
from accessnet_gui.views.map.painting.lettering import Lettering, text_size, write
from accessnet_gui.views.map.painting.marks_layer import MarksLayer
from accessnet_gui.views.map.painting.network_layer import NetworkLayer
from accessnet_gui.views.map.painting.style import Style, blend

_PIXELS_PER_LABEL = 9000


class Label(NamedTuple):
    text: str
    point: tuple[float, float]
    """What it names, in map units."""
    area: QRectF
    """In pixels from that point."""
    lettering: Lettering
    dotted: bool = False
    """Whether its point has no symbol of its own, and so gets a town's dot."""


class _Wish(NamedTuple):
    text: str
    point: Floats
    lettering: Lettering
    gap: float
    """From the point."""
    dotted: bool = False


def place_labels(
    marks: MarksLayer,
    network: NetworkLayer,
    camera: Camera,
    *,
    covered: Iterable[QRect],
    nodes: bool,
    towns: bool,
) -> list[Label]:
    """`covered` is what the legend and the controls hide."""
    space = LabelSpace(camera.width, camera.height)
    for area in covered:
        space.block(area.x(), area.y(), area.width(), area.height())
    wishes = _Wishes(network, camera)
    wishes.protect_symbols(space)
    labels: list[Label] = []
    placed: set[tuple[str, tuple[float, float]]] = set()

    def grant(wanted: Iterable[_Wish], most: int) -> None:
        enough = len(labels) + most
        for text, point, lettering, gap, dotted in islice(wanted, 3 * most):
            place = float(point[0]), float(point[1])
            if (text, place) in placed:
                continue
            width, height = text_size(text, lettering)
            x, y = camera.to_pixels(point)
            if len(labels) == enough or (dotted and not space.is_free(x, y)):
                continue
            if offset := space.place(x, y, width, height, gap):
                labels.append(Label(text, place, QRectF(*offset, width, height), lettering, dotted))
                placed.add((text, place))
                if dotted:
                    space.block(x - 2, y - 2, 4, 4)

    room = min(max(camera.width * camera.height // _PIXELS_PER_LABEL, 6), 80)
    grant(wishes.marked(marks), 16)
    if nodes:
        grant(wishes.hubs(), room)
        grant(wishes.sites(opened=True), room)
        wishes.protect_closed_sites(space)
        grant(wishes.sites(opened=False), room // 2)
        grant(wishes.terminals(), room)
    if towns and network.scene.projection.geographic:
        named = {label.text for label in labels}
        grant((wish for wish in wishes.towns() if wish.text not in named), room // 2)
    return labels


def paint_labels(painter: QPainter, camera: Camera, labels: list[Label], style: Style) -> None:
    if labels:
        pixels = camera.to_pixels(np.array([label.point for label in labels]))
        for label, (x, y) in zip(labels, pixels.tolist(), strict=True):
            if label.dotted:
                draw_at(painter, x, y, partial(symbols.draw_place, style, style.quiet_ink, 4))
            write(painter, x + label.area.x(), y + label.area.y(), label.text, label.lettering)


class _Wishes:
    """The labels of each kind that a view could show, the most important first."""

    def __init__(self, network: NetworkLayer, camera: Camera) -> None:
        scene = network.scene
        self._scene, self._style, self._camera = scene, network.style, camera
        self._share, self._of_a_sweep = network.symbology.site_share, bool(network.symbology.shares)
        self._seen = scene.nodes_in(camera.box)
        self._site_zoom = symbols.site_zoom(scene, camera.scale)
        self._terminal_zoom = symbols.terminal_zoom(scene, camera.scale)
        self._site_gap = 5 + 7 * self._site_zoom
        self._hub_gap = 5 + symbols.HUB_SIZE / 2 * symbols.hub_zoom(scene, camera.scale)

    def protect_symbols(self, space: LabelSpace) -> None:
        """No label covers a hub or an open site, nor another node if it has a better place."""
        scene, pixels, sites = self._scene, self._camera.to_pixels, self._seen.sites
        space.block_around(pixels(scene.sites[sites[self._share[sites] > 0]]), 5 * self._site_zoom)
        space.block_around(pixels(scene.hubs[self._seen.hubs]), self._hub_gap / 2)
        space.avoid_around(pixels(scene.sites[sites]), 5 * self._site_zoom)
        if self._terminal_zoom >= 0.5:
            space.avoid_around(pixels(scene.terminals[self._seen.terminals]), 1)

    def protect_closed_sites(self, space: LabelSpace) -> None:
        if self._site_zoom >= 0.7:
            space.block_around(self._camera.to_pixels(self._scene.sites[self._seen.sites]), 3)

    def marked(self, marks: MarksLayer) -> Iterator[_Wish]:
        style, scene = self._style, self._scene
        if marks.nodes.size <= 8:
            lettering = Lettering(style.accent, style.land, bold=True)
            for node in map(marks.nodes.numbered, range(marks.nodes.size)):
                gap = 21 if node.kind == "hub" else 16
                yield _Wish(scene.row(node).label, scene.point(node), lettering, gap)
        inner = self._camera.box.grown(-30 / self._camera.scale)
        for caption, outline in marks.reaches:
            seen = outline[inner.holds(outline)]
            from_middle = np.hypot(*(seen - (self._camera.x, self._camera.y)).T)
            for point in seen[np.argsort(from_middle)[:1]]:
                yield _Wish(caption, point, Lettering(style.accent, style.land, 0.85), 2)

    def hubs(self) -> Iterator[_Wish]:
        scene, lettering = self._scene, Lettering(self._style.ink, self._style.land, bold=True)
        for hub in self._seen.hubs:
            yield _Wish(scene.project.hubs[hub].label, scene.hubs[hub], lettering, self._hub_gap)

    def sites(self, *, opened: bool) -> Iterator[_Wish]:
        scene, style = self._scene, self._style
        sites = self._seen.sites[(self._share[self._seen.sites] > 0) == opened]
        prominent = opened or (scene.plan is None and not self._of_a_sweep)
        crowded = self._site_zoom < (0.6 if prominent else 1) and len(sites) > 40
        if crowded or (self._of_a_sweep and not opened):
            return
        colour = style.ink if prominent else style.quiet_ink
        lettering = Lettering(colour, style.land, 0.92 if opened else 0.85, bold=opened)
        weight = self._share if self._of_a_sweep else scene.load
        for site in sites[np.argsort(-weight[sites], kind="stable")]:
            gap = self._hub_gap if scene.site_has_hub[site] else self._site_gap
            yield _Wish(scene.project.sites[site].label, scene.sites[site], lettering, gap)

    def terminals(self) -> Iterator[_Wish]:
        scene, style, camera = self._scene, self._style, self._camera
        if len(self._seen.terminals) * _PIXELS_PER_LABEL > camera.width * camera.height:
            return
        lettering = Lettering(blend(style.ink, style.quiet_ink, 0.55), style.land, 0.82)
        for terminal in self._seen.terminals:
            yield _Wish(
                scene.project.terminals[terminal].label, scene.terminals[terminal], lettering, 7
            )

    def towns(self) -> Iterator[_Wish]:
        """One that a node stands on gets no dot, which would hide the node."""
        style, camera = self._style, self._camera
        nodes = LabelSpace(camera.width, camera.height)
        nodes.block_around(camera.to_pixels(self._scene.points(self._seen)), 2)
        for town in towns_in(camera.box, 1 / camera.scale):
            size = 0.95 if town.population > 200_000 else 0.82
            lettering = Lettering(style.quiet_ink, style.land, size, italic=True)
            point = np.array((town.x, town.y))
            yield _Wish(town.name, point, lettering, 5, nodes.is_free(*camera.to_pixels(point)))
