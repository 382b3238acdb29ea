"""Each recording's text, read with the voice's dictionary."""

import hashlib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import InputError, JogakWarning
from jogak.storage.files import Location
from jogak.storage.formats.text_files import read_input
from jogak.tasks.building.records import Build, Skipped, each
from jogak.tasks.prosody import training
from jogak.tasks.prosody.break_text import read_break_text
from jogak.tasks.segmentation.habits import Form
from jogak.tasks.text.reading import Reading


@dataclass(frozen=True)
class BreakText:
    location: Location
    key: str
    warnings: list[str]


def read_texts(
    recordings: Iterable[Recording], build: Build
) -> list[tuple[str, list[str]] | Skipped]:
    """A hash of each reading, so that later stages need not depend on the whole dictionary.

    With it come the symbols that were passed over.
    """
    _ = build.language  # a missing extra or a bad dictionary is no recording's fault
    return each(_read_text, recordings, build)


def describe_unread(symbols: list[str], recording: Recording, build: Build) -> tuple[str, ...]:
    if not symbols:
        return ()
    return (
        f"{build.name_of(recording)}: its text has symbols that cannot be read "
        f"({' '.join(dict.fromkeys(symbols))}). If they were spoken, write them as words.",
    )


def load_reading(recording: Recording, build: Build) -> Reading:
    return Reading.from_json(_reading_json(recording, build).decode())


def alternatives(reading: Reading, build: Build) -> tuple[tuple[Form, ...], ...]:
    """Each word's other pronunciations, or nothing if no word has any."""
    forms = tuple(map(build.language.reader.alternatives, reading.words))
    return forms if any(forms) else ()


def reading_entry(recording: Recording, build: Build) -> Entry:
    key = content_key(recording.text, recording.pronunciation, reader_key(build))
    return build.entry("readings", key)


def check_break_text(location: Location, build: Build) -> BreakText:
    digest = hashlib.sha256(read_input(location)).hexdigest()
    key = content_key(digest, reader_key(build), training.VERSION)
    return BreakText(location, key, _break_text(location, key, build)["warnings"])


def load_break_text(text: BreakText, build: Build) -> list[Reading]:
    stored = _break_text(text.location, text.key, build)
    return [Reading.from_json(reading) for reading in stored["readings"]]


def _break_text(location: Location, key: str, build: Build) -> dict[str, list[str]]:
    entry = build.entry("breaks", key)
    stored: dict[str, list[str]] | None = entry.read_json()
    if stored is None:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", JogakWarning)
            readings = read_break_text(location, build.language)
        stored = {
            "readings": [reading.to_json() for reading in readings],
            "warnings": [str(w.message) for w in caught if issubclass(w.category, JogakWarning)],
        }
        entry.write_json(stored)
    return stored


def _read_text(recording: Recording, build: Build) -> tuple[str, list[str]]:
    data = _reading_json(recording, build)
    reading = Reading.from_json(data.decode())
    if forms := alternatives(reading, build):  # the aligner's choice depends on them too
        data += repr(forms).encode()
    return hashlib.sha256(data).hexdigest()[:32], list(reading.unread)


def _reading_json(recording: Recording, build: Build) -> bytes:
    entry = reading_entry(recording, build)
    if data := entry.read():
        return bytes(data)
    reading = build.language.reader.read(recording.text, pronunciation=recording.pronunciation)
    place = f" in {recording.source}" if recording.source else ""
    # A symbol may well have been passed over in silence; a letter was spoken somehow.
    if letters := [piece for piece in reading.unread if any(map(str.isalnum, piece))]:
        raise InputError(
            f"its text has letters that cannot be read as {build.language.name} "
            f"({' '.join(dict.fromkeys(letters))}). Write them as they are spoken{place}."
        )
    if not reading.syllables:
        raise InputError(f"its text has nothing to read. Write what it says{place}.")
    text = reading.to_json().encode()
    entry.write(text)
    return text


@lru_cache(maxsize=4)
def reader_key(build: Build) -> str:
    return content_key(build.language_code, build.language.reader.version, build.dictionary)
