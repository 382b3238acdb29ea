"""From a sentence's spans of text to its phones, their prosody and their delivery."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.tasks.indexing.context import Context, describe
from jogak.tasks.joining.schedule import Delivery
from jogak.tasks.prosody.marks import Contour, Prosody
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.speaking.recall import Recalled, recalled_path
from jogak.tasks.speaking.request import Options
from jogak.tasks.text.language import Language
from jogak.tasks.text.reading import Break, Reading, Word
from jogak.tasks.text.spans import PITCHES, SPEEDS, Span

OPENING_PAUSE: Seconds = 0.05
CLOSING_PAUSE: Seconds = 0.3
_INNER_PAUSES = (0.12, 0.5)


@dataclass(frozen=True)
class Plan:
    reading: Reading
    prosody: Prosody
    context: Context
    manners: Floats  # (syllables, 3): speed, semitones and dB
    pauses: Floats  # asked for before the first syllable and after each; NaN where none was
    recalled: Integers  # the half-phone for each step that is played as recorded, or else -1

    def delivery(self, durations: Floats, options: Options) -> Delivery:
        """`durations` are the predicted seconds of each phone and pause."""
        owners = self.context.syllables
        latest = np.maximum.accumulate(owners)
        speed, semitones, decibels = self.manners[np.maximum(latest, 0)].T.copy()
        speed = (speed * options.speed).clip(*SPEEDS)
        usual = durations.clip(*_INNER_PAUSES)
        usual[0], usual[-1] = OPENING_PAUSE, CLOSING_PAUSE
        asked = self.pauses[latest + 1]
        pause = np.where(np.isnan(asked), usual / speed, asked) * (owners < 0)
        return Delivery(speed, (semitones + options.pitch).clip(*PITCHES), decibels, pause)


def read_spans(spans: Sequence[Span], language: Language) -> list[Reading]:
    return [
        language.reader.read(span.text, pronunciation=span.pronunciation)
        if span.text.strip()
        else Reading(())
        for span in spans
    ]


def plan_sentence(
    spans: Sequence[Span],
    readings: Sequence[Reading],
    language: Language,
    model: ProsodyModel,
    contour: Contour = "clear",
    recalled: Sequence[Recalled] = (),
) -> Plan:
    """`readings` are those of the spans, and have at least one word among them."""
    counts = [len(reading.syllables) for reading in readings]
    pauses = np.full(sum(counts) + 1, np.nan)
    for span, place in zip(spans, accumulate(counts), strict=True):
        if span.pause is not None:
            pauses[place] = np.nan_to_num(pauses[place]) + span.pause
    words: list[Word] = []
    for reading, place in zip(readings, accumulate(counts), strict=True):
        words += reading.words
        if reading.words and place < len(pauses) - 1 and pauses[place] > 0:
            last = replace(words[-1].syllables[-1], given_break=Break.MAJOR)
            words[-1] = replace(words[-1], syllables=(*words[-1].syllables[:-1], last))
    whole = readings[0] if len(readings) == 1 else Reading(tuple(words))
    prosody = model.predict(whole, contour)
    paused = np.where(np.isnan(pauses[1:]), prosody.pauses, pauses[1:] > 0)
    for first, recorded, _ in recalled:
        paused[first : first + len(recorded)], paused[first - 1] = recorded, True
    prosody = replace(prosody, pauses=paused)
    asked = np.array([(span.speed, span.pitch, span.volume) for span in spans], np.float64)
    manners = asked.repeat(counts, axis=0)
    context = describe(whole, prosody, language.phones)
    path = recalled_path(recalled, context.syllables)
    return Plan(whole, prosody, context, manners, pauses, path)
