"""Speaking many texts to files, the same way in one process as on a cluster."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.wav import save_wav
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.notices import with_warnings
from jogak.tasks.speaking.parallel import PARCEL, Workers
from jogak.tasks.speaking.request import DEFAULT_OPTIONS, Options
from jogak.tasks.speaking.speech import Speech
from jogak.tasks.text.ssml.opening import looks_like_ssml

_ONE_CORE = Workers(1)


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
    workers: Workers = _ONE_CORE,
) -> list[Spoken]:
    """Write `folder/ID.wav` for each (ID, text). One that fails does not stop the rest."""
    speak = partial(_speak_lines, engine, folder, options)
    return list(workers.map(speak, texts, lambda line: len(line[1])))


def _speak_lines(
    engine: Engine, folder: Location, options: Options, lines: list[tuple[str, str]]
) -> list[Spoken]:
    """Short texts are spoken together, which is quicker. A long one is never held whole."""

    def alone(text: str) -> Iterator[Speech]:
        yield from engine.stream(engine.sentences([text], options), options, timed=False)

    speeches = [alone(text) for _, text in lines]
    with suppress(InputError):  # the text at fault will raise it again by itself
        short = {
            number: list(engine.sentences([text], options))
            for number, (_, text) in enumerate(lines)
            if len(text) < PARCEL and not looks_like_ssml([text])  # whose pauses may be long
        }
        spoken = iter(engine.speak_each([*chain(*short.values())], options, timed=False))
        for number, sentences in short.items():
            own = list(islice(spoken, len(sentences)))
            speeches[number] = with_warnings(own, engine.language.name, engine.sample_rate)
    pairs = zip(lines, speeches, strict=True)
    return [_save(own, name, folder, engine.sample_rate) for (name, _), own in pairs]


def _save(speeches: Iterator[Speech], name: str, folder: Location, rate: int) -> Spoken:
    lengths: list[Seconds] = []
    warnings: dict[str, None] = {}

    def parts() -> Iterator[bytes]:
        for speech in speeches:
            lengths.append(speech.seconds)
            warnings.update(dict.fromkeys(speech.warnings))
            yield speech.pcm.tobytes()

    try:
        save_wav(files.join(folder, f"{name}.wav"), parts(), rate)
    except InputError as error:
        return Spoken(name, error=str(error))
    return Spoken(name, sum(lengths), tuple(warnings))
