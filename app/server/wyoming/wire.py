"""Events on one connection, within the limits that HTTP has."""

import asyncio
import contextlib
from typing import cast

from wyoming.error import Error
from wyoming.event import Event, Eventable, async_read_event, async_write_event

from jogak.server.errors import Refusal
from jogak.server.guard import too_large
from jogak.server.settings import Settings
from jogak.storage.arrays import Seconds

_LINGER: Seconds = 1.0


class Wire:
    def __init__(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, settings: Settings
    ) -> None:
        self._reader, self._writer, self._settings = reader, writer, settings

    async def receive(self) -> Event | None:
        """None once the client has nothing more to send."""
        if not (first := await self._reader.read(1)):
            return None
        bounded = _OneEvent(self._reader, first, self._settings.max_bytes)
        try:
            async with asyncio.timeout(self._settings.body_patience):
                event = await async_read_event(cast(asyncio.StreamReader, bounded))
        except TimeoutError:
            raise Refusal(408, "timeout", "The event did not arrive in time.") from None
        except (EOFError, KeyError, TypeError, AttributeError, RecursionError):
            event = None
        if event is None or not isinstance(event.type, str):
            raise Refusal(400, "invalid_json", "That is not an event of the Wyoming protocol.")
        return event

    async def send(self, message: Eventable, lead: Seconds = 0.0) -> None:
        """`lead` is how much audio the listener should still have in hand."""
        try:
            async with asyncio.timeout(max(lead, 0) + self._settings.listener_patience):
                await async_write_event(message.event(), self._writer)
        except TimeoutError:
            raise ConnectionAbortedError("The client stopped reading.") from None

    async def refuse(self, refusal: Refusal) -> None:
        """This ends the connection: Home Assistant may overlook an error, and wait for ever."""
        with contextlib.suppress(OSError):
            await self.send(Error(str(refusal).encode(errors="replace").decode(), refusal.code))
            self._writer.write_eof()
            # Closing on unread text would reset the connection, and the error could be lost.
            async with asyncio.timeout(_LINGER):
                while await self._reader.read(1 << 16):
                    pass

    async def close(self) -> None:
        self._writer.close()
        try:
            with contextlib.suppress(OSError):
                async with asyncio.timeout(self._settings.listener_patience):
                    await self._writer.wait_closed()
        finally:
            self._writer.transport.abort()


class _OneEvent:
    """A reader with an allowance, since the library reads whatever length a header claims."""

    def __init__(self, reader: asyncio.StreamReader, first: bytes, limit: int) -> None:
        self._reader, self._first, self._limit, self._used = reader, first, limit, 0

    async def readline(self) -> bytes:
        try:
            line = self._first + await self._reader.readline()
        except ValueError:  # the reader has the same limit
            raise too_large(self._limit) from None
        self._spend(len(line))
        return line

    async def readexactly(self, count: int) -> bytes:
        self._spend(count)
        return await self._reader.readexactly(count)

    def _spend(self, count: int) -> None:
        self._used += count
        if not self._used <= self._limit:
            raise too_large(self._limit)
