"""Compiling the kernels, once for each computer.

Compiling holds the GIL for seconds at a time, so it is left to child processes, one for each *job*:
a function, named as "module:name", that reaches some of the kernels. A child leaves a mark for
every kernel that it finishes, by which any waiting program sees progress, or a stall.
"""

import gc
import os
import pkgutil
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from accessnet_gui.core.compiling.kernel_cache import (
    forget_other_kernels,
    is_ready,
    kernel_count,
    kernel_folder,
    mark_ready,
)

POLL_SECONDS = 0.05
_STALL_SECONDS = 90
"""Some ten times what the largest kernel takes."""


class Compiling(NamedTuple):
    percent: int
    in_background: bool = True

    @classmethod
    def after(cls, kernels: int, *, in_background: bool = True) -> "Compiling":
        return cls(min(95, 5 * (20 * kernels // kernel_count())), in_background)

    def __str__(self) -> str:
        if self.in_background:
            return f"Compiling the solvers, the first time only: {self.percent} %"
        return f"Compiling the solvers the slow way, as the usual way failed: {self.percent} %"


class _Stopped(BaseException):
    """numba would catch an `Exception`, and take it for a fault in a kernel."""


def precompile(
    jobs: Sequence[str], stop: threading.Event, report: Callable[[Compiling], None]
) -> bool:
    """False if `stop` came first.

    With nowhere to keep the code, or if a child fails or stalls, this process compiles.
    """
    folder = kernel_folder()
    if folder is not None and is_ready(folder):
        return True
    try:
        if folder is None or not _compile_in_background(jobs, folder, stop, report):
            _compile_here(jobs, stop, report)
    except _Stopped:
        return False
    if folder is not None and not is_ready(folder):
        _finish(folder)
    return True


def _compile_in_background(
    jobs: Sequence[str], folder: Path, stop: threading.Event, report: Callable[[Compiling], None]
) -> bool:
    from filelock import FileLock, Timeout

    def wait_until(done: Callable[[], bool]) -> None:
        # Polls are counted, rather than seconds, so that a laptop's sleep is no stall.
        marks, idle_polls = 0, 0
        while not done():
            before, marks = marks, len(list(folder.glob("marks/*")))
            idle_polls = idle_polls + 1 if marks == before else 0
            if idle_polls * POLL_SECONDS > _STALL_SECONDS:
                raise TimeoutError
            report(Compiling.after(marks))
            if stop.wait(POLL_SECONDS):
                raise _Stopped

    def take_turn() -> bool:
        """Another window or command may be at it already."""
        try:
            held.enter_context(FileLock(folder / "lock").acquire(blocking=False))
        except Timeout:
            return False
        return True

    with suppress(OSError, NotImplementedError), ExitStack() as held:
        wait_until(take_turn)
        if is_ready(folder):
            return True
        shutil.rmtree(folder / "marks", ignore_errors=True)
        (folder / "marks").mkdir(exist_ok=True)
        children = [held.enter_context(_child(job)) for job in jobs]
        wait_until(lambda: all(child.poll() is not None for child in children))
        if not any(child.returncode for child in children):
            _finish(folder)
    return is_ready(folder)


def _finish(folder: Path) -> None:
    with suppress(OSError):
        mark_ready(folder)
        shutil.rmtree(folder / "marks", ignore_errors=True)
        forget_other_kernels(folder)


@contextmanager
def _child(job: str) -> Iterator[subprocess.Popen[bytes]]:
    paths = (str(Path(__file__).parents[3]), os.environ.get("PYTHONPATH"))
    program = f"from {__name__} import run_child; run_child({job!r})"
    with subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as child:
        try:
            yield child
        finally:
            child.kill()


def run_child(job: str) -> None:
    folder = kernel_folder()
    assert folder is not None

    def mark(kernel: str) -> None:
        (folder / "marks" / kernel).touch()
        # This fails once the parent is gone. A thread that waited for that in a read of
        # standard input would deadlock the loading of scipy on Windows.
        try:
            os.write(1, b".")
        except OSError:
            os._exit(1)

    gc.disable()  # It would take a tenth of the time, and this process is about to end.
    _compile([job], mark)


def _compile_here(
    jobs: Sequence[str], stop: threading.Event, report: Callable[[Compiling], None]
) -> None:
    done: set[str] = set()

    def count(*kernels: str) -> None:
        done.update(kernels)
        report(Compiling.after(len(done), in_background=False))
        if stop.is_set():
            raise _Stopped

    count()
    _compile(jobs, count)


def _compile(jobs: Sequence[str], on_kernel: Callable[[str], None]) -> None:
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            pass

        def on_end(self, compiled: Any) -> None:
            function = compiled.data["dispatcher"].py_func
            if function.__module__.startswith("accessnet_gui"):
                on_kernel(f"{function.__module__.rpartition('.')[2]}.{function.__name__}")

    with event.install_listener("numba:compile", Listener()):
        for job in jobs:
            pkgutil.resolve_name(job)()
