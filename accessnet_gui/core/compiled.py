"""Decorators for the loops that numba compiles. None of them holds the GIL."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from accessnet_gui.core.kernel_cache import kernel_folder

F = TypeVar("F", bound=Callable[..., Any])
_ALWAYS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_by_address: dict[Callable[..., int], Any] = {}

plain = cast(Callable[[int], int], np.int64)
"""Wraps a constant argument, for which numba would otherwise compile the callee once more."""


def entry_point(function: F) -> F:
    """Called from Python, and cached on disk. `warm_up` must reach every one of these."""
    with _caching() as cache:
        return cast(F, numba.njit(function, cache=cache, _nrt=True, **_ALWAYS))


def kernel(function: F) -> F:
    """Called only from compiled code, and makes no arrays.

    That lets numba drop reference counting, which would otherwise take longer than the work in
    a small function that is handed a tuple of arrays.
    """
    return cast(F, numba.njit(function, _nrt=False, no_cpython_wrapper=True, **_ALWAYS))


def allocating_kernel(function: F) -> F:
    """Called only from compiled code, and makes arrays of its own."""
    return cast(F, numba.njit(function, _nrt=True, no_cpython_wrapper=True, **_ALWAYS))


def small_kernel(function: F) -> F:
    """A `kernel` that is always inlined, as passing it its tuples would cost more than its work."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "forceinline": True}
    return cast(F, numba.njit(function, **options, **_ALWAYS))


def address_of(function: Callable[..., int], *example_arguments: object) -> int:
    """Compile a function on its own, for `call_at`.

    numba compiles a callee again within every caller, and their callers, which for a large
    function takes seconds each time.
    """
    if function not in _by_address:
        signature = numba.int64(*map(numba.typeof, example_arguments))
        with _caching() as cache:
            compiled = numba.cfunc(signature, cache=cache, error_model="numpy")(function)
        _by_address.setdefault(function, compiled)
    return _by_address[function].address


def _typed_call_at(_: Any, address: Any, arguments: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        passed = [builder.extract_value(values[1], position) for position in range(len(arguments))]
        shape = ir.FunctionType(ir.IntType(64), [value.type for value in passed])
        return builder.call(builder.inttoptr(values[0], shape.as_pointer()), passed)

    return numba.int64(address, arguments), emit


call_at: Callable[[int, tuple[Any, ...]], int] = intrinsic(_typed_call_at)
"""In compiled code: call the function at an address, with arguments typed as its examples were."""


@contextmanager
def _caching() -> Iterator[bool]:
    folder = kernel_folder()
    usual_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        yield folder is not None
    finally:
        numba.config.CACHE_DIR = usual_folder
