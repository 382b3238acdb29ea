"""Recordings as mono samples, whatever their format, depth and channels."""

import io

import numpy as np
import soundfile
from numpy.typing import NDArray

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location


def read_audio(location: Location) -> tuple[NDArray[np.float32], int]:
    """Mono samples and their rate in Hz."""
    try:
        return decode_audio(files.read_bytes(location), location)
    except OSError as error:
        raise InputError(f"{location} cannot be read: {error.strerror}.") from error


def decode_audio(data: bytes, name: str) -> tuple[NDArray[np.float32], int]:
    try:
        channels, rate = soundfile.read(io.BytesIO(data), dtype="float32", always_2d=True)
    except soundfile.SoundFileError as error:
        raise InputError(f"{name} is corrupt or is not audio. Export it again.") from error
    samples = channels.mean(axis=1)
    if not len(samples) or np.ptp(samples) < 1e-3:
        raise InputError(f"{name} is silent. Record it again, or remove it.")
    return samples, rate
