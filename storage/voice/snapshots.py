"""Immutable snapshots of a voice, and the one pointer that says which is current.

Every Arrow file is named after its content, so snapshots share whatever has not changed and a
repeated write is harmless. docs/voice-format.md describes the folder.
"""

import hashlib
import json
import re
from dataclasses import asdict, dataclass
from datetime import UTC, datetime

import pyarrow as pa

from jogak.storage import files
from jogak.storage.arrays import Arrays, unpack
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.locks import editing
from jogak.storage.voice.archive import identity, open_archive, read_member
from jogak.storage.voice.arrow_files import read_untrusted
from jogak.storage.voice.layout import EDITED_FILES, POINTER, manifest_path
from jogak.storage.voice.manifest import Manifest, StoredFile, damaged
from jogak.storage.voice.schemas import ADDED_IN_FORMAT_2

_SNAPSHOT_ID = re.compile(r"[0-9a-f]{12}")


@dataclass(frozen=True)
class Publication:
    snapshot: str
    published: str  # ISO 8601, UTC


@dataclass(frozen=True)
class Pointer:
    current: str
    history: tuple[Publication, ...]  # oldest first, each snapshot once

    def to_json(self) -> bytes:
        return json.dumps(asdict(self), indent=1).encode()


class Snapshot:
    """One version of a voice. Local files are mapped at once, so pruning cannot take them away."""

    def __init__(self, voice: Location, snapshot_id: str, manifest: Manifest) -> None:
        self.voice, self.id, self.manifest = voice, snapshot_id, manifest
        self._files = {file.path: file for file in manifest.files}
        self._archive = open_archive(voice)
        local = self._files.values() if files.is_local(voice) or self._archive else ()
        self._buffers = {file.path: self._fetch(file) for file in local}
        self._tables: dict[str, pa.Table] = {}

    def table(self, name: str) -> pa.Table:
        """All of a table, with a chunk for each of its files."""
        parts = [self.read(file.path) for file in self.manifest.files_of(name)]
        try:
            return pa.concat_tables(parts)
        except pa.ArrowException as error:
            raise damaged(self.locate_table(name), str(error)) from error

    def row_counts(self, name: str) -> list[int]:
        """For each of a table's files, without opening it where the manifest tells."""
        return [file.rows or len(self.read(file.path)) for file in self.manifest.files_of(name)]

    def model(self, name: str) -> Arrays | None:
        """A model's parameters, or None where this voice has no such model."""
        file = self.manifest.models.get(name)
        if file is None:
            return None
        try:
            return unpack(self.read(file.path))
        except (pa.ArrowException, KeyError, TypeError) as error:
            raise damaged(self.locate(file.path), str(error)) from error

    def read_shard(self, table: str, number: int, schema: pa.Schema) -> pa.Table:
        return self.read(self.manifest.files_of(table)[number].path, schema)

    def read(self, path: str, schema: pa.Schema | None = None) -> pa.Table:
        """The Arrow file at a path that the manifest lists. It may have more than the schema."""
        if path not in self._tables:
            if path not in self._files:
                raise damaged(self.locate(path), "the manifest does not list it")
            buffer = self.buffer(self._files[path])
            try:
                table = read_untrusted(buffer)
            except (pa.ArrowException, OSError) as error:
                raise damaged(self.locate(path), str(error)) from error
            if self._files[path].rows not in (0, len(table)):
                raise damaged(self.locate(path), "it has not the rows that the manifest says")
            self._tables.setdefault(path, table)
        if schema is not None and not self._tables[path].schema.equals(schema):
            self._check_schema(path, schema)
        return self._tables[path]

    def buffer(self, file: StoredFile) -> pa.Buffer:
        return self._buffers[file.path] if self._buffers else self._fetch(file)

    def locate(self, path: str) -> Location:
        return files.join(self.voice, path)

    def locate_table(self, name: str, shard: int = 0) -> Location:
        return self.locate(self.manifest.files_of(name)[shard].path)

    def verify(self) -> list[str]:
        """The paths of the files that no longer match their checksums."""
        return [file.path for file in self._files.values() if not is_intact(self.voice, file)]

    def _check_schema(self, path: str, schema: pa.Schema) -> None:
        found = self._tables[path].schema
        for field in schema:
            place = found.get_field_index(field.name)
            if place < 0 and field.name in ADDED_IN_FORMAT_2 and self.manifest.format_version == 1:
                continue
            if place < 0 or found.field(place).type != field.type:
                cause = f"it has no column '{field.name}' of type {field.type}"
                raise damaged(self.locate(path), cause)

    def _fetch(self, file: StoredFile) -> pa.Buffer:
        location = self.locate(file.path)
        try:
            buffer = self._archive.read(file.path) if self._archive else files.read_buffer(location)
        except FileNotFoundError as error:
            raise damaged(location, "it is missing") from error
        if buffer.size != file.size:
            raise damaged(location, f"it has {buffer.size} bytes instead of {file.size}")
        return buffer


