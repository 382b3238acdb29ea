"""What is wrong with a recording's sound: clipping, and a missing treble."""

from enum import IntFlag

import numpy as np

from jogak.storage.arrays import Flags, Floats

_CLIPPED_SHARE = 0.001  # a few flat samples in a recording are not heard
_LOUD = 0.25  # below this, a flat peak is only a coarse bit depth
_FULL_BAND_RATE = 16_000
_MIDDLE, _TREBLE = (2_500, 3_400), (4_800, 7_000)  # Hz, on either side of a telephone's limit
_CLIFF_DB = 40
_MOST_FRAMES = 400


class Flaw(IntFlag):
    """Voices store these numbers."""

    CLIPPED = 1
    MUFFLED = 2


NO_FLAW = Flaw(0)


def clipped_samples(channels: Floats) -> Flags:
    """The samples on flat tops, in a recording that has enough of them to be heard."""
    flat = max(map(_flat_tops, channels.T), key=np.count_nonzero)
    return flat if flat.mean() > _CLIPPED_SHARE else np.zeros_like(flat)


def is_muffled(samples: Floats, rate: int) -> bool:
    """Whether it has a low rate, or had one before it was converted."""
    if rate < _FULL_BAND_RATE:
        return True
    width = 1 << (rate // 80).bit_length()
    frames = samples[: len(samples) // width * width].reshape(-1, width)
    frames = frames[:: 1 + len(frames) // _MOST_FRAMES] * np.blackman(width).astype(np.float32)
    power, hertz = (np.abs(np.fft.rfft(frames)) ** 2).sum(axis=0), np.fft.rfftfreq(width, 1 / rate)
    middle, treble = (
        power[(low < hertz) & (hertz < high)].mean() for low, high in (_MIDDLE, _TREBLE)
    )
    return bool(middle > treble * 10 ** (_CLIFF_DB / 10))


def describe_flaws(name: str, rate: int, *, clipped_share: float, muffled: bool) -> list[str]:
    remarks = []
    if clipped_share:
        remarks.append(
            f"{name} is clipped: {clipped_share:.1%} of its samples are at the limit. "
            "Record it again with less gain."
        )
    if muffled:
        low = rate < _FULL_BAND_RATE
        cause = f"a sample rate of only {rate} Hz" if low else "no treble, like a telephone call,"
        remarks.append(
            f"{name} has {cause} and will sound muffled. "
            f"Use the original if it has {_FULL_BAND_RATE:,} Hz or more."
        )
    return remarks


def _flat_tops(samples: Floats) -> Flags:
    """Whether or not the file was turned down afterwards."""
    size = np.abs(samples)
    # A lossy codec ripples around the limit, so samples pile up there. A float file just passes it.
    if 1 < size.max() < 2.5 and np.sum(abs(size - 1) < 0.07) > 1.5 * np.sum(abs(size - 0.8) < 0.07):
        top = size >= 0.98
    else:
        top = (size >= _LOUD) & ((samples == samples.max()) | (samples == samples.min()))
    inside, flat = top[:-2] & top[1:-1] & top[2:], np.zeros_like(top)
    for shift in range(3):
        flat[shift : len(inside) + shift] |= inside
    return flat
