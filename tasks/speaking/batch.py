"""Speaking many texts to files, the same way in one process as on a cluster."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.wav import save_wav
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.parallel import ALONE, Workers
from jogak.tasks.speaking.request import DEFAULT_OPTIONS, Options


@dataclass(frozen=True)
class Spoken:
    """What became of one text."""

    id: str
    seconds: Seconds = 0.0
    warnings: tuple[str, ...] = ()
    error: str | None = None  # why no file was written


def speak_to_files(
    engine: Engine,
    texts: Iterable[tuple[str, str]],
    folder: Location,
    options: Options = DEFAULT_OPTIONS,
    workers: Workers = ALONE,
) -> list[Spoken]:
    """Write `folder/ID.wav` for each (ID, text). One that fails does not stop the rest."""

    def speak(line: tuple[str, str]) -> Spoken:
        return _speak_to_file(engine, *line, folder, options)

    return list(workers.map(speak, texts, lambda line: len(line[1])))


def _speak_to_file(
    engine: Engine, name: str, text: str, folder: Location, options: Options
) -> Spoken:
    lengths: list[Seconds] = []
    warnings: dict[str, None] = {}

    def parts() -> Iterator[bytes]:
        for speech in engine.stream(engine.sentences([text], options), options):
            lengths.append(speech.seconds)
            warnings.update(dict.fromkeys(speech.warnings))
            yield speech.pcm.tobytes()

    try:
        save_wav(files.join(folder, f"{name}.wav"), parts(), engine.sample_rate)
    except InputError as error:
        return Spoken(name, error=str(error))
    return Spoken(name, sum(lengths), tuple(warnings))
