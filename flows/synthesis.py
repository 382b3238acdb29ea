"""The synthesis flow: a batch of texts, spoken across the cluster."""

import os
import posixpath
import uuid
import warnings
from dataclasses import dataclass
from pathlib import Path

from prefect.runtime import flow_run

from jogak.flows.artifacts import show_table
from jogak.flows.requests import check_synthesis
from jogak.flows.runtime import preflight
from jogak.flows.runtime.flow import hosted_flow
from jogak.flows.runtime.hosting import SPEAKING_MODULES
from jogak.flows.runtime.session import open_session
from jogak.storage import files
from jogak.storage.errors import InputError, JogakWarning
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.voice import snapshots
from jogak.tasks.batching import divide, guess_seconds
from jogak.tasks.speaking.batch import Spoken
from jogak.tasks.speaking.prefect_tasks import speak
from jogak.tasks.speaking.request import DEFAULT_OPTIONS, JoinMethod, Options, Selection

_ERRORS_SHOWN = 20


@dataclass(frozen=True)
class SynthesisResult:
    snapshot: str
    files: list[str]  # in the order of the batch
    seconds: float  # of speech


def _run_name() -> str:
    voice, file = (files.locate(flow_run.parameters[name]) for name in ("voice", "file"))
    return f"speak {posixpath.basename(file)} with {posixpath.basename(voice)}"


@hosted_flow("synthesize", _run_name, SPEAKING_MODULES)
def synthesize(
    voice: str | Path,
    file: str | Path,
    folder: str | Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    speed: float = DEFAULT_OPTIONS.speed,
    pitch: float = DEFAULT_OPTIONS.pitch,
    selection: Selection = DEFAULT_OPTIONS.selection,
    join: JoinMethod = DEFAULT_OPTIONS.join,
) -> SynthesisResult:
    """Speak each line of a file to FOLDER/ID.wav, all with one snapshot of the voice.

    A line that cannot be spoken fails the run, but only after the others have been written.

    Args:
        voice: The folder or URL of the voice.
        file: The path or URL of the batch: one ID<TAB>TEXT a line.
        folder: The folder or URL for the WAV files.
        workers: The number of local worker processes.
        scheduler: The address of a Dask scheduler, to use in place of local workers.
        speed: Times the speaker's own.
        pitch: Semitones from the speaker's own.
        selection: How units are chosen.
        join: Where units are cut.
    """
    options = Options(speed, pitch, selection, join)
    source, target = files.locate(voice), files.locate(folder)
    snapshot = check_synthesis(os.fspath(voice), os.fspath(file), os.fspath(folder))
    texts = read_batch(os.fspath(file))
    batches = divide(texts, lambda line: guess_seconds(line[1]), lambda line: line[0])
    with open_session(workers, scheduler, preload=SPEAKING_MODULES) as session:
        manifest = snapshots.file_holding_manifest(source, snapshot)
        preflight.check_storage(session.client, read={"voice": manifest}, write={"folder": target})
        with session.stage("Speaking"):
            results = session.map(
                speak, batches, source, snapshot, target, options, uuid.uuid4().hex
            )
        spoken = [line for result in results for line in result]
        _report(spoken, source, os.fspath(file))
    written = [files.join(target, f"{line.id}.wav") for line in spoken]
    return SynthesisResult(snapshot, written, sum(line.seconds for line in spoken))


def _report(spoken: list[Spoken], voice: str, file: str) -> None:
    rows = [
        {
            "id": line.id,
            "seconds": round(line.seconds, 2),
            "problem": line.error or " ".join(line.warnings),
        }
        for line in spoken
    ]
    rows.sort(key=lambda row: not row["problem"])
    show_table(voice, "spoken", rows, "Each text, those with problems first.")
    for line in spoken:
        for warning in line.warnings:
            warnings.warn(f"{line.id}: {warning}", JogakWarning, stacklevel=1)
    if errors := [f"{line.id}: {line.error}" for line in spoken if line.error]:
        heading = f"{len(errors):,} of the {len(spoken):,} texts in {file} could not be spoken."
        raise InputError("\n  ".join([heading, *errors[:_ERRORS_SHOWN]]))
