"""The Prefect tasks of a build, in the order in which they run."""

from contextlib import suppress

from jogak.storage.arrays import Arrays
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import JogakError
from jogak.storage.files import Location
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.batching import Batch, stage_task
from jogak.tasks.building import (
    aligning,
    assembly,
    audio,
    baseline,
    exporting,
    models,
    packing,
    probes,
    readings,
)
from jogak.tasks.building.readings import BreakText
from jogak.tasks.building.records import Aligned, Aligner, Job, Skipped, Take
from jogak.tasks.speaking.engine import Engine


@stage_task("read the text of {batch}")
def read_text(batch: Batch[Recording], job: Job) -> list[str | Skipped]:
    return readings.read_texts(batch, job)


@stage_task("read the break text")
def read_break_text(location: Location, job: Job) -> readings.BreakText:
    return readings.check_break_text(location, job)


@stage_task("analyse {batch}")
def analyse_audio(batch: Batch[Recording], job: Job) -> list[audio.Surveyed | Skipped]:
    return audio.survey(batch, job)


@stage_task("train the aligner, round {number}, {batch}")
def train_aligner(batch: Batch[Take], job: Job, aligner: Aligner, number: int) -> Arrays:
    """`number` only names the run."""
    return aligning.accumulate(batch, job, aligner)


@stage_task("align {batch}")
def align(batch: Batch[Take], job: Job, aligner: Aligner) -> list[Aligned | Skipped]:
    return aligning.align_takes(batch, job, aligner)


@stage_task("write the TextGrids of {batch}")
def write_textgrids(
    batch: Batch[Aligned], job: Job, aligner: Aligner, folder: Location, plot: bool
) -> None:
    exporting.export(batch, job, aligner, folder, plot=plot)


@stage_task("check the last snapshot")
def load_baseline(voice: Location, previous: baseline.Previous) -> baseline.Baseline:
    return baseline.load_baseline(voice, previous)


@stage_task("label and store {batch}")
def store_units(
    batch: Batch[packing.Pack], job: Job, aligner: Aligner, voice: Location, rate: int
) -> list[packing.Packed | Skipped]:
    return packing.write_packs(batch, job, aligner, voice, rate)


@stage_task("index {batch}")
def build_index(batch: Batch[packing.Packed], job: Job, voice: Location) -> assembly.Assembled:
    return assembly.assemble(batch, job, voice)


@stage_task("train the {name} model")
def train_unit_model(
    name: str, tables: dict[str, StoredFile], job: Job, voice: Location
) -> models.Trained:
    return models.train_unit_model(name, tables, job, voice)


@stage_task("train the prosody model")
def train_prosody(
    tables: dict[str, StoredFile], break_text: BreakText | None, job: Job, voice: Location
) -> models.Trained:
    return models.train_prosody(tables, break_text, job, voice)


@stage_task("speak probe sentences with {snapshot}")
def probe_voice(voice: Location, snapshot: str) -> list[str]:
    return probes.probe(voice, snapshot)


@stage_task("compile the code that joins units")
def compile_joining(voice: Location, snapshot: str) -> None:
    """Beside the probes, which start with selection, it halves a new installation's wait."""
    with suppress(JogakError):  # the probes will say what is wrong
        Engine.open(voice, snapshot).warm_up_joining()
