"""The cutting flow: a build's first stage, written out as an ordinary corpus."""

import os
import posixpath
import uuid
from dataclasses import dataclass
from pathlib import Path

from prefect.runtime import flow_run

from jogak.flows import artifacts, cutting, segmenting
from jogak.flows.requests import check_cut, recogniser_of
from jogak.flows.results import BuildLog, CutSummary
from jogak.flows.runtime.flow import hosted_flow
from jogak.flows.runtime.hosting import CUTTING_MODULES
from jogak.flows.runtime.session import Session, open_session
from jogak.storage import files
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.corpus.records import Corpus, Recording
from jogak.storage.corpus.writer import CorpusFolder
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.long_audio import audio_seconds
from jogak.tasks.building import prefect_tasks
from jogak.tasks.building.records import Build, Skipped


@dataclass(frozen=True)
class CutUtterance:
    id: str
    text: str
    recording: str  # the original file, from the source's folder
    start: float  # seconds into it
    end: float


@dataclass(frozen=True)
class CutResult:
    utterances: list[CutUtterance]
    cutting: CutSummary | None
    skipped: list[Skipped]
    warnings: list[str]
    language: str


def _run_name() -> str:
    return f"cut {posixpath.basename(files.locate(flow_run.parameters['source']))}"


@hosted_flow("cut-recordings", _run_name, CUTTING_MODULES)
def cut_recordings(
    source: str | Path,
    folder: str | Path,
    *,
    language: str | None = None,
    transcribe: str | bool | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> CutResult:
    """Write FOLDER/ID.wav and ID.txt for each utterance of the source's recordings."""
    check_cut(os.fspath(source), os.fspath(folder), language=language, transcribe=transcribe)
    target = files.locate(folder)
    with open_session(workers, scheduler, preload=CUTTING_MODULES) as session:
        result = write_corpus(
            session, os.fspath(source), target, language, recogniser_of(transcribe)
        )
    if result.cutting:
        artifacts.report_cutting(target, result.cutting)
    return result


def write_corpus(
    session: Session, source: str, target: Location, language: str | None, recogniser: str | None
) -> CutResult:
    location, folder = files.locate(source), CorpusFolder(target)
    found = _without(read_corpus(source, transcribe=bool(recogniser), language=language), target)
    code = segmenting.language_of(found, location, language, recogniser)
    place, run = segmenting.folder_of(location), uuid.uuid4().hex
    build = Build(run, place, target, folder.cache, code, trusts_stamps=True, recogniser=recogniser)
    log = BuildLog(found, build)
    folder.claim()
    segmenting.check_cluster(session, found, build, "folder")
    with session.stage(cutting.STAGE):
        recordings = (
            cutting.cut(session, found, build, log).recordings if found.long else found.recordings
        )
        described = [_describe(recording, build) for recording in recordings]
        utterances: list[CutUtterance] = log.sift([described])
        log.require(utterances, location)
        usable = {utterance.id for utterance in utterances}
        with folder.updating([one for one in recordings if one.id in usable]) as new:
            batches = cutting.clip_batches(cutting.by_recording(new))
            cutting.run_batches(session, prefect_tasks.write_clips, batches, (0.9, 1), build)
    folder.keep_in_cache({entry.path for entry in log.entries})
    return CutResult(utterances, log.cutting, sorted(log.skipped), log.warnings, code)


def _without(corpus: Corpus, folder: Location) -> Corpus:
    """The output may be inside the source, and must not be cut in its turn."""
    inside = folder.rstrip("/") + "/"
    recordings = tuple(one for one in corpus.recordings if not one.audio.startswith(inside))
    return Corpus(recordings, corpus.problems, corpus.layout, corpus.long)


def _describe(recording: Recording, build: Build) -> CutUtterance | Skipped:
    span = recording.span
    try:
        start, end = (span.start, span.end) if span else (0, audio_seconds(recording.audio))
    except InputError as error:
        return Skipped(recording.id, str(error))
    name = build.file_name(recording.audio)
    return CutUtterance(recording.id, recording.text, name, round(start, 3), round(end, 3))
