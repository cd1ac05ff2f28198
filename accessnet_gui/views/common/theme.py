"""Light and dark, as the system has it."""

from PySide6.QtGui import QColor, QGuiApplication, QPalette


def is_dark() -> bool:
    return QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def ink(strength: float = 1.0) -> QColor:
    """The text colour, or a fainter one: about 0.65 for captions, 0.2 for rules."""
    colour = QGuiApplication.palette().color(QPalette.ColorRole.Text)
    colour.setAlphaF(strength)
    return colour


def paper() -> QColor:
    """The background of charts and tables."""
    return QGuiApplication.palette().color(QPalette.ColorRole.Base)
