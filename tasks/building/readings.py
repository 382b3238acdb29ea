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
from jogak.tasks.building.records import Job, Skipped, skip
from jogak.tasks.prosody import training
from jogak.tasks.prosody.break_text import read_break_text
from jogak.tasks.text.reading import Reading


@dataclass(frozen=True)
class BreakText:
    location: Location
    key: str
    warnings: list[str]


def read_texts(recordings: Iterable[Recording], job: Job) -> list[str | Skipped]:
    """A hash of each reading. Later stages depend on that, and so not on the whole dictionary."""
    _ = job.language  # a missing extra or a bad dictionary is no recording's fault
    results: list[str | Skipped] = []
    for recording in recordings:
        try:
            results.append(hashlib.sha256(_reading_json(recording, job)).hexdigest()[:32])
        except Exception as error:
            results.append(skip(recording, job, error))
    return results


def load_reading(recording: Recording, job: Job) -> Reading:
    return Reading.from_json(_reading_json(recording, job).decode())


def reading_entry(recording: Recording, job: Job) -> Entry:
    key = content_key(recording.text, recording.pronunciation, _reader_key(job))
    return Entry(job.cache, "readings", key)


def check_break_text(location: Location, job: Job) -> BreakText:
    digest = hashlib.sha256(read_input(location)).hexdigest()
    key = content_key(digest, _reader_key(job), training.VERSION)
    return BreakText(location, key, _break_text(location, key, job)["warnings"])


def load_break_text(text: BreakText, job: Job) -> list[Reading]:
    stored = _break_text(text.location, text.key, job)
    return [Reading.from_json(reading) for reading in stored["readings"]]


def break_text_entry(key: str, job: Job) -> Entry:
    return Entry(job.cache, "breaks", key)


def _break_text(location: Location, key: str, job: Job) -> dict[str, list[str]]:
    entry = break_text_entry(key, job)
    stored: dict[str, list[str]] | None = entry.read_json()
    if stored is None:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", JogakWarning)
            readings = read_break_text(location, job.language)
        stored = {
            "readings": [reading.to_json() for reading in readings],
            "warnings": [str(w.message) for w in caught if issubclass(w.category, JogakWarning)],
        }
        entry.write_json(stored)
    return stored


def _reading_json(recording: Recording, job: Job) -> bytes:
    entry = reading_entry(recording, job)
    if data := entry.read():
        return bytes(data)
    reading = job.language.reader.read(recording.text, pronunciation=recording.pronunciation)
    place = f" in {recording.source}" if recording.source else ""
    # A symbol may well have been passed over in silence; a letter was spoken somehow.
    if letters := [piece for piece in reading.unread if any(map(str.isalnum, piece))]:
        raise InputError(
            f"its text has letters that cannot be read as {job.language.name} "
            f"({' '.join(dict.fromkeys(letters))}). Write them as they are spoken{place}."
        )
    if not reading.syllables:
        raise InputError(f"its text has nothing to read. Write what it says{place}.")
    text = reading.to_json().encode()
    entry.write(text)
    return text


@lru_cache(maxsize=4)
def _reader_key(job: Job) -> str:
    return content_key(job.language_code, job.language.reader.version, job.dictionary)
