"""Opening the window, or saying why it cannot open."""

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from accessnet_gui.views.window.main_window import MainWindow

_NO_WINDOW = 2
_OTHER_COMMANDS = """These commands need no display:
  accessnet solve PROJECT      find the cheapest plan
  accessnet compare PROJECT    compare the methods
  accessnet import FILE ...    add terminals, sites or quotes to a project
  accessnet export PROJECT ... write a workbook, a map or a report
  accessnet sweep PROJECT ...  vary an assumption
Run accessnet --help for their options."""


def run_window(path: Path | None) -> int:
    """Show the window on a project, or on the last one used, until the user closes it."""
    display_settings = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, display_settings)):
        return _refuse("there is no display.")
    try:
        application = _start_qt()
    except ImportError as error:
        remedy = "the system library it names" if sys.platform == "linux" else "AccessNet again"
        return _refuse(f"Qt could not be loaded ({error}). Install {remedy}.")

    with prepared_window() as window:
        # Qt's loop would swallow Ctrl-C. Unsaved work is in the recovery copy.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        window.launch(path)
        gc.freeze()
        return application.exec()


@contextmanager
def prepared_window() -> Iterator["MainWindow"]:
    """The main window, not yet shown, with the interpreter set up to share it with solvers."""
    from pyqtgraph.util.garbage_collector import GarbageCollector

    from accessnet_gui.views.window.appearance import dress_application
    from accessnet_gui.views.window.main_window import MainWindow

    # A collection on a solver's thread would destroy widgets there. This one runs on a timer.
    collector = GarbageCollector()
    sys.setswitchinterval(switch_interval())
    dress_application()
    window = MainWindow()
    sys.excepthook = window.faults.excepthook
    try:
        yield window
    finally:
        collector.timer.stop()
        sys.excepthook = sys.__excepthook__
        window.dispose()
        gc.enable()


def switch_interval() -> float:
    """A repaint calls into Python hundreds of times, and a busy worker delays each by this much.

    Windows counts whole milliseconds, and with none a waiting thread spins.
    """
    return 0.001 if sys.platform == "win32" else 0.0002


def _start_qt() -> "QApplication":
    """Qt aborts the process if it finds no way to draw, so its last words are intercepted."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    warnings: list[str] = []

    def listen(kind: QtMsgType, _: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            said = "".join(f"\n  {warning}" for warning in warnings or [message])
            os._exit(_refuse(f"Qt could not use the display. It says:{said}"))
        warnings.append(message)

    usual = qInstallMessageHandler(listen)
    application = QApplication(["accessnet"])
    qInstallMessageHandler(usual)
    return application


def _refuse(reason: str) -> int:
    message = f"AccessNet cannot open its window: {reason}\n\n{_OTHER_COMMANDS}"
    print(message, file=sys.stderr, flush=True)
    return _NO_WINDOW
