"""F0 and voicing: candidates from normalised cross-correlation, then the best path through them.

Candidates cover every human voice, so they can be cached before the speaker's range is known.
"""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Floats, Hertz, Integers
from jogak.tasks.features.frames import HOP, Features
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.kernels.numba_cache import exact_loop

CORRELATION_RATE = 8_000
CANDIDATES = 6
LOWEST: Hertz = 50.0
HIGHEST: Hertz = 900.0

_WINDOW = 128  # samples: two periods of a man's voice, yet short enough to follow a tone
_HISTOGRAM_EDGES = np.geomspace(LOWEST, HIGHEST, 201)
_VOICING_THRESHOLD = 0.52
_OCTAVE_PREFERENCE = 0.03  # twice a period correlates as well as the period itself
_OCTAVE_JUMP_COST = 1.2
_VOICING_CHANGE_COST = 0.45
_QUIET_DB = -46.0  # after levelling; below it, hum and breath are not taken for voice


@dataclass(frozen=True)
class PitchRange:
    """Where a speaker's F0 is looked for."""

    floor: Hertz
    median: Hertz
    ceiling: Hertz

    @classmethod
    def from_histogram(cls, histogram: Integers) -> "PitchRange":
        """Widen the quartiles of the corpus's F0, which octave errors hardly move."""
        if not histogram.sum():
            return WIDEST_RANGE
        bins = np.searchsorted(np.cumsum(histogram) / histogram.sum(), [0.25, 0.5, 0.75])
        low, median, high = (round(float(edge), 1) for edge in _HISTOGRAM_EDGES[bins])
        return cls(max(LOWEST, round(0.6 * low, 1)), median, min(HIGHEST, round(1.9 * high, 1)))


WIDEST_RANGE = PitchRange(LOWEST, 160.0, HIGHEST)


def find_candidates(samples: Floats, frames: int) -> tuple[Floats, Floats]:
    """Each frame's likeliest F0s in Hz and their strengths, from samples at CORRELATION_RATE."""
    longest = int(CORRELATION_RATE / LOWEST)
    margin = longest + _WINDOW
    padded = np.pad(samples.astype(np.float32), (margin, 2 * margin))
    hop = round(HOP * CORRELATION_RATE)
    return _correlate(padded, margin, hop, frames, int(CORRELATION_RATE / HIGHEST), longest)


def pitch_histogram(features: Features) -> Integers:
    """Counts of a recording's F0s. Their sum over a corpus gives the speaker's `PitchRange`."""
    f0 = track_pitch(features, WIDEST_RANGE)
    bins = _HISTOGRAM_EDGES[1:-1].searchsorted(f0[f0 > 0], "right")
    return np.bincount(bins, minlength=len(_HISTOGRAM_EDGES) - 1)


def track_pitch(features: Features, pitch_range: PitchRange) -> Floats:
    """F0 in Hz for each frame, 0 where the frame is unvoiced."""
    hertz = features.pitch_candidates
    inside = (hertz >= pitch_range.floor) & (hertz <= pitch_range.ceiling)
    octaves = np.log2(np.where(inside, hertz, pitch_range.ceiling) / pitch_range.ceiling)
    voiced = np.where(inside, features.pitch_strengths + _OCTAVE_PREFERENCE * octaves, -1e3)
    quietness = np.clip((_QUIET_DB - features.low_energy) / 20, 0, 1)
    hiss = np.clip((features.high_energy - features.low_energy) / 50, 0, 0.5)
    unvoiced = _VOICING_THRESHOLD + quietness + hiss
    path = _best_path(np.column_stack([voiced, unvoiced]).astype(np.float64), octaves)
    choices = np.column_stack([hertz, np.zeros(len(hertz), np.float32)])
    return np.asarray(choices[np.arange(len(path)), path], dtype=np.float32)


@kernel
def _correlate(
    signal: Floats, margin: int, hop: int, frames: int, shortest: int, longest: int
) -> tuple[Floats, Floats]:
    hertz = np.zeros((frames, CANDIDATES), np.float32)
    strengths = np.zeros((frames, CANDIDATES), np.float32)
    power = np.zeros(len(signal) + 1)
    for place, sample in enumerate(signal):
        power[place + 1] = power[place] + np.float64(sample) ** 2
    correlation = np.zeros(longest + 2)
    ranks = np.zeros(CANDIDATES)
    for frame in range(frames):
        for lag in range(shortest - 1, longest + 2):
            early = margin + frame * hop - (lag + _WINDOW) // 2
            late = early + lag
            first, second = signal[early : early + _WINDOW], signal[late : late + _WINDOW]
            product = np.float32(0)
            for i in range(_WINDOW):
                product += first[i] * second[i]
            norm = (power[early + _WINDOW] - power[early]) * (power[late + _WINDOW] - power[late])
            correlation[lag] = product / np.sqrt(norm + 1e-14)
        for place in range(CANDIDATES):
            ranks[place] = 0
        for lag in range(shortest, longest + 1):
            before, peak, after = correlation[lag - 1], correlation[lag], correlation[lag + 1]
            if peak < 0.3 or peak <= before or peak < after:
                continue
            shift = 0.5 * (after - before) / (2 * peak - before - after)
            height = min(1.0, peak + 0.25 * (after - before) * shift)
            rank = height - _OCTAVE_PREFERENCE * np.log2(lag / shortest)
            weakest = 0
            for place in range(1, CANDIDATES):
                weakest = place if ranks[place] < ranks[weakest] else weakest
            if rank > ranks[weakest]:
                ranks[weakest] = rank
                hertz[frame, weakest] = CORRELATION_RATE / (lag + shift)
                strengths[frame, weakest] = height
    return hertz, strengths


@exact_loop
def _best_path(scores: Floats, octaves: Floats) -> Integers:
    """Viterbi over the candidates and, in the last column, the unvoiced state."""
    frames, states = scores.shape
    came_from = np.zeros((frames, states), np.int8)
    totals = scores[0].copy()
    for frame in range(1, frames):
        previous = totals.copy()
        for state in range(states):
            best = -np.inf
            for source in range(states):
                if state < CANDIDATES and source < CANDIDATES:
                    jump = abs(octaves[frame, state] - octaves[frame - 1, source])
                    cost = _OCTAVE_JUMP_COST * jump
                else:
                    cost = _VOICING_CHANGE_COST * (state != source)
                if previous[source] - cost > best:
                    best = previous[source] - cost
                    came_from[frame, state] = source
            totals[state] = best + scores[frame, state]
    path = np.zeros(frames, np.int64)
    path[-1] = np.argmax(totals)
    for frame in range(frames - 1, 0, -1):
        path[frame - 1] = came_from[frame, path[frame]]
    return path
