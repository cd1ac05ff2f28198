"""Routers drawn with their slots and cards."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from accessnet_gui.core.costing.usage import CardRun, RouterUsage
from accessnet_gui.core.presentation.phrases import rate
from accessnet_gui.views.common.text import tooltip
from accessnet_gui.views.common.theme import ink, paper

_CHASSIS_HEIGHT = 30
_PADDING = 4
_NARROWEST_SLOT = 4
_WIDEST_SLOT = 26


def describe_runs(runs: Sequence[CardRun]) -> list[str]:
    return [f"{run.cards:,} × {run.model}{' (reused)' if run.reused else ''}" for run in runs]


class RouterDrawing(QWidget):
    """A caption above a chassis. It stands for `count` routers that are fitted alike."""

    def __init__(self, router: RouterUsage, count: int, colours: Mapping[str, str]) -> None:
        super().__init__()
        self._router, self._colours = router, colours
        many = f"{count:,} × " if count > 1 else ""
        self.caption = f"{many}Router {router.model}{' (reused)' if router.reused else ''}"
        self._load = f"{rate(router.mbps.used)} of {rate(router.mbps.available)}"
        slots = f"{router.slots.used:,} of {router.slots.available:,} slots"
        details = "\n".join([self.caption, f"{slots}, {self._load}", *describe_runs(router.runs)])
        self.setToolTip(tooltip(details))
        self.setAccessibleName(details)
        self.setFixedHeight(self.fontMetrics().height() + 2 + _CHASSIS_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics = self.fontMetrics()
        line = QRectF(0, 0, self.width(), metrics.height())
        room = self.width() - metrics.horizontalAdvance(self._load) - 8
        chassis = QRectF(0.5, line.height() + 2.5, self.width() - 1, _CHASSIS_HEIGHT - 1)
        with QPainter(self) as painter:
            painter.setPen(ink())
            painter.drawText(
                line, metrics.elidedText(self.caption, Qt.TextElideMode.ElideMiddle, room)
            )
            painter.setPen(ink(0.65))
            painter.drawText(line, Qt.AlignmentFlag.AlignRight, self._load)
            self._paint_chassis(painter, chassis)

    def _paint_chassis(self, painter: QPainter, chassis: QRectF) -> None:
        slots = int(self._router.slots.available)
        pitch = min((chassis.width() - 2 * _PADDING) / slots, _WIDEST_SLOT)
        chassis.setWidth(slots * pitch + 2 * _PADDING)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(ink(0.5))
        painter.setBrush(paper())
        painter.drawRoundedRect(chassis, 3, 3)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        bay = chassis.adjusted(_PADDING, _PADDING, -_PADDING, -_PADDING)
        left = bay.left()
        for run in (*self._router.runs, None):
            count = run.cards if run else slots - int(self._router.slots.used)
            # Slots too many to tell apart are drawn as one block, to scale.
            apart = pitch >= _NARROWEST_SLOT
            for width in [pitch] * count if apart else [pitch * count]:
                margin = 1 if apart else 0
                slot = QRectF(left + margin, bay.top(), width - 2 * margin, bay.height())
                self._paint_slot(painter, slot, run)
                left += width

    def _paint_slot(self, painter: QPainter, slot: QRectF, run: CardRun | None) -> None:
        painter.fillRect(slot, QColor(self._colours[run.model]) if run else ink(0.1))
        if run and run.reused:
            painter.fillRect(slot, QBrush(paper(), Qt.BrushStyle.DiagCrossPattern))
