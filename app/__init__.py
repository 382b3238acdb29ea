"""Jogak: build a voice from one speaker's recordings, and speak new text with it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from jogak.storage.errors import InputError, JogakError, JogakWarning, StorageError

if TYPE_CHECKING:
    from jogak.tasks.speaking.speech import Speech
    from jogak.voice import Voice

__all__ = ["InputError", "JogakError", "JogakWarning", "Speech", "StorageError", "Voice"]

_MODULES = {"Speech": "jogak.tasks.speaking.speech", "Voice": "jogak.voice"}


def __getattr__(name: str) -> Any:
    """Import the synthesiser on first use, so that commands that do not speak start quickly."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)
