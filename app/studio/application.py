"""The studio's page and its routes, which are not part of the public interface."""

import base64
from collections.abc import Callable
from dataclasses import asdict
from importlib.resources import files
from typing import Annotated, Any, TypeVar

from fastapi import Depends, FastAPI, Request, Response
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from jogak.server.errors import Refusal, handle_errors
from jogak.server.guard import read_body
from jogak.storage.errors import JogakError
from jogak.storage.formats.wav import wav_header
from jogak.studio import messages
from jogak.studio.building import Builder
from jogak.studio.gate import Gate
from jogak.studio.own_text import split_own_text
from jogak.studio.session import Session
from jogak.studio.takes import Take

_MEDIA_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_REFUSALS_SHOWN = 50
_PATIENCE = 60  # seconds, for a body to arrive

Kind = TypeVar("Kind", bound=messages.Addressed)
Answer = dict[str, Any]


def create_app(session: Session, builder: Builder) -> FastAPI:
    """The routes are plain functions, so each runs in a thread and none holds up the page."""
    app = FastAPI(openapi_url=None)
    app.add_middleware(Gate)
    handle_errors(app)
    for failure in (HTTPException, JogakError, OSError):
        app.add_exception_handler(failure, _explain)

    def check_corpus(message: messages.Addressed) -> None:
        if message.corpus != session.saved.id:
            raise Refusal(409, "other_corpus", "The studio now has another folder open.")

    def post(path: str, kind: type[Kind]) -> Callable[[Callable[[Kind], Answer]], None]:
        def add(handle: Callable[[Kind], Answer]) -> None:
            @app.post(path)
            def route(body: Annotated[bytes, Depends(_read_text)]) -> Response:
                check_corpus(message := messages.parse(kind, body))
                return JSONResponse(handle(message))

        return add

    def find(name: str) -> Take:
        if take := next((take for take in session.takes.all() if take.id == name), None):
            return take
        raise Refusal(404, "unknown_take", "That take is no longer in the folder.")

    def about(take: Take) -> Answer:
        return {"take": take.id, "sentence": session.sentence(take.text), "state": session.state()}

    @app.get("/api/state")
    def get_state() -> Answer:
        with session.lock:
            return session.state()

    @app.get("/api/history")
    def get_history() -> Answer:
        with session.lock:
            return {"sentences": session.history()}

    @post("/api/language", messages.ForLanguage)
    def choose_language(asked: messages.ForLanguage) -> Answer:
        with session.lock:
            session.open(asked.language)
            return session.state()

    @post("/api/sentence", messages.ForSentence)
    def get_sentence(asked: messages.ForSentence) -> Answer:
        with session.lock:
            return session.sentence(asked.text)

    @post("/api/skip", messages.ForSentence)
    def skip(asked: messages.ForSentence) -> Answer:
        with session.lock:
            session.skip(asked.text)
            return session.state()

    @post("/api/remove", messages.ForSentence)
    def remove(asked: messages.ForSentence) -> Answer:
        with session.lock:
            session.remove_sentence(asked.text)
            return session.state()

    @post("/api/own", messages.OwnText)
    def add_own_text(asked: messages.OwnText) -> Answer:
        with session.lock:
            lines = split_own_text(asked.source, asked.text, session.saved.language)
            added, refused = session.add_sentences(asked.source, lines)
            shown = [{"text": text, **asdict(unfit)} for text, unfit in refused.items()]
            counts = {"added": added, "left_out": len(refused)}
            return counts | {"refused": shown[:_REFUSALS_SHOWN], "state": session.state()}

    @app.post("/api/takes")
    def add_take(body: Annotated[bytes, Depends(_read_sound)]) -> Answer:
        new, capture = messages.parse_take(body)
        check_corpus(new)
        with session.lock:
            return about(session.add_take(new.text, new.token, new.microphone, capture))

    @app.get("/api/takes/{name}")
    def get_take(name: str) -> Response:
        with session.lock:
            return Response(session.takes.path(find(name)).read_bytes(), media_type="audio/wav")

    @post("/api/use", messages.ForTake)
    def use(asked: messages.ForTake) -> Answer:
        with session.lock:
            if "silent" in (take := find(asked.id)).findings:
                raise Refusal(400, "silent", "That take has no speech. Record it again.")
            session.takes.use(take)
            return about(take)

    @post("/api/set-aside", messages.ForTake)
    def set_aside(asked: messages.ForTake) -> Answer:
        with session.lock:
            session.takes.set_aside(take := find(asked.id))
            return about(take)

    @app.get("/api/build")
    def get_build() -> Answer:
        return asdict(builder.progress) | {"voice": builder.voice, "has_voice": builder.has_voice}

    @post("/api/build", messages.Addressed)
    def build(_: messages.Addressed) -> Answer:
        builder.start(session.script.language.code)
        return get_build()

    @post("/api/say", messages.ToSay)
    def say(asked: messages.ToSay) -> Answer:
        speech = builder.say(asked.text)
        sound = wav_header(speech.sample_rate, speech.pcm.nbytes) + speech.pcm.tobytes()
        return {"sound": base64.b64encode(sound).decode(), "warnings": speech.warnings}

    _add_page(app)
    return app


def _add_page(app: FastAPI) -> None:
    own = (files("jogak.studio") / "static").iterdir()
    assets = {
        file.name: (file.read_bytes(), _MEDIA_TYPES[suffix])
        for file in (files("jogak.server") / "static" / "style.css", *own)
        if (suffix := file.name.rpartition(".")[2]) in _MEDIA_TYPES
    }

    @app.get("/static/{name}")
    async def get_asset(name: str) -> Response:
        if name not in assets:
            raise HTTPException(404)
        content, media_type = assets[name]
        return Response(content, media_type=media_type)

    @app.get("/")
    async def get_page() -> Response:
        return await get_asset("index.html")


async def _read_text(request: Request) -> bytes:
    return await read_body(request, messages.MAX_TEXT_BYTES, _PATIENCE, "Add it in parts.")


async def _read_sound(request: Request) -> bytes:
    return await read_body(request, messages.MAX_SOUND_BYTES, _PATIENCE, "Record a shorter take.")


async def _explain(_: Request, error: Exception) -> Response:
    """A full disk, above all, is something that the speaker has to be told."""
    if isinstance(error, HTTPException):
        return Refusal(error.status_code, "unknown_route", f"{error.detail}.").response()
    return Refusal(500, "failed", str(error)).response()
