"""Starting the slow part of a language's reader before anything else is imported."""

from contextlib import AbstractContextManager, nullcontext

from jogak.tasks.text.ko import kiwi

_HELPERS = {"ko": kiwi.in_helper}


def head_start(language: str | None) -> AbstractContextManager[None]:
    """Text that is read inside the block gives the same result, only sooner."""
    return _HELPERS[language]() if language in _HELPERS else nullcontext()
