"""How much signal work is done on the chosen pieces."""

from typing import NamedTuple


class Treatment(NamedTuple):
    """See docs/synthesis.md. Times are in seconds, and shares run from 0 to 1."""

    reach: float = 0.02  # how far the join-point search may move a cut
    drift: float = 0.5  # dB that it pays for each frame that it moves one
    pitch_synchronous: bool = True  # cut at pitch marks and bring the periods into phase
    fade: float = 0.01  # on each side of a join
    room_tone: float = 1.0  # in the pauses, times its recorded amplitude
    # The share of each jump at a join that is smoothed away, and over about how long
    pitch_smoothing: float = 1.0
    pitch_time: float = 0.033
    level_smoothing: float = 0.4
    spectrum_smoothing: float = 0.5
    spectrum_time: float = 0.018
    # The share of each difference from the target that is corrected, beyond what is tolerated
    natural_seconds: float = 1.5  # a piece so long is not pulled, and one half as long is wholly
    pitch_pull: float = 0.65
    pitch_tolerance: float = 1.2  # semitones
    pitch_pull_time: float = 0.07
    level_pull: float = 0.5
    spectrum_pull: float = 0.8
    spectrum_tolerance: float = 0.3  # dB
    pulled_cepstra: int = 16  # fewer leave a piece more of its own fine detail
    duration_pull: float = 0.45
    duration_tolerance: float = 0.1  # log seconds
    sharpening: float = 0.25  # of the formants, which averages and cross-fades blur
    contrast: float = 0.4  # the same for each sound's difference from those around it
    brightening: float = 0.7  # dB off cepstrum 1: typical units are duller than speech as a whole
    # A change of pitch resamples the sound, up to a limit. The rest spaces its periods.
    most_resampled: float = 2.0  # semitones
    formant_keeping: float = 1.0  # the share of the formants' move that is filtered back
    most_semitones: float = 6.0
    most_decibels: float = 9.0
    most_stretch: float = 1.6


DEFAULT_TREATMENT = Treatment()
