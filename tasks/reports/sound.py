"""What one recording's samples say about it."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Seconds
from jogak.storage.files import Location
from jogak.storage.formats.audio import Samples, decode_channels, frame_levels, to_mono
from jogak.storage.formats.text_files import read_input

_CLIPPED_SHARE = 0.001
_LOUD = 0.25  # below this, a flat peak is only a coarse bit depth
_SPEECH_BELOW_PEAK = 10 ** (-30 / 20)
_FULL_BAND_RATE = 16_000


@dataclass(frozen=True)
class Sound:
    seconds: Seconds
    speech_seconds: Seconds  # without silence
    remarks: tuple[str, ...]


def inspect_sound(location: Location, name: str) -> Sound:
    """Measure a recording. One that a build could not use is an `InputError`."""
    channels, rate = decode_channels(read_input(location), name)
    samples = to_mono(channels, rate, name)
    seconds = len(samples) / rate
    remarks = []
    if (share := max(map(clipped_share, channels.T))) > _CLIPPED_SHARE:
        remarks.append(
            f"{name} is clipped: {share:.1%} of its samples are at the limit. "
            "Record it again with less gain."
        )
    if rate < _FULL_BAND_RATE:
        remarks.append(
            f"{name} has a sample rate of only {rate} Hz and will sound muffled. "
            f"Use the original if it has {_FULL_BAND_RATE:,} Hz or more."
        )
    levels = frame_levels(samples, rate)
    speech = float(np.mean(levels > _SPEECH_BELOW_PEAK * levels.max()))
    return Sound(seconds, speech * seconds, tuple(remarks))


def clipped_share(samples: Samples) -> float:
    """The share of samples on flat tops, whether or not the file was turned down afterwards."""
    size = np.abs(samples)
    if size.max() < _LOUD:
        return 0.0
    if 1 < size.max() < 2.5:  # a lossy codec ripples around the limit where the top was flat
        top = size >= 0.98
    else:
        top = (size >= _LOUD) & ((samples == samples.max()) | (samples == samples.min()))
    inside = top[:-2] & top[1:-1] & top[2:]
    runs = np.count_nonzero(inside[1:] & ~inside[:-1])
    return float(np.count_nonzero(inside) + 2 * runs) / len(samples)
