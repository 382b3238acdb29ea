"""The alignment flow: a build's first stages, written out as TextGrids."""

import os
import posixpath
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from prefect.runtime import flow_run

from jogak.flows import cutting, segmenting
from jogak.flows.artifacts import show_table
from jogak.flows.requests import check_corpus, check_folder
from jogak.flows.results import BuildLog
from jogak.flows.runtime.flow import hosted_flow
from jogak.flows.runtime.hosting import BUILD_MODULES
from jogak.flows.runtime.session import open_session
from jogak.storage import files
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.files import Location
from jogak.tasks.batching import divide
from jogak.tasks.building.prefect_tasks import write_textgrids
from jogak.tasks.building.records import Build, Skipped
from jogak.tasks.segmentation.aligner import DEFAULT_METHOD


@dataclass(frozen=True)
class AlignmentResult:
    written: int
    skipped: list[Skipped]  # these have no TextGrid
    doubtful: list[Skipped]  # these have one, but a build would leave them out
    warnings: list[str]
    language: str


def _run_name() -> str:
    return f"align {posixpath.basename(files.locate(flow_run.parameters['corpus']))}"


@hosted_flow("align-corpus", _run_name, BUILD_MODULES)
def align_corpus(
    corpus: str | Path,
    folder: str | Path,
    *,
    language: str | None = None,
    aligner: str = DEFAULT_METHOD,
    plot: bool = False,
    text_in_names: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> AlignmentResult:
    """Write FOLDER/ID.TextGrid for each recording and, with `plot`, a picture of it."""
    check_corpus(os.fspath(corpus), language=language, aligner=aligner)
    check_folder(os.fspath(folder))
    source, target = files.locate(corpus), files.locate(folder)
    found = read_corpus(os.fspath(corpus), text_in_names=text_in_names, language=language)
    code = segmenting.language_of(found, source, language)
    with (
        _temporary_cache(target if scheduler else None) as cache,
        open_session(workers, scheduler, stages=4, preload=BUILD_MODULES) as session,
    ):
        run, place = uuid.uuid4().hex, segmenting.folder_of(source)
        build = Build(run, place, target, cache, code, aligner=aligner)
        segmenting.check_cluster(session, found, build, "folder")
        found = cutting.into_clips(session, found, build, log := BuildLog(found, build))
        utterances = segmenting.analyse(session, found, build, log)
        trained = segmenting.train_aligner(session, utterances, build)
        aligned = segmenting.align(session, utterances, trained, build, log)
        with session.stage("Writing TextGrids"):
            batches = divide(aligned, lambda one: one.seconds, lambda one: one.id)
            session.map(write_textgrids, batches, build, trained, plot)
    skipped, doubtful = sorted(log.skipped), segmenting.doubtful(aligned, build)
    rows = [vars(skip) for skip in skipped + doubtful]
    show_table(source, "unaligned", rows, "Recordings that are left out or in doubt.")
    return AlignmentResult(len(aligned), skipped, doubtful, log.warnings, code)


@contextmanager
def _temporary_cache(shared_folder: Location | None) -> Iterator[Location]:
    """Workers on other machines share nothing with this one but the output's folder."""
    cache = files.join(shared_folder or tempfile.gettempdir(), f".jogak-{uuid.uuid4().hex}")
    try:
        yield cache
    finally:
        files.remove(cache)
