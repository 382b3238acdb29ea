"""The listening page and its own routes, which are not part of the public interface."""

import time
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from jogak.server.explaining import explain, prepare_pitch_tracker, show_recording
from jogak.server.service import Service
from jogak.server.settings import PAGE_CHARACTERS

_MEDIA_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "media-src blob:; img-src data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def page_routes(service: Service) -> APIRouter:
    router, settings = APIRouter(), service.settings
    assets = {
        file.name: (file.read_bytes(), _MEDIA_TYPES[suffix])
        for file in (files("jogak.server") / "static").iterdir()
        if (suffix := file.name.rpartition(".")[2]) in _MEDIA_TYPES
    }

    async def answer(work: Callable[[], dict[str, Any]]) -> Response:
        with service.guard.place():
            return await service.turns.run(time.monotonic(), lambda: JSONResponse(work()))

    @router.post("/page/explain")
    async def explain_speech(request: Request) -> Response:
        limit = min(settings.max_characters, PAGE_CHARACTERS)
        voice, asked = await service.read_request(request, limit)
        # The folder's path is of use only to someone at this machine.
        folder = voice.location if settings.is_loopback else voice.name
        return await answer(lambda: explain(voice.engine, asked, folder))

    @router.get("/page/recording")
    async def get_recording(request: Request, voice: str, id: str, at: float = 0.0) -> Response:
        service.guard.admit(request)
        engine = service.voices.find(voice).engine
        return await answer(lambda: show_recording(engine, id, at))

    @router.get("/page/{name}")
    async def get_asset(name: str) -> Response:
        if name not in assets:
            raise HTTPException(404)
        content, media_type = assets[name]
        return Response(content, media_type=media_type, headers=_HEADERS)

    @router.get("/")
    async def get_page() -> Response:
        prepare_pitch_tracker()
        return await get_asset("index.html")

    return router
