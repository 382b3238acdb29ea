"""The length of an MP3, by counting its frames.

Only a Xing header states the length, and an encoder that writes to a pipe cannot go back to fill
one in. libsndfile then estimates it from the first frame's bit rate, and stops reading there.
"""

import re
from functools import cache
from typing import NamedTuple

from jogak.storage.formats.decoding.source import Source

LARGEST_FRAME = 2881  # bytes

_RATES = (44100, 48000, 32000)
_KILOBITS = {  # by whether the version is MPEG-1, and by layer
    (True, 2): (32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384),
    (True, 3): (32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320),
    (False, 2): (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160),
    (False, 3): (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160),
}
_HEADER_OR_TAG = re.compile(rb"\xff(?=[\xe2-\xfd][\x10-\xeb])|ID3[\x02-\x04]\0")
_XING = re.compile(rb"(?s).{13,38}?(?:Xing|Info)\0\0\0[\x01\x03\x05\x07\x09\x0b\x0d\x0f](?!\0{4})")
_WINDOW = 1 << 16


class Frames(NamedTuple):
    number: int
    seconds: float
    has_length: bool  # in a Xing header
    is_cut: bool  # the file ends inside the last one


def count_frames(source: Source) -> Frames:
    sizes = _sizes()
    position = _next_frame(source, 0)
    has_length = bool(_XING.match(source.at(position, 64)))
    count, seconds = 0, 0.0
    while position < source.size:
        window, offset = source.at(position, _WINDOW), 0
        while frame := sizes.get(window[offset : offset + 3]):
            offset += frame[0]
            seconds += frame[1]
            count += 1
        position = position + offset if offset else _next_frame(source, position)
    return Frames(count, seconds, has_length, position > source.size)


def _next_frame(source: Source, position: int) -> int:
    """Where two frames next follow each other, past any tags; or else the end of the file."""
    sizes = _sizes()
    while len(window := source.at(position, 4096)) > 4:
        for found in _HEADER_OR_TAG.finditer(window):
            start = found.start()
            if found[0].startswith(b"ID3"):
                digits = source.at(position + start + 6, 4)
                position += start + 10 + sum(d << 7 * n for n, d in enumerate(reversed(digits)))
                break
            frame = sizes.get(window[start : start + 3])
            if frame and source.at(position + start + frame[0], 3) in sizes:
                return position + start
        else:
            position += len(window) - 4
    return source.size


@cache
def _sizes() -> dict[bytes, tuple[int, float]]:
    """A frame's bytes and seconds, by the first three bytes of its header (ISO/IEC 11172-3)."""
    sizes = {}
    for second in range(0xE0, 0x100):
        version, layer = second >> 3 & 3, 4 - (second >> 1 & 3)
        if version == 1 or layer not in (2, 3):
            continue
        samples = 1152 if version == 3 or layer == 2 else 576
        for third in (byte for byte in range(0x10, 0xF0) if byte >> 2 & 3 != 3):
            rate = _RATES[third >> 2 & 3] >> (2, 0, 1, 0)[version]
            bits = 1000 * _KILOBITS[version == 3, layer][(third >> 4) - 1]
            size = samples // 8 * bits // rate + (third >> 1 & 1)
            sizes[bytes((0xFF, second, third))] = size, samples / rate
    return sizes
