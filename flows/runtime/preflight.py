"""Checks that a cluster can do the work. A worker passes them before its first task."""

import asyncio
import contextlib
import importlib.metadata
import inspect
import pickle
import pkgutil
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import cloudpickle
from distributed import Client, get_worker
from prefect import get_client
from prefect.settings import get_current_settings, temporary_settings

from jogak.storage import files
from jogak.storage.errors import InputError, StorageError
from jogak.storage.files import Location

RELEASE = importlib.metadata.version("jogak")

_DASK_OPTIONS = inspect.getfullargspec(Client.submit).kwonlyargs
_passed: set[str] = set()  # on a worker: the names of checks


@dataclass(frozen=True)
class _Check:
    need: str  # completes "The worker cannot ..."
    run: Callable[[], Any]
    name: str = field(default_factory=lambda: uuid.uuid4().hex)


class CheckingClient(Client):
    """Sends the checks so far with every task, for the workers that were not there to be asked."""

    def __init__(self, *args: Any, is_local: bool, **kwargs: Any) -> None:
        self.is_local = is_local  # then a new worker is like the one that it replaces
        self.checks: list[_Check] = []
        self.markers: list[Location] = []
        super().__init__(*args, **kwargs)  # type: ignore[no-untyped-call]

    def submit(self, function: Any, *args: Any, **kwargs: Any) -> Any:  # type: ignore[override]
        # A worker that cannot unpickle a task dies without a word. This one is sent as its code,
        # so that a worker without Jogak fails inside it.
        def unpack(call: bytes) -> Any:
            return pickle.loads(call)()

        options = {name: kwargs.pop(name) for name in _DASK_OPTIONS if name in kwargs}
        call = partial(_after_checks, self.checks, partial(function, *args, **kwargs))
        return super().submit(unpack, cloudpickle.dumps(call), **options)

    def remove_markers(self) -> None:
        while self.markers:
            with contextlib.suppress(OSError):
                files.remove(self.markers.pop())


def check_packages(client: Client) -> None:
    """The scheduler and the workers that are there now have this release of Jogak."""
    # The function comes from the standard library, so that it arrives even where Jogak is absent.
    question = (pkgutil.resolve_name, f"{__name__}:RELEASE")
    answers = client.run(*question, on_error="return")
    releases = {f"worker {name}": answer for name, answer in answers.items()}
    scheduler = f"scheduler {client.scheduler.address if client.scheduler else ''}"
    try:
        releases[scheduler] = client.run_on_scheduler(*question)
    except ImportError as error:
        releases[scheduler] = error
    for process, release in releases.items():
        if release != RELEASE and not isinstance(release, OSError):  # that one has just left
            cause = (
                f"cannot import Jogak ({release})"
                if isinstance(release, Exception)
                else f"has Jogak {release}"
            )
            raise InputError(
                f"The Dask {process} {cause}. Install Jogak {RELEASE} there, and restart it."
            )


def check_server(client: CheckingClient) -> None:
    """Workers can record their task runs."""
    settings = get_current_settings().to_environment_variables(exclude_unset=True)
    api = {name: value for name, value in settings.items() if name.startswith("PREFECT_API_")}
    need = f"reach the Prefect server at {get_current_settings().api.url}"
    check_workers(client, need, _reach_server, api)


def check_release(release: str) -> None:
    if release != RELEASE:
        raise InputError(f"it has Jogak {RELEASE}. Install Jogak {release} there, and restart it.")


def check_workers(
    client: CheckingClient, need: str, check: Callable[..., Any], *arguments: Any
) -> None:
    """Run a check on every worker, now or when it joins. `need` completes "It cannot ..."."""
    question = _Check(need, partial(check, *arguments))
    if not client.is_local:
        client.checks.append(question)
    # Dask replaces the dead, so a worker that gives no answer is no failure.
    answers = client.run(asyncio.to_thread, _objection, question, on_error="ignore")
    for worker, error in sorted(answers.items()):
        if error:
            raise _blame(worker, question, error)


def check_storage(
    client: CheckingClient, *, read: Mapping[str, Location], write: Mapping[str, Location]
) -> None:
    """Every worker sees the files to read, and shares the folders to write with this process."""
    for name, location in read.items():
        check_workers(client, f"read the {name}", _see, location)
    for name, folder in write.items():
        marker = files.join(folder, f".{uuid.uuid4().hex}{files.PARTIAL_SUFFIX}")
        client.markers.append(marker)
        files.write_bytes(marker, b"shared")
        check_workers(client, f"reach the {name}", _share, folder, marker)
    if client.is_local:
        client.remove_markers()


def _after_checks(checks: Sequence[_Check], task: Callable[[], Any]) -> Any:
    for check in checks:
        if check.name not in _passed and (error := _objection(check)):
            raise _blame(get_worker().address, check, error)
    return task()


def _objection(check: _Check) -> Exception | None:
    try:
        check.run()
    except StorageError as error:
        return error
    except Exception as error:
        return InputError(str(error) or repr(error))
    _passed.add(check.name)
    return None


def _blame(worker: str, check: _Check, error: Exception) -> Exception:
    message = f"The Dask worker {worker} cannot {check.need}: {error}"
    if isinstance(error, StorageError):
        return StorageError(error.errno, message, error.filename)
    return InputError(message)


def _reach_server(settings: dict[Any, Any]) -> None:
    with temporary_settings(settings), get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            remedy = "Set PREFECT_API_URL to an address that every worker can reach."
            raise InputError(f"{str(error) or repr(error)}. {remedy}")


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


def _share(folder: Location, marker: Location) -> None:
    _see(folder, marker)
    answer = files.join(folder, f".{uuid.uuid4().hex}{files.PARTIAL_SUFFIX}")
    files.write_bytes(answer, b"shared")
    with contextlib.suppress(OSError):  # a build needs no right to delete
        files.remove(answer)
