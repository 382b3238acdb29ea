"""The build flow: from a corpus to a published snapshot of its voice."""

import contextlib
import os
import posixpath
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from prefect import get_run_logger
from prefect.runtime import flow_run

from jogak.flows import cutting, indexing, segmenting
from jogak.flows.options import settle
from jogak.flows.publishing import publish, read_back
from jogak.flows.requests import check_build, recogniser_of
from jogak.flows.results import BuildLog, BuildResult, Change
from jogak.flows.runtime.flow import hosted_flow
from jogak.flows.runtime.hosting import BUILD_MODULES
from jogak.flows.runtime.session import Session, open_session
from jogak.storage import cache as stage_cache
from jogak.storage import files
from jogak.storage.arrays import pack
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.corpus.records import Corpus
from jogak.storage.errors import InputError
from jogak.storage.locks import locked
from jogak.storage.voice import snapshots
from jogak.storage.voice.dictionary import voice_dictionary
from jogak.storage.voice.manifest import Manifest
from jogak.storage.voice.pruning import prune
from jogak.tasks.building import aligning, checking, last_snapshot, models, prefect_tasks
from jogak.tasks.building.last_snapshot import TRAINING_TABLE, LastSnapshot
from jogak.tasks.building.records import Build, ChangedError
from jogak.tasks.features.pitch import PitchRange
from jogak.tasks.segmentation.aligner import DEFAULT_METHOD

_STAGES = 7
_ATTEMPTS = 3


def _run_name() -> str:
    return f"build {posixpath.basename(files.locate(flow_run.parameters['voice']))}"


@hosted_flow("build-voice", _run_name, BUILD_MODULES)
def build_voice(
    corpus: str | Path,
    voice: str | Path,
    *,
    language: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    break_text: str | Path | None = None,
    aligner: str | None = None,
    text_in_names: bool | None = None,
    transcribe: str | bool | None = None,
    sample_rate: int | None = None,
    cache: str | Path | None = None,
    full: bool = False,
    force: bool = False,
    keep: int | None = None,
    forget: list[str] | None = None,
) -> BuildResult:
    """Build a voice, or bring it up to date with its corpus.

    The voice remembers language, break_text, aligner, text_in_names, transcribe, sample_rate and
    cache.

    Args:
        corpus: The folder or URL of the recordings and their text.
        voice: The folder or URL of the voice.
        language: ko, zh, ja or en. Detected if not given.
        workers: The number of local worker processes.
        scheduler: The address of a Dask scheduler, to use in place of local workers.
        break_text: More break-marked text for the prosody model, in Baker's format.
        aligner: dac, hmm or combined.
        text_in_names: A recording with no other text says what its file is named.
        transcribe: The recogniser for recordings with no text: a hub name, a folder, or true.
        sample_rate: The voice's rate in Hz. The corpus's commonest if not given.
        cache: The folder or URL of the stage cache. Inside the voice if not given.
        full: Cut long recordings, and train the aligner and every model, again.
        force: Publish even what the gate refuses.
        keep: Afterwards, prune the voice to this many snapshots.
        forget: Remembered options to put back to their defaults, or "all".
    """
    given = {
        "language": language,
        "aligner": aligner,
        "break_text": break_text and os.fspath(break_text),
        "text_in_names": text_in_names,
        "transcribe": recogniser_of(transcribe),
        "sample_rate": sample_rate,
        "cache": cache,
    }
    check_build(os.fspath(corpus), os.fspath(voice), given)
    if keep is not None and keep < 1:
        raise InputError(f"--keep is {keep}. Give 1 or more.")
    with open_session(workers, scheduler, stages=_STAGES, preload=BUILD_MODULES) as session:
        result = update_voice(session, corpus, voice, given, forget or (), full=full, force=force)
    if keep:
        prune(files.locate(voice), keep=keep, verify=False)  # the build has just checked it
    return result


