"""Keeping other sites out. Loopback alone does not: their pages run in the same browser."""

from fastapi import Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from jogak.server.errors import Refusal

# A page needs leave to send either of these to another site, and the studio never gives it.
_BODY_TYPES = ("application/json", "application/octet-stream")
_OWN_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Gate:
    """Stands before every route, so that a new one cannot be left open."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = _refusal(Request(scope)) if scope["type"] == "http" else None
        await (refusal.response() if refusal else self._app)(scope, receive, send_with_headers)


def _refusal(request: Request) -> Refusal | None:
    headers = request.headers
    host = headers.get("host", "")
    # Any other name could be a site's own, pointed at this computer.
    if host.partition(":")[0].lower() not in _OWN_NAMES:
        return Refusal(403, "unknown_host", "Open the studio at the address that it printed.")
    is_link = request.scope["path"] == "/" and headers.get("sec-fetch-dest") == "document"
    is_own = headers.get("sec-fetch-site", "none") in ("same-origin", "none") or is_link
    if not is_own or headers.get("origin", f"http://{host}") != f"http://{host}":
        return Refusal(403, "other_site", "Only the studio's own page may use it.")
    body_type = headers.get("content-type", "").partition(";")[0].strip().lower()
    if request.method not in ("GET", "HEAD") and body_type not in _BODY_TYPES:
        return Refusal(415, "wrong_type", f"A request's type is {' or '.join(_BODY_TYPES)}.")
    return None
