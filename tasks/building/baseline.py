"""What a build can keep of the voice's last snapshot, and when it has to train afresh."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import pyarrow as pa

from jogak.storage import files
from jogak.storage.arrays import Arrays, Seconds, unpack
from jogak.storage.cache import content_key
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.folder import has_sound_manifest
from jogak.storage.voice.manifest import Manifest, NewerFormatError, StoredFile
from jogak.tasks.building.records import Take

TRAINING_TABLE = "training"
RETRAINING_SHARE = 0.2  # of the speech that the models were trained on


@dataclass(frozen=True)
class Previous:
    """The snapshot that a build starts from, and that the gate compares with."""

    id: str
    manifest: Manifest
    is_current: bool


class Baseline:
    """Whatever is intact of the previous snapshot."""

    def __init__(self) -> None:
        self.recordings: dict[str, str] = {}  # by id, a hash of its audio and its text
        self.packs: list[frozenset[str]] = []  # the digests in each audio shard
        self.trained_on: dict[str, Seconds] = {}  # by `Take.content`
        self.aligner: Arrays | None = None
        self.damaged: list[str] = []  # paths


@dataclass(frozen=True)
class Change:
    """The ids of recordings, against the previous snapshot."""

    added: list[str] = field(default_factory=list)
    edited: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)


def find_previous(voice: Location) -> Previous | None:
    """The current snapshot or, if its manifest is damaged, the newest whose manifest is not."""
    candidates: list[str] = []
    with contextlib.suppress(InputError):
        if pointer := snapshots.read_pointer(voice):
            candidates = [pointer.current, *(e.snapshot for e in reversed(pointer.history))]
    for snapshot_id in candidates:
        try:
            manifest = snapshots.read_manifest(voice, snapshot_id)
        except NewerFormatError:
            raise
        except InputError:
            continue
        if has_sound_manifest(voice, snapshot_id):
            return Previous(snapshot_id, manifest, snapshot_id == candidates[0])
    return None


def load_baseline(voice: Location, previous: Previous | None) -> Baseline:
    baseline = Baseline()
    if not previous:
        return baseline
    tables, models = previous.manifest.tables, previous.manifest.models
    needed = [tables["utterances"], tables.get(TRAINING_TABLE), *models.values()]
    baseline.damaged = [f.path for f in needed if f and not snapshots.is_intact(voice, f)]

    def read(file: StoredFile | None) -> pa.Table | None:
        usable = file and file.path not in baseline.damaged
        return files.read_table(files.join(voice, file.path)) if file and usable else None

    if (utterances := read(tables["utterances"])) is not None:
        shards = defaultdict(set)
        for row in utterances.select(["id", "digest", "text", "audio_shard"]).to_pylist():
            baseline.recordings[row["id"]] = content_key(row["digest"], row["text"])
            shards[row["audio_shard"]].add(row["digest"])
        baseline.packs = [frozenset(digests) for digests in shards.values()]
    if (training := read(tables.get(TRAINING_TABLE))) is not None:
        columns = training.to_pydict()
        baseline.trained_on = dict(zip(columns["content"], columns["seconds"], strict=True))
    if (aligner := read(models.get("aligner"))) is not None:
        baseline.aligner = unpack(aligner)
    return baseline


def reason_to_train(
    previous: Previous | None, baseline: Baseline, takes: Iterable[Take], recipe: str
) -> str | None:
    """Why the pitch range and the models cannot be kept, if they cannot."""
    if not previous:
        return "it is the first build"
    if previous.manifest.build.get("recipes", {}).get("aligner") != recipe:
        return "the language, the aligner or Jogak has changed"
    if not baseline.trained_on or ("aligner" in previous.manifest.models and not baseline.aligner):
        return "the last snapshot is damaged"
    share = changed_share(baseline.trained_on, {take.content: take.seconds for take in takes})
    if share > RETRAINING_SHARE:
        return f"the corpus has changed by {share:.0%} since the last training"
    return None


def changed_share(trained_on: Mapping[str, Seconds], now: Mapping[str, Seconds]) -> float:
    """Speech that has come or gone. Small daily changes add up, since training alone resets it."""
    added = sum(seconds for content, seconds in now.items() if content not in trained_on)
    gone = sum(seconds for content, seconds in trained_on.items() if content not in now)
    return max(added, gone) / sum(trained_on.values())


def training_table(takes: Iterable[Take]) -> pa.Table:
    seconds = dict(sorted((take.content, take.seconds) for take in takes))
    return pa.table({"content": list(seconds), "seconds": list(seconds.values())})


def compare(baseline: Baseline, takes: Iterable[Take]) -> Change:
    before = baseline.recordings
    now = {take.id: content_key(take.digest, take.recording.text) for take in takes}
    return Change(
        [name for name in now if name not in before],
        [name for name in now if before.get(name, now[name]) != now[name]],
        [name for name in before if name not in now],
    )
