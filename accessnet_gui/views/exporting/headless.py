"""Starting just enough of Qt to draw, with no display."""

import sys

from accessnet_gui.core.model.errors import InputError


def start_drawing() -> None:
    """Raises `InputError` if this computer lacks Qt's libraries, or has no font at all."""
    try:
        from PySide6.QtGui import QGuiApplication

        from accessnet_gui.views.exporting.print_style import without_font
    except ImportError as error:
        packages = "libegl1 libgl1 libglib2.0-0 libxkbcommon0 libdbus-1-3 libfontconfig1"
        cause = f"are drawn with Qt, which could not be loaded: {error}"
        raise _refusal(cause, f"{packages} fonts-dejavu-core") from error
    if QGuiApplication.instance() is None:
        # Offscreen finds no fonts on Windows. A desktop's theme would look for a display.
        offscreen = ["offscreen", "-platformtheme", "generic"]
        QGuiApplication(
            ["accessnet", "-platform", *(["windows"] if sys.platform == "win32" else offscreen)]
        )
    if without_font("A"):
        raise _refusal("need a font, and this computer has none", "fonts-dejavu-core")


def _refusal(cause: str, packages: str) -> InputError:
    on_linux = f" On Debian or Ubuntu, run: sudo apt-get install {packages}."
    return InputError(
        f"PDF, PNG and SVG {cause}.{on_linux if sys.platform == 'linux' else ''} "
        "The other formats can be exported as things are."
    )
