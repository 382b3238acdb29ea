"""The stages from a corpus to a snapshot that is stored but not yet published."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

from jogak.flows import segmenting
from jogak.flows.runtime.session import Pending, Session
from jogak.flows.segmenting import Findings
from jogak.storage.arrays import pack
from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import Corpus
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import Manifest, StoredFile
from jogak.tasks.batching import Batch, batch_count, divide, span
from jogak.tasks.building import aligning, audio, baseline, models, readings
from jogak.tasks.building import prefect_tasks as indexing
from jogak.tasks.building.baseline import TRAINING_TABLE, Baseline, Change, Previous
from jogak.tasks.building.models import Trained
from jogak.tasks.building.packing import Pack, Packed, plan_packs
from jogak.tasks.building.prefect_tasks import read_break_text, train_prosody
from jogak.tasks.building.readings import BreakText
from jogak.tasks.building.records import Aligned, Aligner, Job, Skipped, Take
from jogak.tasks.features import analysis
from jogak.tasks.features.pitch import PitchRange
from jogak.tasks.segmentation import aligner as methods


@dataclass(frozen=True)
class Order:
    """What the user asked for."""

    voice: Location
    aligner: str
    sample_rate: int | None
    break_text: Location | None
    full: bool


@dataclass(frozen=True)
class Draft:
    manifest: Manifest
    findings: Findings
    trained: str | None
    change: Change
    entries: list[Entry]  # what the next build will want from the cache


def draft_snapshot(
    session: Session, corpus: Corpus, job: Job, order: Order, previous: Previous | None
) -> Draft:
    voice, findings = order.voice, Findings.of(corpus)
    with session.stage("Analysing recordings"):
        loading = previous and session.submit(indexing.load_baseline, voice, previous)
        reading = (
            session.submit(read_break_text, order.break_text, job) if order.break_text else None
        )
        takes, histogram = segmenting.analyse(session, corpus, job, findings)
        findings.require(takes, job.corpus_folder)
        session.wait([task for task in (loading, reading) if task], (1, 1))
        base = loading.result() if loading else Baseline()
        break_text = reading.result() if reading else None
        findings.warnings += break_text.warnings if break_text else []

    recipes = {"aligner": _aligner_recipe(job, order.aligner), **models.recipes(break_text)}
    reason = baseline.reason_to_train(previous, base, takes, recipes["aligner"])
    reason = reason or ("--full was given" if order.full else None)
    kept = previous.manifest if previous and not reason else None
    if kept:
        aligner = aligning.make_aligner(order.aligner, PitchRange(**kept.pitch), base.aligner)
    else:
        with session.stage("Training the aligner"):
            aligner = segmenting.train_aligner(session, takes, histogram, job, order.aligner)

    with session.stage("Aligning"):
        aligned = segmenting.align(session, takes, job, aligner, findings)
        findings.skipped += segmenting.screen(aligned, job)

    with session.stage("Storing units"):
        earlier = [] if order.full else base.packs
        while True:  # again, without them, if some recordings turn out to give no units
            left_out = {skip.id for skip in findings.skipped}
            used = [one for one in aligned if one.take.id not in left_out]
            findings.require(used, job.corpus_folder)
            rate = order.sample_rate or segmenting.commonest_rate(one.take for one in used)
            results = _store_units(session, plan_packs(used, earlier), job, aligner, voice, rate)
            packs: list[Packed] = findings.sift(results)
            if len(packs) == sum(map(len, results)):
                break
    with session.stage("Indexing"):
        batch = Batch(packs, f"{len(used):,} recordings")
        assembled = session.run(indexing.build_index, batch, job, voice)

    trained = _kept_models(kept, recipes, base) if kept else {}
    if missing := [name for name in models.recipes(break_text) if name not in trained]:
        with session.stage("Training models"):
            trained |= _train(session, missing, assembled.tables, break_text, job, voice)
    stored = {name: model.file for name, model in trained.items() if model.file}
    if aligner.model:
        stored["aligner"] = snapshots.store(voice, "models/aligner", pack(aligner.model))
    training = (
        kept.tables[TRAINING_TABLE]
        if kept
        else snapshots.store(voice, f"tables/{TRAINING_TABLE}", baseline.training_table(takes))
    )
    shards = {file.path: file for packed in packs for file in (packed.audio, packed.frames)}
    manifest = Manifest(
        language=job.language_code,
        sample_rate=rate,
        pitch=asdict(aligner.pitch),
        tables={**assembled.tables, TRAINING_TABLE: training},
        models=stored,
        shards=tuple(shards[path] for path in sorted(shards)),
        coverage=assembled.coverage,
        scores={name: model.scores for name, model in trained.items()},
        build={"recordings": len(used), "aligner": order.aligner, "recipes": recipes},
    )
    change = baseline.compare(base, [one.take for one in used])
    return Draft(
        manifest, findings, reason, change, _entries(job, takes, aligned, packs, break_text)
    )


def _store_units(
    session: Session, packs: Sequence[Pack], job: Job, aligner: Aligner, voice: Location, rate: int
) -> list[list[Packed | Skipped]]:
    def seconds(pack: Pack) -> float:
        return sum(one.take.seconds for one in pack)

    # With fewer than two packs each, some batches would be twice as long as others.
    count = batch_count(sum(map(seconds, packs)))
    batches = divide(packs, seconds, lambda _: "", count if len(packs) >= 2 * count else len(packs))
    for batch in batches:
        ids = [one.take.id for pack in batch for one in pack]
        batch.label = span(min(ids), max(ids))
    return session.map(indexing.store_units, batches, job, aligner, voice, rate)


def _aligner_recipe(job: Job, method: str) -> str:
    phones = job.language.phones.to_arrow().to_pylist()
    return content_key(job.language_code, phones, method, methods.VERSION, analysis.VERSION)


def _kept_models(kept: Manifest, recipes: Mapping[str, str], base: Baseline) -> dict[str, Trained]:
    """Those that are intact, and that would be trained in the same way today."""
    usable = {}
    for name, scores in kept.scores.items():
        file = kept.models.get(name)
        is_intact = not file or file.path not in base.damaged
        if is_intact and name in recipes and kept.build["recipes"].get(name) == recipes[name]:
            usable[name] = Trained(file, scores)
    return usable


def _train(
    session: Session,
    names: Sequence[str],
    tables: dict[str, StoredFile],
    break_text: BreakText | None,
    job: Job,
    voice: Location,
) -> dict[str, Trained]:
    def submit(name: str) -> Pending[Trained]:
        if name == "prosody":
            return session.submit(train_prosody, tables, break_text, job, voice)
        return session.submit(indexing.train_unit_model, name, tables, job, voice)

    tasks = {name: submit(name) for name in names}
    session.wait(list(tasks.values()))
    return {name: task.result() for name, task in tasks.items()}


def _entries(
    job: Job,
    takes: Sequence[Take],
    aligned: Sequence[Aligned],
    packs: Sequence[Packed],
    break_text: BreakText | None,
) -> list[Entry]:
    entries = [entry for packed in packs for entry in packed.entries(job)]
    entries += [aligning.alignment_entry(one.key, job) for one in aligned]
    for take in takes:
        entries += [
            audio.features_entry(take.digest, job),
            audio.summary_entry(take.digest, job),
            audio.digest_entry(take.recording, job),
            readings.reading_entry(take.recording, job),
        ]
    return entries + ([readings.break_text_entry(break_text.key, job)] if break_text else [])
