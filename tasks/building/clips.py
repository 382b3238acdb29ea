"""The sound of the utterances of a long recording, copied in one pass, since an MP3 cannot seek."""

import io
from collections.abc import Iterator, Sequence

import soundfile

from jogak.storage import files
from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import Recording, Span
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats import audio
from jogak.storage.formats.long_audio import read_spans
from jogak.tasks.building.listening import confirm
from jogak.tasks.building.records import Build, ChangedError


def entry(span: Span, build: Build) -> Entry:
    return build.entry("clips", content_key(span.digest, span.start, span.end, audio.VERSION))


def list_entry(utterances: Sequence[Recording], build: Build) -> Entry:
    """Says which clips of their recording are stored."""
    return build.entry("clips", content_key(_spans(utterances)[0].digest, audio.VERSION))


def missing(utterances: Sequence[Recording], build: Build) -> list[Span]:
    stored = set(list_entry(utterances, build).read_json() or ())
    return [span for span in _spans(utterances) if entry(span, build).key not in stored]


def store(utterances: Sequence[Recording], build: Build) -> None:
    """Those of one recording, in order."""
    _store(utterances[0].audio, missing(utterances, build), build)
    keys = [entry(span, build).key for span in _spans(utterances)]
    list_entry(utterances, build).write_json(keys)


def load(location: Location, span: Span, build: Build) -> bytes:
    """As a FLAC file."""
    if not (data := entry(span, build).read()):
        confirm(location, span.digest, build)
        _store(location, [span], build)
        data = entry(span, build).read()
    return bytes(data or b"")


def export(utterances: Sequence[Recording], build: Build) -> None:
    """Write ID.wav in the output's folder for those of one recording, in order."""
    sounds = _encoded(utterances[0].audio, _spans(utterances), build, "WAV", "PCM_16")
    for data, utterance in zip(sounds, utterances, strict=True):
        files.write_bytes(files.join(build.output, f"{utterance.id}.wav"), data)


def _spans(utterances: Sequence[Recording]) -> list[Span]:
    return [utterance.span for utterance in utterances if utterance.span]


def _store(location: Location, spans: Sequence[Span], build: Build) -> None:
    for data, span in zip(_encoded(location, spans, build, "FLAC", "PCM_24"), spans, strict=True):
        entry(span, build).write(data)


def _encoded(
    location: Location, spans: Sequence[Span], build: Build, form: str, depth: str
) -> Iterator[bytes]:
    try:
        for channels, rate in read_spans(location, ((span.start, span.end) for span in spans)):
            soundfile.write(
                file := io.BytesIO(), audio.mix_down(channels), rate, depth, format=form
            )
            yield file.getvalue()
    except InputError as error:
        raise ChangedError(
            f"{build.file_name(location)} changed during the build: {error}"
        ) from error
    for span in spans[:1]:
        confirm(location, span.digest, build)
