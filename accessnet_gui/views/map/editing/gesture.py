"""A drag across the map, from the press to the release."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.views.map.canvas import Canvas


class Gesture:
    """Nothing is edited before `finish`, so a gesture is cancelled by forgetting it."""

    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, canvas: Canvas, pixel: QPointF) -> None:
        self.canvas, self.pixel = canvas, pixel

    def move(self, pixel: QPointF) -> None:
        self.pixel = pixel

    def finish(self) -> None:
        """The button was let go."""

    def paint(self, painter: QPainter, camera: Camera) -> None:
        """Show what letting go would do."""


class Pan(Gesture):
    def move(self, pixel: QPointF) -> None:
        step = pixel - self.pixel
        self.canvas.set_camera(self.canvas.camera.panned(step.x(), step.y()))
        super().move(pixel)
