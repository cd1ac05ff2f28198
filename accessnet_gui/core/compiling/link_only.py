"""Sparing numba work that kernels do not need, which halves the time that compiling takes.

numba optimises each function and makes machine code for it, and then does both again within every
caller. A kernel is never called from Python, so that is left to its entry point. numba also takes
a tuple argument apart into all its numbers at every call, and ours hold hundreds.
"""

from types import SimpleNamespace
from typing import Any

from numba.core import codegen, compiler
from numba.core.datamodel import default_manager, models
from numba.core.types.containers import NamedTuple


class _Unoptimised(codegen.JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> Any:
        """With no machine code, there is nowhere to put the function's Python environment."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True


class LinkOnly(compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        state = self.state
        state.library = _Unoptimised(state.targetctx.codegen(), state.func_id.func_qualname)
        return super().define_pipelines()


class _PassedWhole(models.TupleModel):  # type: ignore[misc]
    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    def from_argument(self, builder: Any, value: Any) -> Any:
        return value


def _tuple_model(manager: Any, kind: Any) -> Any:
    """A script's own tuples are passed as ever."""
    is_ours = kind.instance_class.__module__.startswith("accessnet_gui.")
    return (_PassedWhole if is_ours else models.TupleModel)(manager, kind)


default_manager.register(NamedTuple, _tuple_model)
