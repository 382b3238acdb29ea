"""How the inner loops of synthesis are compiled.

A kernel and the inner functions that it calls share a file, because numba's cache does not notice
a change in another. They are plain loops: NumPy's reductions each take numba a second to compile.
"""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SHARED: dict[str, Any] = {"fastmath": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class _QuickCache(FunctionCache):
    """numba imports its whole compiler before it looks in its cache, which takes half a second."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        cache: Any = self
        try:
            rtsys.initialize(target_context)
            return cache._load_overload(sig, target_context)
        except (AttributeError, TypeError, OSError):  # a numba that has changed these internals
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, once for each installation."""
    compiled: Any = numba.njit(nogil=True, **_SHARED)(function)
    # With nowhere to write, as in a read-only container, each process compiles for itself.
    with contextlib.suppress(RuntimeError):
        compiled._cache = _QuickCache(function)  # type: ignore[no-untyped-call]
    return cast(_Function, compiled)


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call, and that allocates nothing."""
    # Inlined, or a fresh and a cached caller would use copies that round differently.
    options: dict[str, Any] = {"no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(_Function, numba.njit(**options, **_SHARED)(function))
