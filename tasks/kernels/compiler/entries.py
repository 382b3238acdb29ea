"""The function through which Python enters a kernel: `entry(constants, arguments)`."""

from typing import Any

import numba
from llvmlite import ir

from jogak.tasks.kernels.arguments import TupleKind, slot_count
from jogak.tasks.kernels.compiler.functions import Library, context, translate
from jogak.tasks.kernels.compiler.intrinsics import POINTER, call, cgutils
from jogak.tasks.kernels.compiler.values import WORD, numba_type, read_item, types
from jogak.tasks.kernels.definitions import Inner

_PLAN, _NOT_IMPLEMENTED, _RAISE, _NEW_TUPLE, _FIRST_OWN = range(5)  # among the constants
_INT, _VOID = ir.IntType(32), ir.VoidType()
_WRITABLE = 0x400


def write_entry(symbol: str, definition: Inner, kind: TupleKind) -> tuple[Library, list[str]]:
    """The entry's library, and the names of the further constants that it must be given."""
    kernel = translate(definition, tuple(map(numba_type, kind.items)))
    library = Library(symbol)
    writer = _Writer(library.create_ir_module("entry"), symbol)  # type: ignore[no-untyped-call]
    with context().push_code_library(library):
        writer.run(kernel.description, kind)
    library.add_ir_module(writer.builder.module)
    library.add_linking_library(kernel.library)
    return library, writer.names


class _Writer:
    def __init__(self, module: Any, symbol: str) -> None:
        function = ir.Function(module, ir.FunctionType(POINTER, [POINTER, POINTER]), symbol)
        self.builder = ir.IRBuilder(function.append_basic_block())
        self.constants, self.arguments = function.args
        self.names: list[str] = []

    def run(self, kernel: Any, kind: TupleKind) -> None:
        builder = self.builder
        count = slot_count(kind)
        filled, slots, state = (builder.alloca(WORD, size) for size in (count, count, 2))
        plan = self._constant(_PLAN)
        fits = call(builder, "jogak_read", _INT, plan, self.arguments, filled)
        with builder.if_then(builder.icmp_signed("==", fits, _INT(0))):
            builder.ret(self._build("O", self._constant(_NOT_IMPLEMENTED)))
        # A copy whose address goes nowhere, so that LLVM knows that no store changes it.
        cgutils.raw_memcpy(builder, slots, filled, WORD(count), 8)
        values = [read_item(context(), builder, kind, slots, n) for n in range(len(kind.items))]
        call(builder, "jogak_release", _VOID, state)
        signature = kernel.restype(*kernel.argtypes)
        status, value = context().call_internal_no_propagate(builder, kernel, signature, values)
        call(builder, "jogak_resume", _VOID, state)

        def leave(result: Any) -> None:
            call(builder, "jogak_finish", _VOID, state)
            builder.ret(result)

        with builder.if_then(status.is_error, likely=False):
            error = builder.load(status.excinfoptr)
            size = builder.sext(builder.extract_value(error, 1), WORD)
            data = builder.extract_value(error, 0)
            pickled = call(builder, "PyBytes_FromStringAndSize", POINTER, data, size)
            leave(self._apply(_RAISE, "(N)", pickled))
        leave(self._object(kernel.restype, value))

    def _object(self, kind: Any, value: Any) -> Any:
        builder, kind = self.builder, types.unliteral(kind)
        if isinstance(kind, types.BaseTuple):
            items = list(map(self._object, kind, cgutils.unpack_tuple(builder, value, len(kind))))
            layout = f"({'N' * len(items)})"
            if not isinstance(kind, types.BaseNamedTuple):
                return self._build(layout, *items)
            made = kind.instance_class
            named = self._named(f"{made.__module__}:{made.__qualname__}")
            return self._apply(_NEW_TUPLE, "O" + layout, named, *items)
        if isinstance(kind, types.Array):
            return self._array(kind, value)
        if isinstance(kind, types.Boolean):
            return call(builder, "PyBool_FromLong", POINTER, builder.zext(value, WORD))
        if isinstance(kind, types.Integer):
            whole = context().cast(builder, value, kind, types.int64)
            return self._build("L" if kind.signed else "K", whole)
        if isinstance(kind, types.Float):
            return self._build("d", context().cast(builder, value, kind, types.float64))
        if kind == types.none:
            return self._build("")
        raise TypeError(f"A kernel cannot return {kind}.")

    def _array(self, kind: Any, value: Any) -> Any:
        builder = self.builder
        array = context().make_array(kind)(context(), builder, value)
        places = array.meminfo, *map(array._get_ptr_by_name, ("shape", "strides")), array.data
        block, shape, strides, data = (builder.bitcast(place, POINTER) for place in places)
        dtype = self._named(numba.np.numpy_support.as_dtype(kind.dtype).str)
        layout = _INT(kind.ndim), shape, strides, data, _INT(_WRITABLE * kind.mutable)
        return call(builder, "jogak_array", POINTER, block, self.arguments, dtype, *layout)

    def _constant(self, place: int) -> Any:
        return call(self.builder, "PyTuple_GetItem", POINTER, self.constants, WORD(place))

    def _named(self, name: str) -> Any:
        if name not in self.names:
            self.names.append(name)
        return self._constant(_FIRST_OWN + self.names.index(name))

    def _build(self, layout: str, *values: Any) -> Any:
        text = context().insert_const_string(self.builder.module, layout)
        return call(self.builder, "Py_BuildValue", POINTER, text, *values, fixed=1)

    def _apply(self, function: int, layout: str, *values: Any) -> Any:
        text = context().insert_const_string(self.builder.module, layout)
        given = self._constant(function), text, *values
        return call(self.builder, "PyObject_CallFunction", POINTER, *given, fixed=2)
