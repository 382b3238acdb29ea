"""Spreading a long job over cores, with its results in order.

Much of a sentence's work is Python's, so processes gain more than threads. They are forks, which
share the loaded voice and start in milliseconds.
"""

import contextlib
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from jogak.storage.errors import InputError, JogakError
from jogak.tasks.kernels.cores import usable_cores

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_MOST_WORKERS = 4  # by default
PARCEL = 500  # characters: some tens of milliseconds of work
_PARCELS_AHEAD = 4  # for each worker; a job of fewer is not worth spreading
_work: Callable[[Any], Any]  # in a fork


@dataclass(frozen=True)
class Workers:
    count: int | None = None  # by default, one a core
    may_fork: bool = False  # only in a program that runs no threads of its own
    reads_ahead: bool = True

    def __post_init__(self) -> None:
        if self.count is not None and not (isinstance(self.count, int) and self.count > 0):
            raise InputError(f"The number of workers is {self.count!r}. Give 1 or more.")

    def map(
        self,
        work: Callable[[list[_Item]], list[_Result]],
        items: Iterable[_Item],
        characters: Callable[[_Item], int],
    ) -> Iterator[_Result]:
        """The results of all the items. `work` takes a parcel of them at a time."""
        workers = self.count or min(usable_cores(), _MOST_WORKERS)
        parcels = _parcels(items, characters) if self.reads_ahead else ([item] for item in items)
        opening = list(islice(parcels, _PARCELS_AHEAD if workers > 1 else 0))
        size = sum(1 + characters(item) for item in chain(*opening))
        if len(opening) < 2 or size < _PARCELS_AHEAD * PARCEL:
            yield from chain.from_iterable(map(work, chain(opening, parcels)))
            return

        from concurrent.futures import BrokenExecutor

        pool, task = _start(work, workers, self.may_fork)
        waiting: deque[Future[list[_Result]]] = deque()
        try:
            for parcel in chain(opening, parcels):
                waiting.append(pool.submit(task, parcel))
                if len(waiting) >= _PARCELS_AHEAD * workers:
                    yield from waiting.popleft().result()
            while waiting:
                yield from waiting.popleft().result()
        except BrokenExecutor as error:
            raise JogakError("A worker was killed, perhaps for memory. Try --workers 1.") from error
        finally:
            pool.shutdown(cancel_futures=True)


ALONE = Workers(1, reads_ahead=False)  # for a caller who awaits each result


def _parcels(items: Iterable[_Item], characters: Callable[[_Item], int]) -> Iterator[list[_Item]]:
    parcel, size = [], 0
    for item in items:
        parcel.append(item)
        size += 1 + characters(item)
        if size >= PARCEL:
            yield parcel
            parcel, size = [], 0
    if parcel:
        yield parcel


def _start(
    work: Callable[[Any], Any], workers: int, may_fork: bool
) -> tuple["Executor", Callable[[list[Any]], list[Any]]]:
    from concurrent import futures
    from multiprocessing import get_context

    if may_fork and sys.platform == "linux":  # the libraries of macOS do not survive a fork
        with contextlib.suppress(OSError, NotImplementedError):  # a sandbox without semaphores
            return futures.ProcessPoolExecutor(workers, get_context("fork"), _adopt, (work,)), _do
    return futures.ThreadPoolExecutor(workers), work


def _adopt(work: Callable[[Any], Any]) -> None:
    from multiprocessing import parent_process

    def end_with(parent: Any) -> None:
        parent.join()
        os._exit(1)

    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=end_with, args=(parent_process(),), daemon=True).start()


def _do(parcel: list[Any]) -> Any:
    return _work(parcel)
