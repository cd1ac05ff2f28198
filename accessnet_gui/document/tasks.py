"""Work off the window's thread. Cancelling never waits, and a late result never lands."""

import os
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, Signal

from accessnet_gui.core.model.errors import InputError

T = TypeVar("T")


class Task(QThread):
    """One piece of work. The work is given its task, to watch `stop` and to call `report`."""

    _reported = Signal(object)

    def __init__(
        self,
        work: Callable[["Task"], Any],
        on_progress: Callable[[Any], None] | None,
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self.stop = threading.Event()
        """Set it to have the work finish early; its result is still delivered."""
        self.cancelled = False
        self.value: Any = None
        self.error: Exception | None = None
        self._work = work
        self._on_progress = on_progress
        self._reported.connect(self._deliver)

    def report(self, progress: object) -> None:
        self._reported.emit(progress)

    def cancel(self) -> None:
        """Stop the work, and deliver nothing more from it."""
        self.cancelled = True
        self.stop.set()

    def run(self) -> None:
        if sys.platform == "linux":
            # Here it lowers only this thread and those it starts, so that painting goes first.
            os.nice(5)
        try:
            self.value = self._work(self)
        except Exception as error:
            self.error = error

    def _deliver(self, progress: object) -> None:
        if self._on_progress and not self.cancelled:
            self._on_progress(progress)


class Tasks(QObject):
    """Starts tasks, and keeps them alive until they end."""

    failed = Signal(object)
    """An exception that no task's owner took. An `InputError` is the user's; others are bugs."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: dict[Task, Callable[[], None]] = {}

    @property
    def idle(self) -> bool:
        return not self._running

    def start(
        self,
        work: Callable[[Task], T],
        on_done: Callable[[T], None],
        *,
        on_progress: Callable[[Any], None] | None = None,
        on_refusal: Callable[[InputError], None] | None = None,
        on_end: Callable[[], None] | None = None,
    ) -> Task:
        """Callbacks run on the window's thread. `on_end` comes first, unless cancelled."""
        task = Task(work, on_progress, self)

        def conclude() -> None:
            if on_end:
                on_end()
            if task.error is None:
                on_done(task.value)
            elif on_refusal and isinstance(task.error, InputError):
                on_refusal(task.error)
            else:
                self.failed.emit(task.error)

        self._running[task] = conclude
        task.finished.connect(self._reap)
        task.start()
        return task

    def cancel_all(self) -> None:
        for task in self._running:
            task.cancel()

    def shut_down(self) -> None:
        """Cancel everything and wait: a QThread still running at exit aborts the process."""
        self.cancel_all()
        for task in self._running:
            task.wait()

    def _reap(self) -> None:
        task = self.sender()
        assert isinstance(task, Task)
        task.wait()
        conclude = self._running.pop(task)
        try:
            if not task.cancelled:
                conclude()
        finally:
            task.deleteLater()
