"""From a kernel and its arguments to machine code for them, compiled only if none is kept."""

import ctypes
import gc
import hashlib
import pickle
import re
import sys
import threading
from collections.abc import Callable
from functools import cache, partial, reduce
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn, TypeAlias

import numpy as np

from jogak.tasks.kernels import first_use
from jogak.tasks.kernels.arguments import CHECKED, survey
from jogak.tasks.kernels.definitions import Inner

# It takes the tuple of arguments, and gives NotImplemented if they are of other kinds.
Entry: TypeAlias = Callable[[tuple[Any, ...]], Any]

_ENTRY = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.py_object, ctypes.py_object)
_LOCK = threading.RLock()
_loaded: dict[str, tuple[int, list[str]]] = {}


def entry_for(definition: Inner, arguments: tuple[Any, ...]) -> Entry:
    kind, plan, classes = survey(arguments)
    function = definition.function
    title = re.sub(r"[^\w.]", "", f"{function.__module__}.{function.__name__}", flags=re.ASCII)
    variant = _digest(repr((kind, CHECKED, sys.implementation.cache_tag)))
    name = f"{title}-{_digest(_compiler_digest() + definition.digest)}-{variant}"
    with _LOCK:
        _load(f"runtime-{_compiler_digest()}-{object.__basicsize__}", "jogak_read")
        address, constants = _load(name, name, definition, kind)
    # In the order of entries.py
    given = plan, NotImplemented, _raise, tuple.__new__, *map(_constant, constants), classes
    return partial(_ENTRY(address), given)


def _load(name: str, symbol: str, *source: Any) -> tuple[int, list[str]]:
    """`source` is a kernel's definition and its arguments' kind, or nothing for the runtime."""
    from jogak.tasks.kernels import folders, machine

    if name not in _loaded:
        processors = machine.processors()[: None if first_use.for_every_processor else 1]
        kept = {one: folders.read_code(f"{name}-{one}") for one in processors}
        if missing := [one for one in processors if kept[one] is None]:
            first_use.begin()
            for processor, made in _compile(missing, symbol, *source).items():
                folders.keep_code(f"{name}-{processor}", made)
                kept[processor] = made
        code: Any = kept[processors[0]]
        _loaded[name] = machine.load(code, symbol), code.constants
    return _loaded[name]


def _compile(*what: Any) -> Any:
    was_collecting = gc.isenabled()
    gc.disable()  # it would spend a fifth of the time searching the compiler's objects
    try:
        return import_module("jogak.tasks.kernels.compiler.objects").compile_for(*what)
    finally:
        if was_collecting:
            gc.enable()


@cache
def _compiler_digest() -> str:
    """Of the sources that shape machine code, and of what they drive."""
    import llvmlite

    here = Path(__file__).parent
    sources = [here / f"{name}.py" for name in ("arguments", "lanes", "machine")]
    sources += sorted([*here.glob("compiler/*.py"), *here.glob("compiler/*.ll")])
    versions = llvmlite.__version__, np.__version__.partition(".")[0], sys.platform
    return _digest(repr(versions), *(source.read_bytes() for source in sources))


def _digest(text: str, *contents: bytes) -> str:
    return hashlib.sha256(b"".join([text.encode(), *contents])).hexdigest()[:16]


def _constant(name: str) -> Any:
    module, is_class, path = name.partition(":")
    return reduce(getattr, path.split("."), import_module(module)) if is_class else np.dtype(name)


def _raise(pickled: bytes) -> NoReturn:
    """numba writes an exception's class and constant arguments into the machine code."""
    error, arguments, _ = pickle.loads(pickled)
    raise error(*arguments or ())
