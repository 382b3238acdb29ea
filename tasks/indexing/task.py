"""The Prefect tasks that write a voice's shards, tables, index and unit models."""

from jogak.storage.files import Location
from jogak.storage.manifest import StoredFile
from jogak.tasks.building import assembly, baseline, models, packing
from jogak.tasks.building.records import Aligner, Batch, Job, Skipped
from jogak.tasks.building.wrapping import stage_task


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
