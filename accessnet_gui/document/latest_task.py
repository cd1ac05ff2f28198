"""Background work of which only the newest request matters."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject

from accessnet_gui.document.tasks import Task, Tasks

T = TypeVar("T")


class LatestTask:
    """Starting work cancels the last, and so does the destruction of `owner`."""

    def __init__(self, tasks: Tasks, owner: QObject) -> None:
        self._tasks = tasks
        self._task: Task | None = None
        owner.destroyed.connect(partial(LatestTask.cancel, self))

    def start(
        self,
        work: Callable[[Task], T],
        on_done: Callable[[T], None],
        on_end: Callable[[], None] | None = None,
        on_progress: Callable[[Any], None] | None = None,
    ) -> None:
        self.cancel()
        self._task = self._tasks.start(work, on_done, on_end=on_end, on_progress=on_progress)

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()
            self._task = None
