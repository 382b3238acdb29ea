"""Each recording's audio: hashed, checked, and analysed if it is new."""

import hashlib
from collections.abc import Iterable

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Floats, Integers
from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import InputError
from jogak.storage.formats.audio import decode_audio, decode_channels, mix_down
from jogak.storage.formats.text_files import read_input
from jogak.tasks.building.records import Build, ChangedError, Skipped, Utterance, each
from jogak.tasks.features import analysis
from jogak.tasks.features.frames import Features
from jogak.tasks.features.pitch import pitch_histogram


def analyse(
    recordings: Iterable[Recording], build: Build
) -> list[tuple[Utterance, Integers] | Skipped]:
    """Each usable recording, with the histogram of its pitch."""
    return each(_analyse, recordings, build)


def load_features(utterance: Utterance, build: Build) -> Features:
    entry = _entry("features", utterance.digest, build)
    if arrays := entry.read_arrays():
        return Features.from_arrays(arrays)
    features = analysis.analyse(*load_samples(utterance, build))
    entry.write_arrays(features.to_arrays())
    return features


def load_samples(utterance: Utterance, build: Build) -> tuple[Floats, int]:
    name = build.name_of(utterance.recording)
    try:
        data = read_input(utterance.recording.audio)
    except InputError as error:
        raise ChangedError(f"{name} went away during the build: {error}") from error
    if _digest(data) != utterance.digest:
        raise ChangedError(f"{name} keeps changing. Build when it has been saved.")
    channels, rate = decode_channels(data, name)
    return mix_down(channels), rate


def entries(utterance: Utterance, build: Build) -> list[Entry]:
    kept = [_entry(stage, utterance.digest, build) for stage in ("features", "summaries")]
    return [*kept, build.entry("digests", content_key(utterance.recording.audio))]


def _entry(stage: str, digest: str, build: Build) -> Entry:
    return build.entry(stage, content_key(digest, analysis.VERSION))


def _analyse(recording: Recording, build: Build) -> tuple[Utterance, Integers]:
    digest, data = _identify(recording, build)
    entry = _entry("summaries", digest, build)
    summary = entry.read_json()
    if summary is None:
        data = read_input(recording.audio) if data is None else data
        samples, rate = decode_audio(data, build.name_of(recording))
        features = analysis.analyse(samples, rate)
        _entry("features", digest, build).write_arrays(features.to_arrays())
        pitch = pitch_histogram(features).tolist()
        summary = {"seconds": features.seconds, "rate": rate, "pitch": pitch, "run": build.run}
        entry.write_json(summary)
    histogram = np.array(summary["pitch"], np.int32)
    is_new = summary["run"] == build.run
    return Utterance(recording, digest, summary["seconds"], summary["rate"], is_new), histogram


def _identify(recording: Recording, build: Build) -> tuple[str, bytes | None]:
    """The digest, and the bytes if they had to be read. An unchanged object is not downloaded."""
    version = None if files.is_local(recording.audio) else files.stamp(recording.audio)
    entry = build.entry("digests", content_key(recording.audio))
    known = entry.read_json() if version else None
    if known and known["version"] == version:
        return known["digest"], None
    data = read_input(recording.audio)
    digest = _digest(data)
    if version:
        entry.write_json({"version": version, "digest": digest})
    return digest, data


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
