"""Sixteen single-precision numbers as one value, for the innermost loops of kernels.

Left to itself, the compiler stores a sum after every term and ends a short loop one item at a time.
It maps these values onto whichever vector registers the processor has. Nothing checks bounds.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, cast

from llvmlite import ir
from numba import extending, types

from jogak.storage.arrays import Array, Floats

WIDTH = 16


class Lanes(Protocol):
    def __add__(self, other: "Lanes", /) -> "Lanes": ...
    def __sub__(self, other: "Lanes", /) -> "Lanes": ...
    def __mul__(self, other: "Lanes", /) -> "Lanes": ...
    def __truediv__(self, other: "Lanes", /) -> "Lanes": ...


_api: Any = extending
_types: Any = types
_FLOAT, _INDEX = ir.FloatType(), ir.IntType(32)
_VECTOR = ir.VectorType(_FLOAT, WIDTH)
_VECTORS, _BYTES = _VECTOR.as_pointer(), ir.IntType(8).as_pointer()


class _LanesType(_types.Type):  # type: ignore[misc]
    """Named at the top of a module, so that numba's cache can find it again."""


_LANES = _LanesType("Lanes")
_api.register_model(_LanesType)(
    lambda manager, kind: _api.models.PrimitiveModel(manager, kind, _VECTOR)
)


def _define(function: Callable[..., Any], instruction: str) -> None:
    _api.type_callable(function)(lambda _: lambda a, b: _LANES if a == b == _LANES else None)
    _api.lower_builtin(function, _LANES, _LANES)(
        lambda context, builder, signature, pair: getattr(builder, instruction)(
            *pair, flags=["contract"]
        )
    )


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _address(
    context: Any, builder: Any, signature: Any, arguments: Any, kind: Any = _VECTORS
) -> Any:
    items = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(items, [arguments[1]]), kind)


def _is_flat(values: Any) -> bool:
    return bool(values.dtype == types.float32 and values.layout == "C")


def _load(_: Any, values: Any, place: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return (_LANES(values, types.intp), generate) if _is_flat(values) else None


def _store(_: Any, values: Any, place: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return (types.void(values, types.intp, _LANES), generate) if _is_flat(values) else None


def _every(_: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(ir.Undefined), arguments[0], _INDEX(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, WIDTH)([0] * WIDTH))

    return _LANES(types.float32), generate


def _total(_: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums = arguments[0]
        for distance in (8, 4, 2, 1):
            partners = ir.VectorType(_INDEX, WIDTH)([lane ^ distance for lane in range(WIDTH)])
            sums = builder.fadd(sums, builder.shuffle_vector(sums, sums, partners))
        return builder.extract_element(sums, _INDEX(0))

    return types.float32(_LANES), generate


def _below(_: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, pair: Any) -> Any:
        return builder.uitofp(builder.fcmp_ordered("<", *pair), _VECTOR)

    return _LANES(_LANES, _LANES), generate


def _prefetch(_: Any, values: Any, place: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, _BYTES)
        kind = ir.FunctionType(ir.VoidType(), [_BYTES, _INDEX, _INDEX, _INDEX])
        function = builder.module.declare_intrinsic("llvm.prefetch", [_BYTES], kind)
        builder.call(function, [address, _INDEX(0), _INDEX(3), _INDEX(1)])  # data, to be read soon

    return types.void(values, types.intp), generate


def _choosing(comparison: str) -> Callable[[Lanes, Lanes], Lanes]:
    def choose(_: Any, a: Any, b: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, pair: Any) -> Any:
            return builder.select(builder.fcmp_ordered(comparison, *pair), *pair)

        return _LANES(_LANES, _LANES), generate

    return cast(Callable[[Lanes, Lanes], Lanes], _api.intrinsic(choose))


# A place counts the array's items as if it were flat.
load: Callable[[Floats, int], Lanes] = _api.intrinsic(_load)
store: Callable[[Floats, int, Lanes], None] = _api.intrinsic(_store)
every: Callable[[float], Lanes] = _api.intrinsic(_every)
total: Callable[[Lanes], float] = _api.intrinsic(_total)
below: Callable[[Lanes, Lanes], Lanes] = _api.intrinsic(_below)  # 1 where it is, and 0 elsewhere
prefetch: Callable[[Array, int], None] = _api.intrinsic(_prefetch)
lesser, greater = _choosing("<"), _choosing(">")
