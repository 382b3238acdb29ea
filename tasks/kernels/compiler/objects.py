"""A kernel and all that it calls as one object file, optimised once."""

import sys
from collections.abc import Sequence
from pathlib import Path
from string import Template
from typing import Any

import llvmlite.binding as llvm
from numba.core.compiler_lock import global_compiler_lock

from jogak.tasks.kernels.arguments import TupleKind
from jogak.tasks.kernels.compiler.entries import write_entry
from jogak.tasks.kernels.compiler.functions import Library
from jogak.tasks.kernels.definitions import Inner
from jogak.tasks.kernels.machine import Code, target_machine

# What numba's own implementations of NumPy's functions ask of its runtime
_ALLOCATING = """
declare ptr @jogak_allocate(i64)
define void @NRT_incref(ptr %block) { ret void }
define void @NRT_decref(ptr %block) { ret void }
define void @NRT_Free(ptr %data) { ret void }
define ptr @NRT_Allocate(i64 %size) {
  %block = call ptr @jogak_allocate(i64 %size)
  %data = call ptr @NRT_MemInfo_data_fast(ptr %block)
  ret ptr %data
}
define ptr @NRT_MemInfo_data_fast(ptr %block) {
  %at = getelementptr ptr, ptr %block, i64 3
  %data = load ptr, ptr %at
  ret ptr %data
}
define ptr @NRT_MemInfo_alloc(i64 %size) {
  %block = call ptr @jogak_allocate(i64 %size)
  ret ptr %block
}
define ptr @NRT_MemInfo_alloc_aligned(i64 %size, i32 %alignment) {
  %block = call ptr @jogak_allocate(i64 %size)
  ret ptr %block
}
"""


def compile_for(
    processors: Sequence[str],
    symbol: str,
    definition: Inner | None = None,
    kind: TupleKind | None = None,
) -> dict[str, Code]:
    """A kernel for arguments of this kind, or else the runtime that kernels share."""
    constants: list[str] = []
    with global_compiler_lock:
        if definition is None or kind is None:
            module = _runtime()
        else:
            library, constants = write_entry(symbol, definition, kind)
            module = _link(library, symbol)
        return {one: _emit(module.clone(), one, constants) for one in processors}


def _runtime() -> Any:
    text = Template(Path(__file__).with_name("runtime.ll").read_text("utf-8"))
    swapped = ord(">" if sys.byteorder == "little" else "<")
    return llvm.parse_assembly(text.substitute(HEAD=object.__basicsize__, SWAPPED=swapped))


def _link(entry: Library, symbol: str) -> Any:
    whole = llvm.parse_assembly(_ALLOCATING)
    libraries: list[Any] = [entry]
    for library in libraries:
        if isinstance(library, Library):
            libraries += [one for one in dict.fromkeys(library.callees) if one not in libraries]
    ours = [module for one in libraries if isinstance(one, Library) for module in one.modules]
    theirs = [one._get_module_for_linking() for one in libraries if not isinstance(one, Library)]
    for module in (*ours, *theirs):  # LLVM drops a function of theirs that nothing calls yet
        whole.link_in(module, preserve=True)
    for value in (*whole.functions, *whole.global_variables):
        if value.name.startswith("numba.dynamic.globals"):
            raise TypeError("A large or strided array must reach a kernel as an argument.")
        if not value.is_declaration and value.name != symbol:
            value.linkage = "internal"
    whole.verify()
    return whole


def _emit(module: Any, processor: str, constants: list[str]) -> Code:
    machine = target_machine(processor)
    module.triple, module.data_layout = llvm.get_process_triple(), str(machine.target_data)
    options = llvm.create_pipeline_tuning_options(speed_level=3)
    options.loop_vectorization, options.slp_vectorization = True, False
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    values = *module.functions, *module.global_variables
    imports = [v.name for v in values if v.is_declaration and not v.name.startswith("llvm.")]
    return Code(machine.emit_object(module), imports, constants)
