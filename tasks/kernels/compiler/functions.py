"""One function's Python as unoptimised LLVM, by numba's front end.

numba would go on to optimise each function alone, and again inside each of its callers.
"""

import copy
import inspect
from functools import cache
from types import FunctionType
from typing import Any, NamedTuple

import llvmlite.binding as llvm
import numba
from numba.core import codegen, compiler, compiler_machinery, typed_passes
from numba.core.registry import cpu_target
from numba.core.runtime.context import NRTContext

from jogak.tasks.kernels.arguments import CHECKED
from jogak.tasks.kernels.compiler import intrinsics
from jogak.tasks.kernels.compiler.values import api, types
from jogak.tasks.kernels.definitions import Inner, Operation

_numba: Any = numba.core


class Library(codegen.JITCodeLibrary):
    """The modules of one function as they were written, and the libraries that they call."""

    def __init__(self, name: str) -> None:
        _numba.codegen.JITCodeLibrary.__init__(self, context().codegen(), name)
        self.modules: list[Any] = []
        self.callees: list[Any] = []

    def add_ir_module(self, ir_module: Any) -> None:
        text = intrinsics.cgutils.normalize_ir_text(str(ir_module))
        self.modules.append(llvm.parse_assembly(text))

    def add_linking_library(self, library: Any) -> None:
        if library is not _numba.runtime.rtsys.library:
            self.callees.append(library)


class Function(NamedTuple):
    library: Library
    description: Any  # numba's, with its symbol and types


class _Uncounted(NRTContext):
    """A kernel's arrays last until it returns, so nothing counts references to them."""

    def incref(self, builder: Any, typ: Any, value: Any) -> None:
        pass

    decref = incref


class _FrontEnd(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        usual, passes = _numba.compiler.DefaultPassBuilder, compiler_machinery.PassManager
        manager: Any = passes("kernel")  # type: ignore[no-untyped-call]
        manager.passes += usual.define_untyped_pipeline(self.state).passes
        manager.passes += usual.define_typed_pipeline(self.state).passes
        manager.add_pass(typed_passes.NativeLowering)
        manager.finalize()
        return [manager]


@cache
def context() -> Any:
    """A copy of numba's, so that nothing changes for other code that it compiles."""
    usual = cpu_target.target_context
    usual.refresh()
    own = usual.subtarget(cached_internal_func={}, enable_nrt=True)
    own.nrt = _Uncounted(own, True)  # type: ignore[no-untyped-call]
    return own


@cache
def _typing() -> Any:
    """numba's, with a memory: it tries dozens of overloads at every operator, on every pass."""
    usual: Any = cpu_target.typing_context
    own = copy.copy(usual)
    remembered = cache(lambda what, *kinds: usual.resolve_function_type(what, kinds, {}))

    def resolve(what: Any, kinds: Any, named: Any) -> Any:
        if named or isinstance(what, str):  # whose arguments are not all types
            return usual.resolve_function_type(what, kinds, named)
        return remembered(what, *kinds)

    own.resolve_function_type = resolve
    return own


@cache
def translate(definition: Inner, kinds: tuple[Any, ...]) -> Function:
    source = definition.function
    names = intrinsics.BUILT_IN | {name: _stand_in(v) for name, v in definition.globals.items()}
    names["__name__"] = source.__module__
    function = FunctionType(source.__code__, names, None, source.__defaults__, source.__closure__)
    flags = _numba.compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt = flags.forceinline = flags.fastmath = True
    flags.error_model, flags.boundscheck = "numpy", CHECKED
    library = Library(source.__name__)
    lowered = _numba.compiler.compile_extra(
        _typing(), context(), function, kinds, None, flags, {}, library, _FrontEnd
    )
    return Function(library, lowered.fndesc)


def _stand_in(value: Any) -> Any:
    if isinstance(value, Inner):
        return _callable(value)
    if isinstance(value, Operation):
        return intrinsics.from_operation(value)
    return intrinsics.STAND_INS.get(id(value), value)


@cache
def _callable(definition: Inner) -> Any:
    parameters = inspect.signature(definition.function)

    def choose_types(typing: Any, *given: Any, **named: Any) -> Any:
        bound = parameters.bind(*given, **named).arguments
        kinds = tuple(
            types.unliteral(bound[name]) if name in bound else typing.resolve_value_type(p.default)
            for name, p in parameters.parameters.items()
        )
        library, description = translate(definition, kinds)

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            context.add_linking_libs([library])
            return context.call_internal(builder, description, signature, values)

        return description.restype(*kinds), generate

    first = inspect.Parameter("_typing", inspect.Parameter.POSITIONAL_ONLY)
    shown = inspect.Signature([first, *parameters.parameters.values()])
    vars(choose_types).update(__signature__=shown)
    choose_types.__name__ = definition.function.__name__
    return api.intrinsic(choose_types)
