"""Each recording's audio: hashed, checked, and analysed if it is new."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.storage.cache import Entry, content_key, remote_version
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import InputError
from jogak.storage.formats.audio import decode_audio, decode_channels, mix_down
from jogak.storage.formats.text_files import read_input
from jogak.tasks.building.records import ChangedError, Job, Skipped, Take, skip
from jogak.tasks.features import analysis
from jogak.tasks.features.frames import Features
from jogak.tasks.features.pitch import pitch_histogram


@dataclass(frozen=True)
class Surveyed:
    digest: str
    seconds: Seconds
    rate: int
    pitch_histogram: Integers
    analysed: bool  # in this run, if perhaps by a worker that has since died


def survey(recordings: Iterable[Recording], job: Job) -> list[Surveyed | Skipped]:
    results: list[Surveyed | Skipped] = []
    for recording in recordings:
        try:
            results.append(_survey(recording, job))
        except Exception as error:
            results.append(skip(recording, job, error))
    return results


def load_features(take: Take, job: Job) -> Features:
    entry = features_entry(take.digest, job)
    if arrays := entry.read_arrays():
        return Features.from_arrays(arrays)
    features = analysis.analyse(*load_samples(take, job))
    entry.write_arrays(features.to_arrays())
    return features


def load_samples(take: Take, job: Job) -> tuple[Floats, int]:
    name = job.name_of(take.recording)
    try:
        data = read_input(take.recording.audio)
    except InputError as error:
        raise ChangedError(f"{name} went away during the build: {error}") from error
    if _digest(data) != take.digest:
        raise ChangedError(f"{name} keeps changing. Build when it has been saved.")
    channels, rate = decode_channels(data, name)
    return mix_down(channels), rate


def features_entry(digest: str, job: Job) -> Entry:
    return Entry(job.cache, "features", content_key(digest, analysis.VERSION))


def summary_entry(digest: str, job: Job) -> Entry:
    return Entry(job.cache, "summaries", content_key(digest, analysis.VERSION))


def digest_entry(recording: Recording, job: Job) -> Entry:
    return Entry(job.cache, "digests", content_key(recording.audio))


def _survey(recording: Recording, job: Job) -> Surveyed:
    digest, data = _identify(recording, job)
    entry = summary_entry(digest, job)
    summary = entry.read_json()
    if summary is None:
        data = read_input(recording.audio) if data is None else data
        samples, rate = decode_audio(data, job.name_of(recording))
        features = analysis.analyse(samples, rate)
        features_entry(digest, job).write_arrays(features.to_arrays())
        pitch = pitch_histogram(features).tolist()
        summary = {"seconds": features.seconds, "rate": rate, "pitch": pitch, "run": job.run}
        entry.write_json(summary)
    histogram = np.array(summary["pitch"], np.int32)
    is_new = summary["run"] == job.run
    return Surveyed(digest, summary["seconds"], summary["rate"], histogram, is_new)


def _identify(recording: Recording, job: Job) -> tuple[str, bytes | None]:
    """The digest, and the bytes if they had to be read. An unchanged object is not downloaded."""
    version = None if files.is_local(recording.audio) else remote_version(recording.audio)
    known = digest_entry(recording, job).read_json() if version else None
    if known and known["version"] == version:
        return known["digest"], None
    data = read_input(recording.audio)
    digest = _digest(data)
    if version:
        digest_entry(recording, job).write_json({"version": version, "digest": digest})
    return digest, data


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
