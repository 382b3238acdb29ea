"""The stages from aligned utterances to a snapshot's files."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

from jogak.flows.results import BuildLog
from jogak.flows.runtime.session import Session
from jogak.storage.arrays import add_up, pack
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.batching import Batch, batch_count, divide, span
from jogak.tasks.building import prefect_tasks
from jogak.tasks.building.checking import untouched
from jogak.tasks.building.indexing import outline_entry
from jogak.tasks.building.models import SAMPLED_UNITS, Model
from jogak.tasks.building.readings import BreakText
from jogak.tasks.building.records import Aligner, Build, Utterance
from jogak.tasks.building.sharding import Shard, plan_shards, shard_key, total_seconds
from jogak.tasks.indexing import statistics
from jogak.tasks.indexing.index import SHARD_UNITS

_MOST_SUMS = 16  # each is a few megabytes, which the flow's process holds


def store_shards(
    session: Session,
    aligned: Sequence[Utterance],
    earlier: Sequence[frozenset[str]],
    aligner: Aligner,
    build: Build,
    log: BuildLog,
) -> tuple[list[Shard], list[Utterance], int]:
    """The shards, the utterances that are in them, and their sample rate."""
    with session.stage("Storing units"):
        while True:  # again, without them, if some recordings turn out to give no units
            left_out = {skip.id for skip in log.skipped}
            used = [utterance for utterance in aligned if utterance.id not in left_out]
            log.require(used, build.corpus_folder)
            rates = Counter(utterance.rate for utterance in used)
            log.commonest_rate = max(rates, key=lambda rate: (rates[rate], rate))
            rate = build.sample_rate or log.commonest_rate
            groups = {shard_key(group, build, rate): group for group in plan_shards(used, earlier)}
            noted = {
                key: Shard.from_note(note) for key in groups if (note := log.notes.recall(key))
            }
            sound = untouched(build)
            shards = {k: one for k, one in noted.items() if all(f.path in sound for f in one.files)}
            new = [key for key in groups if key not in shards]
            batches = _shard_batches([groups[key] for key in new])
            results = session.map(prefect_tasks.store_units, batches, build, aligner, rate)
            stored: list[Shard] = log.sift(results)
            if len(stored) == len(new):
                break
    shards |= zip(new, stored, strict=True)
    for key, shard in shards.items():
        log.notes.keep(key, shard.to_note())
        log.entries += [build.entry("shards", own) for own in shard.keys]
    return [shards[key] for key in groups], used, rate


def train_models(
    session: Session,
    names: Collection[str],
    shards: Sequence[Shard],
    break_text: BreakText | None,
    build: Build,
) -> dict[str, Model]:
    """The phones' statistics are summed from every shard. The others learn from a sample."""
    if not names:
        return {}
    with session.stage("Training models"):
        whole = Batch(shards, "")
        training = {
            name: session.submit(prefect_tasks.train_model, name, whole, break_text, build)
            for name in SAMPLED_UNITS
            if name in names
        }
        batches = _unit_batches(shards) if "statistics" in names else []
        sums = [session.submit(prefect_tasks.sum_statistics, batch, build) for batch in batches]
        session.wait([*training.values(), *sums])
    trained = {name: task.result() for name, task in training.items()}
    if sums:
        table = pack(statistics.estimate(add_up(task.result() for task in sums)))
        trained["statistics"] = Model(snapshots.store(build.output, "models/statistics", table), {})
    return trained


def build_index(
    session: Session, shards: Sequence[Shard], model: StoredFile, build: Build, log: BuildLog
) -> tuple[dict[str, StoredFile], list[StoredFile], dict[str, Any]]:
    """The small tables, the index's shards, and the coverage. `model` holds the statistics."""
    units = Batch((shard.units for shard in shards), f"{len(shards):,} shards")
    entries = [outline_entry(shard.units, model, build) for shard in shards]
    new = [
        one for one, entry in zip(shards, entries, strict=True) if not log.notes.recall(entry.key)
    ]
    log.entries += entries
    for entry in entries:
        log.notes.keep(entry.key, True)
    with session.stage("Indexing"):
        session.map(prefect_tasks.outline_units, _unit_batches(new), model, build)
        tables, coverage, ranges = session.run(prefect_tasks.string_phones, units, model, build)
        return tables, session.map(prefect_tasks.build_index, ranges, units, model, build), coverage


def _shard_batches(groups: Sequence[list[Utterance]]) -> list[Batch[list[Utterance]]]:
    # With fewer than two shards each, some batches would be twice as long as others.
    count = batch_count(sum(map(total_seconds, groups)))
    count = count if len(groups) >= 2 * count else len(groups)
    batches = divide(groups, total_seconds, lambda _: "", count)
    for batch in batches:
        ids = [utterance.id for group in batch for utterance in group]
        batch.label = span(min(ids), max(ids))
    return batches


def _unit_batches(shards: Sequence[Shard]) -> list[Batch[StoredFile]]:
    units = [shard.units for shard in shards]
    count = min(-(-sum(file.rows for file in units) // SHARD_UNITS), _MOST_SUMS)
    names = {file: f"shard {number}" for number, file in enumerate(units, 1)}
    return divide(units, lambda file: file.rows, names.__getitem__, count)
