"""Boundaries where a phonetician puts them: at the acoustic event that each pair of sounds has.

An HMM finds the right neighbourhood, but is free to give a whole transition to either phone, and
training confirms whatever habit it falls into. Each rule here takes two neighbouring phones and the
frames between their middles, and returns the frame of the event, or None where it is not visible.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.segmentation.chain import Chain, Path
from jogak.tasks.segmentation.cues import Cues, frames, smooth, strongest_peak
from jogak.tasks.segmentation.pauses import fit_pauses, restore_closures
from jogak.tasks.segmentation.phone_string import SHORTEST_PHONE, PhoneString, Spans
from jogak.tasks.text.phones import Phone

_REACH = frames(0.06)
_CLEAR_FALL_DB = 6.0
_CLEAR_DIP_DB = 2.5


@dataclass(frozen=True)
class Junction:
    """Two phones that touch: the left one starts at `start`, and the right one ends at `end`."""

    left: Phone
    right: Phone
    between_syllables: bool
    loose: bool  # the left one is a loose coda
    start: int
    tail: int  # where the left phone's last state starts
    edge: int
    end: int

    @property
    def early(self) -> int:
        return max((self.start + self.edge) // 2, self.edge - _REACH)

    @property
    def late(self) -> int:
        return min((self.edge + self.end + 1) // 2, self.edge + _REACH)


def refine(path: Path, string: PhoneString, chain: Chain, cues: Cues) -> Path:
    spans = fit_pauses(path.spans, string, cues)
    starts, ends = spans.starts.tolist(), spans.ends.tolist()
    states = chain.states[path.links]
    changes = np.flatnonzero(np.diff(states, prepend=-1))
    tails = changes[np.searchsorted(changes, path.spans.ends) - 1].tolist()
    for number in range(1, len(string)):
        if starts[number] > ends[number - 1]:
            continue
        junction = Junction(
            string.phones[number - 1],
            string.phones[number],
            string.syllables[number - 1] != string.syllables[number],
            string.loose_codas[number - 1],
            starts[number - 1],
            max(starts[number - 1], tails[number - 1]),
            starts[number],
            ends[number],
        )
        edge = next((e for rule in RULES if (e := rule(junction, cues)) is not None), None)
        if edge is not None and junction.end - junction.start >= 2 * SHORTEST_PHONE:
            edge = min(max(edge, junction.start + SHORTEST_PHONE), junction.end - SHORTEST_PHONE)
            ends[number - 1] = starts[number] = edge
    spans = restore_closures(Spans(np.array(starts), np.array(ends)), string, cues)
    return path.moved_to(spans, chain)


def voice_offset(junction: Junction, cues: Cues) -> int | None:
    """A sonorant lasts until it is half way to the next closure's quiet or fricative's hiss."""
    if not (_is_sonorant(junction.left) and junction.right.is_obstruent):
        return None
    early, late = junction.early, min(junction.end, junction.edge + _REACH + frames(0.02))
    # A voiced closure after the vowel keeps a murmur, which the formants' level leaves out.
    murmurs = junction.right.coda and junction.right.voiced
    voice = (cues.middle if murmurs else cues.low)[early:late]
    if junction.right.manner == "fricative" and junction.right.place != "glottal":
        voice = voice - cues.high[early:late]
    floor = junction.edge - early + int(np.argmin(voice[junction.edge - early :]))
    top = int(np.argmax(voice[: floor + 1]))
    if voice[top] - voice[floor] < _CLEAR_FALL_DB:
        return None
    return early + top + _halfway(-voice[top : floor + 1])


def whispered_vowel(junction: Junction, cues: Cues) -> int | None:
    """A vowel that has lost its voice is the last third of its consonant's noise."""
    if not (junction.left.manner == "fricative" and junction.right.is_vowel):
        return None
    if junction.right.voiced or cues.voiced[junction.edge : junction.end].mean() > 0.3:
        return None
    return junction.end - (junction.end - junction.start) // 3


def constriction(junction: Junction, cues: Cues) -> int | None:
    """A syllable without an onset starts at the glottal or oral narrowing that dims the voice."""
    if not (junction.between_syllables and _is_sonorant(junction.left) and junction.right.is_vowel):
        return None
    if junction.loose:  # it runs on into the vowel, and is itself the dip
        return None
    early = max(junction.start + (junction.edge - junction.start) // 3, junction.edge - 2 * _REACH)
    late = min(junction.end - (junction.end - junction.edge) // 3, junction.edge + 2 * _REACH)
    level = smooth(cues.level[early : late + 1], 2)
    rims = np.minimum(np.maximum.accumulate(level), np.maximum.accumulate(level[::-1])[::-1])
    depths = rims - level
    depths[np.abs(np.arange(len(level)) + early - junction.edge) > _REACH] = 0
    return early + int(np.argmax(depths)) if depths.max() >= _CLEAR_DIP_DB else None


def long_sound(junction: Junction, cues: Cues) -> int | None:
    """Nothing happens between the halves of one long sound, so they share it equally."""
    left, right = junction.left, junction.right
    if left.ending in ("n", "ng") and right.manner == "nasal":
        return (junction.tail + junction.end) // 2
    doubled = left == right and left.manner == "monophthong" and not left.ending
    alike = (left.manner, left.place) == (right.manner, right.place)
    held = not left.is_obstruent or (junction.loose and left.manner == "fricative")
    if doubled or (left.coda and alike and held):
        return (junction.start + junction.end) // 2
    return None


def shared_closure(junction: Junction, cues: Cues) -> int | None:
    """An unreleased stop and the stop after it have half each of the silence before the burst."""
    left, right = junction.left, junction.right
    if not (left.coda and left.manner == "stop" and right.manner in ("stop", "affricate")):
        return None
    quietest = junction.start + int(np.argmin(cues.level[junction.start : junction.end]))
    burst = quietest + int(np.argmax(np.diff(cues.high[quietest : junction.end], prepend=np.inf)))
    return (junction.start + burst) // 2


def spectral_change(junction: Junction, cues: Cues) -> int | None:
    """A nasal or a liquid meets a vowel abruptly, at a peak of spectral variation."""
    sides = (junction.left, junction.right)
    if not (all(map(_is_sonorant, sides)) and any(p.manner in ("nasal", "liquid") for p in sides)):
        return None
    early = max(junction.early, junction.edge - frames(0.025))
    late = min(junction.late, junction.edge + frames(0.025))
    return strongest_peak(cues.variation, early, late)


RULES: tuple[Callable[[Junction, Cues], int | None], ...] = (
    voice_offset,
    whispered_vowel,
    constriction,
    long_sound,
    shared_closure,
    spectral_change,
)


def _halfway(rising: Floats) -> int:
    """The frame after the last one that is nearer to the first value than to the final one."""
    return int(np.flatnonzero(rising < (rising[0] + rising[-1]) / 2)[-1]) + 1


def _is_sonorant(phone: Phone) -> bool:
    return phone.voiced and not phone.is_obstruent
