"""What kernels are made of, and a digest that changes whenever their machine code would."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Inner:
    function: Any

    @cached_property
    def globals(self) -> dict[str, Any]:
        """Those that it names, with any kernel among them as its definition."""
        known = self.function.__globals__
        used = {name: known[name] for name in _names(self.function.__code__) if name in known}
        return {
            name: getattr(value, "definition", value) if type(value) is FunctionType else value
            for name, value in used.items()
        }

    @cached_property
    def digest(self) -> str:
        """Of its code and all that it names, so that an edit recompiles only what it reaches."""
        function = self.function
        attributes = list(_names(function.__code__))
        cells = tuple(cell.cell_contents for cell in function.__closure__ or ())
        parts = function.__code__, function.__defaults__, cells, *self.globals.items()
        return hashlib.sha256(_describe(parts, attributes).encode()).hexdigest()


@dataclass(frozen=True, eq=False)
class Operation:
    emit: Callable[..., Any]
    result: str
    kinds: tuple[str | list[str], ...]


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _describe(value: Any, attributes: list[str]) -> str:
    match value:
        case Inner():
            return value.digest
        case Operation():
            return _describe((value.emit, value.result, value.kinds), attributes)
        case FunctionType():
            cells = tuple(cell.cell_contents for cell in value.__closure__ or ())
            return _describe((value.__code__, cells), attributes)
        case CodeType():
            parts = value.co_code, value.co_consts, value.co_names, value.co_argcount
            return _describe(parts, attributes)
        case ModuleType() if value is not np:
            others = [name for name in attributes if name not in vars(value)]
            used = tuple((name, vars(value)[name]) for name in attributes if name in vars(value))
            return value.__name__ + _describe(used, others)
        case ModuleType():
            return "numpy"
        case np.ndarray():
            return f"{value.dtype}{value.shape}{hashlib.sha256(value.tobytes()).hexdigest()}"
        case type():
            members = tuple(getattr(value, "__members__", {}).values())
            return f"{value!r}{getattr(value, '_fields', '')}{members}"
        case tuple():
            items = ",".join(_describe(item, attributes) for item in value)
            return f"{getattr(value, '_fields', '')}({items})"
    return getattr(value, "__qualname__", None) or repr(value)
