"""All that relies on undocumented parts of Prefect. pyproject.toml caps its version for this."""

import asyncio
import pickle
from collections import UserDict
from functools import lru_cache
from typing import Any, cast

from prefect.context import SettingsContext, get_settings_context
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from pydantic import Field


def flush_reports() -> None:
    """Send the task states and logs that Prefect has queued, before a process or server ends."""
    EventsWorker.drain_all(timeout=10)
    APILogWorker.drain_all(timeout=5)


def fixed_settings() -> SettingsContext:
    """The current settings, as a context in which to submit tasks.

    Prefect dumps and rebuilds its several hundred settings for every task, which is nine tenths of
    a task's overhead. They do not change during a run, so once for each process is enough.
    """
    now = get_settings_context()
    return _FixedSettings(profile=now.profile, settings=now.settings, dump=_Dump(now.serialize()))


class _FixedSettings(SettingsContext):
    dump: Any = Field(exclude=True)

    def serialize(self, include_secrets: bool = True) -> dict[str, Any]:
        return cast(dict[str, Any], self.dump) if include_secrets else super().serialize(False)


class _Dump(UserDict[str, Any]):
    """What a worker unpacks into a `SettingsContext`, ready made from the second task on."""

    def __getitem__(self, field: str) -> Any:
        return getattr(_rebuild(pickle.dumps(self.data)), field)


@lru_cache(maxsize=1)
def _rebuild(pickled: bytes) -> SettingsContext:
    return SettingsContext(**pickle.loads(pickled))


def server_application(*, temporary: bool) -> Any:
    from prefect.server.api.server import create_app

    application = create_app(ephemeral=temporary)
    if temporary:
        asyncio.run(_create_tables())
    return application


async def _create_tables() -> None:
    """Prefect would replay its whole history of migrations, which is most of its start-up."""
    from prefect.server.database import provide_database_interface
    from sqlalchemy.schema import CreateIndex, CreateTable

    database = provide_database_interface()
    async with (await database.engine()).begin() as connection:
        for table in database.Base.metadata.tables.values():
            await connection.execute(CreateTable(table))
            for index in table.indexes:
                if index.unique:  # the others are for speed, and some are declared twice
                    await connection.execute(CreateIndex(index, if_not_exists=True))
