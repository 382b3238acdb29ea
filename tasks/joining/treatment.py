"""How much signal work is done on the chosen pieces."""

from typing import NamedTuple


class Treatment(NamedTuple):
    """See docs/synthesis.md. Times are in seconds, and shares run from 0 to 1."""

    reach: float = 0.02  # how far the join-point search may move a cut
    drift: float = 0.5  # dB that it pays for each frame that it moves one
    pitch_synchronous: bool = True  # cut at pitch marks and bring the periods into phase
    fade: float = 0.01  # on each side of a join
    # The share of each jump at a join that is smoothed away, and over about how long
    pitch_smoothing: float = 0.85
    pitch_time: float = 0.06
    level_smoothing: float = 1.0
    spectrum_smoothing: float = 0.1
    spectrum_time: float = 0.03
    # The share of each difference from the target that is corrected, and the most that is
    pitch_pull: float = 0.35
    tonal_pitch_pull: float = 0.9  # in a syllable that was recorded in another tone
    stray_pitch_pull: float = 0.9  # of the part that exceeds a semitone
    level_pull: float = 0.8
    spectrum_pull: float = 0.7
    duration_pull: float = 0.5
    most_semitones: float = 6.0
    most_decibels: float = 4.5
    most_stretch: float = 1.6
    sharpening: float = 0.3  # of the formants in the spectrum that is aimed at
    brightening: float = 0.7  # dB off cepstrum 1: typical units are duller than speech as a whole


DEFAULT_TREATMENT = Treatment()
