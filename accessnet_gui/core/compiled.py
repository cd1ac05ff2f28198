"""Decorators for the loops that numba compiles. None of them holds the GIL."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from accessnet_gui.core.kernel_cache import kernel_folder

F = TypeVar("F", bound=Callable[..., Any])
_ALWAYS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def entry_point(function: F) -> F:
    """Called from Python, and cached on disk. `warm_up` must reach every one of these."""
    folder = kernel_folder()
    usual_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return cast(F, numba.njit(function, cache=folder is not None, _nrt=True, **_ALWAYS))
    finally:
        numba.config.CACHE_DIR = usual_folder


def kernel(function: F) -> F:
    """Called only from compiled code, and makes no arrays.

    That lets numba drop reference counting, which would otherwise take longer than the work in
    a small function that is handed a tuple of arrays.
    """
    return cast(F, numba.njit(function, _nrt=False, no_cpython_wrapper=True, **_ALWAYS))


def allocating_kernel(function: F) -> F:
    """Called only from compiled code, and makes arrays of its own."""
    return cast(F, numba.njit(function, _nrt=True, no_cpython_wrapper=True, **_ALWAYS))
