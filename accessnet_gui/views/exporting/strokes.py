"""Drawing many lines and dots, in batches that keep files small and the window responsive."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen, QPolygonF

from accessnet_gui.core.files.exporting.cancellation import Stop, until_stopped
from accessnet_gui.core.numerics.arrays import Floats

_BATCH = 200


def path_of(lines: Iterable[Floats]) -> QPainterPath:
    path = QPainterPath()
    for line in lines:
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in line.round(2).tolist()]))
    return path


def draw_segments(
    painter: QPainter, starts: Floats, ends: Floats, pen: QPen, stop: Stop = None
) -> None:
    painter.setPen(pen)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    segments = np.hstack((starts, ends)).round(2)
    for first in until_stopped(range(0, len(segments), _BATCH), stop):
        path, pen_at = QPainterPath(), None
        for x0, y0, x1, y1 in segments[first : first + _BATCH].tolist():
            if (x0, y0) != pen_at:  # Dashes run on along a path.
                path.moveTo(x0, y0)
            path.lineTo(x1, y1)
            pen_at = x1, y1
        painter.drawPath(path)


def draw_copies(painter: QPainter, points: Floats, figure: QPainterPath, stop: Stop = None) -> None:
    """A figure at each point, with the painter's pen and brush."""
    for first in until_stopped(range(0, len(points), _BATCH), stop):
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)  # Or two that overlap would leave a hole.
        for x, y in points[first : first + _BATCH].round(2).tolist():
            path.addPath(figure.translated(x, y))
        painter.drawPath(path)


def draw_dots(painter: QPainter, points: Floats, pen: QPen, stop: Stop = None) -> None:
    """As the round ends of very short lines, which take a fifth of the bytes of circles."""
    draw_segments(painter, points, points + np.array([0.05, 0]), pen, stop)
