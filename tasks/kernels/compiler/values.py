"""numba's types for what kernels handle: their arguments, the shards of a table, and lanes."""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core.typing import templates

from jogak.tasks.kernels.arguments import ArrayKind, Kind, NumberKind, TupleKind, slot_count
from jogak.tasks.kernels.lanes import WIDTH

api: Any = numba.extending
types: Any = numba.types
WORD = ir.IntType(64)
_SLOTS = WORD.as_pointer()
_SHARD = ir.LiteralStructType([_SLOTS, _SLOTS, WORD])


class Record(types.Type):  # type: ignore[misc]
    """A named tuple from Python, as the address of its slots.

    numba's own tuples go by value, and hundreds of words at each call are slow to compile.
    """

    def __init__(self, kind: TupleKind) -> None:
        self.kind, self.names = kind, kind.names or ()
        super().__init__(f"{type(self).__name__}{hash(kind):x}")

    @property
    def key(self) -> TupleKind:
        return self.kind


class Shard(Record):
    """A record of arrays, with other addresses and another number of rows."""


class _Lanes(types.Type):  # type: ignore[misc]
    pass


LANES = _Lanes("Lanes")


def numba_type(kind: Kind) -> Any:
    if isinstance(kind, TupleKind):
        return Record(kind) if kind.names else types.Tuple(tuple(map(numba_type, kind.items)))
    item = numba.from_dtype(np.dtype(kind.dtype))
    if isinstance(kind, NumberKind):
        return item
    layout = "C" if kind.contiguous else "A"
    return types.Array(item, kind.dimensions, layout, not kind.writable, aligned=kind.aligned)


def read_item(context: Any, builder: Any, kind: TupleKind, slots: Any, place: int) -> Any:
    own = kind.items[place]
    slots = builder.gep(slots, [WORD(sum(map(slot_count, kind.items[:place])))])
    if isinstance(own, TupleKind):
        if own.names:
            return slots
        items = [read_item(context, builder, own, slots, n) for n in range(len(own.items))]
        return context.make_tuple(builder, numba_type(own), items)
    if isinstance(own, ArrayKind):
        return _read_array(context, builder, own, slots, slots)
    stored = types.float64 if own.dtype[0] == "f" else types.int64
    value = builder.load(builder.bitcast(slots, context.get_value_type(stored).as_pointer()))
    return context.cast(builder, value, stored, numba_type(own))


def make_array(
    context: Any,
    builder: Any,
    kind: Any,
    data: Any,
    shape: Sequence[Any],
    strides: Sequence[Any] = (),
    block: Any = None,
) -> Any:
    """Contiguous, unless strides are given."""
    model = context.data_model_manager[kind]
    size = WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
    strides = strides or [reduce(builder.mul, shape[n + 1 :], size) for n in range(len(shape))]
    array = model.get_value_type()(None)
    fields = {"nitems": reduce(builder.mul, shape, WORD(1)), "itemsize": size}
    fields |= {"data": data} | ({"meminfo": block} if block else {})
    for name, value in fields.items():
        place = model.get_field_position(name)
        array = builder.insert_value(
            array, builder.bitcast(value, array.type.elements[place]), place
        )
    for name, values in (("shape", shape), ("strides", strides)):
        for axis, value in enumerate(values):
            array = builder.insert_value(array, value, [model.get_field_position(name), axis])
    return array


def make_shard(builder: Any, record: Any, addresses: Any, rows: Any) -> Any:
    shard = _SHARD(None)
    for place, value in enumerate((record, builder.bitcast(addresses, _SLOTS), rows)):
        shard = builder.insert_value(shard, value, place)
    return shard


def _read_array(
    context: Any, builder: Any, kind: ArrayKind, slots: Any, address: Any, rows: Any = None
) -> Any:
    count = kind.dimensions * (1 if kind.contiguous else 2)
    words = [builder.load(builder.gep(slots, [WORD(1 + n)])) for n in range(count)]
    shape, strides = words[: kind.dimensions], words[kind.dimensions :]
    data = builder.load(builder.bitcast(address, _SLOTS.as_pointer()))
    shape = [rows, *shape[1:]] if rows else shape
    return make_array(context, builder, numba_type(kind), data, shape, strides)


class _Fields(templates.AttributeTemplate):
    key = Record

    def generic_resolve(self, record: Record, name: str) -> Any:  # type: ignore[override]
        if name in record.names:
            return numba_type(record.kind.items[record.names.index(name)])
        return None


def _read_field(context: Any, builder: Any, record: Record, value: Any, name: str) -> Any:
    place = record.names.index(name)
    if not isinstance(record, Shard):
        return read_item(context, builder, record.kind, value, place)
    slots, addresses, rows = (builder.extract_value(value, n) for n in range(3))
    items: Any = record.kind.items
    slots = builder.gep(slots, [WORD(sum(map(slot_count, items[:place])))])
    address = builder.gep(addresses, [WORD(place)])
    return _read_array(context, builder, items[place], slots, address, rows)


def _represent(kind: type, value_type: Any) -> None:
    api.register_model(kind)(
        lambda manager, own: api.models.PrimitiveModel(manager, own, value_type)
    )


def _define(function: Callable[..., Any], instruction: str) -> None:
    api.type_callable(function)(lambda _: lambda a, b: LANES if a == b == LANES else None)
    api.lower_builtin(function, LANES, LANES)(
        lambda context, builder, signature, pair: getattr(builder, instruction)(
            *pair, flags=["contract"]
        )
    )


_represent(Record, _SLOTS)
_represent(Shard, _SHARD)
_represent(_Lanes, ir.VectorType(ir.FloatType(), WIDTH))
api.infer_getattr(_Fields)
api.lower_getattr_generic(Record)(_read_field)
_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
