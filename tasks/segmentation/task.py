"""The Prefect tasks that train the aligner and align recordings."""

from jogak.storage.arrays import Arrays
from jogak.storage.files import Location
from jogak.tasks.building import aligning, exporting
from jogak.tasks.building.records import Aligned, Aligner, Batch, Job, Skipped, Take
from jogak.tasks.building.wrapping import stage_task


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
