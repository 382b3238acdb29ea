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
_MPEG = ("MPEG_LAYER_II", "MPEG_LAYER_III")
_EXACTLY_SEEKABLE = ("PCM", "FLOAT", "DOUBLE")  # FLAC's subtypes are PCM too


class _Forwards(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after each read, which fails in a piped FLAC and clicks in an MP3."""

    def seekable(self) -> bool:
        return False


def decode_blocks(
    stream: IO[bytes], name: str, start: float = 0, *, exact: bool = True
) -> Iterator[Block]:
    """A seekable file's sound from `start` seconds on, in blocks of one rate and channel count.

    Memory does not grow with the file. One that is damaged or cut off is an `InputError`, which may
    come after some blocks, so nothing is certain until the last.

    Seeking in a lossy file gives slightly other samples than decoding it from the top, so it is
    only done where they need not be `exact`.
    """
    source = Source(stream, name)
    kind = _check(source)
    sound = None if kind else _open(source)
    if sound is None:
        jump = 0 if exact else start
        yield from _from(start - jump, _decode_media(source, kind, start=jump))
        return
    with sound:
        declared = sound.frames if sound.frames < _UNKNOWN_LENGTH else 0
        first = round(start * sound.samplerate)
        can_seek = not exact or sound.subtype.startswith(_EXACTLY_SEEKABLE)
        if sound.subtype in _MPEG:
            jump = start if can_seek else 0
            yield from _from(start - jump, _read_mp3(source, sound, jump))
        elif can_seek and 0 < first < declared:
            yield from _read(source, sound, declared, first)
        else:
            yield from _from(start, _read(source, sound, declared))


def stated_seconds(stream: IO[bytes], name: str) -> float:
    """A file's length without decoding it, or 0 if nothing states it."""
    source = Source(stream, name)
    kind = _check(source)
    sound = None if kind else _open(source)
    if sound is None:
        _require_media(source, kind)
        from jogak.storage.formats.decoding.media import media_seconds

        return media_seconds(source)
    with sound:
        if sound.subtype in _MPEG:
            return mpeg.count_frames(source).seconds
        return float(sound.frames / sound.samplerate) if sound.frames < _UNKNOWN_LENGTH else 0.0


def _check(source: Source) -> str | None:
    if not source.size:
        raise InputError(f"{source.label} is empty. Record it again, or remove it.")
    if source.at(0, 64).startswith(b"version https://git-lfs"):
        raise InputError(f"{source.label} is a Git LFS pointer, not audio. Run `git lfs pull`.")
    return check_container(source)


def _from(start: float, blocks: Iterator[Block]) -> Iterator[Block]:
    done = 0
    for block in blocks:
        early = max(0, round(start * block.rate) - done)
        done += len(block.samples)
        if early < len(block.samples):
            yield block._replace(samples=block.samples[early:]) if early else block


def _open(source: Source) -> soundfile.SoundFile | None:
    is_altered = source.corrections or source.padding
    file = source if is_altered else source.stream  # which is read without a copy
    file.seek(0)
    try:
        return _Forwards(file, "r")
    except soundfile.SoundFileError:
        return None


def _read_mp3(source: Source, sound: soundfile.SoundFile, start: float) -> Iterator[Block]:
    resume = source.stream.tell()
    frames = mpeg.count_frames(source)
    source.stream.seek(resume)
    counted = round(frames.seconds * sound.samplerate)
    least = counted - _MP3_OVERHEAD * counted // max(frames.number, 1)
    first = round(start * sound.samplerate)
    if frames.is_cut and not frames.has_length:
        raise source.truncated()
    if frames.has_length and sound.frames >= least:
        yield from _read(source, sound, sound.frames, first)
    elif sound.frames >= counted:
        yield from _read(source, sound, least, first)
    else:
        # Where the length is an estimate from the file's size, a larger size makes it enough.
        source.padding = frames.number * mpeg.LARGEST_FRAME
        if (padded := None if frames.has_length else _open(source)) and padded.frames >= counted:
            with padded:
                yield from _read(source, padded, least, first)
        else:
            source.padding = 0
            seconds = least / sound.samplerate
            yield from _from(start, _decode_media(source, "MP3 with a wrong length", seconds))


def _read(
    source: Source, sound: soundfile.SoundFile, declared: int, first: int = 0
) -> Iterator[Block]:
    """A header's length cannot be trusted with memory, but libsndfile never reads past it."""
    rate, done = int(sound.samplerate), min(first, sound.frames)
    while size := min(max(1, BLOCK_SAMPLES // sound.channels), sound.frames - done):
        try:
            if done == first > 0:
                sound.seek(first)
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


def _require_media(source: Source, kind: str | None) -> None:
    if importlib.util.find_spec("av") is None:
        what = f"{kind}, which" if kind else "corrupt, or is in a format that"
        raise InputError(
            f"{source.label} is {what} needs PyAV. Convert it to WAV or, in a checkout of Jogak, "
            'run: pip install ".[media]"'
        )


def _decode_media(
    source: Source, kind: str | None, seconds: float = 0, start: float = 0
) -> Iterator[Block]:
    _require_media(source, kind)
    from jogak.storage.formats.decoding.media import decode_media

    yield from decode_media(source, seconds, start)
