"""Functions that kernels call and that are written straight as instructions.

numba has its own `min`, `max`, `int`, `np.empty`, `np.zeros` and `np.searchsorted`, but compiles
and optimises each as a separate function for every combination of types.
"""

import operator
from collections.abc import Callable
from functools import cache, partial, reduce, wraps
from types import ModuleType
from typing import Any

import numba
import numpy as np
from llvmlite import ir

from jogak.tasks.kernels import compiling
from jogak.tasks.kernels.compiler.values import (
    LANES,
    WORD,
    Shard,
    api,
    make_array,
    make_shard,
    types,
)
from jogak.tasks.kernels.definitions import Operation

cgutils: Any = numba.core.cgutils
_typing: Any = numba.core.typing
POINTER = ir.IntType(8).as_pointer()
_SCALARS = (types.Integer, types.Float, types.Boolean)


def call(builder: Any, name: str, result: Any, *arguments: Any, fixed: int | None = None) -> Any:
    """A C function. A variadic one has so many `fixed` arguments."""
    kinds = [argument.type for argument in arguments[:fixed]]
    kind = ir.FunctionType(result, kinds, var_arg=fixed is not None)
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


@cache
def from_operation(operation: Operation) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def address(kind: Any, value: Any, place: Any, count: int) -> Any:
            field = partial(context.data_model_manager[kind].get, builder, value)
            for offset in (0, count - 1) if context.enable_boundscheck else ():
                item = builder.add(place, place.type(offset))
                cgutils.do_boundscheck(context, builder, item, field("nitems"))
            return builder.gep(field("data"), [place])

        arguments = (
            partial(address, kind, value) if isinstance(kind, types.Array) else value
            for kind, value in zip(signature.args, values, strict=True)
        )
        return operation.emit(builder, *arguments)

    def named(name: str) -> Any:
        return LANES if name == "lanes" else getattr(types, name)

    @wraps(operation.emit)
    def choose_types(_: Any, *given: Any) -> Any:
        pairs = list(zip(operation.kinds, given, strict=True))
        for kind, own in pairs:
            if isinstance(kind, list) and (own.layout != "C" or kind not in ([], [own.dtype.name])):
                return None
        taken = (own if isinstance(kind, list) else named(kind) for kind, own in pairs)
        return named(operation.result)(*taken), generate

    return api.intrinsic(choose_types)


def _items_at(_: Any, address: Any, count: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = builder.inttoptr(values[0], POINTER)
        return make_array(context, builder, signature.return_type, data, [values[1]])

    return like.copy(ndim=1, layout="C")(types.intp, types.intp, like), generate


def _arrays_at(_: Any, addresses: Any, rows: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = context.data_model_manager[addresses].get(builder, values[0], "data")
        return make_shard(builder, values[2], first, values[1])

    return Shard(like.kind)(addresses, types.intp, like), generate


def _extreme(beats: Callable[[Any, Any], Any]) -> Any:
    def choose_types(typing: Any, *numbers: Any) -> Any:
        given = types.StarArgTuple.from_types([types.unliteral(kind) for kind in numbers])
        if len(given) < 2 or not all(isinstance(kind, _SCALARS) for kind in given):
            return None
        result = reduce(typing.unify_types, given)

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            compare = context.get_function(beats, types.boolean(result, result))
            pairs = zip(cgutils.unpack_tuple(builder, values[0]), given, strict=True)
            return reduce(
                lambda best, one: builder.select(compare(builder, (one, best)), one, best),
                [context.cast(builder, value, kind, result) for value, kind in pairs],
            )

        return result(given), generate

    return api.intrinsic(choose_types)


def _int(_: Any, number: Any) -> Any:
    result = number if isinstance(number, types.Integer) else types.intp
    return result(result), lambda context, builder, signature, values: values[0]


def _allocator(*, zeroed: bool) -> Any:
    def choose_types(_: Any, shape: Any, dtype: Any = None) -> Any:
        item = types.float64 if dtype is None else _typing.npydecl.parse_dtype(dtype)
        axes = len(shape) if isinstance(shape, types.BaseTuple) else 0
        kind = types.Array(item, axes or 1, "C")

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            lengths = cgutils.unpack_tuple(builder, values[0]) if axes else values[:1]
            size, bad = WORD(context.get_abi_sizeof(context.get_data_type(item))), ir.IntType(1)(0)
            for length in lengths:
                product = builder.smul_with_overflow(size, length)
                size, overflows = (builder.extract_value(product, n) for n in range(2))
                negative = builder.icmp_signed("<", length, WORD(0))
                bad = builder.or_(bad, builder.or_(overflows, negative))
            block = call(builder, "jogak_allocate", POINTER, builder.select(bad, WORD(-1), size))
            with cgutils.if_unlikely(builder, cgutils.is_null(builder, block)):
                message = "An array's size is negative or too large."
                context.call_conv.return_user_exc(builder, MemoryError, (message,))
            data = builder.load(
                builder.gep(builder.bitcast(block, POINTER.as_pointer()), [WORD(3)])
            )
            if zeroed:
                cgutils.memset(builder, data, size, 0)
            return make_array(context, builder, kind, data, lengths, block=block)

        lengths = types.UniTuple(types.intp, axes) if axes else types.intp
        return kind(lengths, dtype or types.none), generate

    return api.intrinsic(choose_types)


def _searchsorted(typing: Any, items: Any, number: Any, side: Any = None) -> Any:
    """For one number."""
    common = typing.unify_types(items.dtype, number)
    before = {"left": operator.lt, "right": operator.le}[side.literal_value if side else "left"]

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array = context.make_array(items)(context, builder, values[0])
        compare = context.get_function(before, types.boolean(common, common))
        low, high = (cgutils.alloca_once_value(builder, n) for n in (WORD(0), array.nitems))
        check, halve, done = (builder.append_basic_block() for _ in range(3))
        builder.branch(check)
        builder.position_at_end(check)
        first, stop = builder.load(low), builder.load(high)
        builder.cbranch(builder.icmp_signed("<", first, stop), halve, done)
        builder.position_at_end(halve)
        middle = builder.lshr(builder.add(first, stop), WORD(1))
        item = builder.load(cgutils.get_item_pointer(context, builder, items, array, [middle]))
        onward = compare(builder, (context.cast(builder, item, items.dtype, common), values[1]))
        builder.store(builder.select(onward, builder.add(middle, WORD(1)), first), low)
        builder.store(builder.select(onward, stop, middle), high)
        builder.branch(check)
        builder.position_at_end(done)
        return first

    return types.intp(items, common, side or types.none), generate


_numpy = ModuleType("numpy")
vars(_numpy).update(
    __getattr__=partial(getattr, np),
    empty=_allocator(zeroed=False),
    zeros=_allocator(zeroed=True),
    searchsorted=api.intrinsic(prefer_literal=True)(_searchsorted),
)
BUILT_IN = {"min": _extreme(operator.lt), "max": _extreme(operator.gt), "int": api.intrinsic(_int)}
# By the identity of what they replace
STAND_INS = {
    id(np): _numpy,
    id(compiling.items_at): api.intrinsic(_items_at),
    id(compiling.arrays_at): api.intrinsic(_arrays_at),
}
