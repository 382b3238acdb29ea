"""The kinds of a kernel's arguments: what it is compiled for, and how its entry recognises them."""

import os
from typing import Any, NamedTuple, TypeAlias

import numpy as np

# Every index is checked, and no read-only array is written. Otherwise those count as any other.
CHECKED = os.environ.get("NUMBA_BOUNDSCHECK", "0") not in ("", "0")

_CONTIGUOUS, _ALIGNED, _WRITABLE = 0x1, 0x100, 0x400  # NumPy's flags
_FLAGS = _CONTIGUOUS | _ALIGNED | (_WRITABLE if CHECKED else 0)
_TUPLE, _ARRAY, _INTEGER, _FLOAT, _FLAG = range(5)  # the cases of jogak_read in runtime.ll
_NUMBERS = {"i": _INTEGER, "u": _INTEGER, "f": _FLOAT, "b": _FLAG}


class NumberKind(NamedTuple):
    dtype: str


class ArrayKind(NamedTuple):
    dtype: str
    dimensions: int
    contiguous: bool
    aligned: bool
    writable: bool


class TupleKind(NamedTuple):
    names: tuple[str, ...] | None
    items: tuple["Kind", ...]


Kind: TypeAlias = NumberKind | ArrayKind | TupleKind


def slot_count(kind: Kind) -> int:
    """The 64-bit words that it is read into. An array's are its address, shape and strides."""
    if isinstance(kind, TupleKind):
        return sum(map(slot_count, kind.items))
    return 1 + 2 * kind.dimensions if isinstance(kind, ArrayKind) else 1


def survey(arguments: tuple[Any, ...]) -> tuple[Kind, bytes, list[type]]:
    """Their kind, the plan that `jogak_read` follows, and the classes whose addresses it holds."""
    rows: list[tuple[int, ...]] = []
    classes: list[type] = []

    def visit(value: Any, parent: int, place: int) -> Kind:
        def expect(case: int, count: int = 0, item: type = object, flags: int = 0) -> None:
            classes.extend((type(value), item))
            rows.append((parent, place, id(type(value)), case, count, id(item), _FLAGS, flags))

        if isinstance(value, tuple):
            row = len(rows)
            expect(_TUPLE, len(value))
            items = tuple(visit(item, row, number) for number, item in enumerate(value))
            return TupleKind(getattr(value, "_fields", None), items)
        if isinstance(value, np.ndarray):
            dtype, flags = value.dtype, value.flags
            if dtype.kind not in "biufc" or not dtype.isnative:
                raise TypeError(f"A kernel cannot take an array of {dtype}.")
            expect(_ARRAY, value.ndim, type(dtype), flags.num & _FLAGS)
            writable = flags.writeable or not CHECKED
            return ArrayKind(_name(dtype), value.ndim, flags.c_contiguous, flags.aligned, writable)
        dtype = np.asarray(value).dtype
        if not np.isscalar(value) or dtype.kind not in _NUMBERS:
            raise TypeError(f"A kernel cannot take {value!r}.")
        expect(_NUMBERS[dtype.kind])
        return NumberKind("i8" if isinstance(value, int) and dtype.kind != "b" else _name(dtype))

    kind = visit(arguments, -1, 0)
    return kind, np.array([len(rows), *np.ravel(rows)], np.int64).tobytes(), classes


def _name(dtype: np.dtype[Any]) -> str:
    return f"{dtype.kind}{dtype.itemsize}"
