"""One request's text, checked before any of it is sent."""

from collections.abc import Iterator
from itertools import chain

from jogak.server.errors import Refusal, log
from jogak.server.messages import SpeechRequest
from jogak.server.settings import LONGEST_BREAKS
from jogak.storage.arrays import Integers, Seconds
from jogak.storage.errors import InputError
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.request import Options
from jogak.tasks.speaking.speech import Speech

# So little is spoken in a moment, and is more use as a file with its length in its header.
SHORT_CHARACTERS = 100
_SHORT_BREAKS: Seconds = 20.0


class Utterance:
    """Making one speaks a short text, or the start of a long one, so a bad text fails here."""

    def __init__(self, engine: Engine, request: SpeechRequest) -> None:
        self._engine = engine
        self._sentences = list(engine.sentences([request.input], request.options))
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
            said = " ".join(known)
            known += [w for w in self._engine.foresee(self._sentences[1:]) if w[:-1] not in said]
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
