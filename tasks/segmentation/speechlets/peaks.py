"""Signal localisation (section 6 of the paper): silences, and the peaks that may be vowels."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.signal import find_peaks

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.segmentation.cues import SPEECH_DB, Cues, frames, smooth

_SHORTEST_SILENCE = frames(0.11)
_LONGEST_CLICK = frames(0.03)
_LOUDEST_BREATH_DB = -26.0
_FAINTEST_VOWEL_DB = -30.0
_GAMMA = frames(0.03)  # a peak that outlives averaging over this much on each side is confirmed
_SAME_PEAK = frames(0.015)
_GRID = frames(0.03)

CONFIRMED, PEAK, GUESS = 2, 1, 0


@dataclass(frozen=True)
class Candidates:
    """Places for a vowel's centre, in time order."""

    times: Integers
    ranks: Integers  # CONFIRMED, PEAK, or a GUESS for a vowel that has no peak of its own
    strengths: Floats  # 0 to 1: how far a confirmed peak stands out


def find_silences(cues: Cues) -> Flags:
    """The frames before, after and between stretches of speech, breaths and clicks included."""
    threshold = max(SPEECH_DB, cues.noise + 6)
    hissing = (cues.high > cues.low + 6) & (cues.high > threshold)
    loud = cues.level > max(_LOUDEST_BREATH_DB, threshold)
    silent = ~(loud | hissing | (cues.voiced & (cues.level > threshold)))
    for start, end in runs(~silent):
        silent[start:end] = end - start < _LONGEST_CLICK
    for start, end in runs(silent):
        silent[start:end] = end - start >= _SHORTEST_SILENCE or start == 0 or end == len(silent)
    return silent


def find_candidates(cues: Cues, silent: Flags) -> Candidates:
    """Peaks of energy and of the low-to-high band ratio, less those of unvoiced consonants."""
    # Nasals are as loud as vowels only below the formants, so the energy is weighted towards those.
    energy = (cues.level + cues.middle) / 2
    sonorous = cues.voiced & (cues.low > cues.high) & (cues.level > _FAINTEST_VOWEL_DB)
    ranks, strengths = np.full(len(cues), -1), np.zeros(len(cues))
    for track in (cues.band_ratio, energy):
        ranks[find_peaks(smooth(track, 2), prominence=0.5)[0]] = PEAK
    confirmed, shapes = find_peaks(smooth(energy, _GAMMA), prominence=0.5, wlen=frames(0.6))
    ranks[confirmed] = CONFIRMED
    strengths[confirmed] = np.minimum(shapes["prominences"] / 12, 1)
    ranks[~sonorous | silent] = -1
    ranks[ranks < maximum_filter1d(ranks, 2 * _SAME_PEAK + 1)] = -1
    bare = (maximum_filter1d(ranks, 2 * _SAME_PEAK + 1) < 0) & ~silent
    ranks[bare & (np.arange(len(cues)) % _GRID == 0)] = GUESS
    times = np.flatnonzero(ranks >= 0)
    return Candidates(times, ranks[times], strengths[times])


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The first frame of each run of true flags, and the frame after its last."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
