"""A view that does no work while it is hidden."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget


class DeferredView(QWidget):
    """Connect signals to `refresh_soon`: however many fire, `refresh` runs once, when in sight."""

    def __init__(self) -> None:
        super().__init__()
        self._stale = True
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._catch_up)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_soon(self) -> None:
        self._stale = True
        if self.isVisible():
            self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def _catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()
