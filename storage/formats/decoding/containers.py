"""What a container's own structure says about its length.

Decoders read what is left of a cut-off file without complaint, and stop where a header tells them
to, although a recorder that wrote to a pipe, or was switched off, never completed that header.
"""

import re
import struct
from collections.abc import Iterator
from typing import Literal, NamedTuple

from jogak.storage.errors import InputError
from jogak.storage.formats.decoding.source import Source

_STREAMED_BYTES = 0x7F000000  # programs that write to a pipe declare about this much or more
_SLACK = 1024  # some programs count the header in, so a few bytes too many mean nothing
_AFTER_SAMPLES = re.compile(rb"\0?(?:ID3|TAG|APETAGEX)")
_CHUNK_NAME = re.compile(rb"[A-Za-z_][\w ]{3}")
_MP4_BOXES = (b"ftyp", b"moov", b"mdat", b"wide", b"free", b"skip", b"styp", b"moof")
_MPEG_PACK = b"\0\0\x01\xba"
_ASF, _ASF_PROPERTIES = b"\x30\x26\xb2\x75", b"\xa1\xdc\xab\x8c"  # how their GUIDs start
_MATROSKA, _SEGMENT = b"\x1a\x45\xdf\xa3", b"\x18\x53\x80\x67"


class _Chunks(NamedTuple):
    """How a format lays out its chunks, each of which is a name, a size and a body."""

    first: int
    samples: bytes  # the start of the name of the chunk that holds them
    order: Literal["little", "big"]
    name_bytes: int = 4
    size_bytes: int = 4
    alignment: int = 2
    counted: int = 0  # bytes before the body that the size includes


_WAV = _Chunks(12, b"data", "little")
_CHUNKED = {
    b"RIFF": _WAV,
    b"RF64": _WAV,
    b"BW64": _WAV,
    b"RIFX": _WAV._replace(order="big"),
    b"FORM": _Chunks(12, b"SSND", "big"),
    b"caff": _Chunks(8, b"data", "big", size_bytes=8, alignment=1),
    b"riff": _Chunks(40, b"data", "little", name_bytes=16, size_bytes=8, alignment=8, counted=24),
}


def check_container(source: Source) -> str | None:
    """Refuse a file that is cut off, and correct a header that would cut it short.

    The result names the container if libsndfile would read none of it, or only a part.
    """
    head = source.at(0, 16)
    if head.startswith(b"RIFF") and head[8:12] == b"AVI ":
        _require(source, int.from_bytes(head[4:8], "little"))
        return "AVI"
    if layout := _CHUNKED.get(head[:4]):
        _check_chunks(source, layout)
    elif head.startswith(b".snd"):
        _require(source, int.from_bytes(head[8:12]))
    elif head.startswith(b"OggS"):
        return _check_ogg(source)
    elif head[4:8] in _MP4_BOXES:
        _check_mp4(source)
        return "M4A or MP4"
    elif head.startswith(_MATROSKA):
        _check_matroska(source)
        return "WebM or Matroska"
    elif head[:1] == source.at(188, 1) == source.at(376, 1) == b"G":
        if source.size % 188:
            raise source.truncated()
        return "MPEG-TS"
    elif head.startswith(b"FLV\x01"):
        _check_flv(source)
        return "FLV"
    elif head.startswith(_MPEG_PACK):
        _check_program_stream(source)
        return "MPEG video"
    elif head.startswith(_ASF):
        _, found, properties = source.at(0, 1 << 16).partition(_ASF_PROPERTIES)
        if found and len(properties) > 84 and not properties[84] & 1:  # which marks a broadcast
            _require(source, int.from_bytes(properties[36:44], "little"))
        return "WMA"
    elif re.match(rb"\xff[\xf0\xf1\xf8\xf9]", head):
        return "AAC"
    return None


def _require(source: Source, size: int) -> None:
    if source.size + _SLACK < size < _STREAMED_BYTES:
        raise source.truncated()


def _chunks(source: Source, layout: _Chunks) -> Iterator[tuple[bytes, int, int]]:
    """Each chunk's name, and the position and size of its body."""
    position, width = layout.first, layout.name_bytes + layout.size_bytes
    while len(header := source.at(position, width)) == width and any(header):
        size = max(0, int.from_bytes(header[layout.name_bytes :], layout.order) - layout.counted)
        yield header[:4], position + width, size
        position += width + size + -size % layout.alignment


