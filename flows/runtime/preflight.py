"""Checks that a cluster can do the work, before any is sent to it."""

import asyncio
import contextlib
import importlib.metadata
import pkgutil
import uuid
from collections.abc import Callable, Mapping
from typing import Any

from distributed import Client
from prefect import get_client
from prefect.settings import get_current_settings, temporary_settings

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location

RELEASE = importlib.metadata.version("jogak")

_FIRST_WORKER_SECONDS = 60


def check_packages(client: Client) -> None:
    """The scheduler unpickles tasks too, so it needs the package as much as the workers do."""
    address = client.scheduler.address if client.scheduler else ""
    try:
        client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
    except TimeoutError as error:
        raise InputError(
            f"The Dask scheduler at {address} has no workers. Start some: dask worker {address}"
        ) from error
    # The function comes from the standard library, so that it arrives even where Jogak is absent.
    question = (pkgutil.resolve_name, f"{__name__}:RELEASE")
    releases = {
        f"worker {name}": answer
        for name, answer in client.run(*question, on_error="return").items()
    }
    try:
        releases[f"scheduler {address}"] = client.run_on_scheduler(*question)
    except ImportError as error:
        releases[f"scheduler {address}"] = error
    for process, release in releases.items():
        if release != RELEASE:
            cause = (
                f"cannot import Jogak ({release})"
                if isinstance(release, Exception)
                else f"has Jogak {release}"
            )
            raise InputError(
                f"The Dask {process} {cause}. Install Jogak {RELEASE} there, and restart it."
            )


def check_server(client: Client, *, own: bool) -> bool:
    """Whether workers can record task runs. A temporary server is out of other machines' reach."""
    url = get_current_settings().api.url
    settings = get_current_settings().to_environment_variables(exclude_unset=True)
    api = {name: value for name, value in settings.items() if name.startswith("PREFECT_API_")}
    failure = _first_failure(client, _reach_server, api)
    if failure and not own:
        raise InputError(
            f"The Dask worker {failure[0]} cannot reach the Prefect server at {url} "
            f"({failure[1]}). Set PREFECT_API_URL to an address that every worker can reach."
        )
    return not failure


def check_workers(client: Client, need: str, check: Callable[..., Any], *arguments: Any) -> None:
    """Run a check on every worker. `need` completes "The worker cannot ..."."""
    if failure := _first_failure(client, check, *arguments):
        raise InputError(f"The Dask worker {failure[0]} cannot {need}: {failure[1]}")


def check_storage(
    client: Client, *, read: Mapping[str, Location], write: Mapping[str, Location]
) -> None:
    """Every worker sees the files to read, and shares the folders to write with this process."""
    for name, location in read.items():
        check_workers(client, f"read the {name}", _see, location)
    for name, folder in write.items():
        marker = files.join(folder, f".{uuid.uuid4().hex}{files.PARTIAL_SUFFIX}")
        files.write_bytes(marker, b"shared")
        try:
            check_workers(client, f"reach the {name}", _share, folder, marker)
        finally:
            with contextlib.suppress(OSError):
                files.remove(marker)


def _first_failure(
    client: Client, check: Callable[..., Any], *arguments: Any
) -> tuple[str, str] | None:
    answers = client.run(_ask, check, arguments, on_error="ignore")  # Dask replaces the dead
    return min(((name, answer) for name, answer in answers.items() if answer), default=None)


async def _ask(check: Callable[..., Any], arguments: tuple[Any, ...]) -> str | None:
    try:
        await asyncio.to_thread(check, *arguments)
    except Exception as error:
        return str(error) or repr(error)
    return None


def _reach_server(settings: dict[Any, Any]) -> None:
    with temporary_settings(settings), get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise error


def _see(location: Location, marker: Location | None = None) -> None:
    remedy = (
        "Mount it at the same path on every machine, or use a URL such as s3://"
        if files.is_local(location)
        else "Give every worker the packages, endpoint and credentials for it"
    )
    try:
        files.size(marker or location)
    except FileNotFoundError:
        raise InputError(f"{location} is not there. {remedy}.") from None
    except Exception as error:
        raise InputError(f"{location} gives '{error}'. {remedy}.") from None


def _share(folder: Location, marker: Location) -> None:
    _see(folder, marker)
    answer = files.join(folder, f".{uuid.uuid4().hex}{files.PARTIAL_SUFFIX}")
    files.write_bytes(answer, b"shared")
    files.remove(answer)
