"""One ring that shows where the keyboard is, on any kind of control, in any of the windows.

The styles' own marks are faint on some controls, and missing on lists, charts and links.
"""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QApplication, QMenuBar, QTabBar, QWidget
from shiboken6 import isValid

from accessnet_gui.views.common.theme import is_dark

THICKNESS = 2
_ON_LIGHT, _ON_DARK = QColor("#0b5cad"), QColor("#6cb8f0")
_Type = QEvent.Type
_MOVES = (_Type.Move, _Type.Resize, _Type.Show, _Type.Hide)
_BY_KEYBOARD = Qt.WidgetAttribute.WA_KeyboardFocusChange
"""Qt sets it on a window at the first Tab."""


class FocusRing(QWidget):
    """It lies over the control's edge, and its mask leaves the inside alone."""

    def __init__(self, control: QWidget) -> None:
        super().__init__(control.window())
        self.control: QWidget | None = control
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        # Scrolling or a new layout may move the control by moving any of its ancestors.
        ancestor: QWidget | None = control
        while ancestor and not ancestor.isWindow():
            ancestor.installEventFilter(self)
            ancestor = ancestor.parentWidget()
        if isinstance(control, QTabBar):
            control.currentChanged.connect(self._place)
        self._place()

    def dismiss(self) -> None:
        self.control = None
        self.hide()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _MOVES:
            self._place()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), _ON_DARK if is_dark() else _ON_LIGHT)

    def _place(self) -> None:
        control = self.control
        if control is None or not isValid(control):
            return
        area = control.rect()
        if isinstance(control, QTabBar):
            area = control.tabRect(control.currentIndex())
        self.setGeometry(
            QRect(control.mapTo(self.window(), QPoint()) + area.topLeft(), area.size())
        )
        inside = self.rect().adjusted(THICKNESS, THICKNESS, -THICKNESS, -THICKNESS)
        self.setMask(QRegion(self.rect()).subtracted(QRegion(inside)))
        self.setVisible(control.isVisible())
        self.raise_()


class FocusMarker(QObject):
    """Rings each control that gets the focus, unless the mouse gave it."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.ring: FocusRing | None = None
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)

    def _follow(self, _: QWidget | None, control: QWidget | None) -> None:
        if self.ring and isValid(self.ring):
            self.ring.dismiss()
        self.ring = None
        if control is None or isinstance(control, QMenuBar):  # Menus mark their own choice.
            return
        window = control.window()
        if window.windowType() == Qt.WindowType.Popup:
            return
        if QApplication.mouseButtons() != Qt.MouseButton.NoButton:
            window.setAttribute(_BY_KEYBOARD, False)
        elif window.testAttribute(_BY_KEYBOARD) or QApplication.keyboardModifiers():
            self.ring = FocusRing(control)
