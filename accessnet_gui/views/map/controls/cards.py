"""The small panels that float over the map."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from accessnet_gui.views.map.painting.bulk_painting import pen
from accessnet_gui.views.map.painting.lettering import Lettering, font_for
from accessnet_gui.views.map.painting.style import Style, blend, faded

_PADDING = 9
_WIDEST_TEXT = 380
_FLAGS = Qt.TextFlag.TextWordWrap


def paint_card(painter: QPainter, area: QRectF, style: Style, edge: str = "") -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen(edge or faded(style.ink, 0.2)))
    painter.setBrush(faded(style.card, 0.97))
    painter.drawRoundedRect(area.adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


def paint_note(
    painter: QPainter, lines: Sequence[str], beside: QPointF | None, view: QRect, style: Style
) -> None:
    """A card of plain text with a bold first line: beside a pixel, or else at the view's top."""
    title = Lettering(style.ink, style.card, 1, bold=True)
    body = Lettering(blend(style.ink, style.quiet_ink, 0.4), style.card, 0.95)
    room = QRect(0, 0, min(_WIDEST_TEXT, view.width() - 3 * _PADDING), view.height())
    texts = [(lines[0][:300], title), ("\n".join(line[:300] for line in lines[1:]), body)]
    blocks = [
        (text, lettering, QFontMetrics(font_for(lettering)).boundingRect(room, _FLAGS, text))
        for text, lettering in texts
        if text
    ]
    width = min(max(size.width() for *_, size in blocks), room.width()) + 2 * _PADDING + 2
    height = sum(size.height() for *_, size in blocks) + 2 * _PADDING - 4
    if beside is None:
        left, top = view.center().x() - width // 2, view.top()
    else:
        left = _beside(round(beside.x()), width, view.width())
        top = _beside(round(beside.y()), height, view.height())
    paint_card(painter, QRectF(left, top, width, height), style)
    top += _PADDING - 2
    for text, lettering, size in blocks:
        painter.setFont(font_for(lettering))
        painter.setPen(QColor(lettering.colour))
        painter.drawText(QRect(left + _PADDING, top, room.width(), size.height()), _FLAGS, text)
        top += size.height()


def _beside(pixel: int, extent: int, room: int) -> int:
    """After the pixel if the card fits there, and otherwise before it."""
    return pixel + 14 if pixel + 14 + extent < room else max(pixel - 14 - extent, 2)
