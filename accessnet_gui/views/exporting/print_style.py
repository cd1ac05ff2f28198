"""Colours, fonts and plain text for exported drawings, which are light whatever the theme.

Lengths are in pixels of 1/96 inch, on every device.
"""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QFontMetricsF,
    QPaintEngine,
    QPainter,
    QPen,
    QTextLayout,
    QTextOption,
)

from accessnet_gui.core.files.exporting.inert_text import one_line
from accessnet_gui.views.exporting.svg_text import kept_whole

DPI = 96
INK = "#1B2733"
FAINT = "#5F6B76"
RULE = "#CFD6DC"
TINT = "#F1F4F7"
ACCENT = "#1F3A52"
_FAMILIES = ["Noto Sans", "Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans"]


def pen(colour: str | QColor, width: float = 1.0) -> QPen:
    solid, cap, join = Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    return QPen(QColor(colour), width, solid, cap, join)


class TextStyle(NamedTuple):
    """A way of setting text. It never reads markup."""

    size: int
    colour: str = INK
    bold: bool = False

    @property
    def font(self) -> QFont:
        font = QFont(_FAMILIES)
        font.setStyleHint(QFont.StyleHint.SansSerif)
        font.setPixelSize(self.size)
        font.setBold(self.bold)
        # Hinted letters would change their width with the scale of the device.
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setFeature(QFont.Tag("liga"), 0)  # A search of the PDF would miss "off" set as "oﬀ".
        return font

    @property
    def leading(self) -> float:
        return self.size * 1.4

    def width(self, text: str) -> float:
        return QFontMetricsF(self.font).horizontalAdvance(one_line(text))

    def elided(self, text: str, width: float) -> str:
        metrics = QFontMetricsF(self.font)
        return metrics.elidedText(one_line(text), Qt.TextElideMode.ElideRight, width + 1)

    def shrunk_to(self, text: str, width: float) -> "TextStyle":
        fitting = int(self.size * width / max(self.width(text), width))
        return self._replace(size=max(fitting, self.size // 2))

    def wrapped(self, text: str, width: float, most: int = 30) -> list[str]:
        """At most `most` lines, the last of them cut short if need be."""
        text = one_line(text)
        if self.width(text) <= width:
            return [text]
        layout, option = QTextLayout(text, self.font), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        starts: list[int] = []
        while len(starts) < most and (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            starts.append(2 * line.textStart())
        layout.endLayout()
        units = text.encode("utf-16-le")  # What Qt counts in.
        ends = [*starts[1:], len(units)]
        lines = [units[a:b].decode("utf-16-le").strip() for a, b in zip(starts, ends, strict=True)]
        return [*lines[:-1], self.elided(lines[-1], width)]

    def draw(self, painter: QPainter, x: float, top: float, text: str, anchor: float = 0) -> None:
        """One line. `anchor` is the share of it that lies left of `x`."""
        left = x - anchor * self.width(text) if anchor else x
        painter.setFont(self.font)
        painter.setPen(QColor(self.colour))
        line, is_svg = one_line(text), painter.paintEngine().type() == QPaintEngine.Type.SVG
        painter.drawText(
            QPointF(left, top + self.size * 1.06), kept_whole(line) if is_svg else line
        )


def without_font(text: str) -> list[str]:
    """The visible characters of a text that no installed font can draw."""
    metrics = QFontMetrics(TextStyle(10).font)
    visible = (c for c in dict.fromkeys(one_line(text)) if c.isprintable() and not c.isspace())
    return [character for character in visible if not metrics.inFontUcs4(ord(character))]


def fill(painter: QPainter, area: QRectF, colour: str | QColor, radius: float = 0) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(area, radius, radius)


def rule(painter: QPainter, left: float, right: float, y: float, colour: str = RULE) -> None:
    painter.setPen(pen(colour, 0.7))
    painter.drawLine(QPointF(left, y), QPointF(right, y))
