"""Pauses, lengthening and a cleaned pitch contour, measured on one aligned recording."""

from itertools import pairwise

import numpy as np

from jogak.storage.arrays import Floats, Hertz, Integers, Seconds
from jogak.tasks.features.frames import HOP
from jogak.tasks.prosody.marks import CONTOUR_POINTS
from jogak.tasks.segmentation.alignment import Alignment
from jogak.tasks.text.phones import Phone, PhoneTable
from jogak.tasks.text.prosody_features import Cues, phrases
from jogak.tasks.text.reading import Syllable

_POINTS = (np.arange(CONTOUR_POINTS) + 0.5) / CONTOUR_POINTS
_LEAST_GAP: Seconds = 0.001  # anything shorter is rounding
_LEAST_RUN = 4  # frames; a shorter run of voicing is a burst or a creak
_JUMP = 4.0  # semitones from one frame to the next, which no larynx makes
_OCTAVE_JUMP = 8.5  # nearer to an octave than to anything that is spoken across a short gap
_SHORT_GAP = 6  # frames
_NEIGHBOURHOOD = 60  # frames on either side


def rhyme_phones(syllable: Syllable, phones: PhoneTable) -> range:
    """Which of a syllable's phones its contour lies on. With no voiced one, all but the onset."""
    sounds = [phones[symbol] for symbol in syllable.phones]
    has_onset = len(sounds) > 1 and not (sounds[0].is_vowel or sounds[0].manner == "glide")
    rest = range(has_onset, len(sounds))
    voiced = [index for index in rest if sounds[index].voiced]
    return range(voiced[0], voiced[-1] + 1) if voiced else rest


def measure_cues(alignment: Alignment, f0: Floats, median_pitch: Hertz, phones: PhoneTable) -> Cues:
    syllables = alignment.reading.syllables
    firsts, lasts = phone_spans(alignment)
    gaps = np.append(alignment.starts[firsts[1:]] - alignment.ends[lasts[:-1]], 0.0)
    pause = np.where(gaps >= _LEAST_GAP, gaps, 0.0)

    rhymes = [rhyme_phones(syllable, phones) for syllable in syllables]
    starts = alignment.starts[firsts + np.array([rhyme[0] for rhyme in rhymes])]
    ends = alignment.ends[firsts + np.array([rhyme[-1] for rhyme in rhymes])]
    usual = [
        sum(_usual_length(phones[symbol]) for symbol in syllable.phones[rhyme[0] :])
        for syllable, rhyme in zip(syllables, rhymes, strict=True)
    ]
    lengthening = np.log(np.maximum(alignment.ends[lasts] - starts, HOP) / usual)
    contour = _contour(clean_pitch(f0, median_pitch), starts, ends, pause)
    return Cues(pause, lengthening - np.median(lengthening), contour)


def clean_pitch(f0: Floats, median_pitch: Hertz) -> Floats:
    """Semitones from the median with octave slips undone; NaN where there is no pitch to trust."""
    pitch = np.full(len(f0), np.nan)
    voiced = np.flatnonzero(f0 > 0)
    if not len(voiced) or not median_pitch > 0:
        return pitch
    raw = np.zeros(len(f0))
    raw[voiced] = 12 * np.log2(f0[voiced] / median_pitch)
    cuts = np.flatnonzero((np.diff(voiced) > 1) | (np.abs(np.diff(raw[voiced])) > _JUMP)) + 1
    runs = [run for run in np.split(voiced, cuts) if len(run) >= _LEAST_RUN]
    for run in runs:
        pitch[run] = raw[run]

    def strangeness(run: Integers) -> float:
        around = pitch[max(run[0] - _NEIGHBOURHOOD, 0) : run[-1] + _NEIGHBOURHOOD]
        return float(abs(np.median(pitch[run]) - 0.5 * np.nanmedian(around)))

    for before, after in pairwise(runs):
        jump = pitch[after[0]] - pitch[before[-1]]
        if after[0] - before[-1] <= _SHORT_GAP and abs(jump) > _OCTAVE_JUMP:
            if strangeness(after) > strangeness(before):
                pitch[after] -= 12 * np.sign(jump)
            else:
                pitch[before] += 12 * np.sign(jump)
    return pitch


def _contour(pitch: Floats, starts: Floats, ends: Floats, pause: Floats) -> Floats:
    """A rhyme is read from its own frames, so creak at its end is not drawn up to the next tone."""
    known = np.flatnonzero(~np.isnan(pitch))
    times, values = known * HOP, pitch[known]
    points = starts[:, None] + (ends - starts)[:, None] * _POINTS
    lows, highs = np.searchsorted(times, starts), np.searchsorted(times, ends)
    contour = np.zeros(points.shape, dtype=np.float32)
    for stretch in phrases((pause > 0).tolist(), 1):
        for index in stretch:
            own = slice(lows[index], highs[index])
            between_pauses = slice(lows[stretch[0]], highs[stretch[-1]])
            for frames in (own, between_pauses, slice(None)):
                if len(times[frames]) >= _LEAST_RUN:
                    contour[index] = np.interp(points[index], times[frames], values[frames])
                    break
    return contour


def phone_spans(alignment: Alignment) -> tuple[Integers, Integers]:
    """Each syllable's first and last phone."""
    counts = np.array([len(syllable.phones) for syllable in alignment.reading.syllables])
    return np.cumsum(counts) - counts, np.cumsum(counts) - 1


def _usual_length(phone: Phone) -> float:
    """Against a mid vowel."""
    if not phone.is_vowel:
        return 0.35 if phone.manner == "glide" else 0.65
    openness = phone.quality[0] if phone.quality else 0.5
    return 0.85 + 0.3 * openness + 0.15 * (phone.manner == "diphthong") + 0.2 * bool(phone.ending)
