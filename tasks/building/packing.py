"""Packs: a few minutes of recordings with their two shards, their prosody and their unit rows.

A pack is the most that a change to one recording makes a build write again.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, astuple, dataclass
from functools import cache
from typing import TypeAlias

from jogak.storage.arrays import Floats
from jogak.storage.cache import Entry, content_key
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.aligning import load_alignment
from jogak.tasks.building.audio import load_features, load_samples
from jogak.tasks.building.records import (
    MACHINE_FAILURES,
    Aligned,
    Aligner,
    Job,
    Skipped,
    Take,
    skip,
)
from jogak.tasks.features import analysis
from jogak.tasks.features.frames import Features
from jogak.tasks.features.pitch import track_pitch
from jogak.tasks.indexing import shards, units
from jogak.tasks.indexing.utterances import UtteranceRow, utterance_table
from jogak.tasks.prosody import labels

Pack: TypeAlias = tuple[Aligned, ...]
_Tracks: TypeAlias = Callable[[str], tuple[Features, Floats]]  # features and F0, by digest

PACK_SECONDS = (90, 900)  # the least and the most
_PACKS = 20  # in a corpus between those limits, since loading a voice maps every shard


@dataclass(frozen=True)
class Packed:
    audio: StoredFile
    frames: StoredFile
    shards_key: str
    rows_key: str

    def entries(self, job: Job) -> list[Entry]:
        return [_shards_entry(self.shards_key, job), *rows_entries(self.rows_key, job)]


def plan_packs(used: Sequence[Aligned], earlier: Iterable[frozenset[str]]) -> list[Pack]:
    """Keep each earlier shard's digests together, less those that are gone, and pack the rest.

    Copies of one audio file share a pack, in which their samples stand once.
    """
    unpacked: dict[str, list[Aligned]] = defaultdict(list)
    for aligned in used:
        unpacked[aligned.take.digest].append(aligned)
    packs = [[a for digest in digests for a in unpacked.pop(digest, [])] for digests in earlier]
    least, most = PACK_SECONDS
    seconds = full = min(max(sum(one.take.seconds for one in used) / _PACKS, least), most)
    for copies in unpacked.values():
        if seconds >= full:
            packs.append([])
            seconds = 0
        packs[-1] += copies
        seconds += copies[0].take.seconds
    ordered = (tuple(sorted(pack, key=lambda a: a.take.id)) for pack in packs if pack)
    return sorted(ordered, key=lambda pack: pack[0].take.id)


def write_packs(
    packs: Iterable[Pack], job: Job, aligner: Aligner, voice: Location, rate: int
) -> list[Packed | Skipped]:
    """A pack that fails is tried one recording at a time, to find those that are to blame."""
    results: list[Packed | Skipped] = []
    for pack in packs:
        try:
            results.append(_write_pack(pack, job, aligner, voice, rate))
        except MACHINE_FAILURES:
            raise
        except Exception:
            culprits = []
            for aligned in pack:
                try:
                    _write_pack((aligned,), job, aligner, voice, rate)
                except Exception as error:
                    culprits.append(skip(aligned.take.recording, job, error))
            if not culprits:
                raise
            results += culprits
    return results


def _write_pack(pack: Pack, job: Job, aligner: Aligner, voice: Location, rate: int) -> Packed:
    """Store whatever the voice lacks of the pack's shards, and cache its rows."""
    # In the order of their digests, so that renaming a recording leaves its shards alone.
    takes = dict(sorted({aligned.take.digest: aligned.take for aligned in pack}.items()))

    @cache
    def tracks(digest: str) -> tuple[Features, Floats]:
        features = load_features(takes[digest], job)
        return features, track_pitch(features, aligner.pitch)

    versions = (analysis.VERSION, shards.VERSION)
    entry = _shards_entry(content_key(list(takes), rate, astuple(aligner.pitch), versions), job)
    stored = [StoredFile(**file) for file in entry.read_json() or ()]
    if not stored or not all(snapshots.is_intact(voice, file) for file in stored):
        stored = _store_shards(takes.values(), tracks, job, voice, rate)
        entry.write_json([asdict(file) for file in stored])
    audio, frames = stored

    recordings = [aligned.take.recording for aligned in pack]
    key = content_key(
        [aligned.key for aligned in pack],
        [(recording.id, recording.text, job.name_of(recording)) for recording in recordings],
        (audio.path, frames.path, labels.VERSION, units.VERSION),
    )
    packed = Packed(audio, frames, entry.key, key)
    if any(entry.read() is None for entry in rows_entries(key, job)):
        _cache_rows(pack, packed, tracks, job, aligner)
    return packed


def rows_entries(key: str, job: Job) -> tuple[Entry, Entry]:
    """A pack's part of the utterance table, and of the unit table."""
    return Entry(job.cache, "utterances", key), Entry(job.cache, "units", key)


def _shards_entry(key: str, job: Job) -> Entry:
    return Entry(job.cache, "shards", key)


def _store_shards(
    takes: Iterable[Take], tracks: _Tracks, job: Job, voice: Location, rate: int
) -> list[StoredFile]:
    audio, frames = {}, {}
    for take in takes:
        features, f0 = tracks(take.digest)
        levelled = shards.level_audio(*load_samples(take, job), gain=features.gain, voice_rate=rate)
        audio[take.digest] = levelled
        frames[take.digest] = shards.frame_tracks(levelled, rate, features, f0)
    return [
        snapshots.store(voice, "audio", shards.audio_shard(audio)),
        snapshots.store(voice, "frames", shards.frames_shard(frames)),
    ]


def _cache_rows(pack: Pack, packed: Packed, tracks: _Tracks, job: Job, aligner: Aligner) -> None:
    language, median = job.language, aligner.pitch.median
    rows, tables = [], []
    for aligned in pack:
        take, alignment = aligned.take, load_alignment(aligned, job, aligner)
        features, f0 = tracks(take.digest)
        prosody = labels.label(alignment, f0, median, language)
        tables.append(units.unit_rows(alignment, prosody, features, f0, median, language.phones))
        rows.append(
            UtteranceRow(
                id=take.id,
                text=take.recording.text,
                source=job.name_of(take.recording),
                digest=take.digest,
                seconds=take.seconds,
                gain=features.gain,
                audio_shard=packed.audio.path,
                frames_shard=packed.frames.path,
                reading=alignment.reading,
                prosody=prosody,
            )
        )
    utterances_entry, units_entry = rows_entries(packed.rows_key, job)
    utterances_entry.write_table(utterance_table(rows))
    units_entry.write_table(units.unit_table(tables))
