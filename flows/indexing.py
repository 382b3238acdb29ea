"""The stages from aligned utterances to a snapshot's files."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from jogak.flows.results import BuildLog
from jogak.flows.runtime.session import Session
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.batching import batch_count, divide, span
from jogak.tasks.building import prefect_tasks
from jogak.tasks.building.models import Model
from jogak.tasks.building.readings import BreakText
from jogak.tasks.building.records import Aligner, Build, Utterance
from jogak.tasks.building.sharding import Shard, plan_shards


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
            rate = build.sample_rate or max(rates, key=lambda rate: (rates[rate], rate))
            groups = plan_shards(used, earlier)
            # With fewer than two shards each, some batches would be twice as long as others.
            count = batch_count(_seconds(used))
            count = count if len(groups) >= 2 * count else len(groups)
            batches = divide(groups, _seconds, lambda _: "", count)
            for batch in batches:
                ids = [utterance.id for group in batch for utterance in group]
                batch.label = span(min(ids), max(ids))
            results = session.map(prefect_tasks.store_units, batches, build, aligner, rate)
            shards: list[Shard] = log.sift(results)
            if len(shards) == len(groups):
                log.entries += [e for s in shards for e in (s.files, s.utterances, s.units)]
                return shards, used, rate


def train_models(
    session: Session,
    names: Sequence[str],
    tables: Mapping[str, StoredFile],
    break_text: BreakText | None,
    build: Build,
) -> dict[str, Model]:
    if not names:
        return {}
    with session.stage("Training models"):
        trained = session.map(prefect_tasks.train_model, names, dict(tables), break_text, build)
    return dict(zip(names, trained, strict=True))


def _seconds(utterances: Iterable[Utterance]) -> float:
    return sum(utterance.seconds for utterance in utterances)
