"""What singles nodes out: rings, their links in bold, barred pairs, reach and zones."""

from functools import cached_property, partial

import numpy as np
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.bans import types_offered
from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.nodes import Node, NodeKind, Nodes
from accessnet_gui.core.basemap.scene import Pairs, Scene
from accessnet_gui.core.basemap.segments import Polylines, Segments
from accessnet_gui.core.basemap.symbology import LINK_STYLES, Symbology
from accessnet_gui.core.model.rows import Link, Uplink
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.presentation.phrases import length
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import draw_segments, pen
from accessnet_gui.views.map.painting.network_layer import stamp_at
from accessnet_gui.views.map.painting.style import Style, faded

_MOST_BOLD_LINKS = 300
_MOST_WITH_REACH = 3
_GLOW_WIDTH = 4
_RING_SIZES = {"site": (6, 20), "terminal": (3, 14), "hub": (8, 28)}


class MarksLayer:
    def __init__(self, symbology: Symbology, style: Style, nodes: Nodes) -> None:
        self._symbology, self._scene = symbology, symbology.scene
        self._style, self.nodes = style, nodes

    @cached_property
    def reaches(self) -> list[tuple[str, Floats]]:
        """A caption and an outline for each reach around a marked node, if few are marked."""
        if self.nodes.size > _MOST_WITH_REACH:
            return []
        project = self._scene.project
        around: list[tuple[Floats, Link | Uplink]] = [
            (project.hub_xy[h], uplink) for h in self.nodes.hubs for uplink in project.uplinks
        ]
        around += [(project.site_xy[s], link) for s in self.nodes.sites for link in project.links]
        around += [
            (project.terminal_xy[t], project.links[link])
            for t in self.nodes.terminals
            for link in types_offered(project, t)
        ]
        return [
            (
                f"{link.id} reach, {length(link.max_km)}",
                self._scene.projection.circle(
                    xy, project.lengths.radius(link.max_km, link.is_routed)
                ),
            )
            for xy, link in around
            if link.max_km is not None and not (isinstance(link, Link) and link.siteless)
        ]

    @cached_property
    def zone_mates(self) -> Ints:
        return self._scene.zone_mates(self.nodes.sites)

    def paint_links(self, painter: QPainter, camera: Camera) -> None:
        """A glow, to go under the network."""
        box = camera.box.grown(5 / camera.scale)
        width = 5 + 4 * symbols.site_zoom(self._scene, camera.scale)
        glow = pen(faded(self._style.accent, 0.5), width)
        draw_segments(painter, camera, self._uplinks.at_scale(camera.scale).within(box)[1], glow)
        rows, links = self._links.within(box)
        for number, line in enumerate(LINK_STYLES):
            # A solid glow would fill the gaps of a dashed link.
            dashes = [dash * symbols.LINK_WIDTH / _GLOW_WIDTH for dash in line.dashes]
            glow = pen(faded(self._style.accent, 0.2), _GLOW_WIDTH, dashes)
            draw_segments(painter, camera, links[self._symbology.link_style[rows] == number], glow)

    def paint(self, painter: QPainter, camera: Camera) -> None:
        scene, style, nodes = self._scene, self._style, self.nodes
        box = camera.box.grown(3 / camera.scale)
        for _, outline in self.reaches:
            arcs = Segments(outline[:-1], outline[1:]).within(box)[1]
            draw_segments(painter, camera, arcs, symbols.reach_pen(style))
        for bars, partly in zip(self._bars, (False, True), strict=True):
            stroke = symbols.bar_pen(style, partly=partly)
            draw_segments(painter, camera, bars.within(box)[1], stroke)
        size = max(ring_size(scene, camera, "site"), 15)
        mate = partial(symbols.draw_zone_mate, style, size)
        stamp_at(painter, camera, scene.sites[self.zone_mates], mate, size + 3)
        for (kind, points), held in zip(scene.places.items(), nodes, strict=True):
            size = ring_size(scene, camera, kind)
            ring = partial(symbols.draw_ring, style, size, kind)
            stamp_at(painter, camera, points[held], ring, size + 3)

    @cached_property
    def _uplinks(self) -> Polylines:
        uplinks, nodes = self._scene.uplinks, self.nodes
        rows = np.flatnonzero(np.isin(uplinks.site, nodes.sites) | np.isin(uplinks.hub, nodes.hubs))
        return self._scene.uplink_paths_of(rows)

    @cached_property
    def _links(self) -> Segments:
        links = self._scene.links
        rows = self._touching(links.terminal, links.site)
        return self._scene.segments_of(rows if len(rows) <= _MOST_BOLD_LINKS else rows[:0])

    @cached_property
    def _bars(self) -> tuple[Segments, Segments]:
        return self._hidden_bars(self._scene.bars), self._hidden_bars(self._scene.type_bars)

    def _hidden_bars(self, pairs: Pairs) -> Segments:
        """Those of the marked nodes, if the network leaves them out."""
        terminals, sites, lines = pairs
        chosen = self._touching(terminals, sites)[: 0 if self._symbology.draws_all_bars else 5000]
        return Segments(lines.starts[chosen], lines.ends[chosen])

    def _touching(self, terminals: Ints, sites: Ints) -> Ints:
        nodes = self.nodes
        return np.flatnonzero(np.isin(terminals, nodes.terminals) | np.isin(sites, nodes.sites))


def ring_size(scene: Scene, camera: Camera, kind: NodeKind) -> float:
    least, growth = _RING_SIZES[kind]
    return least + growth * symbols.ZOOM_OF[kind](scene, camera.scale)


def ring_node(painter: QPainter, camera: Camera, scene: Scene, style: Style, node: Node) -> None:
    """Ring the node under the pointer, large enough to be seen in a crowd."""
    size = max(ring_size(scene, camera, node.kind), 13)
    ring = partial(symbols.draw_ring, style, size, node.kind)
    stamp_at(painter, camera, scene.point(node)[None], ring, size + 3)