def _check_chunks(source: Source, layout: _Chunks) -> None:
    found = next((c for c in _chunks(source, layout) if c[0] == layout.samples), None)
    if found is None:
        return
    _, start, size = found
    field, width = start - layout.size_bytes, layout.size_bytes
    if source.at(12, 4) == b"ds64":  # RF64 keeps its sizes there
        field, width = 28, 8
        size = int.from_bytes(source.at(field, width), "little")
    present = source.size - start
    if _STREAMED_BYTES <= size < 1 << 32 if width == 4 else size >= 1 << 62:
        is_unfinished = width == 8
    elif size > present + _SLACK:
        raise source.truncated()
    else:
        is_unfinished = present > size + _SLACK and _samples_go_on(source, layout, start + size)
    if is_unfinished:
        size = min(present + layout.counted, 256**width - 1)
        source.corrections[field] = size.to_bytes(width, layout.order)


def _samples_go_on(source: Source, layout: _Chunks, end: int) -> bool:
    """Whether what follows the declared samples is more of them, and no chunk, tag or filler."""
    following = source.at(end, 32)
    if following[:4] in _CHUNKED:
        raise InputError(f"{source.label} is several files joined end to end. Export it again.")
    if following.count(0) == len(following):  # filler, or a recording's digital silence
        return any(any(source.at(at, 4096)) for at in range(end, source.size, 4096))
    for start in {end, end + -end % layout.alignment}:  # not every program pads
        for name, body, size in _chunks(source, layout._replace(first=start)):
            if _CHUNK_NAME.fullmatch(name) and body + size <= source.size + _SLACK:
                return False
            break
    return not _AFTER_SAMPLES.match(following)


def _check_ogg(source: Source) -> str | None:
    position = streams = 0
    while (page := source.at(position, 27 + 255)).startswith(b"OggS"):
        if len(page) < 27:
            raise source.truncated()
        streams += bool(page[5] & 2)
        position += 27 + page[26] + sum(page[27 : 27 + page[26]])
    if position > source.size:
        raise source.truncated()
    if streams > 1:
        return "Ogg with several streams"
    return "Ogg FLAC" if source.at(28, 5) == b"\x7fFLAC" else None


def _check_mp4(source: Source) -> None:
    position, names = 0, []
    while len(header := source.at(position, 16)) >= 8:
        size, name = struct.unpack_from(">I4s", header)
        size = int.from_bytes(header[8:]) if size == 1 else size or source.size - position
        position += max(size, 8)
        if name not in _MP4_BOXES and (position > source.size or not _CHUNK_NAME.match(name)):
            break  # phones append data of their own
        if position > source.size:
            raise source.truncated()
        names.append(name)
    if b"moov" not in names or names[-1] == b"moof":  # a recorder writes the index last
        raise source.truncated()


def _check_matroska(source: Source) -> None:
    """A browser leaves the sizes of the segment and its clusters open, but not those of blocks."""
    position = 0
    while (header := source.at(position, 12)) and header[0]:
        name_bytes = 9 - header[0].bit_length()
        size_bytes = 9 - header[name_bytes].bit_length() if name_bytes < len(header) else 1
        unknown = (1 << 7 * size_bytes) - 1
        size = int.from_bytes(header[name_bytes : name_bytes + size_bytes]) & unknown
        position += name_bytes + size_bytes + (0 if size == unknown else size)
        if position > source.size:
            raise source.truncated()
        if header.startswith(_SEGMENT) and 0 < size < unknown:
            return


def _check_flv(source: Source) -> None:
    """Each tag is followed by its size, so a whole file ends with the way to its last tag."""
    size = int.from_bytes(source.at(source.size - 4, 4))
    if int.from_bytes(source.at(source.size - 3 - size, 3)) + 11 != size:
        raise source.truncated()


def _check_program_stream(source: Source) -> None:
    position = 0
    while len(header := source.at(position, 14)) > 5 and header.startswith(_MPEG_PACK[:3]):
        if header.startswith(_MPEG_PACK):
            position += 14 + (header[-1] & 7) if header[4] >> 6 == 1 else 12  # MPEG-2, or MPEG-1
        else:
            position += 6 + int.from_bytes(header[4:6])
    if position > source.size or (0 < len(header) <= 5 and header != b"\0\0\x01\xb9"):
        raise source.truncated()
