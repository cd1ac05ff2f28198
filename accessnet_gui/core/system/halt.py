"""The signal that ends long work, in a form that compiled loops can poll."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

import numpy as np

_POLL_SECONDS = 0.01


class Halt:
    """True once the work should end."""

    def __init__(self, deadline: float = np.inf, parent: "Halt | None" = None) -> None:
        self._deadline = deadline
        self.final: Halt = self if parent is None else parent.final
        """That of the whole work, of which this may end only a part."""
        self.flag = np.zeros(1, dtype=np.bool_)

    def __bool__(self) -> bool:
        return self.is_set()

    def is_set(self) -> bool:
        return bool(self.flag[0])

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.perf_counter())

    def within(self, seconds: float) -> AbstractContextManager["Halt"]:
        """A halt that comes with this one, or sooner."""
        return halting(self.is_set, min(seconds, self.seconds_left), self)

    def set(self) -> None:
        self.flag[0] = True


@contextmanager
def halting(
    is_stopped: Callable[[], bool], seconds: float, parent: Halt | None = None
) -> Iterator[Halt]:
    """A halt that comes once `is_stopped`, after `seconds`, or on leaving the block."""
    halt, left = Halt(time.perf_counter() + seconds, parent), threading.Event()

    def is_due() -> bool:
        return not halt.seconds_left or is_stopped()

    def watch() -> None:
        while not is_due() and not left.wait(_POLL_SECONDS):
            pass
        halt.set()

    if is_due():
        halt.set()
    watcher = threading.Thread(target=watch, name="halt")
    watcher.start()
    try:
        yield halt
    finally:
        left.set()
        watcher.join()
