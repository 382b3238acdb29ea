"""How inner loops are written. numba compiles each once, and it then runs without numba.

They are plain loops: NumPy's reductions and slice assignments each take a second to compile. A
named tuple that comes from Python is read by its fields' names. An array that a kernel makes lasts
until the kernel returns, so it is made outside the loops.
"""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

from jogak.storage.arrays import Array
from jogak.tasks.kernels.calling import Entry, entry_for
from jogak.tasks.kernels.definitions import Inner, Operation

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """A function that Python calls. It takes numbers, arrays and tuples, and releases the GIL."""
    definition, count = Inner(function), function.__code__.co_argcount
    entries: list[Entry] = []

    @functools.wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != count:
            bound = inspect.signature(function).bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        for entry in entries:
            if (result := entry(arguments)) is not NotImplemented:
                return result
        entries.append(entry := entry_for(definition, arguments))
        return entry(arguments)

    vars(call).update(definition=definition, entries=entries)
    return cast(_Function, call)


def inner(function: _Function) -> _Function:
    """A function that only kernels call. It is inlined."""
    return cast(_Function, Inner(function))


def operation(emit: Callable[..., Any], result: str, *kinds: str | list[str]) -> Callable[..., Any]:
    """A function for kernels, from `emit(builder, *arguments)`, which writes its LLVM instructions.

    A kind is "lanes" or the name of one of numba's types. The kind `[item]` is a contiguous array
    of such items, and `[]` one of any. It reaches `emit` as a function that gives the address of so
    many items at a place, counted as if it were flat.
    """
    return cast(Callable[..., Any], Operation(emit, result, kinds))


def items_at(address: int, count: int, like: Array) -> Array:
    """So many items at an address that the caller keeps alive, typed as those of another array."""
    raise TypeError("Only kernels call this.")


def arrays_at(addresses: Array, rows: int, like: Any) -> Any:
    """The same for a named tuple of arrays, of so many rows each. Unused ones cost nothing."""
    raise TypeError("Only kernels call this.")
