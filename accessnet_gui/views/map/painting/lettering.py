"""Text with a halo, painted once and then copied."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QGuiApplication, QPainter, QPixmap

from accessnet_gui.views.map.painting.bulk_painting import blank_pixmap

_LONGEST_PIXELS = 170
_HALO = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]


class Lettering(NamedTuple):
    colour: str
    halo: str
    size: float = 0.9
    """Relative to the application's font."""
    bold: bool = False
    italic: bool = False


def write(painter: QPainter, left: float, top: float, text: str, lettering: Lettering) -> None:
    """Paint a line of text with a halo, legible on any ground."""
    pixmap = _lettered(text, lettering, painter.device().devicePixelRatioF())
    painter.drawPixmap(QPointF(round(left), round(top)), pixmap)


@lru_cache(maxsize=4096)
def text_size(text: str, lettering: Lettering) -> tuple[int, int]:
    metrics = QFontMetrics(font_for(lettering))
    return metrics.horizontalAdvance(_shortened(text, metrics)) + 4, metrics.height()


def font_for(lettering: Lettering) -> QFont:
    font = QGuiApplication.font()
    font.setPointSizeF(max(font.pointSizeF(), 9) * lettering.size)
    font.setWeight(QFont.Weight.DemiBold if lettering.bold else QFont.Weight.Normal)
    font.setItalic(lettering.italic)
    return font


def _shortened(text: str, metrics: QFontMetrics) -> str:
    line = " ".join(text[:200].split())
    return metrics.elidedText(line, Qt.TextElideMode.ElideRight, _LONGEST_PIXELS)


@lru_cache(maxsize=1024)
def _lettered(text: str, lettering: Lettering, pixel_ratio: float) -> QPixmap:
    shape = blank_pixmap(*text_size(text, lettering), pixel_ratio)
    result = QPixmap(shape)
    with QPainter(shape) as painter:
        painter.setFont(font_for(lettering))
        painter.setPen(QColor(lettering.halo))
        metrics = painter.fontMetrics()
        line, origin = _shortened(text, metrics), QPointF(2, metrics.ascent())
        painter.drawText(origin, line)
    with QPainter(result) as painter:
        for right, down in _HALO:
            painter.drawPixmap(right, down, shape)
        painter.setFont(font_for(lettering))
        painter.setPen(QColor(lettering.colour))
        painter.drawText(origin, line)
    return result
