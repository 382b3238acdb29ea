"""Running Prefect tasks on a Dask cluster, stage by stage, from inside a flow."""

import asyncio
import contextlib
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar, cast

import distributed
from distributed.comm.core import CommClosedError
from prefect import Task, get_run_logger
from prefect.artifacts import (
    create_link_artifact,
    create_progress_artifact,
    update_progress_artifact,
)
from prefect_dask.client import PrefectDaskClient

from jogak.flows.runtime import preflight, progress
from jogak.flows.runtime.hosting import Host, hosting
from jogak.flows.runtime.prefect_internals import fixed_settings, flush_reports
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError, JogakError, JogakWarning

P = ParamSpec("P")
R = TypeVar("R")
T = TypeVar("T")

_CONNECT_SECONDS = 15
_RECONNECT_SECONDS = 120
_WORKERLESS_SECONDS = 900  # a cluster that scales from zero has machines to start
_NOTICE_SECONDS = 5
_ARTIFACT_SECONDS = 2


class _Client(PrefectDaskClient, preflight.CheckingClient):  # type: ignore[misc]
    """Prefect wraps a task in its engine, and the checks go around that."""


class Pending(Generic[R]):
    """A task that has been submitted."""

    def __init__(
        self, name: str, send: Callable[[str | None], "distributed.Future[R]"], worker: str | None
    ) -> None:
        self.name, self.future = name, send(worker)
        self._send, self._worker = send, worker
        self._results: list[R] = []

    def send_again_if_stranded(self, workers: Collection[str]) -> None:
        """If all workers die at once, Dask offers a task that prefers one to no new worker."""
        if self._worker and self._worker not in workers and not self.future.done():
            self.future.release()
            self.future, self._worker = self._send(None), None

    @property
    def is_fetched(self) -> bool:
        return bool(self._results)

    def result(self) -> R:
        if not self._results:
            self._results.append(self.future.result())
            self.future.release()  # or Dask would run the task again if its worker died
        return self._results[0]


