"""Starting just enough of Qt to draw, with no display."""

import sys

from accessnet_gui.core.errors import InputError

_INSTEAD = "Workbooks, CSV, GeoJSON, KML and MPS can be exported as things are."


def start_drawing() -> None:
    """Raises `InputError` if this computer lacks Qt's libraries, or has no font at all."""
    try:
        from PySide6.QtGui import QGuiApplication

        from accessnet_gui.views.exporting.ink import without_font
    except ImportError as error:
        raise InputError(
            f"PDF, PNG and SVG are drawn with Qt, which could not be loaded: {error}. On Debian "
            "or Ubuntu, run: sudo apt-get install libegl1 libgl1 libglib2.0-0 libxkbcommon0 "
            f"libdbus-1-3 libfontconfig1 fonts-dejavu-core. {_INSTEAD}"
        ) from error
    if QGuiApplication.instance() is None:
        # Offscreen finds no fonts on Windows. A desktop's theme would look for a display.
        offscreen = ["-platform", "offscreen", "-platformtheme", "generic"]
        QGuiApplication(["accessnet", *([] if sys.platform == "win32" else offscreen)])
    if without_font("A"):
        raise InputError(
            "PDF, PNG and SVG need a font, and this computer has none. On Debian or Ubuntu, run: "
            f"sudo apt-get install fonts-dejavu-core. {_INSTEAD}"
        )
