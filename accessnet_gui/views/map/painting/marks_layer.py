"""What singles nodes out: rings, their links in bold, their barred pairs and their reach."""

from functools import cached_property, partial

import numpy as np
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.scene import Node, Nodes, Pairs, Scene
from accessnet_gui.core.basemap.segments import Segments
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.presentation.phrases import length
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import draw_segments, pen
from accessnet_gui.views.map.painting.network_layer import MOST_BARS_DRAWN, stamp_at
from accessnet_gui.views.map.painting.style import Style, faded

_MOST_BOLD_LINKS = 300
_MOST_WITH_REACH = 3


class MarksLayer:
    def __init__(self, scene: Scene, style: Style, nodes: Nodes) -> None:
        self._scene, self._style, self.nodes = scene, style, nodes

    @cached_property
    def reaches(self) -> list[tuple[str, Floats]]:
        """A caption and an outline for each reach around a marked node, if few are marked."""
        if self.nodes.size > _MOST_WITH_REACH:
            return []
        project = self._scene.project
        around = [(project.site_xy[s], link) for s in self.nodes.sites for link in project.links]
        around += [
            (project.terminal_xy[t], project.links[project.terminal_link[t]])
            for t in self.nodes.terminals
        ]
        return [
            (
                f"{link.id} reach, {length(link.max_km)}",
                self._scene.projection.circle(xy, link.max_km / project.route_factor),
            )
            for xy, link in around
            if link.max_km is not None
        ]

    def paint_links(self, painter: QPainter, camera: Camera) -> None:
        """A glow, to go under the network."""
        if len(self._links) <= _MOST_BOLD_LINKS:
            links = self._links.within(camera.box.grown(3 / camera.scale))[1]
            draw_segments(painter, camera, links, pen(faded(self._style.accent, 0.2), 4))

    def paint(self, painter: QPainter, camera: Camera) -> None:
        scene, style, nodes = self._scene, self._style, self.nodes
        box = camera.box.grown(3 / camera.scale)
        for _, outline in self.reaches:
            arcs = Segments(outline[:-1], outline[1:]).within(box)[1]
            draw_segments(painter, camera, arcs, symbols.reach_pen(style))
        draw_segments(painter, camera, self._bars.within(box)[1], symbols.bar_pen(style))
        for points, site in (
            (scene.terminals[nodes.terminals], False),
            (scene.sites[nodes.sites], True),
        ):
            size = ring_size(scene, camera, site=site)
            stamp_at(
                painter, camera, points, partial(symbols.draw_ring, style, size, site), size + 3
            )

    @cached_property
    def _links(self) -> Segments:
        return self._touching(self._scene.links)

    @cached_property
    def _bars(self) -> Segments:
        bars = self._scene.bars
        return self._touching(bars, 0 if len(bars.segments) <= MOST_BARS_DRAWN else 5000)

    def _touching(self, pairs: Pairs, most: int | None = None) -> Segments:
        scene, nodes = self._scene, self.nodes
        marked = np.isin(pairs.terminals, nodes.terminals) | np.isin(pairs.sites, nodes.sites)
        chosen: Ints = np.flatnonzero(marked)[:most]
        return Segments(scene.terminals[pairs.terminals[chosen]], scene.sites[pairs.sites[chosen]])


def ring_size(scene: Scene, camera: Camera, *, site: bool) -> float:
    if site:
        return 6 + 20 * symbols.site_zoom(scene, camera.scale)
    return 3 + 14 * symbols.terminal_zoom(scene, camera.scale)


def ring_node(painter: QPainter, camera: Camera, scene: Scene, style: Style, node: Node) -> None:
    """Ring the node under the pointer, large enough to be seen in a crowd."""
    site = node.kind == "site"
    size = max(ring_size(scene, camera, site=site), 13)
    ring = partial(symbols.draw_ring, style, size, site)
    stamp_at(painter, camera, scene.point(node)[None], ring, size + 3)
