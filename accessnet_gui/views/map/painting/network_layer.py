"""The network: a plan's stars, the nodes, and the rules set on them."""

from functools import cached_property, partial

import numpy as np
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.symbology import NEUTRAL, Symbology
from accessnet_gui.core.basemap.terminal_shapes import DOT
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import Drawing, Stamps, draw_segments
from accessnet_gui.views.map.painting.style import Style, blend, faded

_MOST_WIDE_SEGMENTS = 1200
_SHARE_STEPS = 20
_MOST_SINGLED_OUT = 200
"""Up to so many unreachable terminals, or terminals of one shape, stay large in a crowd."""


class NetworkLayer:
    def __init__(self, symbology: Symbology, style: Style) -> None:
        self.symbology, self.scene, self.style = symbology, symbology.scene, style

    def paint(self, painter: QPainter, camera: Camera) -> None:
        self._paint_uplinks(painter, camera)
        self._paint_links(painter, camera)
        self._paint_pairs(painter, camera)
        # Candidates must show above a crowd of terminals, but closed sites give way to the plan.
        closed, others = [self._paint_closed_sites], [self._paint_terminals, self._paint_hubs]
        for paint in (
            closed + others if self.scene.plan or self.symbology.classes else others + closed
        ):
            paint(painter, camera)
        self._paint_open_sites(painter, camera)
        self._paint_rules(painter, camera)
        self._paint_unreachable(painter, camera)
        if self.symbology.shares:
            self._paint_shares(painter, camera)

    @cached_property
    def _terminal_stamp(self) -> Ints:
        symbology = self.symbology
        return (symbology.terminal_colour + 1) * len(symbology.diameters) + symbology.terminal_size

    def _paint_uplinks(self, painter: QPainter, camera: Camera) -> None:
        paths = self.scene.uplink_paths.at_scale(camera.scale)
        segments = paths.within(camera.box.grown(3 / camera.scale))[1]
        zoom = symbols.site_zoom(self.scene, camera.scale)
        stroke = symbols.uplink_pen(self.style, zoom, faint=self.symbology.faint_links)
        draw_segments(painter, camera, segments, stroke)

    def _paint_links(self, painter: QPainter, camera: Camera) -> None:
        scene, symbology = self.scene, self.symbology
        paths = scene.link_paths.at_scale(camera.scale)
        seen, segments = paths.within(camera.box.grown(3 / camera.scale))
        numbers = symbology.link_stroke[seen]
        zoom = symbols.terminal_zoom(scene, camera.scale)
        wide = zoom > 0.5 and len(paths) <= _MOST_WIDE_SEGMENTS
        strength = 0.24 if symbology.faint_links else 0.62 if wide else 0.75
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            line, colour = symbology.strokes[number]
            ink = faded(self.style.category(colour), strength)
            stroke = symbols.link_pen(line, ink, symbols.LINK_WIDTH if wide else 0)
            draw_segments(painter, camera, segments[numbers == number], stroke)

    def _paint_pairs(self, painter: QPainter, camera: Camera) -> None:
        scene, box = self.scene, camera.box.grown(3 / camera.scale)
        if self.symbology.draws_pin_lines:
            pins = scene.pins.segments.within(box)[1]
            draw_segments(painter, camera, pins, symbols.pin_pen(self.style))
        if self.symbology.draws_all_bars:
            for pairs, partly in ((scene.bars, False), (scene.type_bars, True)):
                bars = pairs.segments.within(box)[1]
                draw_segments(painter, camera, bars, symbols.bar_pen(self.style, partly=partly))
            middles = (scene.terminals[scene.bars.terminals] + scene.sites[scene.bars.sites]) / 2
            stamp_at(painter, camera, middles, partial(symbols.draw_cross, self.style, 3), 10)

    def _paint_terminals(self, painter: QPainter, camera: Camera) -> None:
        scene = self.scene
        zoom = symbols.terminal_zoom(scene, camera.scale)
        in_view, ratio = _in_view(scene.terminals, camera), _pixel_ratio(painter)
        diameters, washed = self.symbology.diameters, self.symbology.faint_terminals
        for shape, having in self.symbology.terminal_shapes.items():
            few = shape != DOT and np.count_nonzero(having) <= _MOST_SINGLED_OUT
            own_zoom = max(zoom, 0.7) if few else max(zoom, 0.4) if shape.ink_size else zoom
            stamps = symbols.terminal_stamps(self.style, shape, diameters, own_zoom, washed, ratio)
            seen = in_view[having[in_view]]
            pixels = camera.to_pixels(scene.terminals[seen])
            stamps.stamp(painter, pixels, self._terminal_stamp[seen])

    def _paint_hubs(self, painter: QPainter, camera: Camera) -> None:
        size = symbols.HUB_SIZE * symbols.hub_zoom(self.scene, camera.scale)
        hub = partial(symbols.draw_hub, self.style, self.style.ink, size)
        stamp_at(painter, camera, self.scene.hubs, hub, size + 3)

    def _paint_closed_sites(self, painter: QPainter, camera: Camera) -> None:
        """Well clear of a terminal at the same spot, which would otherwise seem to fill one."""
        scene, symbology, style = self.scene, self.symbology, self.style
        zoom = symbols.site_zoom(scene, camera.scale)
        if (scene.plan is None or scene.out_of_date) and not (
            symbology.shares or symbology.classes
        ):
            colour, size = style.ink, 0.85 * symbols.SITE_SIZE * zoom
        else:
            colour, size = blend(style.neutral, style.land, 0.3), symbols.CLOSED_SITE_SIZE * zoom
        widest_dot = symbology.diameters[symbology.terminal_size.max(initial=0)]
        dot = widest_dot * symbols.terminal_zoom(scene, camera.scale)
        closed, shared = symbology.site_colour == NEUTRAL, scene.site_has_terminal
        for sites, side in ((closed & ~shared, size), (closed & shared, max(size, dot + 6 * zoom))):
            square = partial(symbols.draw_closed_site, style, colour, side)
            stamp_at(painter, camera, scene.sites[sites], square, side + 3)

    def _paint_open_sites(self, painter: QPainter, camera: Camera) -> None:
        scene = self.scene
        zoom = symbols.site_zoom(scene, camera.scale)
        stamps = symbols.site_stamps(self.style, zoom, scene.out_of_date, _pixel_ratio(painter))
        seen = _in_view(scene.sites, camera)
        colours = self.symbology.site_colour
        seen = seen[colours[seen] != NEUTRAL]
        stamps.stamp(painter, camera.to_pixels(scene.sites[seen]), colours[seen])

    def _paint_unreachable(self, painter: QPainter, camera: Camera) -> None:
        few = len(self.symbology.unreachable) <= _MOST_SINGLED_OUT
        zoom = max(symbols.terminal_zoom(self.scene, camera.scale), 0.85 if few else 0.4)
        mark = partial(symbols.draw_unreachable, self.style, zoom)
        stamp_at(painter, camera, self.scene.terminals[self.symbology.unreachable], mark, 22 * zoom)

    def _paint_rules(self, painter: QPainter, camera: Camera) -> None:
        scene = self.scene
        zoom = symbols.site_zoom(scene, camera.scale)
        for rule, sites in self.symbology.ruled_sites.items():
            badge = partial(symbols.draw_site_rule, self.style, rule, zoom)
            stamp_at(painter, camera, scene.sites[sites], badge, 32 * zoom)
        zoom = symbols.terminal_zoom(scene, camera.scale)
        pin = partial(symbols.draw_pin, self.style, zoom)
        stamp_at(painter, camera, scene.terminals[scene.pins.terminals], pin, 30 * zoom)

    def _paint_shares(self, painter: QPainter, camera: Camera) -> None:
        zoom = symbols.site_zoom(self.scene, camera.scale)
        steps = range(_SHARE_STEPS + 1)
        pies = [partial(symbols.draw_share, self.style, n / _SHARE_STEPS, zoom) for n in steps]
        seen = _in_view(self.scene.sites, camera)
        seen = seen[self.symbology.site_share[seen] > 0]
        share = self.symbology.site_share[seen]
        # A full pie means always, so no lesser share is rounded up to it.
        numbers = np.maximum(np.floor(share.clip(0, 1) * _SHARE_STEPS + 1e-9), 1).astype(np.int64)
        pixels = camera.to_pixels(self.scene.sites[seen])
        Stamps(pies, 26 * zoom, _pixel_ratio(painter)).stamp(painter, pixels, numbers)


def stamp_at(
    painter: QPainter, camera: Camera, points: Floats, drawing: Drawing, size: float
) -> None:
    """Paint one drawing, `size` pixels across, at each of some points in map units."""
    if len(seen := _in_view(points, camera)):
        stamps = Stamps([drawing], size, _pixel_ratio(painter))
        stamps.stamp(painter, camera.to_pixels(points[seen]))


def _in_view(points: Floats, camera: Camera) -> Ints:
    return np.flatnonzero(camera.box.grown(symbols.MARGIN / camera.scale).holds(points))


def _pixel_ratio(painter: QPainter) -> float:
    return painter.device().devicePixelRatioF()
