"""How inner loops are compiled. No other module touches numba's private parts.

They are plain loops: NumPy's reductions each take numba a second to compile.
NUMBA_BOUNDSCHECK=1 compiles them apart, with every index checked.
"""

import contextlib
import functools
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils, config, types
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
        except (AttributeError, ImportError):  # an older release's index names a class now gone
            cache.flush()
            return None
        except OSError:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        """numba notices a change in the kernel's own file, but not in those of what it calls."""
        module = cast(Any, self)._py_func.__module__
        key = cast(Any, super())._index_key(sig, codegen)
        return key, _callees_stamp(module), bool(cast(Any, config).BOUNDSCHECK)


@functools.cache
def _callees_stamp(module: str) -> int:
    names = vars(sys.modules[module]).values()
    callees = {value.__module__ for value in names if isinstance(value, Dispatcher)} - {module}
    here = Path(__file__)
    stamp = zlib.crc32(here.read_bytes() + here.with_name("lanes.py").read_bytes())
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


def operation(emit: Callable[..., Any], result: Any, *kinds: Any) -> Callable[..., Any]:
    """A function for kernels, from `emit(builder, *arguments)`, which writes its LLVM instructions.

    The kind `[item]` is a contiguous array of such items, and `[]` one of any. It reaches `emit`
    as a function that gives the address of so many items at a place, counted as if it were flat.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def address(kind: Any, value: Any, place: Any, count: int) -> Any:
            array = context.make_array(kind)(context, builder, value)
            for offset in (0, count - 1) if context.enable_boundscheck else ():
                item = builder.add(place, place.type(offset))
                cast(Any, cgutils).do_boundscheck(context, builder, item, array.nitems)
            return builder.gep(array.data, [place])

        arguments = (
            functools.partial(address, kind, value) if isinstance(kind, types.Array) else value
            for kind, value in zip(signature.args, values, strict=True)
        )
        return emit(builder, *arguments)

    @functools.wraps(emit)
    def choose_types(_: Any, *given: Any) -> Any:
        pairs = list(zip(kinds, given, strict=True))
        for kind, own in pairs:
            if isinstance(kind, list) and (own.layout != "C" or kind not in ([], [own.dtype])):
                return None
        return result(*(own if isinstance(kind, list) else kind for kind, own in pairs)), generate

    return cast(Callable[..., Any], cast(Any, intrinsic)(choose_types))


def _array_at(context: Any, builder: Any, kind: Any, address: Any, shape: Any, strides: Any) -> Any:
    array = context.make_array(kind)(context, builder)
    size = context.get_constant(types.intp, kind.dtype.bitwidth // 8)
    data = builder.inttoptr(address, array.data.type)
    context.populate_array(
        array, data=data, shape=shape, strides=strides or [size], itemsize=size, meminfo=None
    )
    return array._getvalue()


def _items_at(_: Any, address: Any, count: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _array_at(context, builder, signature.return_type, values[0], [values[1]], None)

    return like.copy(ndim=1, layout="C")(types.intp, types.intp, like), generate


def _arrays_at(_: Any, addresses: Any, rows: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first, arrays = context.make_array(addresses)(context, builder, values[0]).data, []
        unpack = functools.partial(cast(Any, cgutils).unpack_tuple, builder)
        for place, (kind, value) in enumerate(zip(like, unpack(values[2]), strict=True)):
            model = context.make_array(kind)(context, builder, value)
            address = builder.load(builder.gep(first, [values[1].type(place)]))
            shape, strides = [values[1], *unpack(model.shape)[1:]], unpack(model.strides)
            arrays.append(_array_at(context, builder, kind, address, shape, strides))
        return context.make_tuple(builder, like, arrays)

    return like(addresses, types.intp, like), generate


# In a kernel: so many items at an address that the caller keeps alive, typed as those of another
# array. Taking a list of arrays instead would have numba compile its own list in every process.
items_at = cast(Callable[[int, int, Array], Array], cast(Any, intrinsic)(_items_at))
# The same for a named tuple of arrays, which get so many rows each. Unused ones cost nothing.
arrays_at = cast(Callable[[Array, int, Any], Any], cast(Any, intrinsic)(_arrays_at))
