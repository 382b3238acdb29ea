"""Audio in OpenAI's formats, encoded as its sentences come."""

import tempfile
from collections.abc import Generator, Iterable, Iterator
from typing import IO, Any, NamedTuple

import numpy as np
import soundfile
import soxr

from jogak.server.aac import encode_aac
from jogak.server.messages import Format
from jogak.storage.arrays import Integers
from jogak.storage.formats.wav import wav_header

_SPOOLED_BYTES = 1 << 20
_BLOCK = 1 << 18


class Codec(NamedTuple):
    media_type: str
    rates: tuple[int, ...] = ()  # that it can hold; none means any
    settings: dict[str, Any] | None = None  # libsndfile's
    streams: bool = True


CODECS: dict[Format, Codec] = {
    # At a constant bit rate, players know a stream's length without a header.
    "mp3": Codec(
        "audio/mpeg",
        (16_000, 22_050, 24_000, 32_000, 44_100, 48_000),
        {"format": "MP3", "bitrate_mode": "CONSTANT", "compression_level": 0.6},
    ),
    "wav": Codec("audio/wav"),
    # libsndfile cannot read a FLAC file whose header lacks its length.
    "flac": Codec("audio/flac", (), {"format": "FLAC", "subtype": "PCM_16"}, streams=False),
    "opus": Codec("audio/ogg", (16_000, 24_000, 48_000), {"format": "OGG", "subtype": "OPUS"}),
    "aac": Codec("audio/aac", (16_000, 22_050, 24_000, 32_000, 44_100, 48_000)),
    "pcm": Codec("audio/pcm", (24_000,)),
}


def encode(
    parts: Iterable[Integers], rate: int, name: Format, *, whole: bool
) -> Generator[bytes, None, None]:
    """The file's bytes, taking one part for each item, which may be empty.

    A `whole` file has a complete header, so none of it comes before the last part is in.
    """
    codec = CODECS[name]
    if codec.rates and rate not in codec.rates:
        higher = next((other for other in codec.rates if other > rate), codec.rates[-1])
        parts, rate = _resampled(parts, rate, higher), higher
    if codec.settings:
        yield from _compressed(parts, rate, codec.settings, whole=whole or not codec.streams)
    elif name == "aac":
        yield from encode_aac(parts, rate)
    elif name == "wav" and whole:
        data = b"".join(part.tobytes() for part in parts)
        yield wav_header(rate, len(data)) + data
    else:
        header = wav_header(rate, None) if name == "wav" else b""
        for part in parts:
            yield header + part.tobytes()
            header = b""


def _resampled(parts: Iterable[Integers], rate: int, new_rate: int) -> Iterator[Integers]:
    # In floats, since soxr would dither integers, and so differently each time.
    stream = soxr.ResampleStream(rate, new_rate, 1, "float32")

    def convert(part: Integers, *, last: bool) -> Integers:
        samples = stream.resample_chunk(part.astype(np.float32), last)
        return np.asarray(np.rint(samples).clip(-32_768, 32_767), np.int16)

    for part in parts:
        yield convert(part, last=False)
    yield convert(np.zeros(0, np.int16), last=True)


def _compressed(
    parts: Iterable[Integers], rate: int, settings: dict[str, Any], *, whole: bool
) -> Iterator[bytes]:
    sent = 0
    with tempfile.SpooledTemporaryFile(_SPOOLED_BYTES) as spool:
        with soundfile.SoundFile(spool, "w", rate, 1, **settings) as file:
            for part in parts:
                file.write(part)
                data = b"" if whole else _read_from(spool, sent)
                sent += len(data)
                yield data
        spool.seek(sent)
        while block := spool.read(_BLOCK):
            yield block


def _read_from(spool: IO[bytes], start: int) -> bytes:
    """Leaves the encoder where it was."""
    position = spool.tell()
    spool.seek(start)
    data = spool.read()
    spool.seek(position)
    return data
