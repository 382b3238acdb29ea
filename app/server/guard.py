"""Who may ask, how much, and how many at once. Each refusal comes before any synthesis."""

import asyncio
import hmac
import ipaddress
from collections.abc import Iterator
from contextlib import contextmanager

from fastapi import Request
from starlette.requests import ClientDisconnect

from jogak.server.errors import Refusal
from jogak.server.settings import Settings
from jogak.storage.arrays import Seconds

_LOCAL_NAMES = (".localhost", ".internal")  # the second as in host.docker.internal
_SPLIT = "Split the text."


class Guard:
    """Used only from the event loop."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._active = 0

    def admit(self, request: Request) -> None:
        key = self._settings.api_key
        if key is None:
            # A web page could otherwise reach a loopback server by pointing its own name here.
            if self._settings.is_loopback and not _is_local_name(request.headers.get("host", "")):
                message = "Address the server as localhost. Behind a proxy, give it an --api-key."
                raise Refusal(403, "unknown_host", message)
            return
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        matches = hmac.compare_digest(given.strip().encode("latin-1"), key.encode())
        if scheme.lower() != "bearer" or not matches:
            raise Refusal(
                401,
                "invalid_api_key",
                "The API key is missing or wrong. Send it as 'Authorization: Bearer KEY'.",
                headers={"WWW-Authenticate": "Bearer"},
            )

    async def read_body(self, request: Request) -> bytes:
        settings = self._settings
        return await read_body(request, settings.max_bytes, settings.body_patience)

    @contextmanager
    def place(self) -> Iterator[None]:
        """One of the places for requests that are being spoken."""
        if self._active >= self._settings.max_requests:
            message = f"The server is at its limit of {self._active} requests at once. Try again."
            raise Refusal(429, "too_many_requests", message, headers={"Retry-After": "1"})
        self._active += 1
        try:
            yield
        finally:
            self._active -= 1


async def read_body(request: Request, limit: int, patience: Seconds, remedy: str = _SPLIT) -> bytes:
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large(limit, remedy)
    body = bytearray()
    try:
        async with asyncio.timeout(patience):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_large(limit, remedy)
    except (TimeoutError, ClientDisconnect):
        message = "The request's body did not arrive in time."
        raise Refusal(408, "timeout", message, headers={"Connection": "close"}) from None
    return bytes(body)


def too_large(limit: int, remedy: str = _SPLIT) -> Refusal:
    return Refusal(413, "request_too_large", f"A request has at most {limit:,} bytes. {remedy}")


def check_length(characters: int, limit: int) -> None:
    if characters > limit:
        message = f"The input has {characters:,} characters, and the limit is {limit:,}. Split it."
        raise Refusal(400, "input_too_long", message, param="input")


def _is_local_name(host: str) -> bool:
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return not name or f".{name.lower()}".endswith(_LOCAL_NAMES)
    return True
