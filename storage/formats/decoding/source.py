"""An audio file's bytes, and what every decoder gives and raises."""

import io
from typing import IO, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from jogak.storage.errors import InputError

Samples: TypeAlias = NDArray[np.float32]

BLOCK_SAMPLES = 1 << 20


class Block(NamedTuple):
    samples: Samples  # of shape (frames, channels)
    rate: int
    declared: int = 0  # the frames that the whole file claims to have, if it makes a claim


class Source:
    """A seekable file, with corrections to a header that was written before the length was known.

    It has no `name`, from which a decoder would guess the format.
    """

    def __init__(self, stream: IO[bytes], label: str) -> None:
        self.stream, self.label = stream, label
        self.size = stream.seek(0, io.SEEK_END)
        self.corrections: dict[int, bytes] = {}
        self.padding = 0  # added to the size that a decoder sees
        self._position = 0

    def at(self, position: int, count: int) -> bytes:
        if not 0 <= position < self.size:
            return b""
        self.stream.seek(position)
        return self.stream.read(count)

    def read(self, count: int) -> bytes:
        start = self._position
        data = bytes(count) if self.padding and start > self.size else self.at(start, count)
        for position, value in self.corrections.items():
            first, last = max(start, position), min(start + len(data), position + len(value))
            if first < last:
                middle = value[first - position : last - position]
                data = data[: first - start] + middle + data[last - start :]
        self._position += len(data)
        return data

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self.size + self.padding)[whence % 4])
        return self._position

    def tell(self) -> int:
        return self._position

    def truncated(self) -> InputError:
        return InputError(
            f"{self.label} is truncated: its end is missing. Copy or export it again."
        )

    def damaged(self) -> InputError:
        return InputError(
            f"{self.label} is corrupt or truncated: part of it cannot be decoded. "
            "Copy or export it again."
        )

    def unknown(self) -> InputError:
        return InputError(f"{self.label} is corrupt, or is not audio. Export it again as WAV.")
