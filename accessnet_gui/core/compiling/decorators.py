"""Decorators for the loops that numba compiles. None of them holds the GIL."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import caching
from numba.core.ccallback import CFunc
from numba.extending import intrinsic, register_jitable

from accessnet_gui.core.compiling.kernel_cache import kernel_folder
from accessnet_gui.core.compiling.link_only import LinkOnly

F = TypeVar("F", bound=Callable[..., Any])
_ALWAYS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER = {**_ALWAYS, "no_cpython_wrapper": True, "pipeline_class": LinkOnly}
_by_address: dict[Callable[..., int], Any] = {}

plain = cast(Callable[[int], int], np.int64)
"""Wraps a constant argument, for which numba would otherwise compile the callee once more."""


def entry_point(function: F) -> F:
    """Called from Python, and cached on disk. A precompile job must reach every one of these."""
    return cast(F, _cached(numba.njit(function, _nrt=True, **_ALWAYS), function))


def kernel(function: F) -> F:
    """Called only from compiled code, and makes no arrays.

    That lets numba drop reference counting, which would otherwise take longer than the work in
    a small function that is handed a tuple of arrays.
    """
    return cast(F, numba.njit(function, _nrt=False, **_INNER))


def allocating_kernel(function: F) -> F:
    """Called only from compiled code, and makes arrays of its own."""
    return cast(F, numba.njit(function, _nrt=True, **_INNER))


def small_kernel(function: F) -> F:
    """A `kernel` that is always inlined, as passing it its tuples would cost more than its work."""
    return cast(F, numba.njit(function, _nrt=False, forceinline=True, **_INNER))


def allow_in_kernels(*functions: Callable[..., Any]) -> None:
    """Let compiled code call plain functions, from modules that must load without numba."""
    for function in functions:
        register_jitable(_nrt=False, no_cpython_wrapper=True, forceinline=True, **_ALWAYS)(function)


def address_of(function: Callable[..., int], *example_arguments: object) -> int:
    """Compile a function on its own, for `call_at`.

    numba compiles a callee again within every caller, and their callers, which for a large
    function takes seconds each time.
    """
    if function not in _by_address:
        signature = (tuple(map(numba.typeof, example_arguments)), numba.int64)
        compiled = _cached(CFunc(function, signature, {}, {"error_model": "numpy"}), function)
        compiled.compile()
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


def _cached(compiled: Any, function: Callable[..., Any]) -> Any:
    if kernel_folder() is not None:
        compiled._cache = _Cache(function)
    return compiled


class _Locator:
    """The folder's name vouches for the source, so the code stays good wherever it is moved to."""

    def __init__(self, function: Callable[..., Any], source_file: str) -> None:
        self._py_file = source_file
        self._package = function.__module__.split(".")[-2]

    @classmethod
    def from_function(cls, function: Callable[..., Any], source_file: str) -> "_Locator":
        return cls(function, source_file)

    def get_cache_path(self) -> str:
        return str(kernel_folder())

    def ensure_cache_path(self) -> None:
        pass

    def get_source_stamp(self) -> None:
        return None

    def get_disambiguator(self) -> str:
        return self._package


class _CacheFiles(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """Unlike numba's own, a damaged file, a full disk or a read-only folder only costs time."""

    _impl_class = _CacheFiles

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling damaged bytes can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)
