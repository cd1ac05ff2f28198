"""Getting the compiled code ready, so that no solve pauses for it.

Compiling holds the GIL for seconds at a time, so it is left to child processes.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path

from accessnet_gui.core.kernel_cache import forget_other_kernels, kernel_folder
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, METHODS, Method

_POLL_SECONDS = 0.02
_TURN = threading.Lock()
_loaded: set[str] = set()


def warm_up(
    stop: threading.Event | None = None,
    on_compile: Callable[[], None] | None = None,
    method: Method = METHODS[DEFAULT_METHOD],
) -> bool:
    """Load a method's compiled code, compiling first if need be. False if `stop` came first."""
    if method.key in _loaded:
        return True
    stop = stop or threading.Event()
    if on_compile and not _is_compiled():
        on_compile()
    while not _TURN.acquire(timeout=_POLL_SECONDS):
        if stop.is_set():
            return False
    try:
        if not _is_compiled() and not _compile(stop):
            return False
        if method.key not in _loaded:
            from accessnet_gui.core.solvers.rehearsal import rehearse

            rehearse(method)
            _loaded.add(method.key)
        return True
    finally:
        _TURN.release()


def _is_compiled() -> bool:
    folder = kernel_folder()
    return folder is not None and (folder / "ready").exists()


def _compile(stop: threading.Event) -> bool:
    """With nowhere to keep the code, or if a child fails, this process compiles what it needs."""
    from filelock import FileLock, Timeout

    folder = kernel_folder()
    if folder is None:
        return True
    # Another window or command may be at it already.
    turn = FileLock(folder / "lock")
    try:
        with turn.acquire(poll_interval=_POLL_SECONDS, cancel_check=stop.is_set):
            return _is_compiled() or _compile_in_children(folder, stop)
    except Timeout:
        return False


def _compile_in_children(folder: Path, stop: threading.Event) -> bool:
    children = [_start_child(part) for part in ("bounds", "plans")]
    try:
        while any(child.poll() is None for child in children):
            if stop.wait(_POLL_SECONDS):
                return False
    finally:
        for child in children:
            child.kill()
            child.communicate()
    if not any(child.returncode for child in children):
        (folder / "ready").touch()
        forget_other_kernels()
    return True


def _start_child(part: str) -> subprocess.Popen[bytes]:
    paths = (str(Path(__file__).parents[3]), os.environ.get("PYTHONPATH"))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "accessnet_gui.core.solvers.rehearsal", part],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
