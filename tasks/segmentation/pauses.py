"""Where speech fades into a pause and rises out of it."""

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.segmentation.cues import SPEECH_DB, Cues, frames
from jogak.tasks.segmentation.phone_string import SHORTEST_PHONE, PhoneString, Spans

_LONGEST_FADE = frames(0.15)
_LONGEST_RISE = frames(0.06)
_SHORTEST_PAUSE = frames(0.04)
_SHORTEST_BACKGROUND = frames(0.1)
_ABOVE_BACKGROUND_DB = 6.0
_USUAL_CLOSURE = frames(0.04)


def fit_pauses(spans: Spans, string: PhoneString, cues: Cues) -> Spans:
    """Give speech all of its rise and fade. A gap with no room left was a glottal stop."""
    starts, ends = spans.starts.copy(), spans.ends.copy()
    for number in [*np.flatnonzero(spans.after_pause), len(string)]:
        opening, closing = number == 0, number == len(string)
        first, stop = 0 if opening else ends[number - 1], len(cues) if closing else starts[number]
        if first == stop:
            continue
        gap = slice(first, stop)
        threshold = _threshold(cues.level[gap], SPEECH_DB)
        if not opening:
            first += _fade(cues.level[gap][:_LONGEST_FADE], threshold)
        if not closing:
            phone = string.phones[number]
            rise = slice(max(first, stop - _LONGEST_RISE), stop)
            if phone.manner in ("stop", "affricate"):
                audible = cues.level[stop : ends[number] - SHORTEST_PHONE + 1] > threshold
                stop += np.argmax(audible) if len(audible) else 0
            elif phone.manner == "fricative":
                # Frication starts too faintly to lift the level, but shows in the high band.
                hiss = cues.high[rise][::-1] <= _threshold(cues.high[gap], SPEECH_DB - 8)
                stop -= np.argmax(hiss) if len(hiss) else 0
            else:
                stop -= _fade(cues.level[rise][::-1], threshold)
        if not (opening or closing) and stop - first < _SHORTEST_PAUSE:
            first = stop = gap.start + np.argmin(cues.level[gap])
        if not opening:
            ends[number - 1] = first
        if not closing:
            starts[number] = stop
    return Spans(starts, ends)


def restore_closures(spans: Spans, string: PhoneString, cues: Cues) -> Spans:
    """A closure beside a pause cannot be seen, so it is as long as the others in the recording."""
    starts, ends = spans.starts.copy(), spans.ends.copy()
    stops = np.array(
        [p.manner in ("stop", "affricate") and not (p.coda or p.voiced) for p in string.phones]
    )
    closures = [
        np.argmax(np.diff(cues.high[starts[number] : ends[number]])) + 1
        for number in np.flatnonzero(stops & ~spans.after_pause & (spans.lengths > 1))
    ]
    usual = int(np.median([*closures, _USUAL_CLOSURE]))
    for number in np.flatnonzero(stops & spans.after_pause):
        room = starts[number] - (ends[number - 1] if number else 0)
        starts[number] -= room if number and room - usual < _SHORTEST_PAUSE else min(usual, room)
    for number in np.flatnonzero(spans.before_pause):
        if string.phones[number].coda and string.phones[number].manner == "stop":
            limit = starts[number + 1] if number + 1 < len(string) else len(cues)
            ends[number] = min(max(ends[number], starts[number] + usual), limit)
            if limit - ends[number] < _SHORTEST_PAUSE and limit < len(cues):
                ends[number] = limit
    return Spans(starts, ends)


def _threshold(pause: Floats, faintest: float) -> float:
    """The level that counts as speech beside this pause, in a noisy room as in a quiet one."""
    if len(pause) < _SHORTEST_BACKGROUND:
        return faintest
    return max(faintest, float(np.sort(pause)[len(pause) // 4]) + _ABOVE_BACKGROUND_DB)


def _fade(level: Floats, threshold: float) -> int:
    """How long a level takes to fall below a threshold or, where breath follows, to its lowest."""
    if not len(level):
        return 0
    return int(np.argmax(level <= threshold) if level.min() <= threshold else np.argmin(level))
