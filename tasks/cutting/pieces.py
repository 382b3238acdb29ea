"""What cutting makes of a recording: pieces that are kept, and pieces left out for a reason."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from jogak.storage.arrays import Seconds


class Reason(StrEnum):
    MUSIC = "music"
    OTHER_SPEAKERS = "other speakers"
    NOISE = "noise"
    NOT_IN_TEXT = "not in the text"
    MISREAD = "differs from the text"
    LENGTH = "too short or too long"
    PAUSES = "pauses"


@dataclass(frozen=True)
class Piece:
    start: Seconds  # in the recording
    end: Seconds
    text: str = ""
    reason: str = ""  # a `Reason`, if it is left out
    # What it sounds like, in whatever words
    background: float = 0.0  # dB from its speech
    steadiness: float = 0.0  # of its background
    voiced: Seconds = 0.0
    voice: tuple[float, ...] = ()  # pitch in octaves, then the mean cepstra

    @classmethod
    def from_row(cls, row: Sequence[Any]) -> "Piece":
        """From its fields in order, as JSON holds them."""
        return replace(cls(*row), voice=tuple(row[-1]))

    @property
    def seconds(self) -> Seconds:
        return self.end - self.start
