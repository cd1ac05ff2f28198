"""The network: a plan's stars, the nodes, and the rules set on them."""

from collections.abc import Mapping
from functools import cached_property, partial

import numpy as np
from PySide6.QtGui import QPainter

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.views.map import symbols
from accessnet_gui.views.map.bulk_painting import Drawing, Stamps, draw_segments, pen
from accessnet_gui.views.map.style import Style, faded

MOST_BARS_DRAWN = 300
"""More barred pairs would hide the plan, so only those of selected nodes are then drawn."""
MOST_WIDE_LINKS = 1200
_SHARE_STEPS = 20


class NetworkLayer:
    def __init__(
        self, scene: Scene, style: Style, *, by_rate: bool, shares: Mapping[str, float]
    ) -> None:
        self.scene, self.style, self.by_rate, self.shares = scene, style, by_rate, shares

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
        self._paint_terminals(painter, camera)
        self._paint_sites(painter, camera)
        self._paint_rules(painter, camera)
        if self.shares:
            self._paint_shares(painter, camera)

    @cached_property
    def _terminal_stamp(self) -> Ints:
        project = self.scene.project
        sizes = symbols.rate_sizes(project)[project.terminal_link]
        return (self.terminal_colour + 1) * len(symbols.TERMINAL_SIZES) + sizes

    @cached_property
    def _site_stamp(self) -> Ints:
        colour = self.scene.site_colour
        in_ink = np.full_like(colour, len(self.style.categories))
        undecided = (self.scene.plan is None or self.scene.out_of_date) and not self.shares
        hollow = np.full_like(colour, 0 if undecided else 1)
        return np.where(colour < 0, hollow, 2 + (in_ink if self.by_rate else colour))

    @cached_property
    def _site_share(self) -> Floats:
        return np.array([self.shares.get(site.id, 0.0) for site in self.scene.project.sites])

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

    def _paint_sites(self, painter: QPainter, camera: Camera) -> None:
        scene = self.scene
        zoom = symbols.site_zoom(scene, camera.scale)
        stamps = symbols.site_stamps(self.style, zoom, scene.out_of_date, _pixel_ratio(painter))
        seen = _in_view(scene.sites, camera)
        seen = seen[np.argsort(scene.site_colour[seen] >= 0, kind="stable")]  # Open ones on top.
        stamps.stamp(painter, camera.to_pixels(scene.sites[seen]), self._site_stamp[seen])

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
        seen = seen[self._site_share[seen] > 0]
        share = self._site_share[seen]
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
