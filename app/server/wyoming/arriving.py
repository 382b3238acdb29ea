"""A text that arrives in chunks, as sentences."""

import asyncio
import contextlib
import queue
import threading
from collections.abc import AsyncIterator, Callable
from itertools import chain, tee

from jogak.server.guard import check_length
from jogak.server.speaking import checked_breaks
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.text.spans import Span
from jogak.tasks.text.ssml.opening import looks_like_ssml

_Found = list[Span] | Exception | None


class ArrivingText:
    """The readers of markup wait for their text, so they get a thread, and not a speaker's turn."""

    def __init__(self, engine: Engine, max_characters: int) -> None:
        self._limit, self._length = max_characters, 0
        self._chunks: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._found: asyncio.Queue[_Found] = asyncio.Queue()
        loop = asyncio.get_running_loop()

        def report(found: _Found) -> None:
            with contextlib.suppress(RuntimeError):  # the server has stopped
                loop.call_soon_threadsafe(self._found.put_nowait, found)

        threading.Thread(target=self._split, args=(engine, report), daemon=True).start()

    def add(self, chunk: str) -> None:
        self._length += len(chunk)
        check_length(self._length, self._limit)
        self._chunks.put(chunk)

    def end(self) -> None:
        """Has to be called whatever happens, or the thread would wait for ever."""
        self._chunks.put(None)

    async def __aiter__(self) -> AsyncIterator[list[Span]]:
        while (found := await self._found.get()) is not None:
            if isinstance(found, Exception):
                raise found
            yield found

    def _split(self, engine: Engine, report: Callable[[_Found], None]) -> None:
        try:
            opening, chunks = tee(iter(self._chunks.get, None))
            sentences = engine.sentences(chunks)
            if looks_like_ssml(opening):  # it is checked whole, before any of it is spoken
                sentences = iter(whole := list(sentences))
                checked_breaks(chain(*whole))
            for sentence in sentences:
                report(sentence)
            report(None)
        except Exception as error:
            report(error)
