"""Prefect flows that build voices and speak batches on Dask."""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from jogak.flows.building import build_voice
    from jogak.flows.synthesis import synthesize

__all__ = ["build_voice", "synthesize"]

_MODULES = {"build_voice": "building", "synthesize": "synthesis"}

# Prefect would otherwise report its first import and first run to its makers.
os.environ.setdefault("DO_NOT_TRACK", "1")


def __getattr__(name: str) -> Any:
    """Import a flow on first use, so that its server and workers can be starting meanwhile."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
