"""Sending Prefect's settings with each task at little cost.

Prefect dumps and rebuilds its several hundred settings for every task, which is nine tenths of a
task's overhead. They do not change during a run, so once for each process is enough.
"""

import uuid
from collections.abc import Iterator, Mapping
from typing import Any, cast

from prefect.context import SettingsContext, get_settings_context
from pydantic import Field

_REBUILT: dict[str, SettingsContext] = {}  # on a worker: those of the latest run


class _Dump(Mapping[str, Any]):
    """The arguments of a `SettingsContext`, ready made from the second task on."""

    def __init__(self, dump: dict[str, Any]) -> None:
        self._dump, self._name = dump, uuid.uuid4().hex

    def __getitem__(self, field: str) -> Any:
        context = _REBUILT.get(self._name)
        if context is None:
            context = SettingsContext(**self._dump)
            _REBUILT.clear()
            _REBUILT[self._name] = context
        return getattr(context, field)

    def __iter__(self) -> Iterator[str]:
        return iter(self._dump)

    def __len__(self) -> int:
        return len(self._dump)


class _FixedSettings(SettingsContext):
    dump: Any = Field(exclude=True)

    def serialize(self, include_secrets: bool = True) -> dict[str, Any]:
        return cast(dict[str, Any], self.dump) if include_secrets else super().serialize(False)


def fixed_settings() -> SettingsContext:
    """The current settings, as a context in which to submit tasks."""
    now = get_settings_context()
    return _FixedSettings(profile=now.profile, settings=now.settings, dump=_Dump(now.serialize()))
