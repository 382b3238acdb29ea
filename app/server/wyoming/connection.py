"""What one client asks for, from its first event to its last."""

import asyncio
from importlib.metadata import version
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError
from wyoming.event import Event
from wyoming.info import Attribution, Describe, Info, TtsProgram, TtsVoice
from wyoming.ping import Ping, Pong
from wyoming.tts import (
    Synthesize,
    SynthesizeChunk,
    SynthesizeStart,
    SynthesizeStop,
    SynthesizeStopped,
)

from jogak.server.errors import Refusal, as_refusal, log
from jogak.server.service import Service
from jogak.server.voices import ServedVoice, Voices
from jogak.server.wyoming.answering import Answer
from jogak.server.wyoming.arriving import ArrivingText
from jogak.server.wyoming.wire import Wire
from jogak.storage.errors import InputError


class _Choice(BaseModel):
    name: str | None = None
    language: str | None = None


class _Fields(BaseModel):
    """The library takes an event's fields on trust."""

    text: Annotated[str, Field(min_length=0)] | None = None  # a constraint refuses bad Unicode
    voice: _Choice | None = None


class Connection:
    def __init__(self, wire: Wire, service: Service) -> None:
        self._wire, self._service = wire, service
        self.is_speaking = False
        self.is_last = False  # the server is stopping

    async def run(self) -> None:
        try:
            while not self.is_last and (event := await self._next()):
                await self._handle(event)
        except* ConnectionError:
            pass
        except* Exception as errors:
            await self._refuse(errors.exceptions[0])
        finally:
            await self._wire.close()

    async def _next(self) -> Event | None:
        try:
            async with asyncio.timeout(self._service.settings.listener_patience):
                return await self._wire.receive()
        except TimeoutError:
            return None

    async def _handle(self, event: Event) -> None:
        """Events of other kinds are ignored, as the protocol asks."""
        if Describe.is_type(event.type):
            await self._wire.send(describe(self._service.voices))
        elif Ping.is_type(event.type):
            await self._wire.send(Pong(_fields(event).text))
        elif Synthesize.is_type(event.type) or SynthesizeStart.is_type(event.type):
            self.is_speaking = True
            await self._speak(event)
            self.is_speaking = False

    async def _speak(self, event: Event) -> None:
        service, is_streamed = self._service, SynthesizeStart.is_type(event.type)
        voice = _choose(service.voices, _fields(event).voice or _Choice())
        engine = voice.engine
        with service.guard.place():
            text = ArrivingText(engine, service.settings.max_characters)
            try:
                async with asyncio.TaskGroup() as tasks:
                    tasks.create_task(Answer(self._wire, engine, service.turns).speak(text))
                    if is_streamed:
                        await self._take_chunks(text)
                    else:
                        text.add(_text(event))
                    text.end()
            finally:
                text.end()
        if is_streamed:
            await self._wire.send(SynthesizeStopped())
        log.info("Wyoming: %s spoke.", voice.name)

    async def _take_chunks(self, text: ArrivingText) -> None:
        """Home Assistant repeats the whole text in a `synthesize`, which must not be spoken."""
        patience, loop = self._service.settings.listener_patience, asyncio.get_running_loop()
        try:
            async with asyncio.timeout(patience) as deadline:
                while event := await self._wire.receive():
                    if SynthesizeStop.is_type(event.type):
                        return
                    if SynthesizeChunk.is_type(event.type) and (chunk := _text(event)):
                        text.add(chunk)
                        deadline.reschedule(loop.time() + patience)
                    elif Ping.is_type(event.type):
                        await self._wire.send(Pong(_fields(event).text))
        except TimeoutError:
            raise Refusal(408, "timeout", f"No more text came for {patience:g} s.") from None
        raise ConnectionResetError("The client left in the middle of its text.")

    async def _refuse(self, error: Exception) -> None:
        refusal = as_refusal(error)
        trace = None if isinstance(error, Refusal | InputError) else error
        log.warning("Wyoming: %s. %r", refusal.code, str(refusal), exc_info=trace)
        await self._wire.refuse(refusal)


def describe(voices: Voices) -> Info:
    credit = Attribution("Jogak", "")
    listed = [
        TtsVoice(
            name=voice.name,
            attribution=credit,
            installed=True,
            description=voice.name,  # which is what Home Assistant shows
            version=voice.engine.snapshot.id,
            languages=[voice.engine.language.code],
        )
        for voice in voices
    ]
    program = TtsProgram(
        name="jogak",
        attribution=credit,
        installed=True,
        description="Unit-selection speech synthesis",
        version=version("jogak"),
        voices=listed,
        supports_synthesize_streaming=True,
    )
    return Info(tts=[program])


def _choose(voices: Voices, choice: _Choice) -> ServedVoice:
    """Home Assistant names no voice until its user has picked one."""
    if choice.name:
        return voices.find(choice.name)
    if not choice.language:
        return next(iter(voices))
    code = choice.language.lower().replace("_", "-").partition("-")[0]
    for voice in voices:
        if voice.engine.language.code == code:
            return voice
    raise Refusal(400, "voice_not_found", f"No voice speaks '{choice.language[:80]}'.")


def _fields(event: Event) -> _Fields:
    try:
        return _Fields.model_validate(event.data)
    except ValidationError as error:
        first = error.errors()[0]
        name = ".".join(map(str, first["loc"])) or "data"
        raise Refusal(400, "invalid_value", f"{name}: {first['msg']}.") from None


def _text(event: Event) -> str:
    if (text := _fields(event).text) is None:
        raise Refusal(400, "invalid_value", f"The event {event.type} has no text.")
    return text
