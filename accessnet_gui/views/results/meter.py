"""A figure on a bar."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from accessnet_gui.core.costing.usage import Use
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.presentation.phrases import percent
from accessnet_gui.views.common.theme import ink


class Meter(QWidget):
    """A figure on a bar that is as full as the thing it counts."""

    def __init__(self, use: Use, text: str, part: str = "routers") -> None:
        super().__init__()
        self._share, self.text, self._colour = use.share, text, COST_COLOURS[part]
        self.setFixedHeight(self.fontMetrics().height() + 2)
        self.setAccessibleName(text)
        self.setToolTip(f"{text}: {percent(use.share)} in use")

    def paintEvent(self, event: QPaintEvent) -> None:
        fill = QColor(self._colour)
        fill.setAlphaF(0.4)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), ink(0.08))
            painter.fillRect(QRectF(0, 0, self._share * self.width(), self.height()), fill)
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text)
