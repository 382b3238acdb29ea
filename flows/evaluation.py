"""The flow that measures a voice on a batch of texts."""

import os
import posixpath
from pathlib import Path
from typing import Any

from prefect.runtime import flow_run

from jogak.flows.artifacts import show_table
from jogak.flows.runtime import preflight
from jogak.flows.runtime.flow import hosted_flow
from jogak.flows.runtime.hosting import SPEAKING_MODULES
from jogak.flows.runtime.session import open_session
from jogak.storage import files
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.voice import snapshots
from jogak.tasks.batching import divide, guess_seconds
from jogak.tasks.reports.evaluation import summarise
from jogak.tasks.speaking.prefect_tasks import measure
from jogak.tasks.speaking.request import DEFAULT_OPTIONS, JoinMethod, Options, Selection

_RECOGNITION_COST = 4  # smaller batches, so that a short list still spreads over the workers


def _run_name() -> str:
    return f"evaluate {posixpath.basename(files.locate(flow_run.parameters['voice']))}"


@hosted_flow("evaluate-voice", _run_name, SPEAKING_MODULES)
def evaluate_voice(
    voice: str | Path,
    file: str | Path,
    *,
    recogniser: str | None = None,
    selection: Selection = DEFAULT_OPTIONS.selection,
    join: JoinMethod = DEFAULT_OPTIONS.join,
    workers: int | None = None,
    scheduler: str | None = None,
) -> dict[str, Any]:
    """Speak each ID<TAB>TEXT line of a file, and measure the joins and what a recogniser hears."""
    options, source = Options(selection=selection, join=join), files.locate(voice)
    snapshot = snapshots.open_snapshot(source).id
    cost = _RECOGNITION_COST if recogniser else 1
    texts = read_batch(os.fspath(file))
    batches = divide(texts, lambda line: cost * guess_seconds(line[1]), lambda line: line[0])
    with open_session(workers, scheduler, preload=SPEAKING_MODULES) as session:
        manifest = snapshots.file_holding_manifest(source, snapshot)
        preflight.check_storage(session.client, read={"voice": manifest}, write={})
        with session.stage("Measuring"):
            results = session.map(measure, batches, source, snapshot, options, recogniser)
        summary = summarise([text for result in results for text in result])
        rows = [{"phones": name, **row} for name, row in summary["join_distortion"].items()]
        show_table(source, "joins", rows, "Cepstral distance across joins, in dB.")
    return {"snapshot": snapshot, **summary}
