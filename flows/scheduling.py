"""Serving a voice's two deployments from one machine."""

import asyncio
import contextlib
import os
import re
import socket
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, cast
from uuid import UUID
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from prefect import get_client
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter
from prefect.client.schemas.schedules import CronSchedule
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.runner import Runner
from prefect.settings import get_current_settings, temporary_settings
from prefect.states import Crashed
from prefect.types.entrypoint import EntrypointType
from tzlocal import get_localzone_name

from jogak.flows.runtime import server as servers
from jogak.storage.cache import content_key
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.locks import LockedError, editing, locked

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
) -> tuple[list[Runner], list[str]]:
    """Runners of the rebuild with these parameters and of synthesis, and those two's names."""
    from jogak.flows import build_voice, synthesize

    cluster = {option: build[option] for option in ("workers", "scheduler")}
    # Two services that start together must not both find a name free.
    with editing(str(get_current_settings().home)), get_client(sync_client=True) as client:
        name = _deployment_name(client, build_voice.name, voice)
        shared: dict[str, Any] = {
            "name": name,
            "tags": ["jogak"],
            "entrypoint_type": EntrypointType.MODULE_PATH,
        }
        rebuild = build_voice.to_deployment(
            **shared,
            description=f"Brings {voice} up to date with {build['corpus']}.",
            parameters={**build, "voice": voice},
            schedules=[schedule],
            paused=False,
            # A server that is killed never gives back a slot of its limit, so the runner counts.
            concurrency_limit=None,
        )
        speak = synthesize.to_deployment(
            **shared,
            description=f"Speaks a file of ID<TAB>TEXT lines with {voice}.",
            parameters={**cluster, "voice": voice},
        )
        options: dict[str, Any] = {"query_seconds": _POLL_SECONDS, "pause_on_shutdown": True}
        builder = Runner(f"jogak-{name}", limit=1, **options)
        speaker = Runner(f"jogak-{name}-speech", **options)
        rebuild_id = cast(UUID, builder.add_deployment(cast(RunnerDeployment, rebuild)))
        speaker.add_deployment(cast(RunnerDeployment, speak))
        _close_dead_runs(client, rebuild_id, voice)
    return [builder, speaker], [f"{flow.name}/{name}" for flow in (build_voice, synthesize)]


def serve(runners: Sequence[Runner]) -> None:
    """Start each run when it is due, until interrupted."""

    async def run(runner: Runner) -> None:
        await runner.start()
        for other in runners:  # a signal reaches only one of them
            if other.started and not other.stopping:
                await other.astop()

    async def run_all() -> None:
        async with asyncio.TaskGroup() as group:  # after Ctrl-C, it lets each pause its schedule
            for runner in runners:
                group.create_task(run(runner))

    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(run_all())


def _deployment_name(client: SyncPrefectClient, flow: str, voice: Location) -> str:
    """The folder's name or, where another voice has that, with a hash of its place after it."""

    def owner(name: str) -> Location | None:
        with contextlib.suppress(ObjectNotFound):
            return str(client.read_deployment_by_name(f"{flow}/{name}").parameters.get("voice"))
        return None

    plain = re.sub(r"[/%&><]", "-", os.path.basename(voice))
    marked = f"{plain}-{content_key(voice)[:6]}"
    return plain if not owner(marked) and owner(plain) in (None, voice) else marked


def _close_dead_runs(client: SyncPrefectClient, deployment: UUID, voice: Location) -> None:
    """A rebuild that was killed with its service would show as running for ever."""
    runs = client.read_flow_runs(
        deployment_filter=DeploymentFilter.model_validate({"id": {"any_": [deployment]}}),
        flow_run_filter=FlowRunFilter.model_validate(
            {"state": {"type": {"any_": ["PENDING", "RUNNING"]}}}
        ),
    )
    if runs:
        with contextlib.suppress(LockedError), locked(voice):  # a living one holds the lock
            for run in runs:
                client.set_flow_run_state(run.id, Crashed(message="It was killed."), force=True)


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
