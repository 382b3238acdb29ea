"""Boundaries where a phonetician puts them: at the acoustic event that each pair of sounds has.

An HMM finds the right neighbourhood, but is free to give a whole transition to either phone, and
training confirms whatever habit it falls into. Each rule here takes two neighbouring phones and the
frames between their middles, and returns the frame of the event, or None where it is not visible.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.segmentation.cues import Cues, frames, smooth
from jogak.tasks.segmentation.script import Script, Spans
from jogak.tasks.text.phones import Phone

SHORTEST_PHONE = frames(0.015)

_REACH = frames(0.06)
_LONGEST_FADE = frames(0.15)
_SHORTEST_PAUSE = frames(0.04)
_USUAL_CLOSURE = frames(0.04)
_CLEAR_FALL_DB = 6.0
_CLEAR_DIP_DB = 2.5


@dataclass(frozen=True)
class Junction:
    """Two phones that touch: the left one starts at `start`, and the right one ends at `end`."""

    left: Phone
    right: Phone
    between_syllables: bool
    start: int
    edge: int
    end: int

    @property
    def early(self) -> int:
        return max((self.start + self.edge) // 2, self.edge - _REACH)

    @property
    def late(self) -> int:
        return min((self.edge + self.end + 1) // 2, self.edge + _REACH)


def refine(spans: Spans, script: Script, cues: Cues) -> Spans:
    starts, ends = spans.starts.tolist(), spans.ends.tolist()
    _place_pauses(starts, ends, script, cues)
    for number in range(1, len(script)):
        if starts[number] > ends[number - 1]:
            continue
        junction = Junction(
            script.phones[number - 1],
            script.phones[number],
            script.syllables[number - 1] != script.syllables[number],
            starts[number - 1],
            starts[number],
            ends[number],
        )
        edge = next((e for rule in RULES if (e := rule(junction, cues)) is not None), None)
        if edge is not None and junction.end - junction.start >= 2 * SHORTEST_PHONE:
            edge = min(max(edge, junction.start + SHORTEST_PHONE), junction.end - SHORTEST_PHONE)
            ends[number - 1] = starts[number] = edge
    _restore_closures(starts, ends, script, cues)
    return Spans(np.array(starts), np.array(ends))


def voice_offset(junction: Junction, cues: Cues) -> int | None:
    """Before an obstruent, a sonorant lasts until its low band has fallen half of the way."""
    if not (_is_sonorant(junction.left) and junction.right.is_obstruent):
        return None
    late = min(junction.end, junction.edge + _REACH + frames(0.02))
    floor = junction.edge + int(np.argmin(cues.low[junction.edge : late]))
    top = junction.early + int(np.argmax(cues.low[junction.early : floor + 1]))
    if cues.low[top] - cues.low[floor] < _CLEAR_FALL_DB:
        return None
    return top + _halfway(-cues.low[top : floor + 1])


def constriction(junction: Junction, cues: Cues) -> int | None:
    """A syllable without an onset starts at the glottal or oral narrowing that dims the voice."""
    if not (junction.between_syllables and _is_sonorant(junction.left) and junction.right.is_vowel):
        return None
    early = max(junction.start + (junction.edge - junction.start) // 3, junction.edge - 2 * _REACH)
    late = min(junction.end - (junction.end - junction.edge) // 3, junction.edge + 2 * _REACH)
    level = smooth(cues.level[early : late + 1], 2)
    rims = np.minimum(np.maximum.accumulate(level), np.maximum.accumulate(level[::-1])[::-1])
    depths = rims - level
    depths[np.abs(np.arange(len(level)) + early - junction.edge) > _REACH] = 0
    return early + int(np.argmax(depths)) if depths.max() >= _CLEAR_DIP_DB else None


def double_consonant(junction: Junction, cues: Cues) -> int | None:
    """Nothing happens between two halves of one long consonant, so they share it equally."""
    left, right = junction.left, junction.right
    if (
        left.coda
        and not left.is_obstruent
        and (left.manner, left.place) == (right.manner, right.place)
    ):
        return (junction.start + junction.end) // 2
    return None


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
    constriction,
    double_consonant,
    spectral_change,
)


def strongest_peak(track: Floats, first: int, last: int) -> int | None:
    """The highest local maximum from frame `first` to frame `last`."""
    first, last = max(first, 1), min(last, len(track) - 2)
    values = track[first - 1 : last + 2].tolist()
    peaks = [i for i in range(1, len(values) - 1) if values[i - 1] < values[i] >= values[i + 1]]
    return first - 1 + max(peaks, key=values.__getitem__) if peaks else None


def _place_pauses(starts: list[int], ends: list[int], script: Script, cues: Cues) -> None:
    """Speech runs into a pause until it has faded, and a gap with no room left is no pause."""
    audible = cues.level > cues.threshold
    for number in range(len(script) + 1):
        opening, closing = number == 0, number == len(script)
        first, stop = 0 if opening else ends[number - 1], len(cues) if closing else starts[number]
        if first == stop:
            continue
        quietest = first + int(np.argmin(cues.level[first:stop]))
        if not opening:
            first += _fade(cues.level[first : min(stop, first + _LONGEST_FADE)], cues.threshold)
        if not closing and _is_sonorant(script.phones[number]):
            rise = cues.level[max(first, stop - _REACH) : stop][::-1]
            stop -= _fade(rise, cues.threshold)
        elif not closing:
            stop += int(np.argmax(audible[stop : ends[number] - SHORTEST_PHONE + 1]))
        if not (opening or closing) and stop - first < _SHORTEST_PAUSE:
            first = stop = quietest
        if not opening:
            ends[number - 1] = first
        if not closing:
            starts[number] = stop


def _fade(level: Floats, threshold: float) -> int:
    """How long a level takes to fall below a threshold or, where breath follows, to its lowest."""
    if not len(level):
        return 0
    return int(np.argmax(level <= threshold) if level.min() <= threshold else np.argmin(level))


def _restore_closures(starts: list[int], ends: list[int], script: Script, cues: Cues) -> None:
    """A closure after a pause cannot be seen, so it is as long as the others in the recording."""
    closures, hidden = [], []
    for number, phone in enumerate(script.phones):
        if phone.manner not in ("stop", "affricate") or phone.coda or phone.voiced:
            continue
        if number == 0 or starts[number] > ends[number - 1]:
            hidden.append(number)
        elif ends[number] - starts[number] > 1:
            closures.append(int(np.argmax(np.diff(cues.high[starts[number] : ends[number]]))) + 1)
    usual = int(np.median([*closures, _USUAL_CLOSURE]))
    for number in hidden:
        room = starts[number] - (ends[number - 1] if number else 0)
        starts[number] -= room if number and room - usual < _SHORTEST_PAUSE else min(usual, room)


def _halfway(rising: Floats) -> int:
    """The frame after the last one that is nearer to the first value than to the final one."""
    return int(np.flatnonzero(rising < (rising[0] + rising[-1]) / 2)[-1]) + 1


def _is_sonorant(phone: Phone) -> bool:
    return phone.voiced and not phone.is_obstruent
