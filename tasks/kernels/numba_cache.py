"""Loops of the build that numba keeps in its own cache, as it keeps librosa's.

Importing this lets numba read that cache in a read-only installation. By itself it would refuse
to define such a function where it cannot write.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching

from jogak.tasks.kernels.folders import is_trusted

_Function = TypeVar("_Function", bound=Callable[..., Any])
_caching: Any = caching


def exact_loop(function: _Function) -> _Function:
    """Unlike a kernel, it may compute with infinities, and make arrays as it goes."""
    return cast(_Function, numba.njit(cache=True)(function))


class _ReadOnly(caching.InTreeCacheLocator):
    """What was compiled beside the source, if nobody else could have put it there."""

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> Any:
        locator = cast(Any, cls)(py_func, py_file)
        folder, source = Path(locator.get_cache_path()), Path(py_file)
        kept = list(folder.glob(f"{source.stem}.{py_func.__qualname__}-*.nb?"))
        trusted = kept and all(is_trusted(path.stat(), source) for path in (folder, *kept))
        return locator if trusted else None


class _Nowhere(_ReadOnly):
    """The last resort: compile in every process."""

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> Any:
        return cast(Any, cls)(py_func, py_file) if os.path.exists(py_file) else None


def _load(
    cache: Any, signature: Any, context: Any, *, load: Any = caching.Cache.load_overload
) -> Any:
    return None if isinstance(cache._impl.locator, _Nowhere) else load(cache, signature, context)


def _save(
    cache: Any, signature: Any, code: Any, *, save: Any = caching.Cache.save_overload
) -> None:
    if not isinstance(cache._impl.locator, _ReadOnly):
        save(cache, signature, code)


_locators = _caching.CacheImpl._locator_classes
_locators.insert(_locators.index(caching.InTreeCacheLocator) + 1, _ReadOnly)
_locators.append(_Nowhere)
_caching.Cache.load_overload, _caching.Cache.save_overload = _load, _save
