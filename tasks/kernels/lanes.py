"""Sixteen single-precision numbers as one value, for the innermost loops of kernels.

Left to itself, the compiler stores a sum after every term and ends a short loop one item at a time.
It maps these values onto whichever vector registers the processor has.
"""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from llvmlite import ir

from jogak.storage.arrays import Array, Floats
from jogak.tasks.kernels.compiling import operation

WIDTH = 16
COUNTING = np.arange(WIDTH, dtype=np.float32)  # each lane's own number


class Lanes(Protocol):
    def __add__(self, other: "Lanes", /) -> "Lanes": ...
    def __sub__(self, other: "Lanes", /) -> "Lanes": ...
    def __mul__(self, other: "Lanes", /) -> "Lanes": ...
    def __truediv__(self, other: "Lanes", /) -> "Lanes": ...


_FLOAT, _INDEX = ir.FloatType(), ir.IntType(32)
_VECTOR = ir.VectorType(_FLOAT, WIDTH)
_VECTORS, _BYTES = _VECTOR.as_pointer(), ir.IntType(8).as_pointer()
_LANES, float32, intp, void = "lanes", "float32", "intp", "void"  # the kinds of operations


def _load(builder: Any, address: Any, place: Any) -> Any:
    return builder.load(builder.bitcast(address(place, WIDTH), _VECTORS), align=4)


def _store(builder: Any, address: Any, place: Any, lanes: Any) -> None:
    builder.store(lanes, builder.bitcast(address(place, WIDTH), _VECTORS), align=4)


def _every(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_VECTOR(ir.Undefined), value, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, WIDTH)([0] * WIDTH))


def _folded(builder: Any, lanes: Any, combine: Callable[[Any, Any], Any]) -> Any:
    for distance in (8, 4, 2, 1):
        partners = ir.VectorType(_INDEX, WIDTH)([lane ^ distance for lane in range(WIDTH)])
        lanes = combine(lanes, builder.shuffle_vector(lanes, lanes, partners))
    return builder.extract_element(lanes, _INDEX(0))


def _total(builder: Any, lanes: Any) -> Any:
    return _folded(builder, lanes, builder.fadd)


def _totals(builder: Any, address: Any) -> Any:
    """Two rows are folded into one until one is left, which takes fewer steps than each alone."""
    rows = [_load(builder, address, ir.IntType(64)(row * WIDTH)) for row in range(WIDTH)]
    for distance in (8, 4, 2, 1):
        own = [lane + WIDTH * bool(lane & distance) for lane in range(WIDTH)]
        low, high = (
            ir.VectorType(_INDEX, WIDTH)([lane & ~distance | bit for lane in own])
            for bit in (0, distance)
        )
        rows = [
            builder.fadd(builder.shuffle_vector(a, b, low), builder.shuffle_vector(a, b, high))
            for a, b in zip(rows[:distance], rows[distance:], strict=True)
        ]
    return rows[0]


def _least(builder: Any, lanes: Any) -> Any:
    return _folded(builder, lanes, lambda a, b: _lesser(builder, a, b))


def _lesser(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


def _root(builder: Any, lanes: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    return builder.call(builder.module.declare_intrinsic("llvm.sqrt.v16f32", (), kind), [lanes])


def _prefetch(builder: Any, address: Any, place: Any) -> None:
    kind = ir.FunctionType(ir.VoidType(), [_BYTES, _INDEX, _INDEX, _INDEX])
    function = builder.module.declare_intrinsic("llvm.prefetch", [_BYTES], kind)
    first = builder.bitcast(address(place, 1), _BYTES)
    builder.call(function, [first, _INDEX(0), _INDEX(3), _INDEX(1)])  # data, to be read soon


def _comparing(emit: Callable[[Any, Any, Any], Any]) -> Callable[[Lanes, Lanes], Lanes]:
    return operation(emit, _LANES, _LANES, _LANES)


# A place counts the array's items as if it were flat.
load: Callable[[Floats, int], Lanes] = operation(_load, _LANES, [float32], intp)
store: Callable[[Floats, int, Lanes], None] = operation(_store, void, [float32], intp, _LANES)
prefetch: Callable[[Array, int], None] = operation(_prefetch, void, [], intp)
every: Callable[[float], Lanes] = operation(_every, _LANES, float32)
total: Callable[[Lanes], float] = operation(_total, float32, _LANES)
# Lane n is the total of row n, of WIDTH rows.
totals: Callable[[Floats], Lanes] = operation(_totals, _LANES, [float32])
least: Callable[[Lanes], float] = operation(_least, float32, _LANES)
root: Callable[[Lanes], Lanes] = operation(_root, _LANES, _LANES)
lesser = _comparing(_lesser)
greater = _comparing(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
# 1 where it is, and 0 elsewhere.
below = _comparing(lambda builder, a, b: builder.uitofp(builder.fcmp_ordered("<", a, b), _VECTOR))
