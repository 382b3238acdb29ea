"""The process of a Prefect server on loopback: `python -m ... PORT temporary|lasting`."""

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

    from jogak.flows.runtime.prefect_internals import server_application

    app = server_application(temporary=temporary)
    gc.freeze()
    gc.enable()
    uvicorn.run(app, host="127.0.0.1", port=port, log_level="error", timeout_graceful_shutdown=2)


if __name__ == "__main__":
    main(int(sys.argv[1]), temporary=sys.argv[2] == "temporary")
