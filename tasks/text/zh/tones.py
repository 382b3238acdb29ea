"""Tones as a careful reader says them.

Fast speech all but levels the tones, and a model trained on it levels them further. Listeners
restore them in words that they expect, but cannot in new ones.
"""

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.text.prosody_features import Labels, phrases
from jogak.tasks.text.reading import Break, Reading

NEUTRAL = 5

# Semitones from the speaker's median, by tone.
_CLEAR_TONES = np.array(
    [
        [0.0, 0.0, 0.0, 0.0, 0.0],
        [3.8, 4.1, 4.3, 4.3, 4.3],
        [-2.3, -3.0, -1.8, 0.9, 3.5],
        [-2.5, -4.8, -6.7, -7.5, -7.2],
        [5.8, 5.3, 2.8, -0.9, -4.1],
        [-0.5, -1.4, -2.2, -2.9, -3.3],
    ]
)
_NEUTRAL_AFTER_THIRD = [-2.5, -1.4, -0.5, 0.1, 0.2]
_CLARITY = 0.6  # the share of the way from the speaker's tones to these
_WINDOW = np.hanning(11)[1:-1] / 5  # over syllables; it sums to 1


def clear_contour(reading: Reading, breaks: Labels, contour: Floats) -> Floats:
    """The speaker's contour with distinct tones. Its slow rise and fall stay the speaker's own."""
    tones = np.array([syllable.tone for syllable in reading.syllables])
    clear = _CLEAR_TONES[tones]
    clear[1:][(tones[1:] == NEUTRAL) & (tones[:-1] == 3)] = _NEUTRAL_AFTER_THIRD
    change = clear - contour
    levels, reach = change.mean(axis=1), len(_WINDOW) // 2
    for phrase in phrases(breaks, Break.MAJOR):
        own = slice(phrase.start, phrase.stop)
        change[own] -= np.convolve(levels[own], _WINDOW)[reach:-reach, None]
    return np.asarray(contour + _CLARITY * change)
