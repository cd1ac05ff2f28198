"""The last resort for an exception: a log entry and a dialog, while the window lives on."""

from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.system.fault_log import describe_fault, log_fault
from accessnet_gui.views.common.messages import tell


class FaultReporter(QObject):
    # Queued: an exception may come from another thread, or from the middle of a paint.
    _raised = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._telling = False
        self._last_traceback = ""
        self._raised.connect(self.report, Qt.ConnectionType.QueuedConnection)

    def excepthook(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        """For `sys.excepthook`, where PySide sends the exceptions of slots."""
        self._raised.emit(error)

    def report(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            tell(self._window, "That could not be done", str(error))
            return
        description = describe_fault(error)
        # A fault in painting comes again with every repaint, such as when its dialog closes.
        traceback = description.partition("\n")[2]
        repeated, self._last_traceback = traceback == self._last_traceback, traceback
        if repeated and (self._telling or "in paint" in traceback):
            return
        log = log_fault(description)
        if self._telling:
            return
        cause = "ran out of memory" if isinstance(error, MemoryError) else "met a fault of its own"
        text = f"AccessNet {cause}. Your project is still open, and you can save it and go on."
        if log:
            text += f"\n\nThe details are in {log}."
        self._telling = True
        tell(self._window, "Something went wrong", text, description).finished.connect(self._told)

    def _told(self) -> None:
        self._telling = False
