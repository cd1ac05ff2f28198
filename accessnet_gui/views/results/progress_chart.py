"""The best plan and the proven bound, closing in on each other as a solve runs."""

from statistics import median
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.presentation.palette import GOOD, METHOD_COLOURS
from accessnet_gui.core.presentation.phrases import duration
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.document.document import Document
from accessnet_gui.document.solving import Solving
from accessnet_gui.views.common.chart import Chart
from accessnet_gui.views.results.wording import keyed

_COLOURS = METHOD_COLOURS["auto"], GOOD
_LEAST_SHARE_IN_VIEW = 0.0005
_LAST_GAPS_IN_VIEW = 4


class Sample(NamedTuple):
    seconds: float
    value: float | None
    """The best plan's cost, or under a budget the weight that it serves."""
    bound: float | None


def range_in_view(samples: list[Sample]) -> tuple[float, float] | None:
    """The amounts to keep in view. The first plan and bound are often so far apart that, drawn to
    their scale, the rest would be one flat line; so the view follows the latest gap."""
    amounts = [amount for sample in samples for amount in sample[1:] if amount is not None]
    if not amounts:
        return None
    pairs = [sorted((v, b)) for _, v, b in samples if v is not None and b is not None]
    low, high = pairs[-1] if pairs else (min(amounts), max(amounts))
    least = max(_LEAST_SHARE_IN_VIEW * high, 1.0)
    # Once the gap has closed, the way there is what is left to see.
    typical = median(upper - lower for lower, upper in pairs) if pairs else 0.0
    reach = _LAST_GAPS_IN_VIEW * (high - low) if high - low > least else min(typical, 0.02 * high)
    return (
        max(low - max(reach, least), min(*amounts, low - least)),
        min(high + max(reach, least), max(*amounts, high + least)),
    )


def _value(result: Result | None) -> float | None:
    if result is None or result.plan is None:
        return None
    return result.plan.cost.total if result.project.budget is None else result.plan.weight


class ProgressChart(QWidget):
    """Follows Auto's runs, and is in sight while the map shows the plan of the last one."""

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._awaited = False
        """Whether Auto's result is still to come."""
        self._fresh = False
        """Whether the next sample starts a new chart. Until then the old one stays."""
        self._result: Result | None = None
        """Auto's result in the document, as last seen."""
        self._crowded_out = False
        """Whether a selection has taken the chart's room, until the user next solves."""
        self.samples: list[Sample] = []
        self._chart = Chart()
        self._chart.setFixedHeight(92)
        self._chart.setAccessibleName("Chart of the best plan and the bound over time")
        self._chart.plot.setContentsMargins(0, 6, 12, 0)
        small = self.font()
        small.setPointSizeF(0.85 * small.pointSizeF())
        for side in ("bottom", "left"):
            self._chart.plot.getAxis(side).setTickFont(small)
        self._curves = [
            self._chart.plot.plot(pen=pg.mkPen(colour, width=2), stepMode="right", connect="finite")
            for colour in _COLOURS
        ]
        self._ends = pg.ScatterPlotItem(size=6, pen=None)
        self._chart.plot.addItem(self._ends)
        self.legend = QLabel()
        self.legend.setFont(small)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self._chart)
        layout.addWidget(self.legend)
        self.hide()
        solving.started.connect(self._begin)
        solving.progressed.connect(self._follow)
        document.results_changed.connect(self._take_result)
        document.shown_changed.connect(self._show_if_relevant)
        document.selection.changed.connect(self._make_room)
        document.opened.connect(self._forget)

    def _begin(self) -> None:
        self._awaited = DEFAULT_METHOD in self._solving.pending
        resumed = self._solving.resumed
        self._fresh = self._awaited and (resumed is None or resumed is not self._result)
        self._crowded_out &= self._solving.live

    def _make_room(self) -> None:
        selection = self._document.selection
        self._crowded_out = selection.size > 0
        self._show_if_relevant()

    def _forget(self) -> None:
        self._awaited, self.samples = False, []

    def _follow(self, progress: Progress) -> None:
        if progress.method == DEFAULT_METHOD:
            self._add(progress.seconds, progress.best, progress.lower_bound)

    def _take_result(self) -> None:
        result = self._document.results.get(DEFAULT_METHOD)
        if result is self._result:
            return
        self._result = result
        if result and self._awaited:
            self._awaited = False
            self._add(result.seconds, result, result.lower_bound)
        else:
            # A stopped run's last word repeats its plan; any other came from a scenario or a file.
            if (
                not self.samples
                or _value(result) is None
                or _value(result) != self.samples[-1].value
            ):
                self.samples = []
            self._show_if_relevant()

    def _show_if_relevant(self) -> None:
        shown = self._document.shown
        is_charted = shown is None or shown is self._result or self._awaited
        by_auto = shown is None or shown.method == DEFAULT_METHOD
        self.setVisible(len(self.samples) >= 2 and is_charted and by_auto and not self._crowded_out)

    def _add(self, seconds: float, best: Result | None, bound: float | None) -> None:
        value, by_weight = _value(best), best is not None and best.project.budget is not None
        if best and by_weight:
            bound = best.weight_bound
        if self._fresh and (value is not None or bound is not None or not self._awaited):
            self._fresh, self.samples = False, []
        if value is not None or bound is not None:
            self._explain(by_weight=by_weight)
            latest = self.samples[-1].seconds if self.samples else 0.0
            self._draw(Sample(max(seconds, latest), value, bound))
        # One sample is too few to show the chart for, but no reason to take it away mid-run.
        if len(self.samples) >= 2 or not self._awaited:
            self._show_if_relevant()

    def _explain(self, *, by_weight: bool) -> None:
        names = (
            ("Served", "Proven upper bound") if by_weight else ("Best plan", "Proven lower bound")
        )
        keys = (keyed(colour, name, "━") for colour, name in zip(_COLOURS, names, strict=True))
        self.legend.setText(" &nbsp; ".join(keys))
        claim = "within the budget serves more" if by_weight else "costs less"
        self.setToolTip(f"No plan {claim} than the bound. Where the lines meet, none is better.")

    def _draw(self, sample: Sample) -> None:
        samples = self.samples
        if len(samples) >= 2 and samples[-2][1:] == samples[-1][1:] == sample[1:]:
            samples.pop()  # A level stretch needs only its ends.
        samples.append(sample)
        seconds, *lines = np.array(samples, dtype=float).T
        for curve, amounts in zip(self._curves, lines, strict=True):
            known = np.isfinite(amounts)
            curve.setData(seconds[known], amounts[known])
        # Dots for where the lines end, which is all there is to see of a very quick run.
        latest = [
            (amount, colour)
            for amount, colour in zip(sample[1:], _COLOURS, strict=True)
            if amount is not None
        ]
        self._ends.setData(
            [{"pos": (sample.seconds, amount), "brush": colour} for amount, colour in latest]
        )
        end = max(sample.seconds, 0.001)
        self._chart.plot.setXRange(0, 1.08 * end, padding=0.05)
        self._chart.plot.getAxis("bottom").setTicks([[(0, "0 s"), (end, duration(end))]])
        if in_view := range_in_view(samples):
            self._chart.plot.setYRange(*in_view, padding=0.08)
