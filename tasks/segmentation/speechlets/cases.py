"""The phonetic cases (section 7 of the paper): first guesses at the boundaries in one speechlet.

A case is a function from a speechlet to one boundary more than it has consonants. `@case` gives its
pattern and a test for each consonant. The first case that fits is used, so a new, more particular
one goes above the general one that it improves on.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.segmentation.cues import Cues, frames
from jogak.tasks.segmentation.states import usual_seconds
from jogak.tasks.text.phones import Phone

PATTERNS = ("S-V", "S-C-V", "V-C-C-V", "V-C-V", "V-S", "V-C-S", "V-V")

_FLAP = frames(0.03)  # the paper's "2 to 3 frames" for r and h
_CODA = frames(0.07)  # its "6 to 8 frames" for a final consonant
_MARGIN = frames(0.015)


def pattern_name(after_silence: bool, consonants: int, before_silence: bool) -> str:
    return "-".join(("VS"[after_silence], *"C" * consonants, "VS"[before_silence]))


@dataclass(frozen=True)
class Speechlet:
    """The frames from a vowel's centre or the start of speech to the next centre or its end."""

    cues: Cues
    start: int
    end: int
    consonants: tuple[Phone, ...]
    after_silence: bool
    before_silence: bool

    @property
    def pattern(self) -> str:
        return pattern_name(self.after_silence, len(self.consonants), self.before_silence)

    @property
    def quietest(self) -> int:
        return lowest(self.cues.level, self.start, self.end)


Test: TypeAlias = Callable[[Phone], bool]
Case: TypeAlias = Callable[[Speechlet], Sequence[int]]

CASES: list[tuple[str, tuple[Test, ...], Case]] = []


def case(pattern: str, *tests: Test) -> Callable[[Case], Case]:
    def register(function: Case) -> Case:
        CASES.append((pattern, tests, function))
        return function

    return register


def find_case(speechlet: Speechlet) -> Case:
    for pattern, tests, function in CASES:
        if pattern == speechlet.pattern and all(
            test(phone) for test, phone in zip(tests, speechlet.consonants, strict=True)
        ):
            return function
    return by_usual_lengths


def voiced(phone: Phone) -> bool:
    return not phone.is_obstruent


def voiced_coda(phone: Phone) -> bool:
    return phone.coda and voiced(phone)


def unvoiced(phone: Phone) -> bool:
    return phone.is_obstruent


def unreleased(phone: Phone) -> bool:
    return phone.coda and phone.manner == "stop"


def brief(phone: Phone) -> bool:
    """The paper's r and h."""
    return not phone.coda and (phone.manner == "liquid" or phone.place == "glottal")


