"""NumPy arrays in Arrow tables, both ways without pickle and, for reading, without copying."""

import math
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.floating[Any]]
Integers: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Arrays: TypeAlias = dict[str, Array]
Seconds: TypeAlias = float
Hertz: TypeAlias = float


def to_column(values: Array) -> pa.Array:
    """One row for each item of the first axis; further axes become fixed-size lists."""
    column = pa.array(values.ravel())
    for width in reversed(values.shape[1:]):
        column = pa.FixedSizeListArray.from_arrays(column, width)
    return column


def from_column(column: pa.Array | pa.ChunkedArray) -> Array:
    """The inverse of `to_column`. Numbers come as a read-only view of the table's memory."""
    if isinstance(column, pa.ChunkedArray):
        column = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
    shape = [len(column)]
    while pa.types.is_fixed_size_list(column.type):
        shape.append(column.type.list_size)
        width = column.type.list_size
        column = column.values.slice(column.offset * width, len(column) * width)
    if pa.types.is_string(column.type):
        return np.array(column.to_pylist(), dtype=np.str_).reshape(shape)
    if pa.types.is_boolean(column.type):
        bits = np.unpackbits(np.frombuffer(column.buffers()[1] or b"", np.uint8), bitorder="little")
        return bits[column.offset :][: len(column)].view(np.bool_).reshape(shape)
    # Arrow's own to_numpy imports pandas where it is installed, which slows a cold start.
    kind = "f" if pa.types.is_floating(column.type) else str(column.type)[0]
    dtype = np.dtype(f"<{kind}{column.type.byte_width}")
    if not len(column):
        return np.empty(shape, dtype)
    values = np.frombuffer(column.buffers()[1], dtype, len(column), column.offset * dtype.itemsize)
    values.flags.writeable = False
    return values.reshape(shape)


def add_up(parts: Iterable[Arrays]) -> Arrays:
    """Statistics summed key by key, in the order given, because rounding depends on it.

    A part may lack a key, and then adds nothing to it.
    """
    return reduce(
        lambda total, part: part | total | {n: total[n] + part[n] for n in total if n in part},
        parts,
    )


def pack(arrays: Mapping[str, Array]) -> pa.Table:
    """Named arrays of any shapes as a one-row table: flat values, with the shape as metadata."""
    fields, columns = [], []
    for name, values in arrays.items():
        array = np.asarray(values)
        flat = pa.array(array.ravel().tolist(), pa.string()) if array.dtype.kind == "U" else None
        column = pa.LargeListArray.from_arrays(
            [0, array.size], pa.array(array.ravel()) if flat is None else flat
        )
        shape = ",".join(map(str, array.shape))
        fields.append(pa.field(name, column.type, metadata={"shape": shape}))
        columns.append(column)
    return pa.Table.from_arrays(columns, schema=pa.schema(fields))


def unpack(table: pa.Table) -> Arrays:
    """The inverse of `pack`."""
    arrays = {}
    for field, column in zip(table.schema, table.columns, strict=True):
        shape = [int(length) for length in field.metadata[b"shape"].split(b",") if length]
        values = from_column(column[0].values)
        if values.size != math.prod(shape):
            raise pa.ArrowInvalid(f"{field.name} has {values.size} values for the shape {shape}")
        arrays[field.name] = values.reshape(shape)
    return arrays
