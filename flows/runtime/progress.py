"""Telling a caller how far a flow has come."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import TypeAlias

Listener: TypeAlias = Callable[[str, float], None]  # a stage's title, and its share that is done

_LISTENER: ContextVar[Listener | None] = ContextVar("jogak_listener", default=None)


@contextlib.contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def report(stage: str, share: float) -> None:
    if listener := _LISTENER.get():
        listener(stage, share)
