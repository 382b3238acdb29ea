"""The public routes."""

import socket
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from importlib.metadata import version
from typing import Any

from fastapi import Depends, FastAPI, Request, Response
from fastapi.security import HTTPBearer

from jogak.server.cors import SharedWithOrigins
from jogak.server.encoding import CODECS
from jogak.server.errors import ErrorBody, handle_errors
from jogak.server.messages import (
    AudioModelList,
    Health,
    Model,
    ModelList,
    SpeechRequest,
    VoiceList,
    VoiceSummary,
)
from jogak.server.page import page_routes
from jogak.server.responses import SpeechResponse
from jogak.server.service import Service
from jogak.server.settings import Settings
from jogak.server.speech_dispatcher.routes import speech_dispatcher_routes
from jogak.server.voices import ServedVoice, Voices

_REFUSALS = {
    400: "A field, the text or the SSML is wrong, or the input is too long.",
    401: "The API key is missing or wrong.",
    403: "A server with no key, on loopback, was addressed by another host's name.",
    408: "The body did not arrive in time.",
    413: "The body is too large.",
    429: "Too many requests at once.",
}
_AUDIO = {
    "description": "The audio, sent as it is made.",
    "content": {
        media_type: {"schema": {"type": "string", "format": "binary"}}
        for media_type in (*(codec.media_type for codec in CODECS.values()), "text/event-stream")
    },
    "headers": {
        name: {"description": description, "schema": {"type": "string"}}
        for name, description in (
            ("Jogak-Snapshot", "The snapshot of the voice that spoke."),
            ("Jogak-Warnings", "A JSON list of what was left out or replaced, if anything was."),
        )
    },
}


def create_app(voices: Voices, settings: Settings, wyoming: socket.socket | None = None) -> FastAPI:
    """Wyoming's clients, on their own socket, share the voices, the limits and the threads."""
    service = Service(voices, settings)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        async with AsyncExitStack() as stack:
            stack.enter_context(voices.watching())
            if wyoming:
                from jogak.server.wyoming.listener import serving_wyoming

                await stack.enter_async_context(serving_wyoming(wyoming, service))
            yield
        service.turns.close()

    app = FastAPI(
        title="Jogak",
        summary="Speech from a unit-selection voice, through OpenAI's speech API.",
        version=version("jogak"),
        lifespan=lifespan,
        docs_url=None,  # both documentation pages load their scripts from a CDN
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    handle_errors(app)
    if settings.origins:
        app.add_middleware(SharedWithOrigins, settings.origins)
    # This only describes the key in OpenAPI. The guard checks it.
    keyed = [Depends(HTTPBearer(auto_error=False))] if settings.api_key else []
    schema = SpeechRequest.model_json_schema()
    schema["properties"]["input"]["maxLength"] = settings.max_characters
    body = {"required": True, "content": {"application/json": {"schema": schema}}}

    @app.post(
        "/v1/audio/speech",
        dependencies=keyed,
        response_class=Response,
        responses={200: _AUDIO, **_described(*_REFUSALS)},
        openapi_extra={"requestBody": body},
    )
    async def create_speech(request: Request) -> Response:
        """Speak a text or an SSML document."""
        voice, asked = await service.read_request(request, settings.max_characters)
        return SpeechResponse(service, voice, asked)

    @app.get("/v1/audio/voices", dependencies=keyed, responses=_described(401, 403))
    async def list_voices(request: Request) -> VoiceList:
        """The voices, each with the snapshot that now speaks."""
        service.guard.admit(request)
        return VoiceList(voices=[_summary(voice) for voice in voices])

    @app.get("/v1/models", dependencies=keyed, responses=_described(401, 403))
    async def list_models(request: Request) -> ModelList:
        """The one model, as OpenAI lists its own."""
        service.guard.admit(request)
        return ModelList(data=[Model()])

    @app.get("/v1/audio/models", dependencies=keyed, responses=_described(401, 403))
    async def list_audio_models(request: Request) -> AudioModelList:
        """The same, as Open WebUI asks for it."""
        service.guard.admit(request)
        return AudioModelList(models=[Model()])

    @app.head("/health", include_in_schema=False)
    @app.get("/health")
    async def check_health() -> Health:
        """Answers once every voice is ready. Needs no key."""
        return Health(status="ok")

    app.include_router(speech_dispatcher_routes(service), include_in_schema=False)
    if settings.page:
        app.include_router(page_routes(service), include_in_schema=False)
    return app


def _described(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": ErrorBody, "description": _REFUSALS[status]} for status in statuses}


def _summary(voice: ServedVoice) -> VoiceSummary:
    engine = voice.engine
    return VoiceSummary(
        id=voice.name,
        name=voice.name,
        language=engine.language.code,
        sample_rate=engine.sample_rate,
        snapshot=engine.snapshot.id,
        stale=voice.problem is not None,
    )
