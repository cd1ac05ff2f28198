"""The time that all the maps together may spend on new drawing in one turn of the event loop."""

import time

from PySide6.QtCore import QTimer

_SECONDS = 0.015
_deadline: float | None = None


def may_draw() -> bool:
    """The first to ask in a turn always may, so every picture is finished in the end."""
    global _deadline
    if _deadline is None:
        _deadline = time.perf_counter() + _SECONDS
        QTimer.singleShot(0, _end_turn)
        return True
    return time.perf_counter() < _deadline


def _end_turn() -> None:
    global _deadline
    _deadline = None
