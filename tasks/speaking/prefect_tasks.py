"""The Prefect tasks that speak."""

from functools import lru_cache

from jogak.storage.files import Location
from jogak.tasks.batching import Batch, stage_task
from jogak.tasks.speaking.batch import Spoken, speak_to_files
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.measuring import Measured, measure_text
from jogak.tasks.speaking.request import Options


@stage_task("speak {batch}")
def speak(
    batch: Batch[tuple[str, str]],
    voice: Location,
    snapshot: str,
    folder: Location,
    options: Options,
    run: str,
) -> list[Spoken]:
    return speak_to_files(_engine(voice, snapshot, run), batch, folder, options)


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


@lru_cache(maxsize=1)
def _engine(voice: Location, snapshot: str, run: str) -> Engine:
    """Once a worker and a run: the dictionary and the bans may be edited between runs."""
    return Engine.open(voice, snapshot)
