"""Shards: a few minutes of utterances with their audio, their frames and their unit rows.

A shard is the most that a change to one recording makes a build write again.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, dataclass
from functools import cache
from typing import Any, TypeAlias

from jogak.storage.arrays import Floats, Seconds
from jogak.storage.cache import content_key
from jogak.storage.formats.audio import mix_down
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.aligning import load_alignment
from jogak.tasks.building.audio import VERSIONS, load_channels, load_features
from jogak.tasks.building.checking import stored_once
from jogak.tasks.building.records import MACHINE_FAILURES, Aligner, Build, Skipped, Utterance, each
from jogak.tasks.features.frames import Features
from jogak.tasks.features.pitch import track_pitch
from jogak.tasks.indexing import shards, units
from jogak.tasks.indexing.utterances import utterance_table
from jogak.tasks.prosody import labels

_Tracks: TypeAlias = Callable[[str], tuple[Features, Floats]]  # features and F0, by digest

SHARD_SECONDS = (90, 900)  # the least and the most
_SHARDS = 20  # in a corpus between those limits, since loading a voice maps every shard
_SCRAP = 8  # a shard is a scrap if it is this many times shorter than a new one


@dataclass(frozen=True)
class Shard:
    audio: StoredFile
    frames: StoredFile
    utterances: StoredFile
    units: StoredFile
    keys: Sequence[str]  # of the cache entries that name the first two, and the last two

    @property
    def files(self) -> list[StoredFile]:
        return [self.audio, self.frames, self.utterances, self.units]

    def to_note(self) -> list[Any]:
        return [list(map(vars, self.files)), self.keys]

    @classmethod
    def from_note(cls, note: list[Any]) -> "Shard":
        audio, frames, utterances, units = (StoredFile(**file) for file in note[0])
        return cls(audio, frames, utterances, units, note[1])


def plan_shards(
    utterances: Sequence[Utterance], earlier: Iterable[frozenset[str]]
) -> list[list[Utterance]]:
    """Keep each earlier shard's digests together, less those that are gone, and group the rest.

    Copies of one audio file share a shard, in which their samples stand once.
    """
    unplaced: dict[str, list[Utterance]] = defaultdict(list)
    for utterance in utterances:
        unplaced[utterance.digest].append(utterance)
    groups = [[u for digest in digests for u in unplaced.pop(digest, [])] for digests in earlier]
    least, most = SHARD_SECONDS
    seconds = full = min(max(total_seconds(utterances) / _SHARDS, least), most)
    scraps = [group for group in groups if group and total_seconds(group) < full / _SCRAP]
    if len(scraps) > _SHARDS:  # left by many small additions
        for group in scraps:
            for utterance in group:
                unplaced[utterance.digest].append(utterance)
            group.clear()
    for copies in unplaced.values():
        if seconds >= full:
            groups.append([])
            seconds = 0
        groups[-1] += copies
        seconds += copies[0].seconds
    ordered = (sorted(group, key=lambda utterance: utterance.id) for group in groups if group)
    return sorted(ordered, key=lambda group: group[0].id)


def total_seconds(utterances: Iterable[Utterance]) -> Seconds:
    return sum(utterance.seconds for utterance in utterances)


def shard_key(group: Sequence[Utterance], build: Build, rate: int) -> str:
    """An alignment's key stands for the audio, the reading and the pitch range."""
    names = [(one.id, one.recording.text, build.name_of(one.recording)) for one in group]
    return content_key([one.alignment for one in group], names, rate, build.language.reader.version)


def store_shard(
    group: Sequence[Utterance], build: Build, aligner: Aligner, rate: int
) -> list[Shard | Skipped]:
    """The shard or, if it fails, the recordings that are to blame."""
    try:
        return [_store(group, build, aligner, rate)]
    except MACHINE_FAILURES:
        raise
    except Exception:
        alone = each(lambda one, _: _store([one], build, aligner, rate), group, build)
        if not any(isinstance(result, Skipped) for result in alone):
            raise
        return [result for result in alone if isinstance(result, Skipped)]


def _store(group: Sequence[Utterance], build: Build, aligner: Aligner, rate: int) -> Shard:
    """Store whatever the voice lacks of the shard's files."""
    # In the order of their digests, so that renaming a recording leaves its audio alone.
    distinct = dict(sorted({utterance.digest: utterance for utterance in group}.items()))

    @cache
    def tracks(digest: str) -> tuple[Features, Floats]:
        features = load_features(distinct[digest], build)
        return features, track_pitch(features, aligner.pitch)

    key = content_key(list(distinct), rate, astuple(aligner.pitch), VERSIONS, shards.VERSION)
    sound = build.entry("shards", key)
    audio, frames = stored_once(
        sound, build, lambda: _store_sound(distinct.values(), tracks, build, rate)
    )
    key = content_key(
        shard_key(group, build, rate), audio.path, frames.path, labels.VERSION, units.VERSION
    )
    rows, paths = (
        build.entry("shards", key),
        {"audio_shard": audio.path, "frames_shard": frames.path},
    )
    utterances, unit_rows = stored_once(
        rows, build, lambda: _store_rows(group, paths, tracks, build, aligner)
    )
    return Shard(audio, frames, utterances, unit_rows, (sound.key, rows.key))


def _store_sound(
    utterances: Iterable[Utterance], tracks: _Tracks, build: Build, rate: int
) -> list[StoredFile]:
    audio, frames = {}, {}
    for utterance in utterances:
        (features, f0), digest = tracks(utterance.digest), utterance.digest
        channels, own_rate = load_channels(utterance, build)
        audio[digest] = shards.level_audio(
            mix_down(channels), own_rate, gain=features.gain, voice_rate=rate
        )
        frames[digest] = shards.frame_tracks(audio[digest], rate, features, f0)
    return [
        snapshots.store(build.output, "audio", shards.audio_shard(audio)),
        snapshots.store(build.output, "frames", shards.frames_shard(frames)),
    ]


def _store_rows(
    group: Sequence[Utterance],
    paths: dict[str, str],
    tracks: _Tracks,
    build: Build,
    aligner: Aligner,
) -> list[StoredFile]:
    phones, median = build.language.phones, aligner.pitch.median
    rows, tables = [], []
    for utterance in group:
        alignment = load_alignment(utterance, build, aligner)
        features, f0 = tracks(utterance.digest)
        prosody = labels.label(alignment, f0, median, build.language)
        tables.append(
            units.unit_rows(alignment, prosody, features, f0, median, phones, utterance.flaws)
        )
        name, span = build.file_name(utterance.recording.audio), utterance.recording.span
        facts = {
            "id": utterance.id,
            "text": utterance.recording.text,
            "source": name,
            "digest": utterance.digest,
            "seconds": utterance.seconds,
            "gain": features.gain,
            "recording": name if span else utterance.id,
            "offset": span.start if span else 0.0,
        }
        rows.append((facts | paths, alignment.reading, prosody))
    return [
        snapshots.store(build.output, "tables/utterances", utterance_table(rows)),
        snapshots.store(build.output, "tables/units", units.unit_table(tables)),
    ]
