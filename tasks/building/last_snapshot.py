"""What a build can keep of the voice's last snapshot, and when it has to train afresh."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import pyarrow as pa

from jogak.storage.arrays import Arrays, Seconds, unpack
from jogak.storage.cache import content_key
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.folder import has_sound_manifest, stored_snapshots
from jogak.storage.voice.manifest import Manifest, NewerFormatError, StoredFile
from jogak.tasks.building.checking import is_intact, read_table
from jogak.tasks.building.models import Model
from jogak.tasks.building.records import Build, Utterance

TRAINING_TABLE = "training"
RETRAINING_SHARE = 0.2  # of the speech that the models were trained on


@dataclass(frozen=True)
class LastSnapshot:
    """The snapshot that a build starts from, and that the gate compares with."""

    id: str
    manifest: Manifest
    is_current: bool
    # Whatever `read_contents` finds intact
    recordings: dict[str, str] = field(default_factory=dict)  # by id, a hash of audio and text
    shards: list[frozenset[str]] = field(default_factory=list)  # the digests in each
    trained_on: dict[str, Seconds] = field(default_factory=dict)  # by `Utterance.content`
    aligner: Arrays | None = None
    models: dict[str, Model] = field(default_factory=dict)


def find(voice: Location) -> LastSnapshot | None:
    """The current snapshot or, if its manifest is damaged, the newest whose manifest is not."""
    candidates: list[str] = []
    with contextlib.suppress(InputError):
        if pointer := snapshots.read_pointer(voice):
            candidates = [pointer.current, *(e.snapshot for e in reversed(pointer.history))]
    for snapshot_id, manifest in _sound(voice, candidates):
        return LastSnapshot(snapshot_id, manifest, snapshot_id == candidates[0])
    return None


def survivors(voice: Location) -> dict[str, Manifest]:
    """Where the pointer leads to no snapshot: those in the folder, any of which was the voice."""
    return dict(_sound(voice, stored_snapshots(voice)))


def _sound(voice: Location, candidates: Iterable[str]) -> Iterator[tuple[str, Manifest]]:
    for snapshot_id in candidates:
        try:
            manifest = snapshots.read_manifest(voice, snapshot_id)
        except NewerFormatError:
            raise
        except InputError:
            continue
        if has_sound_manifest(voice, snapshot_id):
            yield snapshot_id, manifest


def read_contents(last: LastSnapshot, build: Build) -> LastSnapshot:
    def read(file: StoredFile | None) -> pa.Table | None:
        return read_table(file, build) if file and is_intact(file, build) else None

    manifest, recordings, shards = last.manifest, {}, defaultdict(set)
    for table in filter(None, map(read, manifest.files_of("utterances"))):
        for row in table.select(["id", "digest", "text", "audio_shard"]).to_pylist():
            recordings[row["id"]] = content_key(row["digest"], row["text"])
            shards[row["audio_shard"]].add(row["digest"])
    training, aligner = (
        read(manifest.tables.get(TRAINING_TABLE)),
        read(manifest.models.get("aligner")),
    )
    return replace(
        last,
        recordings=recordings,
        shards=[frozenset(digests) for digests in shards.values()],
        trained_on={row["content"]: row["seconds"] for row in training.to_pylist()}
        if training
        else {},
        aligner=unpack(aligner) if aligner else None,
        models={
            name: Model(manifest.models.get(name), scores)
            for name, scores in manifest.scores.items()
            if name not in manifest.models or is_intact(manifest.models[name], build)
        },
    )


def reason_to_train(
    last: LastSnapshot | None, utterances: Iterable[Utterance], recipe: str
) -> str | None:
    """Why the pitch range and the models cannot be kept, if they cannot."""
    if not last:
        return "it is the first build"
    if last.manifest.build.get("recipes", {}).get("aligner") != recipe:
        return "the language, the aligner or Jogak has changed"
    if not last.trained_on or ("aligner" in last.manifest.models and not last.aligner):
        return "the last snapshot is damaged"
    share = changed_share(last.trained_on, {one.content: one.seconds for one in utterances})
    if share > RETRAINING_SHARE:
        return f"the corpus has changed by {share:.0%} since the last training"
    return None


def changed_share(trained_on: Mapping[str, Seconds], now: Mapping[str, Seconds]) -> float:
    """Speech that has come or gone. Small daily changes add up, since training alone resets it."""
    added = sum(seconds for content, seconds in now.items() if content not in trained_on)
    gone = sum(seconds for content, seconds in trained_on.items() if content not in now)
    return max(added, gone) / sum(trained_on.values())


def training_table(utterances: Iterable[Utterance]) -> pa.Table:
    seconds = dict(sorted((one.content, one.seconds) for one in utterances))
    return pa.table({"content": list(seconds), "seconds": list(seconds.values())})
