"""Synthesised speech, with its timings and the recordings that it came from."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, TypeVar

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.storage.formats.wav import save_wav


class Timing(NamedTuple):
    """A word or a phone, and when it sounds."""

    start: Seconds
    end: Seconds
    text: str


class Source(NamedTuple):
    """A stretch of the speech, and the stretch of a recording that it is."""

    start: Seconds
    end: Seconds
    recording: str
    recording_start: Seconds
    recording_end: Seconds
    phones: str


class Join(NamedTuple):
    """Where two sources meet inside a phrase."""

    time: Seconds
    phone: str  # the first of the later source
    distance: float  # cepstral, in dB, across the cut and before any smoothing
    label_distance: float  # the same had the cut been at the labels


_Span = TypeVar("_Span", Timing, Source)


@dataclass(frozen=True, eq=False)
class Speech:
    pcm: Integers = field(repr=False)  # the samples as 16-bit integers
    sample_rate: int
    words: tuple[Timing, ...] = field(default=(), repr=False)
    phones: tuple[Timing, ...] = field(default=(), repr=False)
    sources: tuple[Source, ...] = field(default=(), repr=False)
    joins: tuple[Join, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = ()

    @cached_property
    def samples(self) -> Floats:
        """Mono float32, from -1 to 1."""
        return self.pcm / np.float32(32_768)

    @property
    def seconds(self) -> Seconds:
        return len(self.pcm) / self.sample_rate

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a 16-bit mono WAV file."""
        save_wav(files.locate(path), [self.pcm.tobytes()], self.sample_rate)


def concatenate(parts: Sequence[Speech]) -> Speech:
    if len(parts) == 1:
        return parts[0]
    placed = list(
        zip(parts, accumulate((part.seconds for part in parts), initial=0.0), strict=False)
    )
    return Speech(
        np.concatenate([part.pcm for part in parts]),
        parts[0].sample_rate,
        tuple(delayed(word, delay) for part, delay in placed for word in part.words),
        tuple(delayed(phone, delay) for part, delay in placed for phone in part.phones),
        tuple(delayed(source, delay) for part, delay in placed for source in part.sources),
        tuple(j._replace(time=j.time + delay) for part, delay in placed for j in part.joins),
        tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
    )


def delayed(span: _Span, delay: Seconds) -> _Span:
    return span._replace(start=span.start + delay, end=span.end + delay)
