"""Reading and atomic writing at a location, which is a local path or an fsspec URL."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

import pyarrow as pa

from jogak.storage.errors import InputError

Location: TypeAlias = str

PARTIAL_SUFFIX = ".partial"


def is_local(location: Location) -> bool:
    return "://" not in location


def locate(place: str | os.PathLike[str]) -> Location:
    """A location that means the same to a process with another working directory."""
    location = os.fspath(place).removeprefix("file://")
    if is_local(location):
        return os.path.abspath(os.path.expanduser(location))
    return location.rstrip("/")


def join(location: Location, *parts: str) -> Location:
    return "/".join([location.rstrip("/"), *parts])


def exists(location: Location) -> bool:
    if is_local(location):
        return os.path.exists(location)
    return bool(_filesystem(location).exists(location))


def is_folder(location: Location) -> bool:
    if is_local(location):
        return os.path.isdir(location)
    return bool(_filesystem(location).isdir(location))


def is_special(path: str) -> bool:
    """Whether a local path is a pipe or a device, which must be written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def size(location: Location) -> int:
    if is_local(location):
        return os.path.getsize(location)
    return int(_filesystem(location).size(location))


def list_files(folder: Location) -> list[str]:
    """Every file below a folder, as sorted relative paths. A missing folder has none."""
    if not is_local(folder):
        filesystem = _filesystem(folder)
        root = filesystem._strip_protocol(folder).rstrip("/") + "/"
        return sorted(name.removeprefix(root) for name in filesystem.find(folder))
    found: list[str] = []
    visited: set[str] = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        folders.sort()
        real = os.path.realpath(parent)
        if real in visited:  # a link back into the tree
            folders.clear()
            continue
        visited.add(real)
        relative = Path(parent).relative_to(folder)
        found += [(relative / name).as_posix() for name in names]
    return sorted(found)


def open_binary(location: Location) -> IO[bytes]:
    if is_local(location):
        return open(location, "rb")
    return cast(IO[bytes], _filesystem(location).open(location, "rb"))


def read_bytes(location: Location) -> bytes:
    if is_local(location):
        with open(location, "rb", buffering=0) as file:
            return file.read()
    return bytes(_filesystem(location).cat_file(location))


def write_bytes(location: Location, data: bytes | memoryview, *, durable: bool = False) -> None:
    """Write a whole file or nothing. A durable file also survives a power cut."""
    if not is_local(location):
        _filesystem(location).pipe_file(location, bytes(data))
        return
    if is_special(location):
        Path(location).write_bytes(data)
        return
    with replacing(location) as file:
        file.write(data)
        if durable:
            file.flush()
            os.fsync(file.fileno())


def write_checked(location: Location, data: bytes) -> None:
    """For a file whose readers would notice that it is cut short. A new one needs no renaming."""
    if is_local(location):
        with contextlib.suppress(OSError), open(location, "xb") as file:
            file.write(data)
            file.flush()
            return
    write_bytes(location, data)


@contextlib.contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """A local file that takes the path's place only once it is whole."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{uuid.uuid4().hex}{PARTIAL_SUFFIX}")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(target)
    except OSError as error:
        if error.filename not in (None, str(partial)):
            raise
        raise OSError(error.errno, error.strerror, path) from error
    finally:
        partial.unlink(missing_ok=True)


def remove(location: Location) -> None:
    """Delete a file or a folder with its contents, if it is there."""
    with contextlib.suppress(FileNotFoundError):
        if not is_local(location):
            _filesystem(location).rm(location, recursive=True)
        elif os.path.isdir(location) and not os.path.islink(location):
            shutil.rmtree(location)
        else:
            os.unlink(location)


def table_bytes(table: pa.Table) -> memoryview:
    """An Arrow IPC file with one uncompressed batch, so that its columns map without copying."""
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema) as writer:
        writer.write_table(table.combine_chunks())
    return memoryview(sink.getvalue())


def read_buffer(location: Location) -> pa.Buffer:
    """A file's bytes, memory-mapped where it is local. The mapping holds no file descriptor."""
    if not is_local(location):
        return pa.py_buffer(read_bytes(location))
    with pa.memory_map(location) as mapping:
        return mapping.read_buffer()


def read_table(location: Location) -> pa.Table:
    return pa.ipc.open_file(read_buffer(location)).read_all()


def _filesystem(location: Location) -> Any:
    import fsspec

    try:
        # Other processes write here too, so a remembered listing would go stale.
        return fsspec.core.url_to_fs(location, use_listings_cache=False)[0]
    except (ImportError, ValueError) as error:
        remedy = "Give a path, or a URL that fsspec can open."
        if location.startswith("s3://"):
            remedy = 'In a checkout of Jogak, run: pip install ".[s3]"'
        raise InputError(f"{location} cannot be opened: {error}. {remedy}") from error
