"""The network: a plan's stars, the nodes, and the rules set on them."""

from collections.abc import Mapping
from functools import cached_property, partial

import numpy as np
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import Drawing, Stamps, draw_segments, pen
from accessnet_gui.views.map.painting.style import Style, blend, faded

MOST_BARS_DRAWN = 300
"""More barred pairs would hide the plan, so only those of selected nodes are then drawn."""
MOST_WIDE_LINKS = 1200
_SHARE_STEPS = 20
_MOST_SINGLED_OUT = 200
"""Up to so many unreachable terminals get a large mark, however crowded the map."""


class NetworkLayer:
    def __init__(
        self,
        scene: Scene,
        style: Style,
        unreachable: Ints,
        *,
        by_rate: bool,
        shares: Mapping[str, float],
    ) -> None:
        self.scene, self.style, self.by_rate, self.shares = scene, style, by_rate, shares
        self.unreachable = unreachable
        """The positions of the terminals that no plan could connect."""

    @cached_property
    def site_share(self) -> Floats:
        """How often each site is open, from 0 to 1: in a sweep's plans, or else in the one."""
        if not self.shares:
            return (self.scene.site_colour >= 0).astype(np.float64)
        return np.array([self.shares.get(site.id, 0.0) for site in self.scene.project.sites])

    @cached_property
    def terminal_colour(self) -> Ints:
        """Each terminal's position in the palette, or -1."""
        scene = self.scene
        if self.by_rate:
            ranks = symbols.rate_ranks(scene.project) % len(self.style.categories)
            return ranks[scene.project.terminal_link]
        return np.append(scene.site_colour, -1)[scene.site_of]

    @cached_property
    def ruled_sites(self) -> dict[symbols.SiteRule, list[int]]:
        """The positions of the sites under each rule that is in use."""
        ruled: dict[symbols.SiteRule, list[int]] = {}
        for position, site in enumerate(self.scene.project.sites):
            for rule in symbols.rules_of(site):
                ruled.setdefault(rule, []).append(position)
        return ruled

    def paint(self, painter: QPainter, camera: Camera) -> None:
        self._paint_links(painter, camera)
        self._paint_pairs(painter, camera)
        # Candidates must show above a crowd of terminals, but closed sites give way to the plan.
        nodes = self._paint_closed_sites, self._paint_terminals
        for paint in nodes if self.scene.plan else reversed(nodes):
            paint(painter, camera)
        self._paint_open_sites(painter, camera)
        self._paint_rules(painter, camera)
        self._paint_unreachable(painter, camera)
        if self.shares:
            self._paint_shares(painter, camera)

    @cached_property
    def _terminal_size(self) -> Ints:
        return symbols.rate_sizes(self.scene.project)[self.scene.project.terminal_link]

    @cached_property
    def _terminal_stamp(self) -> Ints:
        return (self.terminal_colour + 1) * len(symbols.TERMINAL_SIZES) + self._terminal_size

    def _paint_links(self, painter: QPainter, camera: Camera) -> None:
        links = self.scene.links
        seen, segments = links.segments.within(camera.box.grown(3 / camera.scale))
        colours = self.terminal_colour[links.terminals[seen]]
        zoom = symbols.terminal_zoom(self.scene, camera.scale)
        wide = zoom > 0.5 and len(links.segments) <= MOST_WIDE_LINKS
        strength = 0.24 if self.scene.out_of_date or self.shares else 0.62 if wide else 0.75
        for colour in np.flatnonzero(np.bincount(colours)).tolist():
            stroke = pen(faded(self.style.category(colour), strength), 1.4 if wide else 0)
            draw_segments(painter, camera, segments[colours == colour], stroke)

    def _paint_pairs(self, painter: QPainter, camera: Camera) -> None:
        scene, box = self.scene, camera.box.grown(3 / camera.scale)
        if 0 < len(scene.pins.segments) <= MOST_WIDE_LINKS:
            pins = scene.pins.segments.within(box)[1]
            draw_segments(painter, camera, pins, symbols.pin_pen(self.style))
        if 0 < len(scene.bars.segments) <= MOST_BARS_DRAWN:
            bars = scene.bars.segments.within(box)[1]
            draw_segments(painter, camera, bars, symbols.bar_pen(self.style))
            middles = (scene.terminals[scene.bars.terminals] + scene.sites[scene.bars.sites]) / 2
            stamp_at(painter, camera, middles, partial(symbols.draw_cross, self.style, 3), 10)

    def _paint_terminals(self, painter: QPainter, camera: Camera) -> None:
        scene = self.scene
        zoom = symbols.terminal_zoom(scene, camera.scale)
        washed = scene.out_of_date and not self.by_rate
        stamps = symbols.terminal_stamps(self.style, zoom, washed, _pixel_ratio(painter))
        seen = _in_view(scene.terminals, camera)
        pixels = camera.to_pixels(scene.terminals[seen])
        stamps.stamp(painter, pixels, self._terminal_stamp[seen])

    def _paint_closed_sites(self, painter: QPainter, camera: Camera) -> None:
        """Well clear of a terminal at the same spot, which would otherwise seem to fill one."""
        scene, style = self.scene, self.style
        zoom = symbols.site_zoom(scene, camera.scale)
        if (scene.plan is None or scene.out_of_date) and not self.shares:
            colour, size = style.ink, 0.85 * symbols.SITE_SIZE * zoom
        else:
            colour, size = blend(style.neutral, style.land, 0.3), symbols.CLOSED_SITE_SIZE * zoom
        widest_dot = symbols.TERMINAL_SIZES[self._terminal_size.max(initial=0)]
        dot = widest_dot * symbols.terminal_zoom(scene, camera.scale)
        closed, shared = scene.site_colour < 0, scene.site_has_terminal
        for sites, side in ((closed & ~shared, size), (closed & shared, max(size, dot + 6 * zoom))):
            square = partial(symbols.draw_closed_site, style, colour, side)
            stamp_at(painter, camera, scene.sites[sites], square, side + 3)

    def _paint_open_sites(self, painter: QPainter, camera: Camera) -> None:
        scene = self.scene
        zoom = symbols.site_zoom(scene, camera.scale)
        stamps = symbols.site_stamps(self.style, zoom, scene.out_of_date, _pixel_ratio(painter))
        seen = _in_view(scene.sites, camera)
        seen = seen[scene.site_colour[seen] >= 0]
        colours = len(self.style.categories) if self.by_rate else scene.site_colour[seen]
        stamps.stamp(painter, camera.to_pixels(scene.sites[seen]), colours)

    def _paint_unreachable(self, painter: QPainter, camera: Camera) -> None:
        few = len(self.unreachable) <= _MOST_SINGLED_OUT
        zoom = max(symbols.terminal_zoom(self.scene, camera.scale), 0.85 if few else 0.4)
        mark = partial(symbols.draw_unreachable, self.style, zoom)
        stamp_at(painter, camera, self.scene.terminals[self.unreachable], mark, 22 * zoom)

    def _paint_rules(self, painter: QPainter, camera: Camera) -> None:
        scene = self.scene
        zoom = symbols.site_zoom(scene, camera.scale)
        for rule, sites in self.ruled_sites.items():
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
        seen = seen[self.site_share[seen] > 0]
        share = self.site_share[seen]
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
