"""One request's text, checked before any of it is sent."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from jogak.server.errors import Refusal, log
from jogak.server.settings import LONGEST_BREAKS
from jogak.storage.arrays import Integers, Seconds
from jogak.storage.errors import InputError
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.request import Options
from jogak.tasks.speaking.speech import Speech
from jogak.tasks.text.spans import Span

# So little is spoken in a moment, and is more use as a file with its length in its header.
SHORT_CHARACTERS = 100
SILENCE: Seconds = 0.25  # enough for every format to hold, and every player to accept

_SHORT_BREAKS: Seconds = 20.0
_LETTERS_AND_DIGITS = {"Lu", "Ll", "Lt", "Lo", "Nd"}


class Utterance:
    """Making one speaks a short text, or the start of a long one, so a bad text fails here."""

    def __init__(
        self, engine: Engine, sentences: Iterable[Sequence[Span]], options: Options
    ) -> None:
        self._engine = engine
        self._sentences = list(sentences)
        spans = list(chain(*self._sentences))
        characters = sum(len(span.text) for span in spans)
        self.is_short = checked_breaks(spans) <= _SHORT_BREAKS and characters <= SHORT_CHARACTERS
        self.seconds: Seconds = 0.0  # of the samples handed out so far
        self._later = speak(engine, self._sentences, options)
        try:
            self._spoken = list(self._later) if self.is_short else [next(self._later)]
        except InputError as error:
            if has_words(spans):
                raise
            self._spoken, self.is_short = [silence(engine, str(error))], True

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


def speak(
    engine: Engine, sentences: Iterable[Sequence[Span]], options: Options
) -> Iterator[Speech]:
    try:
        yield from engine.stream(sentences, options)
    except InputError as error:
        if not str(error).startswith(engine.snapshot.voice):
            raise
        # It is about the voice's files, which are neither the client's fault nor its business.
        log.error("%s", error)
        raise Refusal(500, "server_error", "The voice is damaged. See the log.") from error


def checked_breaks(spans: Iterable[Span]) -> Seconds:
    breaks = sum(span.pause or 0 for span in spans)
    if breaks > LONGEST_BREAKS:
        raise InputError(
            f"The breaks add up to {breaks:g} s, and the limit is {LONGEST_BREAKS:g} s. "
            "Split the document."
        )
    return breaks


def has_words(spans: Iterable[Span]) -> bool:
    """As against emoji, a rule or bare markup, which a chat front end sends as a sentence."""
    text = "".join(span.text for span in spans)
    return any(unicodedata.category(character) in _LETTERS_AND_DIGITS for character in text)


def silence(engine: Engine, cause: str) -> Speech:
    samples = np.zeros(round(SILENCE * engine.sample_rate), np.int16)
    return Speech(samples, engine.sample_rate, warnings=(f"The answer is silence. {cause}",))
