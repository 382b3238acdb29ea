"""The HMM states of a language, worked out from its phones' articulatory features."""

from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np

from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.tasks.text.phones import Phone, PhoneTable


class Sound(IntEnum):
    """The kinds of sound that look alike in any language."""

    SILENCE = 0
    BREATH = 1
    CLOSURE = 2
    BURST = 3
    ASPIRATION = 4
    FRICATION = 5
    NASAL = 6
    APPROXIMANT = 7
    VOWEL = 8


# The pause is the first phone, and moves freely between these two states.
SILENCE_STATE, BREATH_STATE = 0, 1

_LIKENESS_WIDTH = 0.35


@dataclass(frozen=True)
class States:
    """One row for each state, in the order of the phones."""

    first: Integers  # each phone's first state, and then the number of states
    sounds: Integers
    shortest: Integers  # frames
    likeness: Floats  # (states, states) how much one state's frames say about another's
    voiced_twins: Integers  # for each phone, the middle state of the voiced phone most like it

    def __len__(self) -> int:
        return len(self.sounds)


@lru_cache(maxsize=8)
def states_of(phones: PhoneTable) -> States:
    first, sounds, shortest, descriptions = [0], [], [], []
    for phone, (start, end) in zip(phones, phones.articulations, strict=True):
        parts = _parts(phone)
        for place, (sound, least) in zip(np.linspace(0, 1, len(parts)), parts, strict=True):
            towards_end = float(sound == Sound.NASAL) if phone.ending in ("n", "ng") else place
            articulation = (1 - towards_end) * start + towards_end * end
            descriptions.append([*articulation, 0.8 * place])
            sounds.append(sound)
            shortest.append(least)
        first.append(len(sounds))
    points, kinds = np.array(descriptions), np.array(sounds)
    distances = ((points[:, None] - points) ** 2).sum(axis=2)
    likeness = (np.exp(-distances / _LIKENESS_WIDTH) + 1e-4) * (kinds[:, None] == kinds) + 1e-9
    np.fill_diagonal(likeness, 0)
    starts = phones.articulations[:, 0]
    unlike = ((starts[:, None] - starts) ** 2).sum(axis=2)
    twins = np.where([phone.voiced for phone in phones], unlike, np.inf).argmin(axis=1)
    middles = (np.array(first[:-1]) + first[1:]) // 2
    return States(np.array(first), kinds, np.array(shortest), likeness, middles[twins])


def usual_seconds(phone: Phone) -> Seconds:
    """A phone's length in read speech, for use until the speaker's own is known."""
    if phone.is_vowel and not phone.voiced:
        return 0.045
    if phone.is_vowel:
        return 0.09 + 0.05 * (phone.manner == "diphthong") + 0.05 * bool(phone.ending)
    if phone.coda:
        return 0.07
    if phone.is_obstruent:
        long = phone.phonation in ("tense", "aspirated")
        return 0.065 + 0.04 * long + 0.02 * (phone.manner != "stop" and phone.place != "glottal")
    return 0.055 if phone.manner == "nasal" else 0.045


def _parts(phone: Phone) -> list[tuple[Sound, int]]:
    """The sounds that a phone passes through, each with its least number of frames."""
    if phone.manner == "pause":
        return [(Sound.SILENCE, 1), (Sound.BREATH, 1)]
    if phone.is_vowel:
        if not phone.voiced:
            return [(Sound.FRICATION, 2)] * 2
        if phone.ending in ("n", "ng"):
            return [(Sound.VOWEL, 2)] * 3 + [(Sound.NASAL, 2)]
        return [(Sound.VOWEL, 2)] * (4 if phone.manner == "diphthong" else 3)
    if phone.manner == "stop":
        if phone.coda:
            return [(Sound.CLOSURE, 2)] * 2
        aspiration = [(Sound.ASPIRATION, 2)] if phone.phonation == "aspirated" else []
        return [(Sound.CLOSURE, 1), (Sound.CLOSURE, 1), (Sound.BURST, 2), *aspiration]
    if phone.manner == "affricate":
        return [(Sound.CLOSURE, 1), (Sound.CLOSURE, 1), (Sound.FRICATION, 2), (Sound.FRICATION, 2)]
    if phone.manner == "fricative":
        if phone.place == "glottal":
            return [(Sound.ASPIRATION, 2)] * 2
        return [(Sound.FRICATION if phone.place != "velar" else Sound.ASPIRATION, 2)] * 3
    return [(Sound.NASAL if phone.manner == "nasal" else Sound.APPROXIMANT, 2)] * 2
