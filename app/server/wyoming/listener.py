"""Accepting Wyoming's connections for as long as the HTTP server runs."""

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from jogak.server.listening import GRACE
from jogak.server.service import Service
from jogak.server.wyoming.connection import Connection
from jogak.server.wyoming.wire import Wire


@asynccontextmanager
async def serving_wyoming(listener: socket.socket, service: Service) -> AsyncIterator[None]:
    connections: dict[asyncio.Task[None], Connection] = {}

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        connection = Connection(Wire(reader, writer, service.settings), service)
        task = asyncio.create_task(connection.run())
        connections[task] = connection
        task.add_done_callback(connections.pop)

    server = await asyncio.start_server(accept, sock=listener, limit=service.settings.max_bytes)
    try:
        yield
    finally:
        server.close()
        for task, connection in connections.items():
            connection.is_last = True
            if not connection.is_speaking:
                task.cancel()
        if connections:
            await asyncio.wait(connections, timeout=GRACE)
