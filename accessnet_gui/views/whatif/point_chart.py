"""A chart of a sweep's points against the first value varied, where a click chooses one."""

from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import QPoint, QPointF, Qt, Signal

from accessnet_gui.core.costing.plan import cost_parts
from accessnet_gui.core.presentation.palette import BAD, COST_COLOURS
from accessnet_gui.core.whatif.sweep import SweepPoint
from accessnet_gui.core.whatif.sweep_variables import (
    BUDGET,
    CAP,
    NO_LIMIT,
    VARIABLES,
    Axis,
    short_amount,
    value_text,
)
from accessnet_gui.views.common.chart import Chart

Series = Sequence[SweepPoint]
"""Points that differ in the first value only."""
Measure = Callable[[SweepPoint], float | None]

_BAR_SHARE = 0.7
_LEAST_HEIGHT = 6.0
"""Keeps the ticks on whole numbers."""
_GREY = "#888888"


class PointChart(Chart):
    point_clicked = Signal(object)

    def __init__(self, measure: Measure) -> None:
        super().__init__()
        self._measure = measure
        self._name, self._highest = "", 0.0
        self._spacing = self._no_limit = 1.0
        self._drawn: list[SweepPoint] = []
        self._marker = pg.InfiniteLine(pen=pg.mkPen(_GREY, width=2, style=Qt.PenStyle.DashLine))
        self._marker.setZValue(10)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.canvas.scene().sigMouseClicked.connect(self._choose_nearest)

    def begin(self, axis: Axis, currency: str, y_title: str) -> None:
        """Clear the chart, and make room for all the values, solved or not."""
        variable = VARIABLES[axis.name]
        self._name, self._drawn, self._highest = axis.name, [], 0.0
        self.plot.clear()
        self.plot.addItem(self._marker, ignoreBounds=True)
        self.set_titles(variable.heading(currency), y_title)
        xs = sorted(variable.shown(value) for value in axis.values if value != NO_LIMIT)
        self._spacing = min(np.diff(xs), default=1.0)
        beyond = None
        if NO_LIMIT in axis.values:
            self._no_limit = xs[-1] + max(self._spacing, (xs[-1] - xs[0]) / 5) if xs else 0.0
            beyond = (self._no_limit, value_text(NO_LIMIT))
            xs.append(self._no_limit)
        text = short_amount if axis.name == BUDGET else None
        self.set_x_ticks(xs, whole=axis.name == CAP, beyond=beyond, text=text)
        margin = max(0.6 * self._spacing, 0.04 * (xs[-1] - xs[0]))
        label_room = 0.15 * (xs[-1] - xs[0]) if beyond else 0.0
        self.plot.setXRange(xs[0] - margin, xs[-1] + max(margin, label_room), padding=0)

    def draw_cost_parts(self, series: Series) -> None:
        plans = {point: point.plan for point in series if point.plan}
        xs, bottoms = [self._x(point) for point in plans], np.zeros(len(plans))
        for part in cost_parts(*(plan.project for plan in plans.values())) if plans else ():
            heights = np.array([plan.cost.by_part()[part] for plan in plans.values()])
            width, colour = _BAR_SHARE * self._spacing, COST_COLOURS[part]
            self.plot.addItem(
                pg.BarGraphItem(
                    x=xs, y0=bottoms, height=heights, width=width, brush=colour, pen=colour
                )
            )
            bottoms = bottoms + heights
        self._include(list(plans))

    def draw_lines(self, series: Series, others: Sequence[Series], colour: str) -> None:
        """One series in colour, over the rest of the grid in grey."""
        for other in others:
            self._draw_line(other, pg.mkPen(f"{_GREY}70"), 4)
        self._draw_line(series, pg.mkPen(colour, width=2), 7)

    def draw_bound(self, series: Series, bound: Measure, colour: str) -> None:
        """A dashed line that cannot be clicked."""
        points = sorted((point for point in series if bound(point) is not None), key=self._x)
        ys = [bound(point) or 0.0 for point in points]
        pen = pg.mkPen(colour, width=1.5, style=Qt.PenStyle.DashLine)
        self.plot.plot([self._x(point) for point in points], ys, pen=pen, antialias=True)
        self._highest = max(ys, default=0.0)

    def draw_failures(self, series: Series) -> None:
        """A cross on the axis for each point with no plan, which a click explains."""
        if points := [point for point in series if point.plan is None]:
            xs = [self._x(point) for point in points]
            style = {"symbol": "x", "symbolSize": 12, "symbolPen": None, "symbolBrush": BAD}
            self.plot.plot(xs, [0.0] * len(xs), pen=None, **style)
            self._include(points)

    def mark(self, point: SweepPoint | None) -> None:
        self._marker.setVisible(point is not None)
        if point:
            self._marker.setPos(self._x(point))

    def position_of(self, point: SweepPoint) -> QPoint:
        """Where a point is drawn, in the canvas's viewport."""
        place = QPointF(self._x(point), self._measure(point) or 0.0)
        return self.canvas.mapFromScene(self.plot.getViewBox().mapViewToScene(place))

    def _draw_line(self, series: Series, pen: object, dot: int) -> None:
        points = sorted((p for p in series if self._measure(p) is not None), key=self._x)
        if points:
            self.plot.plot(
                [self._x(point) for point in points],
                [self._measure(point) for point in points],
                pen=pen,
                antialias=True,
                symbol="o",
                symbolSize=dot,
                symbolPen=None,
                symbolBrush=pg.mkPen(pen).color(),
            )
        self._include(points)

    def _include(self, points: Series) -> None:
        # The last drawn come first, so that they win a click on points that coincide.
        self._drawn[:0] = points
        ys = [0.0, *(self._measure(point) or 0.0 for point in self._drawn)]
        self.plot.setYRange(min(ys), max(*ys, self._highest, _LEAST_HEIGHT), padding=0.06)

    def _x(self, point: SweepPoint) -> float:
        value = point.values[self._name]
        return self._no_limit if value == NO_LIMIT else VARIABLES[self._name].shown(value)

    def _choose_nearest(self, click: MouseClickEvent) -> None:
        if self._drawn and click.button() == Qt.MouseButton.LeftButton:
            at = self.plot.getViewBox().mapSceneToView(click.scenePos())

            def distance(point: SweepPoint) -> tuple[float, float]:
                return abs(self._x(point) - at.x()), abs((self._measure(point) or 0.0) - at.y())

            self.point_clicked.emit(min(self._drawn, key=distance))
