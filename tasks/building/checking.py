"""Whether a voice's files are intact, without reading all of them in every build."""

import contextlib
import hashlib
from collections.abc import Callable
from dataclasses import asdict
from functools import lru_cache

import pyarrow as pa

from jogak.storage import files
from jogak.storage.cache import Entry, content_key
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import Manifest, StoredFile
from jogak.tasks.building.records import Build, ChangedError


def is_intact(file: StoredFile, build: Build) -> bool:
    """One that nothing has touched since the last build is trusted, except by a full build."""
    if not build.full and (known := _last_stamps(build).get(file.path)):
        with contextlib.suppress(FileNotFoundError):
            if files.stamp(files.join(build.output, file.path)) == known:
                return True
    return snapshots.is_intact(build.output, file)


def note_intact(manifest: Manifest, build: Build) -> Entry:
    """For the end of a build, which has written or checked each of these files."""
    stamps = {f.path: files.stamp(files.join(build.output, f.path)) for f in manifest.files}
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
    raise ChangedError(f"{location} does not keep what is written to it. Check the disk.")


def _entry(build: Build) -> Entry:
    return build.entry("stamps", content_key(build.output))


@lru_cache(maxsize=1)
def _last_stamps(build: Build) -> dict[str, str | None]:
    return _entry(build).read_json() or {}
