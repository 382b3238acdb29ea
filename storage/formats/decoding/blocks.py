"""Decoding with libsndfile, which passes what it cannot read whole to PyAV."""

import importlib.util
from collections.abc import Iterator
from typing import IO

import soundfile

from jogak.storage.errors import InputError
from jogak.storage.formats.decoding import mpeg
from jogak.storage.formats.decoding.containers import check_container
from jogak.storage.formats.decoding.source import BLOCK_SAMPLES, Block, Source

_UNKNOWN_LENGTH = 1 << 62  # libsndfile gives the largest count it can for a stream
_SLACK = 0.1  # seconds by which a declared length may be out
_MP3_OVERHEAD = 5  # frames that hold a Xing header, the encoder's delay and its padding


class _Forwards(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after each read, which fails in a piped FLAC and clicks in an MP3."""

    def seekable(self) -> bool:
        return False


def decode_blocks(stream: IO[bytes], name: str) -> Iterator[Block]:
    """All of a seekable file's sound, in blocks with one rate and one number of channels.

    Memory does not grow with the file. One that is damaged or cut off is an `InputError`, which may
    come after some blocks, so nothing is certain until the last.
    """
    source = Source(stream, name)
    if not source.size:
        raise InputError(f"{name} is empty. Record it again, or remove it.")
    if source.at(0, 64).startswith(b"version https://git-lfs"):
        raise InputError(f"{name} is a Git LFS pointer, not audio. Run `git lfs pull`.")
    kind = check_container(source)
    sound = None if kind else _open(source)
    if sound is None:
        yield from _decode_media(source, kind)
        return
    with sound:
        declared = sound.frames if sound.frames < _UNKNOWN_LENGTH else 0
        if sound.subtype in ("MPEG_LAYER_II", "MPEG_LAYER_III"):
            yield from _read_mp3(source, sound)
        else:
            yield from _read(source, sound, declared)


def _open(source: Source) -> soundfile.SoundFile | None:
    is_altered = source.corrections or source.padding
    file = source if is_altered else source.stream  # which is read without a copy
    file.seek(0)
    try:
        return _Forwards(file, "r")
    except soundfile.SoundFileError:
        return None


def _read_mp3(source: Source, sound: soundfile.SoundFile) -> Iterator[Block]:
    resume = source.stream.tell()
    frames = mpeg.count_frames(source)
    source.stream.seek(resume)
    counted = round(frames.seconds * sound.samplerate)
    least = counted - _MP3_OVERHEAD * counted // max(frames.number, 1)
    if frames.is_cut and not frames.has_length:
        raise source.truncated()
    if frames.has_length and sound.frames >= least:
        yield from _read(source, sound, sound.frames)
    elif sound.frames >= counted:
        yield from _read(source, sound, least)
    else:
        # Where the length is an estimate from the file's size, a larger size makes it enough.
        source.padding = frames.number * mpeg.LARGEST_FRAME
        if (padded := None if frames.has_length else _open(source)) and padded.frames >= counted:
            with padded:
                yield from _read(source, padded, least)
        else:
            source.padding = 0
            yield from _decode_media(source, "MP3 with a wrong length", least / sound.samplerate)


def _read(source: Source, sound: soundfile.SoundFile, declared: int) -> Iterator[Block]:
    """A header's length cannot be trusted with memory, but libsndfile never reads past it."""
    rate, done = int(sound.samplerate), 0
    while size := min(max(1, BLOCK_SAMPLES // sound.channels), sound.frames - done):
        try:
            samples = sound.read(size, dtype="float32", always_2d=True)
        except soundfile.SoundFileError as error:
            raise source.damaged() from error
        if len(samples):
            yield Block(samples, rate, declared)
        done += len(samples)
        if len(samples) < size:
            break
    if declared - done > _SLACK * rate:
        raise source.truncated()


def _decode_media(source: Source, kind: str | None, seconds: float = 0) -> Iterator[Block]:
    if importlib.util.find_spec("av") is None:
        what = f"{kind}, which" if kind else "corrupt, or is in a format that"
        raise InputError(
            f"{source.label} is {what} needs PyAV. Convert it to WAV or, in a checkout of Jogak, "
            'run: pip install ".[media]"'
        )
    from jogak.storage.formats.decoding.media import decode_media

    yield from decode_media(source, seconds)
