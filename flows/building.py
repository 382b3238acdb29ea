"""The build flow: from a corpus to a published snapshot of its voice."""

import contextlib
import os
import posixpath
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from prefect import get_run_logger
from prefect.runtime import flow_run

from jogak.flows import artifacts, segmenting
from jogak.flows.drafting import Draft, Order, draft_snapshot
from jogak.flows.requests import check_build
from jogak.flows.runtime.flow import hosted_flow
from jogak.flows.runtime.hosting import BUILD_MODULES
from jogak.flows.runtime.session import Session, open_session
from jogak.storage import cache as stage_cache
from jogak.storage import files
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.corpus.records import Corpus
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.locks import locked
from jogak.storage.voice import snapshots
from jogak.storage.voice.dictionary import voice_dictionary
from jogak.storage.voice.pruning import forget_unpublished, prune
from jogak.tasks.building import gate
from jogak.tasks.building.baseline import Change, Previous, find_previous
from jogak.tasks.building.prefect_tasks import compile_joining, probe_voice
from jogak.tasks.building.records import ChangedError, Job, Skipped
from jogak.tasks.segmentation.aligner import DEFAULT_METHOD

_STAGES = 7
_ATTEMPTS = 3
_RATES = range(8_000, 96_001)
_SMALL_VOICE_SECONDS = 600


@dataclass(frozen=True)
class BuildResult:
    snapshot: str
    utterances: int  # recordings in the voice
    analysed: int  # recordings whose features this run computed
    skipped: list[Skipped]
    published: bool  # false where the voice was already up to date
    trained: str | None  # why the aligner and all the models were trained, if they were
    language: str
    coverage: dict[str, Any]
    change: Change
    warnings: list[str]
    stage_seconds: dict[str, float]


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
    text_in_names: bool = False,
    sample_rate: int | None = None,
    cache: str | Path | None = None,
    full: bool = False,
    force: bool = False,
    keep: int | None = None,
) -> BuildResult:
    """Build a voice, or bring it up to date with its corpus.

    Args:
        corpus: The folder or URL of the recordings and their text.
        voice: The folder or URL of the voice.
        language: ko, zh or ja. Detected if not given.
        workers: The number of local worker processes.
        scheduler: The address of a Dask scheduler, to use in place of local workers.
        break_text: More break-marked text for the prosody model, in Baker's format.
        aligner: dac, hmm or combined.
        text_in_names: A recording with no other text says what its file is named.
        sample_rate: The voice's rate in Hz. The corpus's commonest if not given.
        cache: The folder or URL of the stage cache. Inside the voice if not given.
        full: Train the aligner and every model again.
        force: Publish even what the gate refuses.
        keep: Afterwards, prune the voice to this many snapshots.
    """
    extra_text = files.locate(break_text) if break_text else None
    check_build(
        os.fspath(corpus),
        os.fspath(voice),
        language=language,
        aligner=aligner,
        break_text=extra_text,
    )
    if sample_rate is not None and sample_rate not in _RATES:
        raise InputError(f"--sample-rate is {sample_rate}. Give 8000 to 96000, in Hz.")
    if keep is not None and keep < 1:
        raise InputError(f"--keep is {keep}. Give 1 or more.")
    source, target = files.locate(corpus), files.locate(voice)
    store = files.locate(cache) if cache else files.join(target, stage_cache.FOLDER)
    order = Order(target, aligner or DEFAULT_METHOD, sample_rate, extra_text, full)

    def look(run: str | None = None) -> tuple[Corpus, Job]:
        found = read_corpus(os.fspath(corpus), text_in_names=text_in_names)
        dictionary = voice_dictionary(target)
        return found, segmenting.make_job(source, found, store, language, dictionary, run)

    found, job = look()  # before the lock, so that a bad corpus leaves no folder behind
    with locked(target) as confirm_lock:
        previous = find_previous(target)
        with open_session(workers, scheduler, stages=_STAGES, preload=BUILD_MODULES) as session:
            segmenting.check_cluster(session, found, job, voice=target)
            for attempts_left in reversed(range(_ATTEMPTS)):
                try:
                    draft = draft_snapshot(session, found, job, order, previous)
                    break
                except ChangedError as error:
                    if not attempts_left:
                        raise
                    get_run_logger().warning("Looking at the corpus again. %s", error)
                    found, job = look(job.run)
            result = _conclude(session, draft, target, previous, confirm_lock, force=force)
        with contextlib.suppress(OSError):  # the voice is published; only pruning reads this
            stage_cache.ledger(store).write_json(sorted({entry.path for entry in draft.entries}))
    if keep:
        prune(target, keep=keep, verify=False)  # the workers have just checked every file
    return result


def _conclude(
    session: Session,
    draft: Draft,
    voice: Location,
    previous: Previous | None,
    confirm_lock: Callable[[], None],
    *,
    force: bool,
) -> BuildResult:
    """Put the draft through the gate, publish it, and report either way."""
    manifest = draft.manifest
    is_new = not (
        previous and previous.is_current and previous.manifest.to_json() == manifest.to_json()
    )
    snapshot = previous.id if previous and not is_new else snapshots.write_manifest(voice, manifest)
    objections = []
    if is_new:
        with session.stage("Checking the voice"):
            objections = gate.objections(previous.manifest, manifest) if previous else []
            objections += _probe(session, voice, snapshot, is_first=previous is None)
    refused = bool(objections) and not force
    warnings = draft.findings.warnings + _coverage_warnings(manifest.coverage)
    if not refused:
        warnings += [f"Published by force, although {objection}." for objection in objections]
    result = BuildResult(
        snapshot=snapshot,
        utterances=manifest.build["recordings"],
        analysed=draft.findings.analysed,
        skipped=sorted(draft.findings.skipped),
        published=is_new and not refused,
        trained=draft.trained,
        language=manifest.language,
        coverage=manifest.coverage,
        change=draft.change,
        warnings=warnings,
        stage_seconds={title: round(seconds, 2) for title, seconds in session.seconds.items()},
    )
    if result.published:
        confirm_lock()
        snapshots.publish(voice, snapshot)
    artifacts.report_build(voice, result, manifest, previous, objections if refused else [])
    if refused:
        forget_unpublished(voice, snapshot)
        raise gate.refusal(voice, objections, result.skipped)
    return result


def _probe(session: Session, voice: Location, snapshot: str, *, is_first: bool) -> list[str]:
    with session.on_one_worker():
        probing = session.submit(probe_voice, voice, snapshot)
    helping = [session.submit(compile_joining, voice, snapshot)] if is_first else []
    session.wait([probing, *helping])
    return probing.result()


def _coverage_warnings(coverage: dict[str, Any]) -> list[str]:
    seconds, missing = coverage["speech_seconds"], coverage["missing_phones"]
    if seconds >= _SMALL_VOICE_SECONDS:
        return []
    lack = f", and lacks {len(missing)} of {coverage['language_phones']} phones" * bool(missing)
    return [
        f"The corpus is small, so its coverage is poor: it has {seconds / 60:.1f} minutes of "
        f"speech{lack}. A good voice needs 20 minutes or more; `jogak script` picks what to record."
    ]
