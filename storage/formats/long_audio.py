"""Recordings of hours, read a block at a time and never held whole."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import IO

import numpy as np
import soxr

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.audio import Samples, check_rate, mix_down
from jogak.storage.formats.decoding.blocks import decode_blocks, stated_seconds
from jogak.storage.formats.text_files import explained

MAX_SECONDS = 48 * 3600.0


def audio_seconds(location: Location) -> Seconds:
    """A recording's length as its header gives it, which for some formats is an estimate."""
    with _opened(location) as stream:
        seconds = stated_seconds(stream, location)
    seconds = seconds or sum(len(channels) / rate for channels, rate, _ in _blocks(location, 0.0))
    _check_length(seconds, location)
    return seconds


def stream_audio(
    location: Location, rate: int | None = None, *, start: Seconds = 0.0, end: Seconds | None = None
) -> Iterator[tuple[Samples, int]]:
    """Blocks of mono samples within ±1, and their rate, which by default is the file's.

    In a lossy file, `start` may be out by a frame of the codec: some hundredths of a second.
    """
    resampler, peak = None, 1.0
    for channels, own, position in _blocks(location, start, exact=False):
        wanted = channels if end is None else channels[: max(0, round(end * own) - position)]
        if len(wanted):
            peak = max(peak, float(np.abs(wanted).max()))  # floating point has no full scale
            samples = mix_down(wanted / np.float32(peak) if peak > 1 else wanted)
            if rate and rate != own:
                resampler = resampler or soxr.ResampleStream(own, rate, 1)
                samples = resampler.resample_chunk(samples)
            if len(samples):
                yield samples, rate or own
        if len(wanted) < len(channels):
            break
    if rate and resampler and len(rest := resampler.resample_chunk(np.zeros(0, np.float32), True)):
        yield rest, rate


def read_spans(
    location: Location, spans: Iterable[tuple[Seconds, Seconds]]
) -> Iterator[tuple[Samples, int]]:
    """Each span's samples, of shape (frames, channels), and their rate, from one pass.

    The spans come in the order of their starts, and may overlap. The file's end cuts them short.
    """
    blocks = None
    held: list[tuple[Samples, int]] = []
    reached, rate, previous = -1, 0, 0.0
    for start, end in spans:
        if not previous <= start <= end:
            raise ValueError(f"The span from {start} to {end} s is out of order.")
        previous = start
        blocks = blocks or _blocks(location, start)
        while reached < round(end * rate) and (block := next(blocks, None)):
            channels, rate, position = block
            reached = position + len(channels)
            held = [(c, at) for c, at in held if at + len(c) > round(start * rate)]
            held.append((channels, position))
        if not held:
            raise InputError(f"{location} ends before {start:.1f} s.")
        first, last = round(start * rate), round(end * rate)
        yield np.concatenate([c[max(first - at, 0) : max(last - at, 0)] for c, at in held]), rate


def _blocks(
    location: Location, start: Seconds, *, exact: bool = True
) -> Iterator[tuple[Samples, int, int]]:
    """Finite samples from a time on, their rate, and the number of each block's first frame."""
    with _opened(location) as stream:
        position = None
        for samples, rate, _ in decode_blocks(stream, location, start, exact=exact):
            check_rate(rate, location)
            position = round(start * rate) if position is None else position
            _check_length(position / rate, location)
            if not np.isfinite(samples).all():
                samples = np.nan_to_num(samples, posinf=0, neginf=0)
            yield samples, rate, position
            position += len(samples)


@contextlib.contextmanager
def _opened(location: Location) -> Iterator[IO[bytes]]:
    with explained(location), files.reading(files.locate(location)) as stream:
        yield stream


def _check_length(seconds: Seconds, location: Location) -> None:
    if seconds > MAX_SECONDS:
        raise InputError(f"{location} is longer than {MAX_SECONDS / 3600:g} hours. Split it.")
