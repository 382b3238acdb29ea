"""How the inner loops are compiled by numba.

They are plain loops: NumPy's reductions each take numba a second to compile.
"""

import contextlib
import functools
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.dispatcher import Dispatcher
from numba.core.runtime.nrt import rtsys
from numba.extending import intrinsic

from jogak.storage.arrays import Array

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

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        """numba notices a change in the kernel's own file, but not in those of what it calls."""
        module = cast(Any, self)._py_func.__module__
        return cast(Any, super())._index_key(sig, codegen), _callees_stamp(module)


@functools.cache
def _callees_stamp(module: str) -> int:
    names = vars(sys.modules[module]).values()
    callees = {value.__module__ for value in names if isinstance(value, Dispatcher)} - {module}
    stamp = zlib.crc32(Path(__file__).with_name("lanes.py").read_bytes())
    for callee in sorted(callees):
        source = Path(str(sys.modules[callee].__file__)).read_bytes()
        stamp = zlib.crc32(source, stamp ^ _callees_stamp(callee))
    return stamp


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


def _items_at(_: Any, address: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

    return cast(Any, numba.types).CPointer(like.dtype)(address, like), generate


# In a kernel: the items at an address that the caller keeps alive, typed as those of another array.
# Taking a list of arrays instead would have numba compile its own list in every process.
items_at = cast(Callable[[int, Array], Array], cast(Any, intrinsic)(_items_at))
