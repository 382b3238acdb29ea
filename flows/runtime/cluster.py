"""A Dask cluster on this machine.

Its workers are plain subprocesses. Those of `LocalCluster` import the caller's script again, and
so fail in one that has no `__main__` guard.
"""

import itertools
import os
import threading
import time
from collections.abc import Sequence
from importlib.util import find_spec
from types import TracebackType
from typing import Self

import dask.config
from dask.system import CPU_COUNT
from distributed import LocalCluster
from distributed.system import MEMORY_LIMIT

from jogak.flows.runtime.children import Child
from jogak.flows.runtime.server import LOOPBACK
from jogak.storage.errors import JogakError
from jogak.tasks.kernels.first_use import PORTABLE_NUMBA

_WORKER_BYTES = 1_500_000_000
_MOST_WORKERS = 8  # by default: more take longer to start than they save on a usual corpus
_FAILURES_A_WORKER = 3
_START_SECONDS = 600
_WORKER_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    "NUMBA_NUM_THREADS": "1",
    "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    "DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL": "500ms",
}
_SCHEDULER_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
}


class Cluster:
    """A scheduler in this process, and workers that are replaced when they die."""

    def __init__(self, workers: int | None, preload: Sequence[str], *, dashboard: bool) -> None:
        dashboard = dashboard and find_spec("bokeh") is not None
        with dask.config.set(_SCHEDULER_SETTINGS):
            self._scheduler = LocalCluster(
                n_workers=0,
                host=LOOPBACK,
                dashboard_address=f"{LOOPBACK}:0",
                scheduler_kwargs={"dashboard": dashboard},
                silence_logs=100,
            )
        self.address: str = self._scheduler.scheduler_address
        self.has_dashboard = dashboard
        self._preload = preload
        self._numbers = itertools.count(1)
        self._workers = [self._start_worker() for _ in range(workers or default_workers())]
        self._failure: str | None = None
        self._closing = threading.Event()
        self._supervisor = threading.Thread(target=self._supervise, daemon=True)
        self._supervisor.start()

    def wait(self) -> None:
        """Until every worker has joined."""
        deadline = time.monotonic() + _START_SECONDS
        while len(self._scheduler.scheduler_info["workers"]) < len(self._workers):
            self.check()
            if time.monotonic() > deadline:
                raise JogakError(f"The Dask workers did not start in {_START_SECONDS} seconds.")
            time.sleep(0.05)

    def check(self) -> None:
        if self._failure:
            raise JogakError(f"The Dask workers cannot start: {self._failure}")

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        self._closing.set()
        self._supervisor.join()
        for worker in self._workers:
            worker.stop()
        self._scheduler.close()

    def _start_worker(self) -> Child:
        return Child(
            f"{__package__}.dask_worker",
            self.address,
            f"jogak-{next(self._numbers)}",
            *self._preload,
            environment={**os.environ, **_WORKER_ENVIRONMENT, **PORTABLE_NUMBA},
        )

    def _supervise(self) -> None:
        failures = 0
        while not self._closing.wait(0.2):
            for place, worker in enumerate(self._workers):
                if worker.is_running:
                    continue
                failures += worker.has_failed
                if failures >= _FAILURES_A_WORKER * len(self._workers):
                    self._failure = worker.last_words()
                    return
                worker.stop()
                self._workers[place] = self._start_worker()


def default_workers() -> int:
    return max(1, min(int(CPU_COUNT), MEMORY_LIMIT // _WORKER_BYTES, _MOST_WORKERS))
