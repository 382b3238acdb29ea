"""A reading as the aligners need it, and the frames that they give to its phones."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.storage.errors import JogakError
from jogak.tasks.text.phones import Phone, PhoneTable
from jogak.tasks.text.reading import Break, Reading

# Overlapping frames repeat their evidence, so a log probability must count several times as much.
PRIOR_WEIGHT = 8.0
SHORTEST_PHONE = 3  # frames


@dataclass(frozen=True)
class PhoneString:
    """One row for each phone of a reading."""

    phones: tuple[Phone, ...]
    ids: Integers
    syllables: Integers  # the number of its syllable
    pause_chances: Floats  # that a pause follows it; 0 inside a word
    # Where syllables have clusters. A loose coda is a phone that opens other syllables, so it may
    # be released or run on into a vowel; in `phones` it is marked as a coda.
    loose_codas: Flags
    inner_onsets: Flags  # not a glide, and after another consonant of the same onset

    def __len__(self) -> int:
        return len(self.phones)

    @classmethod
    def of(cls, reading: Reading, table: PhoneTable) -> "PhoneString":
        if not reading.phones:
            raise JogakError("its text has nothing to pronounce")
        chances: list[float] = []
        for word in reading.words:
            for syllable in word.syllables:
                chances += [0.0] * len(syllable.phones)
                if syllable.given_break and chances:
                    chances[-1] = 0.5 if syllable.given_break >= Break.MAJOR else 0.1
            if chances:
                chances[-1] = max(chances[-1], 0.5 if word.punctuation else 0.1)
        sizes = [len(syllable.phones) for syllable in reading.syllables]
        rows = [row for syllable in reading.syllables for row in _placed(syllable.phones, table)]
        phones, loose_codas, inner_onsets = zip(*rows, strict=True)
        return cls(
            phones,
            np.array([table.ids[symbol] for symbol in reading.phones]),
            np.repeat(np.arange(len(sizes)), sizes),
            np.array(chances),
            np.array(loose_codas),
            np.array(inner_onsets),
        )


@lru_cache(maxsize=1 << 13)
def _placed(symbols: tuple[str, ...], table: PhoneTable) -> list[tuple[Phone, bool, bool]]:
    """A syllable's phones, each with whether it is a loose coda and whether an inner onset."""
    phones = [table[symbol] for symbol in symbols]
    vowel = next((place for place, phone in enumerate(phones) if phone.is_vowel), len(phones))
    return [
        (replace(phone, coda=True), True, False)
        if place > vowel and not (phone.coda or phone.is_vowel)
        else (phone, False, 0 < place < vowel and not (phone.quality or phone.coda))
        for place, phone in enumerate(phones)
    ]


@dataclass(frozen=True)
class Spans:
    """Each phone's first frame and the frame after its last. A gap is a pause."""

    starts: Integers
    ends: Integers

    @property
    def lengths(self) -> Integers:
        return self.ends - self.starts

    @property
    def before_pause(self) -> Flags:
        return np.append(self.starts[1:] > self.ends[:-1], True)

    @property
    def after_pause(self) -> Flags:
        return np.append(True, self.before_pause[:-1])

    def owners(self, frames: int) -> Integers:
        """Each frame's phone, or -1 in a pause."""
        times = np.arange(frames)
        phones = np.searchsorted(self.starts, times, side="right") - 1
        return np.where((phones >= 0) & (times < self.ends[phones]), phones, -1)
