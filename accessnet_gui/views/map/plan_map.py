"""A map to look at: it pans, zooms and names what is under the pointer, but edits nothing."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import (
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.nodes import Node
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.map.controls.cards import paint_note
from accessnet_gui.views.map.controls.details import describe_node
from accessnet_gui.views.map.editing.gesture import Gesture, Pan
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.marks_layer import ring_node

ZOOM_STEP = 1.6
ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_ZOOM_KEYS = {
    Qt.Key.Key_Plus: ZOOM_STEP,
    Qt.Key.Key_Equal: ZOOM_STEP,
    Qt.Key.Key_Minus: 1 / ZOOM_STEP,
}
_WHEEL_NOTCH = 1.3
_ARROW_PIXELS = 60
_DRAG_PIXELS = 4
_SAME_SPOT_PIXELS = 4


class PlanMap(Canvas):
    _moved = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Map")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.pointer: QPointF | None = None
        self.gesture: Gesture | None = None
        """The drag under way."""
        self._pressed_at: QPointF | None = None
        self._pressed_with = Qt.KeyboardModifier.NoModifier
        self._leading = False
        self.camera_changed.connect(self._lead)

    def link_view(self, other: "PlanMap") -> None:
        """Take another map's view, and from now on pan and zoom together."""
        self._moved.connect(other._follow)
        other._moved.connect(self._follow)
        self._follow(None if other.is_fitted else other.camera)

    def zoom(self, factor: float, pixel: QPointF | None = None) -> None:
        about = QPointF(self.width() / 2, self.height() / 2) if pixel is None else pixel
        pixels = np.array((about.x(), about.y()))
        self.set_camera(self.camera.zoomed(factor, pixels, self.scene.projection))

    def nodes_at(self, pixel: QPointF) -> list[Node]:
        """The node under a pixel, then any others at the same spot."""
        scene, scale = self.scene, self.camera.scale
        radius = 4 + 5 * symbols.site_zoom(scene, scale)
        first = scene.nodes_near(self.point_at(pixel), radius / scale, most=1)
        if not first:
            return []
        stacked = scene.nodes_near(scene.point(first[0]), _SAME_SPOT_PIXELS / scale)
        return first + [node for node in stacked if node != first[0]]

    def hover_note(self) -> list[str]:
        """What the map says of the node under the pointer."""
        nodes = [] if self.pointer is None else self.nodes_at(self.pointer)
        if not nodes:
            return []
        others = [f"{counted(len(nodes) - 1, 'other node')} here"] if len(nodes) > 1 else []
        return describe_node(self.network, nodes[0]) + others

    def start_drag(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> Gesture:
        """What a drag with the left button does."""
        return Pan(self, pixel)

    def click(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """For subclasses: the left button was pressed and let go without a drag."""

    def cancel_drag(self) -> None:
        self.gesture = self._pressed_at = None
        self.point_to(self.pointer)

    def point_to(self, pixel: QPointF | None) -> None:
        self.pointer = pixel
        self.setCursor(self.gesture.cursor if self.gesture else self.resting_cursor())
        self.update()

    def resting_cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor

    def paint_overlay(self, painter: QPainter, camera: Camera) -> None:
        if self.gesture:
            self.gesture.paint(painter, camera)
        elif self.pointer is not None and (note := self.hover_note()):
            for node in self.nodes_at(self.pointer)[:1]:
                ring_node(painter, camera, self.scene, self.colours, node)
            paint_note(painter, note, self.pointer, self.rect(), self.colours)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel_drag()
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at, self._pressed_with = event.position(), event.modifiers()
        elif event.button() == Qt.MouseButton.MiddleButton:
            self.gesture = Pan(self, event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, start = event.position(), self._pressed_at
        if (
            start is not None
            and not self.gesture
            and (pixel - start).manhattanLength() > _DRAG_PIXELS
        ):
            self.gesture = self.start_drag(start, self._pressed_with)
        if self.gesture:
            self.gesture.move(pixel)
        self.point_to(pixel)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, start = self.gesture, self._pressed_at
        self.cancel_drag()
        if gesture:
            gesture.move(event.position())
            gesture.finish()
        elif start is not None:
            self.click(start, self._pressed_with)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.zoom(ZOOM_STEP**2, event.position())

    def leaveEvent(self, event: QEvent) -> None:
        self.point_to(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(_WHEEL_NOTCH ** (event.angleDelta().y() / 120), event.position())
        event.accept()

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(max(1 + event.value(), 0.1), event.position())
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in ARROWS:
            right, down = ARROWS[key]
            self.set_camera(self.camera.panned(-right * _ARROW_PIXELS, -down * _ARROW_PIXELS))
        elif key in _ZOOM_KEYS:
            self.zoom(_ZOOM_KEYS[key])
        elif key == Qt.Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)

    def _lead(self) -> None:
        """Pass the view on to the linked maps, which pass it on to theirs."""
        self._leading = True
        self._moved.emit(None if self.is_fitted else self.camera)
        self._leading = False

    def _follow(self, camera: Camera | None) -> None:
        if not self._leading:
            self.set_camera(camera)
