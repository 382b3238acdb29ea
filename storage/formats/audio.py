"""Recordings as mono samples, whatever their format, depth and channels."""

import io
import struct
from typing import TypeAlias

import numpy as np
import soundfile
from numpy.typing import NDArray

from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import read_input

Samples: TypeAlias = NDArray[np.float32]

MIN_SECONDS, MAX_SECONDS = 0.05, 900.0
MIN_RATE, MAX_RATE = 4000, 768_000

_BLOCK_FRAMES = 1 << 20
_UNKNOWN_LENGTH = 1 << 62  # libsndfile gives the largest count it can for a stream
_STREAMED_BYTES = 0x7F000000  # programs that write WAV to a pipe declare about this much or more
_REPAIRABLE_SHARE = 0.001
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
    if not data:
        raise InputError(f"{name} is empty. Record it again, or remove it.")
    if data.startswith(b"version https://git-lfs"):
        raise InputError(f"{name} is a Git LFS pointer, not audio. Run `git lfs pull`.")
    try:
        with soundfile.SoundFile(io.BytesIO(data)) as sound:
            rate, declared = int(sound.samplerate), int(sound.frames)
            channels = _read_frames(sound, name)
            # An MP3 without a Xing header only estimates its length.
            exact = sound.format != "MP3" or b"Xing" in data[:8192] or b"Info" in data[:8192]
    except soundfile.SoundFileError as error:
        raise InputError(
            f"{name} is corrupt, or is not WAV, FLAC, MP3 or Ogg audio. Export it again."
        ) from error
    shortfall = declared - len(channels) if exact and declared < _UNKNOWN_LENGTH else 0
    if shortfall > 0.1 * rate or _wav_is_cut(data) or _ogg_is_cut(data):
        raise InputError(f"{name} is truncated: its end is missing. Copy or export it again.")
    if len(channels) < MIN_SECONDS * rate:
        length = f"too short ({len(channels) / rate:.3f} s)" if len(channels) else "empty"
        raise InputError(f"{name} is {length}. Record it again, or remove it.")
    if (broken := ~np.isfinite(channels)).any():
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
    """The channels' mean, or the loudest channel where mixing would cancel or dilute the speech."""
    if (peak := float(np.abs(channels).max())) > 1:  # floating-point files have no full scale
        channels = channels / np.float32(peak)
    samples = channels[:, 0]
    if channels.shape[1] > 1:
        powers = [channel.var() for channel in channels.T]
        samples = channels.mean(axis=1)
        if samples.var() < 0.7 * max(powers):
            samples = channels[:, np.argmax(powers)]
    return np.ascontiguousarray(samples)


def frame_levels(samples: Samples, rate: int) -> Samples:
    """The RMS level of each 25 ms, without any constant offset."""
    width = min(rate // 40, len(samples))
    levels: Samples = samples[: len(samples) // width * width].reshape(-1, width).std(axis=1)
    return levels


def _read_frames(sound: soundfile.SoundFile, name: str) -> Samples:
    """Read in blocks, because a header's length cannot be trusted with memory."""
    if not MIN_RATE <= sound.samplerate <= MAX_RATE:
        raise InputError(
            f"{name} has a sample rate of {sound.samplerate} Hz, which cannot hold speech. "
            "Export it again at 16,000 Hz or more."
        )
    limit = MAX_SECONDS * sound.samplerate
    too_long = InputError(
        f"{name} is longer than {MAX_SECONDS / 60:g} minutes. Cut it into sentences, one a file."
    )
    if limit < sound.frames < _UNKNOWN_LENGTH:
        raise too_long
    blocks: list[Samples] = []
    size = _BLOCK_FRAMES // sound.channels
    while not blocks or len(blocks[-1]) == size:
        if len(blocks) * size > limit:
            raise too_long
        blocks.append(sound.read(size, dtype="float32", always_2d=True))
    return np.concatenate(blocks)


def _wav_is_cut(data: bytes) -> bool:
    """libsndfile reads what is left of a cut-off WAV file without complaint."""
    position = 12
    while data.startswith(b"RIFF") and position + 8 <= len(data):
        kind, size = struct.unpack_from("<4sI", data, position)
        position += 8
        if kind == b"data":
            # Some programs count the header in, so a few bytes too many mean nothing.
            return bool(len(data) - position + 1024 < size < _STREAMED_BYTES)
        position += size + size % 2
    return False


def _ogg_is_cut(data: bytes) -> bool:
    """Whether the file ends inside a page."""
    position = 0
    while data.startswith(b"OggS", position):
        segments = data[position + 26] if position + 26 < len(data) else 0
        position += 27 + segments + sum(data[position + 27 : position + 27 + segments])
    return position > len(data)
