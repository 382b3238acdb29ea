"""Letting the pages of named origins call the speech API from a browser."""

import re
from collections.abc import Sequence

from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from jogak.storage.errors import InputError

_ORIGIN = re.compile(r"[a-z][a-z0-9+.-]*://([a-z0-9._-]+|\[[0-9a-f:.]+\])(:[0-9]{1,5})?|\*")
_USUAL_PORT = re.compile(r"(http://.*):80|(https://.*):443")
_SHARED_PATHS = ("/v1/", "/health")  # never the page's routes, which give out the recordings


def as_origin(given: str) -> str:
    """As a browser writes it, since the two are compared letter for letter."""
    origin = given.strip().lower().removesuffix("/")
    if not _ORIGIN.fullmatch(origin):
        raise InputError(
            f"'{given}' is not an origin. Give --cors a scheme, a host and any port, with no "
            "path, as in http://localhost:3000, or * for every site."
        )
    usual = _USUAL_PORT.fullmatch(origin)
    return usual[1] or usual[2] if usual else origin


class SharedWithOrigins:
    def __init__(self, app: ASGIApp, origins: Sequence[str]) -> None:
        self._private = app
        self._shared = CORSMiddleware(
            app,
            allow_origins=origins,
            allow_methods=["GET", "HEAD", "POST"],
            allow_headers=["*"],  # OpenAI's JavaScript client sends many of its own
            allow_private_network=True,
            expose_headers=["Jogak-Snapshot", "Jogak-Warnings", "Retry-After"],
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_shared = scope.get("path", "").startswith(_SHARED_PATHS)
        await (self._shared if is_shared else self._private)(scope, receive, send)