def open_snapshot(voice: Location, snapshot_id: str | None = None) -> Snapshot:
    """The voice's current snapshot, or the one named."""
    _archive = open_archive(voice)  # held, so that it is checked only once
    if snapshot_id is not None:
        return Snapshot(voice, snapshot_id, read_manifest(voice, snapshot_id))
    pointer = read_pointer(voice)
    if pointer is None:
        cause = "has no voice in it" if files.exists(voice) else "does not exist"
        raise InputError(f"{voice} {cause}. Build one with `jogak build CORPUS {voice}`.")
    try:
        return open_snapshot(voice, pointer.current)
    except InputError:
        if read_pointer(voice) == pointer:
            raise
        return open_snapshot(voice)  # it was replaced and pruned while it was being opened


def store(voice: Location, name: str, table: pa.Table) -> StoredFile:
    """Write a table under its checksum. The name is `audio`, `frames`, `tables/X` or `models/X`."""
    data = files.table_bytes(table)
    checksum = hashlib.sha256(data).hexdigest()
    separator = "-" if "/" in name else "/"
    file = StoredFile(f"{name}{separator}{checksum[:20]}.arrow", checksum, len(data), len(table))
    if not is_intact(voice, file):
        files.write_bytes(files.join(voice, file.path), data, durable=True)
    return file


def is_intact(voice: Location, file: StoredFile) -> bool:
    try:
        if archive := open_archive(voice):
            return hashlib.sha256(archive.read(file.path)).hexdigest() == file.sha256
        return files.checksum(files.join(voice, file.path)) == file.sha256
    except FileNotFoundError:
        return False


def manifest_location(voice: Location, snapshot_id: str) -> Location:
    return files.join(voice, manifest_path(snapshot_id))


def file_holding_manifest(voice: Location, snapshot_id: str) -> Location:
    return voice if identity(voice) else manifest_location(voice, snapshot_id)


def write_manifest(voice: Location, manifest: Manifest) -> str:
    """Complete a snapshot whose files are stored, and return its id. Readers do not see it yet."""
    data = manifest.to_json()
    snapshot_id = hashlib.sha256(data).hexdigest()[:12]
    files.write_bytes(manifest_location(voice, snapshot_id), data, durable=True)
    return snapshot_id


def read_manifest(voice: Location, snapshot_id: str) -> Manifest:
    if not _SNAPSHOT_ID.fullmatch(snapshot_id):
        raise InputError(f"'{snapshot_id}' is not a snapshot id. `jogak info {voice}` lists them.")
    location = manifest_location(voice, snapshot_id)
    try:
        return Manifest.from_json(read_member(voice, manifest_path(snapshot_id)), location)
    except FileNotFoundError as error:
        pointer = read_pointer(voice)
        if pointer and all(entry.snapshot != snapshot_id for entry in pointer.history):
            raise InputError(
                f"{voice} has no snapshot {snapshot_id}. `jogak info {voice}` lists them."
            ) from error
        raise damaged(location, "it is missing") from error


def read_pointer(voice: Location) -> Pointer | None:
    """None where nothing has been published."""
    location = files.join(voice, POINTER)
    try:
        stored = json.loads(read_member(voice, POINTER))
        history = (Publication(e["snapshot"], e["published"]) for e in stored["history"])
        return Pointer(str(stored["current"]), tuple(history))
    except (FileNotFoundError, NotADirectoryError):
        return None
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise damaged(location, f"it is not a pointer to a snapshot: {error!r}") from error


def write_pointer(voice: Location, pointer: Pointer) -> None:
    files.write_bytes(files.join(voice, POINTER), pointer.to_json(), durable=True)


def publish(voice: Location, snapshot_id: str) -> None:
    """Make a snapshot the current one and the newest in the history, in one atomic write."""
    try:
        pointer = read_pointer(voice)
    except InputError:  # a damaged pointer is mended by replacing it
        pointer = None
    if not files.is_local(voice):
        _leave_edited_files(voice)
    earlier = [e for e in pointer.history if e.snapshot != snapshot_id] if pointer else []
    now = datetime.now(UTC).isoformat(timespec="seconds")
    write_pointer(voice, Pointer(snapshot_id, (*earlier, Publication(snapshot_id, now))))


def _leave_edited_files(voice: Location) -> None:
    """A reader that may not list a bucket cannot tell an absent file from a forbidden one."""
    locations = [files.join(voice, name) for name in EDITED_FILES]
    if not all(map(files.exists, locations)):
        with editing(voice):
            for location in locations:
                if not files.exists(location):
                    files.write_bytes(location, b"")
