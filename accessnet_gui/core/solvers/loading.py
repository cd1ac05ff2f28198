"""Getting the compiled code ready, so that no solve pauses for it."""

import threading
from collections.abc import Callable

from accessnet_gui.core.compiling.precompiling import POLL_SECONDS, Compiling, precompile
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, METHODS, Method

__all__ = ["Compiling", "load_solvers"]

JOBS = tuple(f"{__package__}.precompile_jobs:reach_{half}" for half in ("bounds", "plans"))
"""They take about as long to compile, so that two cores share the work."""
_TURN = threading.Lock()
_loaded: set[str] = set()
_compiling: Compiling | None = None
"""How far the thread whose turn it is has got, for those that wait."""


def load_solvers(
    stop: threading.Event | None = None,
    on_compile: Callable[[Compiling], None] | None = None,
    method: Method = METHODS[DEFAULT_METHOD],
) -> bool:
    """Load a method's compiled code, compiling first if need be. False if `stop` came first."""
    global _compiling
    if method.key in _loaded:
        return True
    stop = stop or threading.Event()
    told: Compiling | None = None

    def tell(news: Compiling | None) -> None:
        nonlocal told
        if on_compile and news and news != told:
            on_compile(told := news)

    def tell_everyone(news: Compiling) -> None:
        global _compiling
        tell(_compiling := news)

    while not _TURN.acquire(timeout=POLL_SECONDS):
        tell(_compiling)
        if stop.is_set():
            return False
    try:
        if not _loaded and not precompile(JOBS, stop, tell_everyone):
            return False
        if method.key not in _loaded:
            from accessnet_gui.core.solvers.precompile_jobs import reach_method

            reach_method(method)
            _loaded.add(method.key)
        return True
    finally:
        _compiling = None
        _TURN.release()