class Session:
    """One flow run's connection to its cluster, with the progress and the times of its stages."""

    def __init__(self, client: _Client, host: Host, stages: int) -> None:
        self.client = client
        self.seconds: dict[str, Seconds] = {}
        self.is_local = bool(host.cluster)
        self._host, self._stages = host, stages
        self._stage = ""
        self._records_tasks = True
        self._settings = fixed_settings()
        self._preferred: str | None = None
        self._news = threading.Event()
        self._artifact = cast(uuid.UUID, create_progress_artifact(0.0, "progress", "Starting"))
        self._artifact_time = time.monotonic()
        self._workerless_checks = 0

    @contextlib.contextmanager
    def stage(self, title: str) -> Iterator[None]:
        self._stage, started = title, time.monotonic()
        self.seconds.setdefault(title, 0.0)
        self.report(0)
        yield
        self.seconds[title] += time.monotonic() - started
        self.report(1)
        get_run_logger().info("%s: %.1f s", title, self.seconds[title])

    @contextlib.contextmanager
    def on_one_worker(self) -> Iterator[None]:
        """Tasks submitted inside always prefer the same worker, which has loaded what they need."""
        if workers := self.client.nthreads():
            self._preferred = min(workers)
        try:
            yield
        finally:
            self._preferred = None

    def report(self, share: float) -> None:
        """Say how much of the current stage is done."""
        progress.report(self._stage, share)
        if time.monotonic() - self._artifact_time > _ARTIFACT_SECONDS:
            done = list(self.seconds).index(self._stage) + share
            self._show_progress(min(done / self._stages, 0.99), self._stage)

    def submit(self, task: Task[P, R], *args: P.args, **kwargs: P.kwargs) -> Pending[R]:
        function = task if self._records_tasks else task.fn

        def send(worker: str | None) -> "distributed.Future[R]":
            options: dict[str, Any] = {"key": f"{task.name}-{uuid.uuid4().hex}"}
            if worker:
                options |= {"workers": [worker], "allow_other_workers": True}
            with self._settings:
                future = self.client.submit(function, *args, **options, **kwargs)
            future.add_done_callback(lambda _: self._news.set())
            return cast("distributed.Future[R]", future)

        return Pending(task.name, send, self._preferred)

    def wait(self, tasks: Sequence[Pending[Any]], span: tuple[float, float] = (0, 1)) -> None:
        """Until all have results, or one has failed. The stage's progress moves through `span`."""
        while waiting := [task for task in tasks if not task.is_fetched]:
            self._news.clear()
            ended = [task for task in waiting if task.future.status not in ("pending", "lost")]
            for task in ended:
                self._fetch(task)
            if not ended and not self._news.wait(1):
                self._check_cluster(waiting)
            done = sum(task.is_fetched for task in tasks) / len(tasks)
            self.report(span[0] + (span[1] - span[0]) * done)

    def run(self, task: Task[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        pending = self.submit(task, *args, **kwargs)
        self.wait([pending])
        return pending.result()

    def map(
        self,
        task: Task[Concatenate[T, P], R],
        batches: Sequence[T],
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> list[R]:
        """Run `task(batch, ...)` for each batch."""
        tasks = [self.submit(task, batch, *args, **kwargs) for batch in batches]
        self.wait(tasks)
        return [pending.result() for pending in tasks]

    def start(self) -> None:
        if cluster := self._host.cluster:
            cluster.wait()
        else:
            preflight.check_packages(self.client)
            preflight.check_workers(
                self.client, "take part", preflight.check_release, preflight.RELEASE
            )
            # A temporary server is out of other machines' reach, and has no UI to show tasks in.
            self._records_tasks = not self._host.server
            if self._records_tasks:
                preflight.check_server(self.client)
        if cluster.has_dashboard if cluster else self.client.dashboard_link:
            link = self.client.dashboard_link
            get_run_logger().info("The Dask dashboard is at %s", link)
            create_link_artifact(link, "Dask dashboard", "dask-dashboard", "Live during the run.")

    def finish(self, *, succeeded: bool) -> None:
        if succeeded:
            self._show_progress(1, "Done")
        if self._host.cluster and not self._host.server:
            # Workers report task states in the background, and are about to be stopped.
            with contextlib.suppress(Exception):
                self.client.run(asyncio.to_thread, flush_reports, callback_timeout=20)

    def _fetch(self, task: Pending[Any]) -> None:
        try:
            task.result()
        except distributed.KilledWorker as error:
            raise JogakError(
                f"Every worker that took up a part of '{task.name}' died, probably for lack of "
                "memory. Give the workers more, or use fewer; finished work is kept."
            ) from error
        except (ImportError, AttributeError):
            preflight.check_packages(self.client)  # a late worker may have another Jogak, or none
            raise
        except (CancelledError, CommClosedError) as error:
            raise self._lost() from error

    def _check_cluster(self, waiting: Sequence[Pending[Any]]) -> None:
        if self._host.cluster:
            self._host.cluster.check()
        is_connected = self.client.status == "running"
        try:
            workers = self.client.nthreads() if is_connected else {}
        except OSError as error:
            raise self._lost() from error
        for task in waiting if workers else ():
            task.send_again_if_stranded(workers)
        self._workerless_checks = 0 if workers else self._workerless_checks + 1  # a second apart
        if not is_connected:
            if self._workerless_checks > _RECONNECT_SECONDS:
                raise self._lost()
        elif self._workerless_checks > _WORKERLESS_SECONDS:
            raise JogakError(
                f"The Dask scheduler has had no workers for {_WORKERLESS_SECONDS // 60} minutes. "
                "Start some and run this again; finished work is kept."
            )
        elif self._workerless_checks == _NOTICE_SECONDS and not self.is_local:
            address = self.client.scheduler_info()["address"]
            notice = f"Waiting for workers. Unless they start by themselves: dask worker {address}"
            get_run_logger().warning(notice)
            warnings.warn(notice, JogakWarning, stacklevel=1)

    def _lost(self) -> JogakError:
        return JogakError(
            f"The Dask scheduler went away during '{self._stage}'. "
            "Run this again when it is back; finished work is kept."
        )

    def _show_progress(self, share: float, description: str) -> None:
        self._artifact_time = time.monotonic()
        with contextlib.suppress(Exception):  # a server's hiccup is no reason to lose the work
            update_progress_artifact(self._artifact, round(100 * share, 1), description)


@contextlib.contextmanager
def open_session(
    workers: int | None, scheduler: str | None, *, stages: int = 1, preload: Sequence[str] = ()
) -> Iterator[Session]:
    """Connect to the scheduler, or to local workers. `stages` scales the progress artifact."""
    with (
        hosting(workers, scheduler, preload) as host,
        _connect(host.cluster.address if host.cluster else str(scheduler), host) as client,
    ):
        session = Session(client, host, stages)
        session.start()
        try:
            yield session
        except Exception:
            session.finish(succeeded=False)
            raise
        finally:
            client.remove_markers()
        session.finish(succeeded=True)


def _connect(address: str, host: Host) -> _Client:
    """`DaskTaskRunner` would adopt any global client in place of the address."""
    try:
        return _Client(
            address, is_local=bool(host.cluster), set_as_default=False, timeout=_CONNECT_SECONDS
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Give the address that `dask scheduler` "
            "printed, such as tcp://HOST:8786, or leave --scheduler out to work on this machine."
        ) from error
