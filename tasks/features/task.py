"""The Prefect task that analyses recordings."""

from jogak.storage.corpus.records import Recording
from jogak.tasks.building import audio
from jogak.tasks.building.records import Batch, Job, Skipped
from jogak.tasks.building.wrapping import stage_task


@stage_task("analyse {batch}")
def analyse_audio(batch: Batch[Recording], job: Job) -> list[audio.Surveyed | Skipped]:
    return audio.survey(batch, job)
