"""The process of a Prefect server on loopback: `python -m ... PORT temporary|lasting`."""

import asyncio
import gc
import os
import sys

from jogak.flows.runtime.children import follow_parent

# Nobody can look at a temporary server, so it need not record anything but the flow run's state.
_TEMPORARY = {
    "PREFECT_SERVER_UI_ENABLED": "false",
    "PREFECT_SERVER_DATABASE_MIGRATE_ON_START": "false",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
}


def main(port: int, *, temporary: bool) -> None:
    scratch = follow_parent()
    if temporary:
        # Named outright, or a prefect.toml in the working folder could lend it a real database.
        database = f"sqlite+aiosqlite:///{scratch / 'prefect.db'}"
        os.environ.update(
            _TEMPORARY, PREFECT_HOME=str(scratch), PREFECT_SERVER_DATABASE_CONNECTION_URL=database
        )
    gc.disable()  # imports make much that lasts and little garbage
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=temporary)
    if temporary:
        asyncio.run(_create_tables())
    gc.freeze()
    gc.enable()
    uvicorn.run(app, host="127.0.0.1", port=port, log_level="error", timeout_graceful_shutdown=2)


async def _create_tables() -> None:
    """Prefect would replay its whole history of migrations, which is most of its start-up."""
    from prefect.server.database import provide_database_interface
    from sqlalchemy.schema import CreateIndex, CreateTable

    database = provide_database_interface()
    engine = await database.engine()
    async with engine.begin() as connection:
        for table in database.Base.metadata.tables.values():
            await connection.execute(CreateTable(table))
            for index in table.indexes:
                if index.unique:  # the others are for speed, and some are declared twice
                    await connection.execute(CreateIndex(index, if_not_exists=True))


if __name__ == "__main__":
    main(int(sys.argv[1]), temporary=sys.argv[2] == "temporary")
