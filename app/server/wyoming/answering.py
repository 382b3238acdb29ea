"""One text's speech, as audio events."""

import time
from functools import partial

from wyoming.audio import AudioChunk, AudioStart, AudioStop

from jogak.server.errors import log
from jogak.server.speaking import has_words, silence, speak
from jogak.server.turns import Turns
from jogak.server.wyoming.arriving import ArrivingText
from jogak.server.wyoming.wire import Wire
from jogak.storage.errors import InputError
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.notices import left_out
from jogak.tasks.speaking.request import DEFAULT_OPTIONS
from jogak.tasks.speaking.speech import Speech

_CHUNK_SAMPLES = 4_096
_MONO_16_BIT = (2, 1)


class Answer:
    def __init__(self, wire: Wire, engine: Engine, turns: Turns) -> None:
        self._wire, self._engine, self._turns = wire, engine, turns
        self._due = time.monotonic()  # when the listener runs out of audio
        self._has_begun = False

    async def speak(self, text: ArrivingText) -> None:
        """As over HTTP, a sentence that cannot be spoken fails the text only if none can be."""
        failure: InputError | None = None
        async for spans in text:
            speeches = speak(self._engine, [spans], DEFAULT_OPTIONS)
            try:
                spoken: list[Speech] = await self._turns.run(self._due, partial(list, speeches))
            except InputError as error:
                failure = failure or (error if has_words(spans) else None)
                log.warning("Wyoming: %r", left_out(error))
                continue
            for speech in spoken:
                await self._send(speech)
        if not self._has_begun:
            if failure:
                raise failure
            await self._send(silence(self._engine, "The text has no words."))
        await self._wire.send(AudioStop(), self._due - time.monotonic())

    async def _send(self, speech: Speech) -> None:
        for warning in speech.warnings:
            log.warning("Wyoming: %r", warning)  # the protocol has no place for one
        form = (speech.sample_rate, *_MONO_16_BIT)
        if not self._has_begun:
            self._has_begun = True
            await self._wire.send(AudioStart(*form))
        self._due = max(self._due, time.monotonic())
        for start in range(0, len(speech.pcm), _CHUNK_SAMPLES):
            part = speech.pcm[start : start + _CHUNK_SAMPLES]
            await self._wire.send(AudioChunk(*form, part.tobytes()), self._due - time.monotonic())
            self._due += len(part) / speech.sample_rate
