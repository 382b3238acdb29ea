"""How long a corpus's recordings are, asked of as few of them as possible."""

import contextlib
from statistics import median_low

from jogak.storage import files
from jogak.storage.corpus.listing import File, readable
from jogak.storage.errors import InputError
from jogak.storage.formats.long_audio import audio_seconds

_TYPICAL_BYTES = 16_000  # in a second of compressed sound
_LARGEST = 20  # files, among which the longest is looked for


class Lengths(dict[File, float]):
    """Seconds. Those of a file that cannot be read are guessed, so that its own error shows."""

    def __init__(self) -> None:
        self.faults: dict[File, InputError] = {}

    def __missing__(self, file: File) -> float:
        try:
            self[file] = audio_seconds(file.location)
        except InputError as error:
            self.faults[file] = InputError(readable(str(error)))
            self[file] = size(file) / _TYPICAL_BYTES
        return self[file]

    def typical(self, recordings: list[File]) -> float:
        return median_low(self[file] for file in recordings[:: len(recordings) // 5 + 1])

    def longest(self, recordings: list[File]) -> float:
        return max((self[file] for file in sorted(recordings, key=size)[-_LARGEST:]), default=0.0)


def size(file: File) -> int:
    with contextlib.suppress(FileNotFoundError):  # reading it says what is wrong
        return files.size(file.location)
    return 0
