"""The Prefect tasks that speak."""

from contextlib import suppress
from functools import lru_cache

from jogak.storage.errors import JogakError
from jogak.storage.files import Location
from jogak.tasks.building import probes
from jogak.tasks.building.records import Batch
from jogak.tasks.building.wrapping import stage_task
from jogak.tasks.speaking.batch import Spoken, speak_to_files
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.request import Options


@stage_task("speak probe sentences with {snapshot}")
def probe_voice(voice: Location, snapshot: str) -> list[str]:
    return probes.probe(voice, snapshot)


@stage_task("compile the code that joins units")
def compile_joining(voice: Location, snapshot: str) -> None:
    """Beside the probes, which start with selection, it halves a new installation's wait."""
    with suppress(JogakError):  # the probes will say what is wrong
        Engine.open(voice, snapshot).warm_up_joining()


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


@lru_cache(maxsize=1)
def _engine(voice: Location, snapshot: str, run: str) -> Engine:
    """Once a worker and a run: the dictionary and the bans may be edited between runs."""
    return Engine.open(voice, snapshot)