def update_voice(
    session: Session,
    corpus: str | Path,
    voice: str | Path,
    given: Mapping[str, Any],
    forget: Sequence[str] = (),
    *,
    full: bool = False,
    force: bool = False,
) -> BuildResult:
    """Under the voice's lock: make a snapshot, and publish it."""
    source, target, run = files.locate(corpus), files.locate(voice), uuid.uuid4().hex

    def look(
        last: LastSnapshot | None, *, trusting: bool = not full
    ) -> tuple[Corpus, Build, BuildLog]:
        options, warnings = settle(target, last.manifest if last else None, given, forget)
        language, recogniser = options.get("language"), options.get("transcribe")
        found = read_corpus(
            os.fspath(corpus),
            text_in_names="text_in_names" in options,
            transcribe=bool(recogniser),
            language=language,
        )
        if last and recogniser and not full:  # which saves listening for it in every build
            language = language or last.manifest.language
        build = Build(
            run,
            segmenting.folder_of(source),
            target,
            options.get("cache", files.join(target, stage_cache.FOLDER)),
            segmenting.language_of(found, source, language, recogniser),
            voice_dictionary(target),
            options.get("aligner", DEFAULT_METHOD),
            options.get("sample_rate"),
            options.get("break_text"),
            full,
            trusting,
            recogniser,
        )
        log = BuildLog(found, build)
        log.options, log.warnings = options, log.warnings + warnings
        return found, build, log

    last = last_snapshot.find(target)
    found, build, log = look(last)  # before the lock, so that a bad corpus leaves no folder behind
    with locked(target) as confirm_lock:
        if (newest := last_snapshot.find(target)) != last:
            found, build, log = look(last := newest)
        segmenting.check_cluster(session, found, build, "voice")
        for attempts_left in reversed(range(_ATTEMPTS)):
            try:
                manifest = make_snapshot(session, found, build, last, log)
                stamps = read_back(session, manifest, build)
                break
            except ChangedError as error:
                if not attempts_left:
                    raise
                get_run_logger().warning("Looking at the corpus again. %s", error)
                found, build, log = look(last, trusting=False)
        is_upgrade = last and last.manifest.format_version == 1
        if is_upgrade and not given["sample_rate"] and manifest.sample_rate == log.commonest_rate:
            log.options.pop("sample_rate", None)  # the old voice's rate was only the default
        result = publish(session, manifest, target, last, log, confirm_lock, force=force)
        with contextlib.suppress(OSError):  # these only save work and room later
            needed = [*log.entries, log.notes.save(), checking.note_intact(stamps, build)]
            stage_cache.ledger(build.cache).write_json(sorted({entry.path for entry in needed}))
    return result


def make_snapshot(
    session: Session, corpus: Corpus, build: Build, last: LastSnapshot | None, log: BuildLog
) -> Manifest:
    """The stages in order. They store a snapshot's files, which no reader sees yet."""
    voice, marked = build.output, build.break_text
    inspecting = session.submit(prefect_tasks.read_last_snapshot, last, build) if last else None
    reading = session.submit(prefect_tasks.read_break_text, marked, build) if marked else None

    # Long recordings
    corpus = cutting.into_clips(session, corpus, build, log)

    # Text and features
    utterances = segmenting.analyse(session, corpus, build, log)
    session.wait([task for task in (inspecting, reading) if task], (1, 1))
    last, break_text = (
        inspecting.result() if inspecting else None,
        reading.result() if reading else None,
    )
    if break_text:
        log.warnings += break_text.warnings
        log.entries.append(build.entry("breaks", break_text.key))

    # What has been learned is kept while the corpus changes little.
    recipes = {"aligner": aligning.recipe(build), **models.recipes(break_text, build)}
    log.trained = last_snapshot.reason_to_train(last, utterances, recipes["aligner"])
    log.trained = log.trained or ("--full was given" if build.full else None)
    if last and not log.trained:
        kept, training = last.manifest, last.manifest.tables[TRAINING_TABLE]
        aligner = aligning.make_aligner(build, PitchRange(**kept.pitch), last.aligner)
        alike = {name for name in recipes if kept.build["recipes"].get(name) == recipes[name]}
        trained = {name: model for name, model in last.models.items() if name in alike}
    else:
        table, trained = last_snapshot.training_table(utterances), {}
        training = snapshots.store(voice, f"tables/{TRAINING_TABLE}", table)
        aligner = segmenting.train_aligner(session, utterances, build)

    # Segmentation
    aligned = segmenting.align(session, utterances, aligner, build, log)
    log.skipped += segmenting.doubtful(aligned, build)

    # Prosody labels and units
    earlier = last.shards if last and not build.full else []
    shards, used, rate = indexing.store_shards(session, aligned, earlier, aligner, build, log)
    log.change = Change.between(last.recordings if last else {}, used)

    # Models and the index
    missing = models.recipes(break_text, build).keys() - trained.keys()
    trained |= indexing.train_models(session, missing, shards, break_text, build)
    stored = {name: model.file for name, model in trained.items() if model.file}
    if aligner.model:
        stored["aligner"] = snapshots.store(voice, "models/aligner", pack(aligner.model))
    tables, index, coverage = indexing.build_index(
        session, shards, stored["statistics"], build, log
    )

    sound = {file for shard in shards for file in (shard.audio, shard.frames)}
    return Manifest(
        language=build.language_code,
        sample_rate=rate,
        pitch=asdict(aligner.pitch),
        tables={**tables, TRAINING_TABLE: training},
        models=stored,
        shards=tuple(sorted(sound, key=lambda file: file.path)),
        coverage=coverage,
        scores={name: model.scores for name, model in trained.items()},
        build={"recordings": len(used), "aligner": build.aligner, "recipes": recipes},
        sharded_tables={
            "utterances": tuple(shard.utterances for shard in shards),
            "units": tuple(shard.units for shard in shards),
            "index": tuple(index),
        },
    )
