"""Recordings as mono samples, whatever their format, depth and channels."""

import io

import numpy as np

from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.decoding.blocks import decode_blocks
from jogak.storage.formats.decoding.source import Samples as Samples
from jogak.storage.formats.text_files import read_input

VERSION = 2  # raised whenever some file decodes to other samples, or is no longer accepted

MIN_SECONDS, MAX_SECONDS = 0.05, 900.0
MIN_RATE, MAX_RATE = 4000, 768_000

_REPAIRABLE_SHARE = 0.001
_COMPARABLE_POWER, _BRIGHTER = 100, 5  # ratios between a microphone and a laryngograph
_SILENT_RMS = 10 ** (-72 / 20)
_ROOM_NOISE_RMS = 10 ** (-45 / 20)


def read_audio(location: Location) -> tuple[Samples, int]:
    """Mono samples within ±1, and their rate in Hz."""
    return decode_audio(read_input(location), location)


def decode_audio(data: bytes, name: str) -> tuple[Samples, int]:
    """Like `read_audio`. A corrupt, cut-off, silent or overlong file is an `InputError`."""
    channels, rate = decode_channels(data, name)
    return to_mono(channels, rate, name), rate


def decode_channels(data: bytes, name: str) -> tuple[Samples, int]:
    """Finite samples of shape (frames, channels) at their stored level, and their rate."""
    channels, rate = _whole(data, name)
    if len(channels) < MIN_SECONDS * rate:
        raise InputError(
            f"{name} is too short ({len(channels) / rate:.3f} s). Record it again, or remove it."
        )
    if not np.isfinite(channels).all():
        broken = ~np.isfinite(channels)
        if broken.mean() > _REPAIRABLE_SHARE:
            raise InputError(f"{name} is corrupt: it has NaN or infinite samples. Export it again.")
        channels[broken] = 0
    return channels, rate


def to_mono(channels: Samples, rate: int, name: str) -> Samples:
    """`mix_down`, for a recording that may be silent."""
    samples = mix_down(channels)
    levels = frame_levels(samples, rate)
    steady = levels.max() < 2 * np.percentile(levels, 10)
    if levels.max() < (_ROOM_NOISE_RMS if steady else _SILENT_RMS):
        raise InputError(f"{name} is silent. Record it again, or remove it.")
    return samples


def mix_down(channels: Samples) -> Samples:
    """The channels' mean, or the loudest channel where mixing would cancel or dilute the speech.

    Where the other of two channels is a laryngograph's, it is the microphone's.
    """
    if (peak := float(np.abs(channels).max())) > 1:  # floating-point files have no full scale
        channels = channels / np.float32(peak)
    samples = channels[:, 0]
    if channels.shape[1] > 1:
        powers = [channel.var() for channel in channels.T]
        if len(powers) == 2 and (microphone := _beside_laryngograph(channels, powers)) is not None:
            return microphone
        samples = (
            (samples + channels[:, 1]) / np.float32(2)
            if len(powers) == 2
            else channels.mean(axis=1)
        )
        if samples.var() < 0.7 * max(powers):
            samples = channels[:, np.argmax(powers)]
    return np.ascontiguousarray(samples)


def frame_levels(samples: Samples, rate: int) -> Samples:
    """The RMS level of each 25 ms, without any constant offset."""
    width = min(rate // 40, len(samples))
    levels: Samples = samples[: len(samples) // width * width].reshape(-1, width).std(axis=1)
    return levels


def check_rate(rate: int, name: str) -> None:
    if not MIN_RATE <= rate <= MAX_RATE:
        raise InputError(
            f"{name} has a sample rate of {rate} Hz, which cannot hold speech. "
            "Export it again at 16,000 Hz or more."
        )


def _beside_laryngograph(channels: Samples, powers: list[np.float32]) -> Samples | None:
    """The vocal folds' contact is a signal far duller than speech, about as loud, that stops when
    speech does. Hiss is bright too, but steady."""
    if not 0 < max(powers) < _COMPARABLE_POWER * min(powers):
        return None
    brightness = [np.diff(channel).var() for channel in channels.T] / np.array(powers)
    if brightness.max() < _BRIGHTER * brightness.min():
        return None
    bright = np.ascontiguousarray(channels[:, brightness.argmax()])
    levels = frame_levels(bright, 32_000)
    return bright if levels.max() > 10 * np.percentile(levels, 10) else None


def _whole(data: bytes, name: str) -> tuple[Samples, int]:
    blocks, frames, rate = [], 0, 0
    for samples, rate, declared in decode_blocks(io.BytesIO(data), name):
        check_rate(rate, name)
        frames += len(samples)
        if max(frames, declared) > MAX_SECONDS * rate:
            raise InputError(
                f"{name} is longer than {MAX_SECONDS / 60:g} minutes. "
                "Give all of its text, so that it can be cut into sentences."
            )
        blocks.append(samples)
    if not blocks:
        raise InputError(f"{name} is empty. Record it again, or remove it.")
    return blocks[0] if len(blocks) == 1 else np.concatenate(blocks), rate
