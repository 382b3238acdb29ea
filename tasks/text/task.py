"""The Prefect tasks that read text."""

from jogak.storage.corpus.records import Recording
from jogak.storage.files import Location
from jogak.tasks.building import readings
from jogak.tasks.building.records import Batch, Job, Skipped
from jogak.tasks.building.wrapping import stage_task


@stage_task("read the text of {batch}")
def read_text(batch: Batch[Recording], job: Job) -> list[str | Skipped]:
    return readings.read_texts(batch, job)


@stage_task("read the break text")
def read_break_text(location: Location, job: Job) -> readings.BreakText:
    return readings.check_break_text(location, job)
