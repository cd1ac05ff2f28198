"""Cost by part, open sites, and the saving or the weight served, against the value varied."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QLabel

from accessnet_gui.core.costing.plan import cost_parts
from accessnet_gui.core.presentation.palette import BAD, COST_COLOURS, METHOD_COLOURS
from accessnet_gui.core.whatif.sweep import SweepPoint
from accessnet_gui.core.whatif.sweep_variables import Values, describe_values, grid
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.results.wording import keyed
from accessnet_gui.views.whatif.point_chart import PointChart
from accessnet_gui.views.whatif.sweep_run import SweepRun

_MOST_BACKGROUND_LINES = 30
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: +1}
_WEIGHT_COLOUR, _BOUND_COLOUR = "#20B8B0", METHOD_COLOURS["manual"]


class SweepCharts(DeferredView):
    """Of a grid, they show one series: the other values are held as `held` says."""

    def __init__(self, run: SweepRun) -> None:
        super().__init__()
        self._run = run
        self._held_values: list[Values] = []
        self.costs = PointChart(lambda point: point.total)
        self.sites = PointChart(lambda point: point.open_sites)
        self.savings = PointChart(lambda point: point.standing.saving)
        self.weights = PointChart(lambda point: point.weight)
        self._shown: tuple[PointChart, ...] = ()
        self.legend = QLabel(wordWrap=True)
        self.held = QComboBox()
        self.held.setAccessibleName("The other values")
        self.held.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.held.setToolTip("The other values of the grid. The rest of it is drawn in grey.")
        self.held.activated.connect(lambda place: run.hold(self._held_values[place]))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Charts of the sweep. Left and Right choose a point.")
        self._lay_out()
        for chart in (self.costs, self.sites, self.savings, self.weights):
            chart.setParent(self)
            chart.hide()
            chart.point_clicked.connect(run.choose)
        run.points_changed.connect(self.refresh_soon)
        run.choice_changed.connect(self.refresh_soon)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.legend, stretch=1)
        top.addWidget(self.held)
        layout = self._grid = QGridLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addLayout(top, 0, 0, 1, 2)
        for stretched in (0, 1):
            layout.setColumnStretch(stretched, 1)
            layout.setRowStretch(stretched + 1, 1)

    def refresh(self) -> None:
        run = self._run
        if run.project is None:
            return
        self._list_held_values()
        series, currency = run.series(run.held), run.project.currency
        every = math.ceil(len(self._held_values) / _MOST_BACKGROUND_LINES)
        others = [run.series(held) for held in self._held_values[::every] if held != run.held]
        self.costs.begin(run.axes[0], currency, f"Cost ({currency})")
        self.costs.draw_cost_parts(series)
        self.sites.begin(run.axes[0], currency, "Open sites")
        self.sites.draw_lines(series, others, COST_COLOURS["sites"])
        keys = [keyed(COST_COLOURS[part], part.capitalize()) for part in cost_parts(run.project)]
        if run.by_weight:
            self.weights.begin(run.axes[0], currency, "Weight served")
            self.weights.draw_bound(series, lambda point: point.weight_bound, _BOUND_COLOUR)
            self.weights.draw_lines(series, others, _WEIGHT_COLOUR)
            self._arrange(self.weights, self.costs, self.sites)
            keys[:0] = keyed(_WEIGHT_COLOUR, "Served", "●"), keyed(_BOUND_COLOUR, "At most", "- -")
        else:
            self.savings.begin(run.axes[0], currency, f"Saving ({currency})")
            self.savings.draw_lines(series, others, METHOD_COLOURS["auto"])
            self._arrange(self.costs, self.sites, self.savings)
        self._shown[0].draw_failures(series)
        if any(point.plan is None for point in series):
            keys.append(keyed(BAD, "No plan", "✕"))
        self.legend.setText(" &nbsp; ".join(keys))
        for chart in self._shown:
            chart.mark(run.chosen)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _STEPS.get(Qt.Key(event.key()))
        series = sorted(self._run.series(self._run.held), key=_first_value)
        if step is None or not series:
            super().keyPressEvent(event)
            return
        chosen = self._run.chosen
        place = series.index(chosen) + step if chosen in series else min(step, 0)
        self._run.choose(series[place % len(series)])

    def _arrange(self, *charts: PointChart) -> None:
        """The first spans the top."""
        if charts == self._shown:
            return
        for chart in self._shown:
            self._grid.removeWidget(chart)
            chart.hide()
        self._shown = charts
        for chart, place in zip(charts, ((1, 0, 1, 2), (2, 0, 1, 1), (2, 1, 1, 1)), strict=True):
            self._grid.addWidget(chart, *place)
            chart.show()

    def _list_held_values(self) -> None:
        if (values := grid(self._run.axes[1:])) != self._held_values:
            self._held_values = values
            self.held.clear()
            self.held.addItems([describe_values(held) for held in values])
        self.held.setVisible(len(values) > 1)
        self.held.setCurrentIndex(values.index(self._run.held))


def _first_value(point: SweepPoint) -> float:
    return next(iter(point.values.values()))
