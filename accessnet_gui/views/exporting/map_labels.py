"""Names on an exported map, placed so that none covers another."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from accessnet_gui.views.exporting.ink import Type, fill

_LONGEST = 150
_PLATE = QColor(255, 255, 255, 190)


class Labels:
    """The first to ask for a place gets it."""

    def __init__(self, painter: QPainter, area: QRectF) -> None:
        self._painter = painter
        self._area = area.adjusted(2, 2, -2, -2)
        self._taken: list[QRectF] = []

    def keep_clear(self, area: QRectF) -> None:
        self._taken.append(area)

    def add(self, text: str, x: float, y: float, style: Type, clearance: float = 0) -> bool:
        """Draw a name on a point, or with `clearance` on any side of it, if there is room."""
        text = style.elided(text, _LONGEST)
        plate = QRectF(0, 0, style.width(text) + 4, style.leading)
        across, up = clearance + plate.width() / 2, clearance + plate.height() / 2
        for dx, dy in ((across, 0), (-across, 0), (0, -up), (0, up)) if clearance else ((0, 0),):
            plate.moveCenter(QPointF(x + dx, y + dy))
            if self._area.contains(plate) and not any(map(plate.intersects, self._taken)):
                self.keep_clear(plate.adjusted(-2, -1, 2, 1))
                fill(self._painter, plate.adjusted(0, 1, 0, -1), _PLATE, radius=2)
                style.draw(self._painter, plate.left() + 2, plate.top(), text)
                return True
        return False
