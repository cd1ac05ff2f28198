"""A plot that follows the theme and stays still under the mouse."""

from collections.abc import Callable, Sequence
from html import escape
from itertools import pairwise

import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QVBoxLayout, QWidget

from accessnet_gui.views.common.theme import ink, paper

_LABEL_GAP = 12


class _NumberAxis(pg.AxisItem):  # type: ignore[misc]
    """Thousands separators in place of exponents."""

    beyond: tuple[float, str] | None = None
    whole = False
    marks: Sequence[float] = ()
    text: Callable[[float], str] | None = None

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if self._marks_fit(size / (high - low or 1)):
            return [(high - low, list(self.marks))]
        levels = []
        for spacing, values in super().tickValues(low, high, size):
            kept = [value for value in values if not self.whole or value == round(value)]
            if self.beyond:
                end = self.beyond[0]
                kept = [*(value for value in kept if value < end - (high - low) / 8), end]
            levels.append((spacing, kept))
        return levels

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        named = dict([self.beyond] if self.beyond else [])
        text = self.text or "{:z,.12g}".format
        return [named.get(value) or text(round(value, 9)) for value in values]

    def _marks_fit(self, pixels_a_unit: float) -> bool:
        widths = map(
            QFontMetrics(self.font()).horizontalAdvance, self.tickStrings(self.marks, 1, 1)
        )
        return bool(self.marks) and all(
            (right - left) * pixels_a_unit >= (left_width + right_width) / 2 + _LABEL_GAP
            for (left, left_width), (right, right_width) in pairwise(
                zip(self.marks, widths, strict=True)
            )
        )


class Chart(QWidget):
    """Draw on `plot`, a pyqtgraph PlotItem."""

    def __init__(self, x_title: str = "", y_title: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._axes = {side: _NumberAxis(side) for side in ("bottom", "left")}
        self.canvas = pg.PlotWidget(axisItems=self._axes, enableMenu=False)
        self.plot = self.canvas.getPlotItem()
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.hideButtons()
        self.plot.setContentsMargins(4, 8, 12, 4)
        for axis in self._axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.canvas)
        self.set_titles(x_title, y_title)
        self._follow_theme()

    def set_titles(self, x_title: str, y_title: str) -> None:
        self._axes["bottom"].setLabel(escape(x_title) or None)
        self._axes["left"].setLabel(escape(y_title) or None)
        self.setAccessibleName(f"Chart of {y_title or x_title}")

    def set_x_ticks(
        self,
        marks: Sequence[float],
        *,
        whole: bool,
        beyond: tuple[float, str] | None,
        text: Callable[[float], str] | None,
    ) -> None:
        """The ticks are at `marks`, which rise, if their labels fit; or else at round numbers.

        `beyond` is a place past the last number, with a name for it, such as "no limit".
        """
        axis = self._axes["bottom"]
        axis.marks, axis.whole, axis.beyond, axis.text = marks, whole, beyond, text

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._follow_theme()

    def _follow_theme(self) -> None:
        self.canvas.setBackground(paper())
        for axis in self._axes.values():
            axis.setPen(ink(0.35))
            axis.setTextPen(ink(0.8))
