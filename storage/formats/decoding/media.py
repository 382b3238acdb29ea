"""Decoding with FFmpeg's libraries, through PyAV: what phones, browsers and cameras save."""

import contextlib
import itertools
from collections.abc import Iterator
from typing import Any, NoReturn, cast

import av
import numpy as np
from av.container import InputContainer

from jogak.storage.errors import InputError
from jogak.storage.formats.decoding.source import BLOCK_SAMPLES, Block, Samples, Source

# Only containers that hold their own sound. Playlists and scripts name other files and URLs.
_OPTIONS = {
    "format_whitelist": "aac,ac3,aiff,amr,ape,asf,au,avi,caf,eac3,flac,flv,loas,matroska,mov,mp3,"
    "mpeg,mpegts,ogg,tta,w64,wav,wv",
    "protocol_whitelist": "none",
    "enable_drefs": "0",
}
_STATED_LENGTH = ("ape", "flac", "tta", "wv")  # others estimate it, or count a video's in
_INDEXED = ("mov", "matroska")  # in others the clock may start again
_SLACK = 0.1  # seconds
_RUN_UP = 1.0  # seconds in which a decoder settles after a seek
_AUDIBLE = 10 ** (-60 / 20)


def decode_media(source: Source, seconds: float = 0, start: float = 0) -> Iterator[Block]:
    """A file's sound from `start` on. `seconds` is how much it is known to hold, besides junk."""
    index = _choose_stream(source)
    with _open(source) as container:
        stream = container.streams.audio[index]
        stated = float((stream.duration or 0) * (stream.time_base or 0))
        least = seconds or (stated if container.format.name in _STATED_LENGTH else 0)
        claim = least or (stated if container.format.name.startswith("mov") else 0)
        heard, frames = start, _frames(source, container, stream, skip_junk=seconds > 0)
        for samples, rate in _blocks(_seek(container, stream, frames, start) if start else frames):
            heard += len(samples) / rate
            yield Block(samples, rate, round(claim * rate))
    if heard < least - _SLACK:
        raise source.truncated()


def media_seconds(source: Source) -> float:
    with _open(source) as container:
        return (container.duration or 0) / av.time_base


def _open(source: Source) -> InputContainer:
    def refuse(*_: Any) -> NoReturn:
        raise source.unknown()

    source.seek(0)
    try:
        container: InputContainer = av.open(
            cast(Any, source),
            "r",
            container_options=dict(_OPTIONS),
            metadata_errors="ignore",
            io_open=refuse,
        )
    except (av.FFmpegError, ValueError) as error:
        raise source.unknown() from error
    return container


def _choose_stream(source: Source) -> int:
    """The default track, or the next that is not silent, as a screen recorder's first may be."""
    with _open(source) as container:
        streams = list(container.streams.audio)
        if not streams:
            raise InputError(f"{source.label} has no sound. Export it again with its audio.")
        usable = [n for n, stream in enumerate(streams) if stream.codec_context is not None]
        usable.sort(key=lambda n: not streams[n].disposition & av.stream.Disposition.default)
    if not usable:
        raise source.unknown()
    for index in usable if len(usable) > 1 else ():
        with _open(source) as container:
            frames = _frames(source, container, container.streams.audio[index])
            if any(np.abs(samples).max() > _AUDIBLE for samples, _ in _blocks(frames)):
                return index
    return usable[0]


def _frames(
    source: Source, container: InputContainer, stream: av.AudioStream, *, skip_junk: bool = False
) -> Iterator[av.AudioFrame]:
    """The decoder drops the encoder's delay and padding, where the container states them."""
    stream.codec_context.options = {"err_detect": "crccheck+explode"}
    try:
        for packet in container.demux(stream):
            if packet.is_corrupt and not skip_junk and not (stream.name or "").startswith("pcm"):
                raise source.damaged()
            try:
                yield from packet.decode()
            except av.InvalidDataError:
                if not skip_junk:
                    raise
    except av.FFmpegError as error:
        raise source.damaged() from error


def _seek(
    container: InputContainer, stream: av.AudioStream, frames: Iterator[av.AudioFrame], start: float
) -> Iterator[av.AudioFrame]:
    """From the frame at a time, by the container's clock if it has one."""
    if (first := next(frames, None)) is None:
        return
    clock, origin = 0.0, first.time if container.format.name.startswith(_INDEXED) else None
    if origin is not None and stream.time_base and start > _RUN_UP:
        with contextlib.suppress(av.FFmpegError):
            container.seek(int((origin + start - _RUN_UP) / stream.time_base), stream=stream)
    for frame in itertools.chain([first], frames):
        if frame.time is not None and origin is not None:
            clock = frame.time - origin
        length = frame.samples / frame.rate
        if clock + length / 2 > start:
            yield frame
            yield from frames
            return
        clock += length


def _blocks(frames: Iterator[av.AudioFrame]) -> Iterator[tuple[Samples, int]]:
    pieces: list[Samples] = []
    size = rate = 0
    for frame in _uniform(frames):
        rate = frame.sample_rate
        pieces.append(cast(Samples, frame.to_ndarray()).reshape(frame.samples, -1))
        size += pieces[-1].size
        if size >= BLOCK_SAMPLES:
            yield np.concatenate(pieces), rate
            pieces, size = [], 0
    if pieces:
        yield np.concatenate(pieces), rate


def _uniform(frames: Iterator[av.AudioFrame]) -> Iterator[av.AudioFrame]:
    """Frames of floats with the first one's rate and channels, which a stream is free to change."""
    first = None
    for _, run in itertools.groupby(frames, lambda f: (f.format.name, f.layout.name, f.rate)):
        resampler = None
        for frame in run:
            first = first or frame
            resampler = resampler or av.AudioResampler("flt", first.layout, first.rate)
            frame.pts = None
            yield from resampler.resample(frame)
        if resampler:
            yield from resampler.resample(None)
