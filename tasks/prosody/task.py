"""The Prefect task that trains a voice's prosody. Its labels are made with the unit rows."""

from jogak.storage.files import Location
from jogak.storage.manifest import StoredFile
from jogak.tasks.building import models
from jogak.tasks.building.readings import BreakText
from jogak.tasks.building.records import Job
from jogak.tasks.building.wrapping import stage_task


@stage_task("train the prosody model")
def train_prosody(
    tables: dict[str, StoredFile], break_text: BreakText | None, job: Job, voice: Location
) -> models.Trained:
    return models.train_prosody(tables, break_text, job, voice)
