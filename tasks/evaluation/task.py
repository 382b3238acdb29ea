"""The Prefect task that measures a voice."""

from jogak.storage.files import Location
from jogak.tasks.building.records import Batch
from jogak.tasks.building.wrapping import stage_task
from jogak.tasks.evaluation.measures import Measured, measure_text
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.request import Options


@stage_task("measure {batch}")
def measure(
    batch: Batch[tuple[str, str]],
    voice: Location,
    snapshot: str,
    options: Options,
    recogniser: str | None,
) -> list[Measured]:
    engine = Engine.open(voice, snapshot)
    return [measure_text(engine, name, text, options, recogniser) for name, text in batch]
