"""What a link costs against its length, beside its rivals or else the other link types."""

from html import escape
from itertools import cycle

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Leased
from accessnet_gui.core.model.tariff_study import Stretch, band_ends, cheapest_stretches, rivals
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.views.common.chart import Chart
from accessnet_gui.views.common.theme import ink

_USUAL_SPAN_KM = 100.0
_MOST_MARKS = 400
_FARTHEST = 10
_LABEL_ROOM = 0.25
"""The share of the width that a name may take, to the left of where its curve ends."""
_HEADROOM = 3
"""Dearer link types may squeeze the chosen one into this share of the height, and no less."""


class TariffPlot(Chart):
    pointed_at = Signal(float)
    """The length under the mouse."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(240, 150)
        self.plot.showGrid(x=True, y=True, alpha=0.12)
        self.curve = pg.PlotCurveItem(antialias=True)
        self._steps = pg.PlotCurveItem(connect="pairs")
        self._marks = pg.PlotCurveItem(connect="pairs")
        self._pointer = pg.InfiniteLine()
        self._reach = pg.InfiniteLine(label="reach", labelOpts={"position": 0.06})
        for item in (self._steps, self.curve, self._marks, self._pointer, self._reach):
            self.plot.addItem(item)
        self.curve.setZValue(1)
        self.cheapest: list[Stretch] = []
        """Among the rivals that are drawn, if there are any."""
        self.span = _USUAL_SPAN_KM
        self._others: list[pg.GraphicsObject] = []
        self.canvas.scene().sigMouseMoved.connect(self._follow_mouse)

    def draw(
        self, project: Project, links: list[Leased], chosen: int, amount: str, in_use: Floats
    ) -> None:
        """`amount` is a field of `TariffPoints`; `in_use` holds the lengths of planned links."""
        link, competing = links[chosen], rivals(links, chosen)
        drawn = competing or range(len(links))
        self.span, self.cheapest = _span([links[at] for at in competing] or [link], in_use), []
        if competing:
            self._find_cheapest(project, links, competing, amount)
        span = self.span
        ends = [band_ends(project, each, span) for each in links]
        prices = [getattr(points, amount) for points in ends]
        tops = [float(each.max(initial=0)) for each in prices]
        highest = max(tops[at] for at in drawn)
        wanted = max(tops[at] for at in (chosen, *(stretch.link for stretch in self.cheapest)))
        top = 1.1 * (min(highest, _HEADROOM * wanted) or highest or 1)
        self.plot.setRange(xRange=(0, span), yRange=(0, top), padding=0.01)

        while self._others:
            self.plot.removeItem(self._others.pop())
        colours = [QColor(colour) for colour, _ in zip(cycle(CATEGORY_COLOURS), links)]
        labelled: list[QPointF] = []
        for position in sorted(drawn, key=lambda position: position != chosen):
            km, price, colour = ends[position].km, prices[position], colours[position]
            if position != chosen:
                faint = QColor(colour)
                faint.setAlphaF(0.75)
                pen = pg.mkPen(faint, width=2 if competing else 1)
                self._keep(pg.PlotCurveItem(km, price, pen=pen, antialias=True))
            if (corner := _last_in_sight(km, price, top)) is not None:
                place = QPointF(corner.x() / span, corner.y() / top)
                has_room = place.x() > _LABEL_ROOM
                if (has_room or competing) and all(_apart(place, other) for other in labelled):
                    labelled.append(place)
                    name, bold = links[position].id, position == chosen
                    self._label(name, corner, colour, bold=bold, leftward=has_room)
        for stretch in self.cheapest:
            self._shade(stretch, colours[stretch.link])
        reach = None if link.siteless else link.max_km
        self._draw_chosen(ends[chosen].km, prices[chosen], colours[chosen], reach)
        marks = in_use[:: 1 + len(in_use) // _MOST_MARKS]
        heights = np.tile((0, top / 50), len(marks))
        self._marks.setData(marks.repeat(2), heights, connect="pairs", pen=ink(0.6))

    def point_at(self, km: float | None) -> None:
        self._pointer.setVisible(km is not None)
        self._pointer.setPos(km or 0)
        self._pointer.setPen(pg.mkPen(ink(0.35)))

    def _find_cheapest(
        self, project: Project, links: list[Leased], competing: list[int], amount: str
    ) -> None:
        """The span widens to show the last change of winner, unless that is far beyond it."""
        services = [links[at] for at in competing]
        found = cheapest_stretches(project, services, amount, _FARTHEST * self.span)
        self.span = max(self.span, 1.2 * found[-1].from_km if found else 0)
        self.cheapest = [
            Stretch(start, min(end, self.span), competing[at]) for start, end, at in found
        ]

    def _shade(self, stretch: Stretch, colour: QColor) -> None:
        tint = QColor(colour)
        tint.setAlphaF(0.13)
        shade = pg.LinearRegionItem(stretch[:2], brush=tint, pen=pg.mkPen(None), movable=False)
        shade.setZValue(-1)
        self._keep(shade)

    def _draw_chosen(self, km: Floats, price: Floats, colour: QColor, reach: float | None) -> None:
        self.curve.setData(km, price, connect="pairs", pen=pg.mkPen(colour, width=3))
        dotted = pg.mkPen(colour, style=Qt.PenStyle.DotLine)
        self._steps.setData(km[1:-1], price[1:-1], connect="pairs", pen=dotted)
        self._reach.setVisible(reach is not None)
        self._reach.setPos(reach or 0)
        self._reach.setPen(pg.mkPen(ink(0.6), style=Qt.PenStyle.DashLine))
        self._reach.label.setColor(ink(0.7))

    def _label(
        self, name: str, place: QPointF, colour: QColor, *, bold: bool, leftward: bool
    ) -> None:
        style = f"color: {colour.name()}; font-weight: {'bold' if bold else 'normal'}"
        html = f'<span style="{style}">{escape(name[:20])}</span>'
        label = pg.TextItem(html=html, anchor=(int(leftward), 0.9))
        label.setPos(place)
        self._keep(label)

    def _keep(self, item: pg.GraphicsObject) -> None:
        self._others.append(item)
        self.plot.addItem(item)

    def _follow_mouse(self, place: QPointF) -> None:
        box = self.plot.getViewBox()
        if box.sceneBoundingRect().contains(place):
            self.pointed_at.emit(max(0.0, box.mapSceneToView(place).x()))


def _span(links: list[Leased], in_use: Floats) -> float:
    """Far enough to show every band, every reach and the plan's links."""
    measured = [link for link in links if not link.siteless]
    last_band = max((band.from_km for link in measured for band in link.tariff), default=0)
    reach = max((link.max_km or 0 for link in measured), default=0)
    wanted = max(1.4 * last_band, 1.15 * reach, 1.15 * float(in_use.max(initial=0)))
    return wanted or _USUAL_SPAN_KM


def _last_in_sight(km: Floats, price: Floats, top: float) -> QPointF | None:
    """Where a curve ends, or leaves by the top of the plot."""
    if not len(km):
        return None
    samples = np.linspace(km[0], km[-1], 200)
    heights = np.interp(samples, km, price)
    inside = np.flatnonzero(heights <= 0.93 * top)
    return QPointF(samples[inside[-1]], heights[inside[-1]]) if len(inside) else None


def _apart(one: QPointF, other: QPointF) -> bool:
    return abs(one.x() - other.x()) > _LABEL_ROOM or abs(one.y() - other.y()) > 0.055
