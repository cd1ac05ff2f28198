"""The symbols of nodes and rules, the same on the map and in its legend."""

from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from accessnet_gui.core.basemap.nodes import NodeKind
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import HUB_OUTLINE, UPLINK, LineStyle, SiteRule
from accessnet_gui.core.basemap.terminal_shapes import DOT, TerminalShape
from accessnet_gui.views.map.painting.bulk_painting import Stamps, pen, polygon
from accessnet_gui.views.map.painting.style import Style, blend, faded

SITE_SIZE = 14.0
CLOSED_SITE_SIZE = 9.5
HUB_SIZE = 25.0
LINK_WIDTH = 1.4
MARGIN = 26
"""No symbol reaches further from its node, in pixels."""


def site_zoom(scene: Scene, scale: float) -> float:
    """Symbols shrink from their full size of 1 as they crowd together."""
    return _zoom(scene.site_spacing * scale / 60, least=0.3)


def terminal_zoom(scene: Scene, scale: float) -> float:
    return _zoom(scene.terminal_spacing * scale / 36, least=_least_zoom(scene))


def hub_zoom(scene: Scene, scale: float) -> float:
    """Hubs are few, so they stay large among crowded sites."""
    return max(site_zoom(scene, scale), 0.7)


ZOOM_OF = {"site": site_zoom, "terminal": terminal_zoom, "hub": hub_zoom}


def _least_zoom(scene: Scene) -> float:
    """A few hundred terminals stay easy to see and to hit, however they cluster."""
    return min(max(10 / (1 + len(scene.terminals)) ** 0.5, 0.2), 0.7)


def _zoom(room: float, least: float) -> float:
    return round(min(max(room**0.55, least), 1.0), 1)


