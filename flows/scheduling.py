"""Serving a voice's two deployments from one machine."""

import asyncio
import contextlib
import os
import posixpath
import re
import socket
from collections.abc import Iterator, Mapping
from typing import Any, cast
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from prefect.client.schemas.schedules import CronSchedule
from prefect.deployments.runner import RunnerDeployment
from prefect.runner import Runner
from prefect.settings import get_current_settings, temporary_settings
from prefect.types.entrypoint import EntrypointType
from tzlocal import get_localzone_name

from jogak.flows.runtime import server as servers
from jogak.storage.errors import InputError
from jogak.storage.files import Location

_POLL_SECONDS = 5


def make_schedule(cron: str, timezone: str | None) -> CronSchedule:
    """In this machine's time zone, unless another is named."""
    if timezone is None:
        try:
            timezone = get_localzone_name() or "UTC"
        except (ZoneInfoNotFoundError, ValueError):
            timezone = "UTC"
    try:
        ZoneInfo(timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise InputError(f"'{timezone}' is not a time zone. Give one like Asia/Seoul.") from error
    try:
        return CronSchedule(cron=cron, timezone=timezone)
    except ValueError as error:
        raise InputError(
            f"'{cron}' is not a cron schedule. Give minute, hour, day, month and weekday, in "
            "quotes: '0 3 * * *' is 03:00 every day."
        ) from error


@contextlib.contextmanager
def server_with_ui(port: int) -> Iterator[str]:
    """The configured server, or one already on this port, or a new one. Gives its UI's address."""
    if url := servers.configured_api_url():
        servers.check_configured_server()
        yield get_current_settings().ui_url or url.removesuffix("/api")
        return
    address = f"http://{servers.LOOPBACK}:{port}"
    servers.bypass_proxy()
    with contextlib.ExitStack() as stack:
        if not servers.answers(f"{address}/api"):
            _check_free(port)
            stack.enter_context(servers.Server(temporary=False, port=port)).wait()
        settings: dict[Any, Any] = {"PREFECT_API_URL": f"{address}/api"}
        stack.enter_context(temporary_settings(settings))
        yield address


def register(
    voice: Location, schedule: CronSchedule, build: Mapping[str, Any]
) -> tuple[Runner, list[str]]:
    """A runner of the rebuild with these parameters and of synthesis, and those two's names."""
    from jogak.flows import build_voice, synthesize

    name = re.sub(r"[/%&><]", "-", posixpath.basename(voice))
    shared: dict[str, Any] = {
        "name": name,
        "tags": ["jogak"],
        "entrypoint_type": EntrypointType.MODULE_PATH,
    }
    cluster = {option: build[option] for option in ("workers", "scheduler")}
    made = [
        build_voice.to_deployment(
            **shared,
            description=f"Brings {voice} up to date with {build['corpus']}.",
            parameters={**build, "voice": voice},
            schedules=[schedule],
            paused=False,
            concurrency_limit=1,
        ),
        synthesize.to_deployment(
            **shared,
            description=f"Speaks a file of ID<TAB>TEXT lines with {voice}.",
            parameters={**cluster, "voice": voice},
        ),
    ]
    runner = Runner(name=f"jogak-{name}", query_seconds=_POLL_SECONDS, pause_on_shutdown=True)
    for deployment in made:
        runner.add_deployment(cast(RunnerDeployment, deployment))
    return runner, [f"{flow.name}/{name}" for flow in (build_voice, synthesize)]


def serve(runner: Runner) -> None:
    """Start each run when it is due, until interrupted."""
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(runner.start())


def _check_free(port: int) -> None:
    with socket.socket() as probe:
        if os.name == "posix":  # as the server will: a port that was closed a moment ago is free
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((servers.LOOPBACK, port))
        except OSError as error:
            raise InputError(
                f"Port {port} cannot be used ({error.strerror}). Choose another with --port."
            ) from error
