"""Each recording's audio: hashed, checked, and analysed if it is new."""

import contextlib
import hashlib
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Integers
from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import InputError
from jogak.storage.formats import audio
from jogak.storage.formats.audio import Samples, decode_channels, mix_down, to_mono
from jogak.storage.formats.text_files import read_input
from jogak.tasks.building import clips
from jogak.tasks.building.records import Build, ChangedError, Skipped, Utterance, each
from jogak.tasks.features import analysis
from jogak.tasks.features.flaws import Flaw, clipped_samples, describe_flaws, is_muffled
from jogak.tasks.features.frames import Features
from jogak.tasks.features.pitch import pitch_histogram

VERSIONS = (audio.VERSION, analysis.VERSION)  # of what turns a file into features


def analyse(recordings: Iterable[Recording], build: Build) -> list[Utterance | Skipped]:
    return each(_analyse, recordings, build)


def count_pitch(utterances: Iterable[Utterance], build: Build) -> Integers:
    """The histogram of their pitch."""

    def own(utterance: Utterance) -> Any:
        summary = _entry("summaries", utterance.digest, build).read_json()
        return summary["pitch"] if summary else pitch_histogram(load_features(utterance, build))

    return np.asarray(np.sum([own(utterance) for utterance in utterances], axis=0, dtype=np.int64))


def note_keys(recordings: Sequence[Recording], build: Build) -> list[str | None]:
    """Each changes when its file may have. None where only reading the file can tell."""
    folder = build.corpus_folder.rstrip("/") + "/"
    stamps = {} if all(one.span for one in recordings) else files.stamps(build.corpus_folder)
    found = [
        clips.entry(one.span, build).key if one.span else stamps.get(one.audio.removeprefix(folder))
        for one in recordings
    ]
    return [s and f"{one.audio} {s}" for one, s in zip(recordings, found, strict=True)]


def load_features(utterance: Utterance, build: Build) -> Features:
    entry = _entry("features", utterance.digest, build)
    if arrays := entry.read_arrays():
        return Features.from_arrays(arrays)
    channels, rate = load_channels(utterance, build)
    features = analysis.analyse(mix_down(channels), rate, clipped=clipped_samples(channels))
    entry.write_arrays(features.to_arrays())
    return features


def load_channels(utterance: Utterance, build: Build) -> tuple[Samples, int]:
    name = build.name_of(utterance.recording)
    try:
        data = _read(utterance.recording, build)
    except InputError as error:
        raise ChangedError(f"{name} went away during the build: {error}") from error
    if _digest(data) != utterance.digest:
        raise ChangedError(f"{name} keeps changing. Build when it has been saved.")
    return decode_channels(data, name)


def entries(utterance: Utterance, build: Build) -> list[Entry]:
    kept = [_entry(stage, utterance.digest, build) for stage in ("features", "summaries")]
    if span := utterance.recording.span:
        return [*kept, clips.entry(span, build)]
    return [*kept, build.entry("digests", content_key(utterance.recording.audio))]


def _entry(stage: str, digest: str, build: Build) -> Entry:
    return build.entry(stage, content_key(digest, VERSIONS))


def _analyse(recording: Recording, build: Build) -> Utterance:
    (digest, data), name = _identify(recording, build), build.name_of(recording)
    entry = _entry("summaries", digest, build)
    summary = entry.read_json()
    if summary is None:
        data = _read(recording, build) if data is None else data
        if _digest(data) != digest:
            raise ChangedError(f"{name} keeps changing. Build when it has been saved.")
        channels, rate = decode_channels(data, name)
        samples, clipped = to_mono(channels, rate, name), clipped_samples(channels)
        features = analysis.analyse(samples, rate, clipped=clipped)
        _entry("features", digest, build).write_arrays(features.to_arrays())
        summary = {
            "seconds": features.seconds,
            "rate": rate,
            "pitch": pitch_histogram(features).tolist(),
            "flaws": {"clipped_share": float(clipped.mean()), "muffled": is_muffled(samples, rate)},
            "run": build.run,
        }
        entry.write_json(summary)
    found, rate = summary["flaws"], summary["rate"]
    flaws = Flaw(Flaw.CLIPPED * bool(found["clipped_share"]) | Flaw.MUFFLED * found["muffled"])
    warnings = tuple(describe_flaws(name, rate, **found))
    is_new = summary["run"] == build.run
    return Utterance(recording, digest, summary["seconds"], rate, is_new, flaws, warnings=warnings)


def _identify(recording: Recording, build: Build) -> tuple[str, bytes | None]:
    """The digest, and the bytes if they had to be read. An untouched file is not read again."""
    if recording.span:
        return _digest(data := _read(recording, build)), data
    stamp = None
    with contextlib.suppress(FileNotFoundError, PermissionError):  # reading it says what is wrong
        stamp = files.stamp(recording.audio)
    entry = build.entry("digests", content_key(recording.audio))
    known = entry.read_json() if stamp else None
    if known and known["version"] == stamp and build.trusts_stamps:
        return known["digest"], None
    data = read_input(recording.audio)
    digest = _digest(data)
    if stamp:
        entry.write_json({"version": stamp, "digest": digest})
    return digest, data


def _read(recording: Recording, build: Build) -> bytes:
    if recording.span:
        return clips.load(recording.audio, recording.span, build)
    return read_input(recording.audio)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
