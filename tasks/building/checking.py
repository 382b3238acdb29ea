"""Whether a voice's files are intact, without reading all of them in every build."""

import contextlib
import hashlib
from collections.abc import Callable, Iterable
from dataclasses import asdict
from functools import lru_cache

import pyarrow as pa

from jogak.storage import files
from jogak.storage.cache import Entry, content_key
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.records import Build, ChangedError


def is_intact(file: StoredFile, build: Build) -> bool:
    return file.path in untouched(build) or snapshots.is_intact(build.output, file)


def untouched(build: Build) -> dict[str, str]:
    """The stamps, by path, of the files that are as the last build left them."""
    return _untouched(build.run, build.output, _entry(build)) if build.trusts_stamps else {}


def still_untouched(build: Build) -> dict[str, str | None]:
    """Those of `untouched` that have stayed so while this build ran."""
    return dict(untouched(build).items() & _stamps(build.output).items())


def read_back(stored: Iterable[StoredFile], build: Build) -> dict[str, str | None]:
    """Stamps that vouch for these files, since each was taken before its checksum."""
    stamps = {}
    for file in stored:
        location = files.join(build.output, file.path)
        with contextlib.suppress(FileNotFoundError):
            stamps[file.path] = files.stamp(location)
        if not snapshots.is_intact(build.output, file):
            raise _not_kept(location)
    return stamps


def note_intact(stamps: dict[str, str | None], build: Build) -> Entry:
    _entry(build).write_json(stamps)
    return _entry(build)


def stored_once(
    entry: Entry, build: Build, store: Callable[[], list[StoredFile]]
) -> list[StoredFile]:
    """The files that the cache entry names, or those that `store` makes if any is not intact."""
    stored = [StoredFile(**file) for file in entry.read_json() or ()]
    if not stored or not all(is_intact(file, build) for file in stored):
        stored = store()
        entry.write_json([asdict(file) for file in stored])
    return stored


def read_table(file: StoredFile, build: Build) -> pa.Table:
    """Nothing is made from a file that has been damaged since this build checked it."""
    location = files.join(build.output, file.path)
    with contextlib.suppress(FileNotFoundError):
        buffer = files.read_buffer(location)
        if hashlib.sha256(buffer).hexdigest() == file.sha256:
            return pa.ipc.open_file(buffer).read_all()
    raise _not_kept(location)


def _not_kept(location: Location) -> ChangedError:
    return ChangedError(f"{location} does not keep what is written to it. Check the disk.")


def _entry(build: Build) -> Entry:
    return build.entry("stamps", content_key(build.output))


@lru_cache(maxsize=1)
def _untouched(run: str, voice: Location, entry: Entry) -> dict[str, str]:
    """Once a run in each process."""
    known = entry.read_json() or {}
    now = _stamps(voice) if known else {}
    return {path: stamp for path, stamp in known.items() if stamp and now.get(path) == stamp}


def _stamps(voice: Location) -> dict[str, str | None]:
    return {
        f"{folder}/{name}": stamp
        for folder in ("audio", "frames", "tables", "models")
        for name, stamp in files.stamps(files.join(voice, folder)).items()
    }