def draw_terminal(style: Style, colour: str, size: float, painter: QPainter) -> None:
    outlined = size > 4.4
    painter.setPen(pen(style.land, 0.9) if outlined else Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawEllipse(QPointF(), size / 2, size / 2)


def shape_path(shape: TerminalShape, size: float) -> QPainterPath:
    path = QPainterPath()
    for line in shape.lines:
        path.addPolygon(polygon((size * np.array(line)).round(2)))
    if not shape.lines:
        path.addEllipse(QPointF(), size / 2, size / 2)
    return path


def shape_line_width(shape: TerminalShape, zoom: float) -> float:
    """Of one that is not filled."""
    return zoom * (1.7 if shape.ink_size else 1.2)


def draw_shape(
    style: Style, shape: TerminalShape, colour: str, diameter: float, zoom: float, painter: QPainter
) -> None:
    """For a terminal of this diameter at full size."""
    size = max(shape.size(diameter) * zoom, 1.6)
    colour = style.ink if shape.ink_size else colour
    if shape == DOT:
        draw_terminal(style, colour, size, painter)
    elif shape.filled:
        painter.setPen(pen(style.land, 0.7) if size > 6 else Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPath(shape_path(shape, size))
    else:
        painter.strokePath(shape_path(shape, size), pen(colour, shape_line_width(shape, zoom)))


def draw_open_site(style: Style, colour: str, size: float, painter: QPainter) -> None:
    _square(painter, size + 2, Qt.PenStyle.NoPen, style.land)
    _square(painter, size - 1, pen(blend(colour, style.ink, 0.6), min(size / 10, 1.3)), colour)
    if size > 8:
        draw_terminal(style, style.card, min(size * 0.3, 4.4), painter)


def draw_closed_site(style: Style, colour: str, size: float, painter: QPainter) -> None:
    _square(painter, size, pen(colour, min(size / 6, 1.4)), faded(style.card, 0.5))


def draw_hub(style: Style, colour: str, size: float, painter: QPainter) -> None:
    painter.setPen(pen(colour, size / 11))
    painter.setBrush(faded(style.card, 0.85))
    painter.drawPolygon(polygon(HUB_OUTLINE * size * 0.48))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(polygon(HUB_OUTLINE * size * 0.2))


def draw_site_rule(style: Style, rule: SiteRule, zoom: float, painter: QPainter) -> None:
    painter.scale(zoom, zoom)
    if rule == "required":
        _square(painter, 20, pen(style.ink, 1.5), faded(style.ink, 0))
    elif rule == "excluded":
        draw_cross(style, 7.5, painter)
    elif rule == "limited":
        painter.setPen(pen(style.land, 1))
        painter.setBrush(QColor(style.alarm))
        painter.drawRoundedRect(QRectF(-8, -14.5, 16, 4), 1.5, 1.5)
    else:
        painter.translate(8.5, 8)
        _square(painter, 10, pen(style.land, 1), style.ink)
        painter.setPen(pen(style.land, 1))
        painter.drawLines([QLineF(-2.5, y, 2.5, y) for y in (-1.5, 1.5)])


def draw_cross(style: Style, reach: float, painter: QPainter) -> None:
    painter.setPen(pen(style.alarm, 1.7))
    painter.drawLines([QLineF(-reach, y, reach, -y) for y in (-reach, reach)])


def draw_pin(style: Style, zoom: float, painter: QPainter) -> None:
    """A map pin that stands on the terminal."""
    painter.scale(zoom, zoom)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(style.ink))
    painter.drawPolygon(polygon(np.array([(0, -1), (-3.5, -8), (3.5, -8)], dtype=np.float64)))
    painter.drawEllipse(QPointF(0, -9.8), 4, 4)
    painter.setBrush(QColor(style.land))
    painter.drawEllipse(QPointF(0, -9.8), 1.5, 1.5)


def draw_unreachable(style: Style, zoom: float, painter: QPainter) -> None:
    """A struck-through ring round the terminal."""
    painter.scale(zoom, zoom)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for stroke in (pen(style.land, 4), pen(style.alarm, 2.2)):
        painter.setPen(stroke)
        painter.drawEllipse(QPointF(), 8, 8)
    painter.drawLine(QLineF(-5.6, 5.6, 5.6, -5.6))


def draw_place(style: Style, colour: str, size: float, painter: QPainter) -> None:
    """A hollow dot, unlike any terminal's: a town, or a point of the ruler."""
    painter.setPen(pen(colour, size / 4))
    painter.setBrush(QColor(style.land))
    painter.drawEllipse(QPointF(), size / 2, size / 2)


def draw_ring(style: Style, size: float, kind: NodeKind, painter: QPainter) -> None:
    """What marks a selected node."""
    outline, fill = pen(style.accent, min(size / 7, 2)), faded(style.accent, 0.08)
    painter.setPen(outline)
    painter.setBrush(fill)
    if kind == "site":
        _square(painter, size, outline, fill)
    elif kind == "hub":
        painter.drawPolygon(polygon(HUB_OUTLINE * size / 2))
    else:
        painter.drawEllipse(QPointF(), size / 2, size / 2)


def draw_zone_mate(style: Style, size: float, painter: QPainter) -> None:
    """What marks a site that fails together with a selected one."""
    _square(painter, size, pen(style.accent, 1.5, (2, 1.4)), faded(style.accent, 0.16))


def draw_sight(style: Style, painter: QPainter) -> None:
    """Where Enter clicks."""
    arms = [QLineF(4 * x, 4 * y, 12 * x, 12 * y) for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    for stroke in (pen(style.land, 4), pen(style.ink, 1.6)):
        painter.setPen(stroke)
        painter.drawLines(arms)


def draw_share(style: Style, share: float, zoom: float, painter: QPainter) -> None:
    """A pie of how often a site is opened."""
    radius = zoom * (6.5 + 2.5 * share)
    disc = QRectF(-radius, -radius, 2 * radius, 2 * radius)
    painter.setPen(pen(style.land, 4 * zoom))
    painter.drawEllipse(disc)
    painter.setPen(pen(style.categories[0], 1.3 * zoom))
    painter.setBrush(QColor(style.card))
    painter.drawEllipse(disc)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(style.categories[0]))
    painter.drawPie(disc, 90 * 16, -round(share * 360 * 16))


def link_pen(line: LineStyle, colour: QColor, width: float) -> QPen:
    """A width of 0 is the quick hairline, which only a heavier line outgrows."""
    return pen(colour, line.weight * (width or line.weight > 1), line.dashes)


def uplink_pen(style: Style, zoom: float, *, faint: bool = False) -> QPen:
    """Opaque, or the uplinks that meet at a hub would darken each other."""
    colour = blend(style.land, style.ink, 0.16 if faint else 0.38)
    return link_pen(UPLINK, QColor(colour), LINK_WIDTH * max(zoom, 0.5))


def pin_pen(style: Style) -> QPen:
    return pen(faded(style.ink, 0.7), 1, (1.5, 2.5))


def bar_pen(style: Style, *, partly: bool = False) -> QPen:
    return pen(faded(style.alarm, 0.75), 1, (1.5, 2.5) if partly else (5, 4))


def reach_pen(style: Style) -> QPen:
    return pen(faded(style.accent, 0.8), 1.3, (5, 3))


@lru_cache(maxsize=128)
def terminal_stamps(
    style: Style,
    shape: TerminalShape,
    diameters: tuple[float, ...],
    zoom: float,
    washed: bool,
    pixel_ratio: float,
) -> Stamps:
    """Numbered (palette position + 1) × sizes + size position."""
    drawings = [
        partial(draw_shape, style, shape, colour, size, zoom)
        for colour in (style.neutral, *_washed(style, washed))
        for size in diameters
    ]
    span = 2 * np.abs(shape.lines).max() if shape.lines else 1
    side = span * shape.size(diameters[-1]) * zoom + (1.5 if shape.filled else 3)
    return Stamps(drawings, side, pixel_ratio)


@lru_cache(maxsize=32)
def site_stamps(style: Style, zoom: float, washed: bool, pixel_ratio: float) -> Stamps:
    """An open site in each colour of the palette, and then in ink."""
    size = SITE_SIZE * zoom
    drawings = [
        *(partial(draw_open_site, style, colour, size) for colour in _washed(style, washed)),
        partial(draw_open_site, style, blend(style.ink, style.land, 0.5 * washed), size),
    ]
    return Stamps(drawings, size + 3, pixel_ratio)


def _washed(style: Style, washed: bool) -> list[str]:
    """The palette; pale for a plan that is out of date."""
    pale = blend(style.land, style.neutral, 0.45)
    return [blend(colour, pale, 0.6 * washed) for colour in style.categories]


def _square(
    painter: QPainter, size: float, outline: QPen | Qt.PenStyle, fill: str | QColor
) -> None:
    painter.setPen(outline)
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(QRectF(-size / 2, -size / 2, size, size), size / 4.5, size / 4.5)
