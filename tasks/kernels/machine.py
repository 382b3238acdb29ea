"""Loading machine code into this process, with LLVM's linker."""

import ctypes
import sys
from functools import cache
from importlib import import_module, machinery, util
from typing import Any, NamedTuple

import llvmlite.binding as llvm

# Code is compiled for a level of x86-64 rather than a model, so that it runs on other models.
_MODERN, _OLD = "x86-64-v3", "x86-64"
_MODERN_FEATURES = ("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave")


class Code(NamedTuple):
    machine_code: bytes  # an object file
    imports: list[str]  # the symbols that it needs
    constants: list[str]  # what its results are made of: dtypes, and classes as MODULE:NAME


@cache
def processors() -> tuple[str, ...]:
    """The kinds of processor of this architecture, with this machine's first."""
    if not llvm.get_process_triple().startswith("x86_64"):
        return ("generic",)
    features = llvm.get_host_cpu_features()
    return (_MODERN, _OLD) if all(map(features.get, _MODERN_FEATURES)) else (_OLD, _MODERN)


def target_machine(processor: str) -> Any:
    """With the options that numba has for the code that it keeps."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(
        cpu=processor, opt=3, reloc=relocation, codemodel="jitdefault", jit=True
    )


def load(code: Code, symbol: str) -> int:
    """The symbol's address. The code stays for the life of the process."""
    linker = _linker()
    for name in code.imports:
        if name.startswith(("Py", "_Py")):
            llvm.add_symbol(name, ctypes.addressof(ctypes.c_char.in_dll(ctypes.pythonapi, name)))
        elif name.startswith("numba_"):
            llvm.add_symbol(name, _numba_helpers()[name.removeprefix("numba_")])
        elif not (linker.get_function_address(name) or llvm.address_of_symbol(name)):
            # LLVM would end the process.
            raise TypeError(f"A kernel cannot use what needs {name}, such as a list or a string.")
    linker.add_object_file(llvm.ObjectFileRef.from_data(code.machine_code))
    linker.finalize_object()
    return int(linker.get_function_address(symbol))


@cache
def _linker() -> Any:
    if sys.platform == "win32":  # whose C library lacks mathematics that numba supplies
        import_module("numba.core.registry").cpu_target.target_context.refresh()
    linker = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine(processors()[0]))
    python, pointer = ctypes.pythonapi, ctypes.c_void_p
    python.Py_IncRef(ctypes.py_object(linker))  # arrays' destructors run while Python exits
    key = ctypes.PYFUNCTYPE(pointer)(("PyThread_tss_alloc", python))()
    if ctypes.PYFUNCTYPE(ctypes.c_int, pointer)(("PyThread_tss_create", python))(key):
        raise MemoryError("There is no room for a thread-local variable.")
    llvm.add_symbol("jogak_current_call", key)
    unwrap = ctypes.PYFUNCTYPE(pointer, ctypes.py_object, pointer)(("PyCapsule_GetPointer", python))
    numpy_api = import_module("numpy._core._multiarray_umath")._ARRAY_API
    llvm.add_symbol("jogak_numpy_api", unwrap(numpy_api, None))
    return linker


@cache
def _numba_helpers() -> dict[str, int]:
    """numba's few C functions, without the third of a second that importing it takes."""
    package: Any = util.find_spec("numba")
    spec: Any = machinery.PathFinder.find_spec("_helperlib", package.submodule_search_locations)
    return dict(util.module_from_spec(spec).c_helpers)
