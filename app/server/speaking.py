"""One request's text, checked before any of it is sent."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from jogak.server.errors import Refusal, log
from jogak.server.messages import SpeechRequest
from jogak.server.settings import LONGEST_BREAKS
from jogak.storage.arrays import Integers, Seconds
from jogak.storage.errors import InputError
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.planning import read_spans
from jogak.tasks.speaking.request import Options, Span
from jogak.tasks.speaking.speech import Speech
from jogak.tasks.text.detection import check_language

# So little is spoken in a moment, and is more use as a file with its length in its header.
SHORT_CHARACTERS = 100
_SHORT_BREAKS: Seconds = 20.0


class Utterance:
    """Making one speaks a short text, or the start of a long one, so a bad text fails here."""

    def __init__(self, engine: Engine, request: SpeechRequest) -> None:
        self._engine = engine
        self._sentences = list(engine.sentences([request.input]))
        spans = list(chain(*self._sentences))
        breaks = sum(span.pause or 0 for span in spans)
        if breaks > LONGEST_BREAKS:
            raise InputError(
                f"The breaks add up to {breaks:g} s, and the limit is {LONGEST_BREAKS:g} s. "
                "Split the document."
            )
        characters = sum(len(span.text) for span in spans)
        self.is_short = characters <= SHORT_CHARACTERS and breaks <= _SHORT_BREAKS
        self.seconds: Seconds = 0.0  # of the samples handed out so far
        self._later = self._speak(request.options)
        self._spoken = list(self._later) if self.is_short else [next(self._later)]

    def warnings(self) -> list[str]:
        """Those of the whole text, as far as they can be known before it is all spoken."""
        known = [warning for speech in self._spoken for warning in speech.warnings]
        if not self.is_short:
            known += _foresee(self._sentences[1:], self._engine, " ".join(known))
        return list(dict.fromkeys(known))

    def speeches(self) -> Iterator[Speech]:
        return chain(self._spoken, self._later)

    def samples(self) -> Iterator[Integers]:
        for speech in self.speeches():
            self.seconds += speech.seconds
            yield speech.pcm

    def _speak(self, options: Options) -> Iterator[Speech]:
        try:
            yield from self._engine.stream(self._sentences, options)
        except InputError as error:
            if not str(error).startswith(self._engine.snapshot.voice):
                raise
            # It is about the voice's files, which are neither the client's fault nor its business.
            log.error("%s", error)
            raise Refusal(500, "server_error", "The voice is damaged. See the log.") from error


def _foresee(sentences: Sequence[Sequence[Span]], engine: Engine, said: str) -> Iterator[str]:
    """What reading alone shows will be left out or replaced, unless it has been `said`."""
    language = engine.language
    wanted: set[str] = set()
    for spans in sentences:
        try:
            check_language("".join(s.text for s in spans if not s.pronunciation), language.code)
        except InputError as error:
            yield f"A sentence was left out. {error}"
            continue
        for reading in read_spans(spans, language):
            wanted.update(reading.phones)
            yield from (f"'{piece}' cannot be read, and was left out." for piece in reading.unread)
    counts = np.bincount(engine.database.units.phone, minlength=len(language.phones))
    for phone, count in zip(language.phones, counts.tolist(), strict=True):
        lack = f"The voice has no recordings of the phone '{phone.symbol}' [{phone.ipa}]"
        if not count and phone.symbol in wanted and lack not in said:
            yield f"{lack}, so it used the nearest."