@case("V-V")
def hiatus(s: Speechlet) -> Sequence[int]:
    """7.1.1: the lowest local minimum of energy."""
    return [_dip(s.cues.level, s.start, s.end) or (s.start + s.end) // 2]


@case("S-V")
def initial_vowel(s: Speechlet) -> Sequence[int]:
    """7.1.2: the start of speech."""
    return [s.start]


@case("V-S")
def final_vowel(s: Speechlet) -> Sequence[int]:
    """7.1.3: the end of speech."""
    return [s.end]


@case("V-C-V", voiced_coda)
def medial_coda(s: Speechlet) -> Sequence[int]:
    """7.2.1, ng: it closes the first syllable, so the energy is least at its end."""
    end = lowest(s.cues.middle, s.start, s.end)
    return [murmur_start(s, end), end]


@case("V-C-V", brief)
def medial_brief(s: Speechlet) -> Sequence[int]:
    """7.2.1, r and h: from the least energy, for two or three frames."""
    return [s.quietest, s.quietest + _FLAP]


@case("V-C-V", voiced)
def medial_nasal(s: Speechlet) -> Sequence[int]:
    """7.2.1, n and m: a local minimum of energy on each side of the murmur."""
    murmur = lowest(s.cues.middle, s.start, s.end)
    return [murmur_start(s, murmur), murmur_end(s, murmur)]


@case("V-C-V", unvoiced)
def medial_obstruent(s: Speechlet) -> Sequence[int]:
    """7.2.1, plosives: from the least energy until the noise of the release has died down."""
    return [closure_start(s), noise_end(s, s.quietest)]


@case("V-C-S", unvoiced)
def final_stop(s: Speechlet) -> Sequence[int]:
    """7.2.2: an unreleased stop is at most the last eight frames."""
    return [max(s.end - _CODA, (s.start + s.end) // 2), s.end]


@case("V-C-S", voiced)
def final_sonorant(s: Speechlet) -> Sequence[int]:
    """7.2.2: a local minimum of energy, or else six to eight frames before the end."""
    return [_dip(s.cues.level, s.start, s.end - _FLAP) or s.end - _CODA, s.end]


@case("S-C-V", voiced)
def initial_sonorant(s: Speechlet) -> Sequence[int]:
    """7.2.3: the murmur ends where the band ratio drops to the vowel's."""
    return [s.start, steepest(-s.cues.band_ratio, s.start + _FLAP, s.end)]


@case("S-C-V", unvoiced)
def initial_obstruent(s: Speechlet) -> Sequence[int]:
    """7.2.3: the high band is weakest between the noise and the vowel."""
    return [s.start, noise_end(s, s.start)]


@case("V-C-C-V", voiced, brief)
def sonorant_then_brief(s: Speechlet) -> Sequence[int]:
    """7.3.1 (1), with r or h second."""
    middle = lowest(s.cues.middle, s.start + _FLAP, s.end - _FLAP)
    return [murmur_start(s, middle), middle, middle + _FLAP]


@case("V-C-C-V", voiced, unvoiced)
def sonorant_then_obstruent(s: Speechlet) -> Sequence[int]:
    """7.3.1 (1): the consonants meet at the least energy."""
    middle = closure_start(s)
    return [murmur_start(s, middle - _FLAP), middle, noise_end(s, s.quietest)]


@case("V-C-C-V", unreleased, brief)
def stop_then_brief(s: Speechlet) -> Sequence[int]:
    """7.3.1 (3), with r or h second."""
    return [_stop_start(s), s.quietest, s.quietest + _FLAP]


@case("V-C-C-V", unvoiced, voiced)
def stop_then_sonorant(s: Speechlet) -> Sequence[int]:
    """7.3.1 (2): a short silence parts the consonants."""
    return [_stop_start(s), s.quietest, murmur_end(s, s.quietest + _FLAP)]


@case("V-C-C-V", unvoiced, unvoiced)
def two_obstruents(s: Speechlet) -> Sequence[int]:
    """7.3.1 (3): the same silence, and then the second consonant's noise."""
    start = _stop_start(s) if unreleased(s.consonants[0]) else closure_start(s)
    return [start, s.quietest, noise_end(s, s.quietest)]


@case("V-C-C-V", voiced, voiced)
def two_sonorants(s: Speechlet) -> Sequence[int]:
    """7.3.1 (4): local minima of energy around and, if there is one, between them."""
    murmur = lowest(s.cues.middle, s.start, s.end)
    start, end = murmur_start(s, murmur), murmur_end(s, murmur)
    return [start, _dip(s.cues.level, start, end) or (start + end) // 2, end]


def by_usual_lengths(s: Speechlet) -> Sequence[int]:
    """Where no case fits, or the sounds glide into each other: each phone gets its usual share."""
    halves = [0.0 if silence else 0.045 for silence in (s.after_silence, s.before_silence)]
    sums = np.cumsum([halves[0], *map(usual_seconds, s.consonants), halves[1]])
    return [s.start + round((s.end - s.start) * share) for share in sums[:-1] / sums[-1]]


def murmur_start(s: Speechlet, murmur: int) -> int:
    return steepest(-s.cues.middle, s.start, murmur)


def murmur_end(s: Speechlet, murmur: int) -> int:
    return steepest(s.cues.middle, murmur, s.end)


def closure_start(s: Speechlet) -> int:
    """The least energy is a plateau in a long closure; this is its near edge."""
    return steepest(-s.cues.low, s.start, lowest(s.cues.low, s.start, s.end))


def _stop_start(s: Speechlet) -> int:
    return max(s.quietest - _CODA, closure_start(s))


def noise_end(s: Speechlet, first: int) -> int:
    """The first frame after the noisiest at which the high band has given way to the low."""
    hiss = s.cues.high - s.cues.low
    noisiest = lowest(-hiss, first, s.end)
    vowel = hiss[min(s.end, len(hiss) - 1)]
    voice = np.flatnonzero(
        (hiss[noisiest : s.end] < (hiss[noisiest] + vowel) / 2) & s.cues.voiced[noisiest : s.end]
    )
    return noisiest + int(voice[0]) if len(voice) else (noisiest + s.end) // 2


def lowest(track: Floats, first: int, stop: int) -> int:
    return first + int(np.argmin(track[first:stop])) if first < min(stop, len(track)) else stop


def steepest(track: Floats, first: int, last: int) -> int:
    """Where a track rises fastest, which is the edge of the valley or the plateau beside it."""
    values = track[first : max(last, first) + 2]
    return first + 1 + int(np.argmax(values[2:] - values[:-2])) if len(values) > 2 else last


def _dip(track: Floats, first: int, stop: int) -> int | None:
    """The lowest local minimum that is clear of both ends."""
    first, stop = first + _MARGIN, stop - _MARGIN
    values = track[first : max(stop, first)]
    dips = np.flatnonzero((values[1:-1] < values[:-2]) & (values[1:-1] <= values[2:])) + 1
    return first + int(dips[np.argmin(values[dips])]) if len(dips) else None
