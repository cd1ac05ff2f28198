"""The key to the symbols that are on the map now."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QWidget

from accessnet_gui.core.presentation.phrases import length, rate
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.map.controls.cards import paint_card
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import Drawing, draw_at, pen
from accessnet_gui.views.map.painting.lettering import Lettering, font_for
from accessnet_gui.views.map.painting.network_layer import MOST_BARS_DRAWN, NetworkLayer
from accessnet_gui.views.map.painting.style import blend, faded

_Entry = tuple[Drawing, str]
_ROW, _PADDING, _SYMBOL_WIDTH, _WIDEST_TEXT = 18, 6, 26, 190
_MOST_RATES = 8


class Legend(QWidget):
    resized = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.setAccessibleName("Legend")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._canvas = canvas
        self.entries: list[_Entry] = []
        self._later = QTimer(self, singleShot=True, interval=0)
        self._later.timeout.connect(self._refresh)
        canvas.picture_changed.connect(self._later.start)

    def showEvent(self, event: QShowEvent) -> None:
        self._later.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.entries:
            return
        with QPainter(self) as painter:
            paint_card(painter, QRectF(self.rect()), self._canvas.colours)
            painter.setFont(font_for(self._lettering()))
            left = _PADDING + _SYMBOL_WIDTH
            for row, (drawing, text) in enumerate(self.entries):
                top = _PADDING + row * _ROW
                draw_at(painter, _PADDING + 11, top + _ROW / 2, drawing)
                line = painter.fontMetrics().elidedText(
                    text, Qt.TextElideMode.ElideRight, _WIDEST_TEXT
                )
                painter.setPen(QColor(self._lettering().colour))
                painter.drawText(
                    QRect(left, top, self.width(), _ROW), Qt.AlignmentFlag.AlignVCenter, line
                )

    def _lettering(self) -> Lettering:
        style = self._canvas.colours
        return Lettering(blend(style.ink, style.quiet_ink, 0.3), style.card, 0.88)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        network = self._canvas.network
        self.entries = [*_site_entries(network), *_rate_entries(network), *_rule_entries(network)]
        self.setAccessibleDescription(", ".join(text for _, text in self.entries))
        metrics = QFontMetrics(font_for(self._lettering()))
        widest = max((metrics.horizontalAdvance(text) for _, text in self.entries), default=0)
        width = min(widest, _WIDEST_TEXT) + _SYMBOL_WIDTH + 3 * _PADDING
        self.resize(width, len(self.entries) * _ROW + 2 * _PADDING)
        self.resized.emit()
        self.update()


def _site_entries(network: NetworkLayer) -> Iterator[_Entry]:
    scene, style = network.scene, network.style
    if network.shares:
        yield partial(symbols.draw_share, style, 1, 0.65), "Always opened"
        yield partial(symbols.draw_share, style, 0.35, 0.8), "Sometimes opened"
        yield partial(symbols.draw_closed_site, style, style.neutral, 9), "Never opened"
    elif scene.plan:
        colour = style.ink if network.by_rate else style.categories[0]
        yield partial(symbols.draw_open_site, style, colour, 12), "Open site"
        outline = style.ink if scene.out_of_date else style.neutral
        yield partial(symbols.draw_closed_site, style, outline, 9), "Closed site"
    elif len(scene.sites):
        yield partial(symbols.draw_closed_site, style, style.ink, 11), "Candidate site"
    if scene.out_of_date:
        yield partial(_line, pen(faded(style.categories[0], 0.35), 1.4)), "Out-of-date plan"


def _rate_entries(network: NetworkLayer) -> Iterator[_Entry]:
    project, style = network.scene.project, network.style
    ranks, sizes = symbols.rate_ranks(project), symbols.rate_sizes(project)
    in_use = sorted(np.flatnonzero(np.bincount(project.terminal_link)), key=ranks.__getitem__)
    rates = [link.mbps for link in project.links]
    for position in in_use[:_MOST_RATES]:
        link = project.links[position]
        colour = style.category(ranks[position] if network.by_rate else -1)
        text = rate(link.mbps) if rates.count(link.mbps) == 1 else f"{link.id}, {rate(link.mbps)}"
        if link.max_km is not None:
            text += f", reach {length(link.max_km)}"
        yield (
            partial(symbols.draw_terminal, style, colour, symbols.TERMINAL_SIZES[sizes[position]]),
            text,
        )
    if len(in_use) > _MOST_RATES:
        yield lambda _: None, f"and {len(in_use) - _MOST_RATES:,} faster"


def _rule_entries(network: NetworkLayer) -> Iterator[_Entry]:
    scene, style = network.scene, network.style

    def ruled_site(rule: symbols.SiteRule, painter: QPainter) -> None:
        symbols.draw_closed_site(style, style.neutral, 7, painter)
        symbols.draw_site_rule(style, rule, 0.62, painter)

    def pinned(painter: QPainter) -> None:
        painter.translate(0, 6)
        symbols.draw_pin(style, 0.9, painter)

    def barred(painter: QPainter) -> None:
        _line(symbols.bar_pen(style), painter)
        symbols.draw_cross(style, 3, painter)

    for rule, text in symbols.SITE_RULES.items():
        if rule in network.ruled_sites:
            yield partial(ruled_site, rule), text
    if len(network.unreachable):
        yield partial(symbols.draw_unreachable, style, 0.8), "Unreachable terminal"
    if len(scene.pins.segments):
        yield pinned, "Pinned terminal"
    if bars := len(scene.bars.segments):
        yield barred, "Barred pair" if bars <= MOST_BARS_DRAWN else "Barred pair of a selected node"


def _line(stroke: QPen, painter: QPainter) -> None:
    painter.setPen(stroke)
    painter.drawLine(QLineF(-9, 0, 9, 0))
