"""Qt's Fusion style, with boxes that can be seen on a dark ground."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QWidget

from accessnet_gui.views.common.theme import ink, is_dark

_Element = QStyle.PrimitiveElement
_SWITCHES = {
    _Element.PE_IndicatorCheckBox,
    _Element.PE_IndicatorItemViewItemCheck,
    _Element.PE_IndicatorRadioButton,
}
_BOXES = _SWITCHES - {_Element.PE_IndicatorRadioButton}


class OutlinedFusion(QProxyStyle):
    def __init__(self) -> None:
        super().__init__("Fusion")

    def drawPrimitive(
        self,
        element: QStyle.PrimitiveElement,
        option: QStyleOption,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        super().drawPrimitive(element, option, painter, widget)
        if element in _SWITCHES and is_dark():
            # Fusion outlines them in a darker shade of the window, which a dark one hardly has.
            enabled = option.state & QStyle.StateFlag.State_Enabled
            edge = option.rect.toRectF().adjusted(0.5, 0.5, -0.5, -0.5)
            radius = 1 if element in _BOXES else edge.width() / 2
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(ink(0.7 if enabled else 0.3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(edge, radius, radius)
            painter.restore()
