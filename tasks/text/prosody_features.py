"""What the shared prosody machinery needs to know about a language."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import TypeAlias

from jogak.storage.arrays import Floats
from jogak.tasks.text.reading import Break, Reading

Labels: TypeAlias = Sequence[int]  # a break or an accent for each syllable
# Feature templates, as in `tasks.prosody.features`, with the variance of each one's Gaussian prior.
Templates: TypeAlias = Mapping[str, float]


@dataclass(frozen=True)
class Cues:
    """What a recording shows of each syllable."""

    pause: Floats  # seconds of silence after it
    lengthening: Floats  # log of its rhyme's duration over what is usual at this speaking rate
    contour: Floats  # (syllables, 5) semitones from the speaker's median


@dataclass(frozen=True)
class ProsodyFeatures:
    """A language's labelling scheme, its prosody by rule, and the features that models learn from.

    Trained models are corrections to the `usual_` rules, so that they stay well-formed where the
    corpus says nothing. Changing a rule therefore changes how voices already built speak.
    """

    accents: tuple[str, ...]  # the names of `Prosody.accents`, from 0 for none
    rival_accents: tuple[tuple[int, ...], ...]  # for each accent by rule, those that may replace it
    breaks_inside_words: bool
    least_word_break: Break  # the weakest break that can follow a word
    question_word: re.Pattern[str]  # matches the start of a word such as "who", or of its tag

    usual_breaks: Callable[[Reading], list[int]]  # punctuation apart, which is the same everywhere
    usual_accents: Callable[[Reading, Labels], list[int]]  # given the breaks
    usual_contour: Callable[[Reading, Labels], Floats]  # given the breaks
    heard_breaks: Callable[[Reading, Cues], list[int]]
    heard_accents: Callable[[Reading, Labels, Cues], list[int]]  # given the breaks

    break_templates: Templates
    accent_templates: Templates
    contour_templates: Templates
    # Where pitch tells words apart: given the breaks and the speaker's likely contour, one whose
    # tones cannot be mistaken.
    clear_contour: Callable[[Reading, Labels, Floats], Floats] | None = None

    def given_breaks(self, reading: Reading) -> list[int | None]:
        """The settled breaks. One that every word ends with anyway may yet prove stronger."""
        given = [syllable.given_break for syllable in reading.syllables]
        if self.least_word_break < Break.MINOR:
            return given
        return [None if strength == self.least_word_break else strength for strength in given]


def templates(variance: float, names: str) -> dict[str, float]:
    """Comma-separated templates that share one prior variance."""
    return {" ".join(name.split()): variance for name in names.split(",")}


def phrases(breaks: Labels, level: int) -> list[range]:
    """The syllables of each stretch that ends in a break of at least this level."""
    ends = [end for end, strength in enumerate(breaks[:-1], 1) if strength >= level]
    return list(map(range, [0, *ends], [*ends, len(breaks)]))


def word_spans(reading: Reading) -> list[range]:
    """The syllables of each word."""
    ends = list(accumulate([len(word.syllables) for word in reading.words]))
    return list(map(range, [0, *ends], ends))


def punctuation_after(reading: Reading) -> list[str]:
    """For each syllable, the punctuation that follows it."""
    marks = []
    for word in reading.words:
        marks += [""] * (len(word.syllables) - 1) + [word.punctuation]
    return marks


def moods(reading: Reading, question_word: re.Pattern[str]) -> list[str]:
    """For each syllable, how its sentence ends: `.`, `!`, `?`, or `wh` for an open question."""
    result: list[str] = []
    syllables, asks = 0, False
    for number, word in enumerate(reading.words, 1):
        syllables += len(word.syllables)
        asks = asks or bool(question_word.match(word.text) or question_word.match(word.tag))
        if word.punctuation in (".", "?", "!") or number == len(reading.words):
            mood = word.punctuation if word.punctuation in ("?", "!") else "."
            result += ["wh" if mood == "?" and asks else mood] * syllables
            syllables, asks = 0, False
    return result
