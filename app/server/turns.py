"""Sharing a few threads among many requests, the one whose listener would wait first."""

import asyncio
import heapq
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from typing import TypeVar

_Result = TypeVar("_Result")

_MOST_THREADS = 4  # the part of synthesis that is Python does not run in parallel


class Turns:
    """Earliest deadline first, so a new request does not queue behind the rest of a long one."""

    def __init__(self, threads: int | None = None) -> None:
        self._idle = threads or min(os.cpu_count() or 1, _MOST_THREADS)
        self._pool = ThreadPoolExecutor(self._idle, "speaker")
        self._waiting: list[tuple[float, int, asyncio.Future[None]]] = []
        self._arrivals = count()

    async def run(self, deadline: float, work: Callable[[], _Result]) -> _Result:
        loop = asyncio.get_running_loop()
        turn = loop.create_future()
        heapq.heappush(self._waiting, (deadline, next(self._arrivals), turn))
        self._hand_out()
        try:
            await turn
            return await loop.run_in_executor(self._pool, work)
        finally:
            if not turn.cancelled():
                self._idle += 1
                # Later, so that this request can first queue its next step and keep its rank.
                loop.call_soon(self._hand_out)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _hand_out(self) -> None:
        while self._idle and self._waiting:
            turn = heapq.heappop(self._waiting)[2]
            if not turn.cancelled():
                self._idle -= 1
                turn.set_result(None)
