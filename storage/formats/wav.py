"""Writing 16-bit mono WAV files, a part at a time."""

import io
import os
import struct
from collections.abc import Iterable
from typing import IO

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location

_HEADER_SIZE = 44
_LARGEST = 2**32 - 1


def wav_header(sample_rate: int, size: int | None) -> bytes:
    """For `size` bytes of samples. None gives the header of a stream whose end is not known."""
    sizes = (_LARGEST, _LARGEST) if size is None else (size + _HEADER_SIZE - 8, size)
    return struct.pack(
        "<4sI4s4sIHHIIHH4sI",
        *(b"RIFF", sizes[0], b"WAVE"),
        *(b"fmt ", 16, 1, 1, sample_rate, 2 * sample_rate, 2, 16),
        *(b"data", sizes[1]),
    )


def write_wav(stream: IO[bytes], parts: Iterable[bytes], sample_rate: int) -> None:
    """Write to a stream that can seek, since the header is completed last."""
    stream.write(wav_header(sample_rate, 0))
    size = 0
    for part in parts:
        size += len(part)
        if size + _HEADER_SIZE > _LARGEST:
            raise InputError("A WAV file holds at most 4 GB. Split the text, or use --raw.")
        stream.write(part)
    stream.seek(0)
    stream.write(wav_header(sample_rate, size))


def save_wav(location: Location, parts: Iterable[bytes], sample_rate: int) -> None:
    """Write the whole file or, if the parts fail, leave what was there."""
    if not files.is_local(location) or files.is_special(location):
        buffer = io.BytesIO()
        write_wav(buffer, parts, sample_rate)
        files.write_bytes(location, buffer.getvalue())
        return
    with files.replacing(os.path.realpath(location)) as stream:
        write_wav(stream, parts, sample_rate)
