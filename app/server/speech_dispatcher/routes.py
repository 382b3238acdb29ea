"""The module's configuration, and the route that it speaks through."""

import contextlib
import re
from importlib.resources import files
from math import log10
from typing import Annotated, Self
from urllib.parse import parse_qsl

import numpy as np
from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel, Field, ValidationError
from starlette.types import Receive, Scope, Send

from jogak.server.errors import Refusal
from jogak.server.guard import check_length
from jogak.server.messages import SpeechRequest
from jogak.server.responses import SpeechResponse, warnings_header
from jogak.server.service import Service
from jogak.server.speech_dispatcher.wording import sentences_of
from jogak.server.voices import ServedVoice, Voices
from jogak.storage.errors import InputError
from jogak.storage.formats.wav import wav_header
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.notices import wrong_language
from jogak.tasks.text.spans import PITCHES, SPEEDS, VOLUMES, Span

PATH = "/speech-dispatcher"

_SHIPPED_ADDRESS = "127.0.0.1:8000"
_PLAIN_NAME = re.compile(r"[\w.+ -]+")  # safe inside the quotes of the module's command
_TONE_RATE = 16_000
_Setting = Annotated[float, Field(ge=-100, le=100)]


class _Form(BaseModel):
    text: str = ""  # curl leaves out an empty field
    voice: str = ""
    rate: _Setting = 0
    pitch: _Setting = 0
    volume: _Setting = 100

    @classmethod
    def parse(cls, body: bytes) -> Self:
        fields = parse_qsl(body.decode("latin-1"), encoding="latin-1")
        try:
            return cls.model_validate({name: _decoded(value) for name, value in fields})
        except ValidationError as error:
            first = error.errors()[0]
            name = str(first["loc"][0])
            raise Refusal(400, "invalid_value", f"{name}: {first['msg']}.", param=name) from None


class _Message(SpeechRequest):
    decibels: float

    def sentences(self, engine: Engine) -> list[list[Span]]:
        texts = sentences_of(self.input, engine.language)
        return [[Span(text, volume=self.decibels)] for text in texts]


class _SpeechOrTone(SpeechResponse):
    """A listener cannot see a refusal, and newer Speech Dispatchers end the module at one."""

    def __init__(self, service: Service, voice: ServedVoice, message: _Message) -> None:
        super().__init__(service, voice, message)
        self._gain = 10 ** (message.decibels / 20)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await super().__call__(scope, receive, send)
        except InputError as error:
            times = np.arange(_TONE_RATE // 6) / _TONE_RATE
            tone = 4_000 * self._gain * np.hanning(len(times)) * np.sin(2 * np.pi * 330 * times)
            wav = wav_header(_TONE_RATE, 2 * len(tone)) + tone.astype("<i2").tobytes()
            headers = {"jogak-warnings": warnings_header([str(error)])}
            await Response(wav, headers=headers, media_type="audio/wav")(scope, receive, send)


def speech_dispatcher_routes(service: Service) -> APIRouter:
    router = APIRouter()

    @router.post(PATH)
    async def speak_message(request: Request) -> Response:
        service.guard.admit(request)
        form = _Form.parse(await service.guard.read_body(request))
        check_length(len(form.text), service.settings.max_characters)
        gain = (form.volume + 100) / 200
        message = _Message(
            input=form.text,
            response_format="wav",
            speed=SPEEDS[1] ** (form.rate / 100),
            pitch=PITCHES[1] * form.pitch / 100,
            decibels=max(20 * log10(gain), VOLUMES[0]) if gain else VOLUMES[0],
        )
        return _SpeechOrTone(service, _choose(service.voices, form), message)

    @router.get(PATH)
    async def get_configuration(request: Request) -> Response:
        service.guard.admit(request)
        return PlainTextResponse(configuration(service.voices, *request.scope["server"]))

    return router


def configuration(voices: Voices, host: str, port: int) -> str:
    """The shipped file, with this server's address and voices."""
    shipped = (files(__package__) / "jogak-generic.conf").read_text("utf-8")
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    lines = [shipped.partition("\nAddVoice")[0].replace(_SHIPPED_ADDRESS, address)]
    for voice in reversed(list(voices)):
        code = voice.engine.language.code
        name = voice.name if _PLAIN_NAME.fullmatch(voice.name) else code
        lines.append(f'AddVoice "{code}" "MALE1" "{name}"')
    return "\n".join([*lines, ""])


def _choose(voices: Voices, form: _Form) -> ServedVoice:
    """The voice asked for, unless only another can read the text: a desktop mixes languages."""
    ranked = sorted(
        voices,
        key=lambda voice: (voice.name != form.voice, voice.engine.language.code != form.voice),
    )
    spans = [Span(form.text)]
    able = (voice for voice in ranked if not wrong_language(spans, voice.engine.language.code))
    return next(able, ranked[0])


def _decoded(value: str) -> str:
    """The module sends Latin-1 for a language that it does not know, and may cut UTF-8 short."""
    data = value.encode("latin-1")
    with contextlib.suppress(UnicodeDecodeError):
        return data.decode()
    return value if data.decode(errors="ignore").isascii() else data.decode(errors="replace")
