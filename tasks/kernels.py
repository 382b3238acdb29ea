"""How the inner loops of synthesis are compiled.

A kernel and the inner functions that it calls share a file, because numba's cache does not notice
a change in another. They are plain loops: NumPy's reductions each take numba a second to compile.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SHARED: dict[str, Any] = {"fastmath": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, once for each installation."""
    return cast(_Function, numba.njit(cache=True, nogil=True, **_SHARED)(function))


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call, and that allocates nothing."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, _nrt=False, **_SHARED)(function))
