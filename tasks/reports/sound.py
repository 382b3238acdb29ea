"""What one recording's samples say about it."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Seconds
from jogak.storage.corpus.records import Recording
from jogak.storage.formats.audio import decode_channels, frame_levels, to_mono
from jogak.storage.formats.text_files import read_input
from jogak.tasks.features.flaws import clipped_samples, describe_flaws, is_muffled

_SPEECH_BELOW_PEAK = 10 ** (-30 / 20)


@dataclass(frozen=True)
class Sound:
    seconds: Seconds
    speech_seconds: Seconds  # without silence
    remarks: tuple[str, ...]


def inspect_sound(recording: Recording, name: str) -> Sound:
    """Measure a recording. One that a build could not use is an `InputError`."""
    if span := recording.span:  # cutting has listened to it
        return Sound(span.end - span.start, span.end - span.start, ())
    channels, rate = decode_channels(read_input(recording.audio), name)
    samples = to_mono(channels, rate, name)
    seconds = len(samples) / rate
    share = float(clipped_samples(channels).mean())
    remarks = describe_flaws(name, rate, clipped_share=share, muffled=is_muffled(samples, rate))
    levels = frame_levels(samples, rate)
    speech = float(np.mean(levels > _SPEECH_BELOW_PEAK * levels.max()))
    return Sound(seconds, speech * seconds, tuple(remarks))
