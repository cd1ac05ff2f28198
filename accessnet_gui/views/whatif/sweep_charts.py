"""Cost by part, open sites and the saving over standard practice, against the value varied."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QLabel

from accessnet_gui.core.presentation.palette import COST_COLOURS, METHOD_COLOURS
from accessnet_gui.core.whatif.sweep import SweepPoint
from accessnet_gui.core.whatif.sweep_variables import describe_values, grid
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.results.wording import keyed
from accessnet_gui.views.whatif.point_chart import PointChart
from accessnet_gui.views.whatif.sweep_run import SweepRun

_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: +1}


class SweepCharts(DeferredView):
    """Of a grid, they show one series: the other values are held as `held` says."""

    def __init__(self, run: SweepRun) -> None:
        super().__init__()
        self._run = run
        self._series: dict[str, list[SweepPoint]] = {}
        self.costs = PointChart(lambda point: point.total)
        self.sites = PointChart(lambda point: point.open_sites)
        self.savings = PointChart(lambda point: point.standing.saving)
        self._charts = (self.costs, self.sites, self.savings)
        self.held = QComboBox()
        self.held.setAccessibleName("The other values")
        self.held.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.held.setToolTip("The other values of the grid. The rest of it is drawn in grey.")
        self.held.activated.connect(self._change_series)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Charts of the sweep. Left and Right choose a point.")
        self._lay_out()
        for chart in self._charts:
            chart.point_clicked.connect(run.choose)
        run.points_changed.connect(self.refresh_soon)
        run.choice_changed.connect(self.refresh_soon)

    def _lay_out(self) -> None:
        keys = (keyed(colour, part.capitalize()) for part, colour in COST_COLOURS.items())
        top = QHBoxLayout()
        top.addWidget(QLabel(" &nbsp; ".join(keys)), stretch=1)
        top.addWidget(self.held)
        layout = QGridLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addLayout(top, 0, 0, 1, 2)
        layout.addWidget(self.costs, 1, 0, 1, 2)
        layout.addWidget(self.sites, 2, 0)
        layout.addWidget(self.savings, 2, 1)
        for stretched in (0, 1):
            layout.setColumnStretch(stretched, 1)
            layout.setRowStretch(stretched + 1, 1)

    def refresh(self) -> None:
        run = self._run
        if run.project is None:
            return
        self._sort_into_series()
        held, currency = self.held.currentText(), run.project.currency
        series = self._series[held]
        others = [points for name, points in self._series.items() if name != held]
        self.costs.begin(run.axes[0], f"Cost ({currency})")
        self.costs.draw_cost_parts(series)
        self.sites.begin(run.axes[0], "Open sites")
        self.sites.draw_lines(series, others, COST_COLOURS["sites"])
        self.savings.begin(run.axes[0], f"Saving ({currency})")
        self.savings.draw_lines(series, others, METHOD_COLOURS["auto"])
        for chart in self._charts:
            chart.mark(run.chosen)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _STEPS.get(Qt.Key(event.key()))
        series = self._series.get(self.held.currentText())
        if step is None or not series:
            super().keyPressEvent(event)
            return
        series = sorted(series, key=_first_value)
        chosen = self._run.chosen
        place = series.index(chosen) + step if chosen in series else min(step, 0)
        self._run.choose(series[place % len(series)])

    def _sort_into_series(self) -> None:
        run = self._run
        names = [describe_values(values) for values in grid(run.axes[1:])]
        if names != list(self._series):
            self.held.clear()
            self.held.addItems(names)
        self.held.setVisible(len(names) > 1)
        self._series = {name: [] for name in names}
        for point in run.points:
            self._series[_series_name(point)].append(point)
        if run.chosen:
            self.held.setCurrentText(_series_name(run.chosen))

    def _change_series(self) -> None:
        if chosen := self._run.chosen:
            series = self._series[self.held.currentText()]
            alike = (point for point in series if _first_value(point) == _first_value(chosen))
            self._run.choose(next(alike, None))
        self.refresh_soon()


def _first_value(point: SweepPoint) -> float:
    return next(iter(point.values.values()))


def _series_name(point: SweepPoint) -> str:
    return describe_values(dict(list(point.values.items())[1:]))
