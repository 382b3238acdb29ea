"""Reading and atomic writing at a location, which is a local path or an fsspec URL.

What may pass is tried again. A store that goes on failing raises `StorageError`, and never looks
like an absent file or an empty folder.
"""

import contextlib
import errno
import hashlib
import io
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias

import pyarrow as pa

from jogak.storage import listings
from jogak.storage.errors import InputError, JogakError
from jogak.storage.listings import Details
from jogak.storage.retrying import describe, is_failure, retried

Location: TypeAlias = str

PARTIAL_SUFFIX = ".partial"

_RANGE_BYTES = 1 << 21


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
    return _details_if_there(location) is not None


@retried("listed")
def is_folder(location: Location) -> bool:
    details = _details_if_there(location)
    if details is None or details.is_folder or is_local(location):
        return bool(details and details.is_folder)
    return bool(_filesystem(location).isdir(location))  # an object may share a folder's name


def is_file(location: Location) -> bool:
    details = _details_if_there(location)
    return bool(details and not details.is_folder)


def is_special(path: str) -> bool:
    """Whether a local path is a pipe or a device, which must be written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def size(location: Location) -> int:
    return _details(location).size


def stamp(location: Location) -> str | None:
    """Changes whenever the content may have. None where only reading the file can tell."""
    return _details(location).stamp


@retried("listed")
def list_files(folder: Location) -> list[str]:
    """Every file below a folder, as sorted relative paths. A missing folder has none."""
    if is_local(folder):
        return sorted(listings.walk(folder))
    return sorted(listings.find(_filesystem(folder), folder))


@retried("listed")
def list_names(folder: Location) -> list[str]:
    """The names of the files in a folder itself, sorted."""
    if is_local(folder):
        return sorted(entry.name for entry in os.scandir(folder) if entry.is_file())
    entries = _filesystem(folder).ls(folder, detail=True)
    return sorted(e["name"].rpartition("/")[2] for e in entries if e["type"] == "file")


def sizes(folder: Location) -> dict[str, int]:
    """The size of each of `list_files`, from one listing."""
    return {path: details.size for path, details in _listing(folder).items()}


def stamps(folder: Location) -> dict[str, str | None]:
    """The `stamp` of each of `list_files`, from one listing."""
    return {path: details.stamp for path, details in _listing(folder).items()}


@retried("read")
def read_bytes(location: Location) -> bytes:
    if is_local(location):
        with open(location, "rb", buffering=0) as file:
            return file.read()
    return bytes(_filesystem(location).cat_file(location))


@retried("read")
def checksum(location: Location) -> str:
    """A file's SHA-256 in hexadecimal, read a part at a time."""
    opener = open if is_local(location) else _filesystem(location).open
    digest = hashlib.sha256()
    with opener(location, "rb") as stream:
        while block := stream.read(1 << 22):
            digest.update(block)
    return digest.hexdigest()


@retried("read")
def reading(location: Location) -> IO[bytes]:
    """A seekable stream of a file that may be too large to hold."""
    if is_local(location):
        return open(location, "rb")
    return io.BufferedReader(_Ranges(location), _RANGE_BYTES)


class _Ranges(io.RawIOBase):
    """A remote file, each part of which is asked for, and tried again, by itself."""

    def __init__(self, location: Location) -> None:
        self._location, self._size, self._position = location, size(location), 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._size)[whence]
        return self._position

    def readinto(self, buffer: Any) -> int:
        end = min(self._position + len(buffer), self._size)
        data = _read_range(self._location, self._position, end) if self._position < end else b""
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)


@retried("read")
def _read_range(location: Location, start: int, end: int) -> bytes:
    data = bytes(_filesystem(location).cat_file(location, start, end))
    return data[start:end] if len(data) > end - start else data  # a server may send it all


@retried("written")
def write_bytes(location: Location, data: bytes | memoryview, *, durable: bool = False) -> None:
    """Write a whole file or nothing. A durable file also survives a power cut."""
    if not is_local(location):
        _filesystem(location).pipe_file(location, bytes(data))
    elif is_special(location):
        Path(location).write_bytes(data)
    else:
        with _replacing(location, durable=durable) as file:
            file.write(data)


def write_checked(location: Location, data: bytes) -> None:
    """For a file whose readers would notice that it is cut short. A new one needs no renaming."""
    if is_local(location):
        with contextlib.suppress(OSError), open(location, "xb") as file:
            file.write(data)
            file.flush()
            return
    write_bytes(location, data)


@contextlib.contextmanager
def replacing(path: str, *, durable: bool = False) -> Iterator[IO[bytes]]:
    """A local file that takes the path's place only once it is whole."""
    try:
        with _replacing(path, durable=durable) as file:
            yield file
    except OSError as error:
        if error.filename != path or not is_failure(error, path, "written"):
            raise
        raise describe(error, path, "written") from error


def move(path: str, target: str) -> None:
    """Rename a local file in a way that survives a power cut."""
    _rename(target, Path(path))
    for changed in (target, path):
        _sync_folder(Path(changed).parent)


@retried("deleted")
def remove(location: Location) -> None:
    """Delete a file or a folder with its contents, if it is there."""
    with contextlib.suppress(FileNotFoundError):
        if not is_local(location):
            # One at a time: `rm` takes the name for a pattern, and on S3 overlooks refusals.
            below = list_files(location) if _details(location).is_folder else None
            for file in [location] if below is None else [join(location, path) for path in below]:
                _filesystem(location).rm_file(file)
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


@retried("read")
def read_buffer(location: Location) -> pa.Buffer:
    """A file's bytes, memory-mapped where it is local. The mapping holds no file descriptor."""
    if not is_local(location):
        return pa.py_buffer(read_bytes(location))
    with pa.memory_map(location) as mapping:
        return mapping.read_buffer()


def read_table(location: Location) -> pa.Table:
    return pa.ipc.open_file(read_buffer(location)).read_all()


@retried("read")
def _details(location: Location) -> Details:
    if is_local(location):
        return Details.of_path(location)
    return Details.of_object(_filesystem(location).info(location))


def _details_if_there(location: Location) -> Details | None:
    try:
        return _details(location)
    except JogakError:
        raise
    except (OSError, ValueError):
        return None


@retried("listed")
def _listing(folder: Location) -> dict[str, Details]:
    if not is_local(folder):
        return dict(sorted(listings.find(_filesystem(folder), folder).items()))
    gone = Details(0, None, is_folder=False)  # a broken link, or deleted a moment ago
    return {path: _details_if_there(join(folder, path)) or gone for path in list_files(folder)}


@contextlib.contextmanager
def _replacing(path: str, *, durable: bool) -> Iterator[IO[bytes]]:
    target = Path(path)
    partial = target.with_name(f".{uuid.uuid4().hex}{PARTIAL_SUFFIX}")
    new_folders = [folder for folder in target.parents if not folder.exists()] if durable else []
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with partial.open("wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())
        _rename(path, partial)
        for changed in [target, *new_folders] if durable else ():
            _sync_folder(changed.parent)
    except OSError as error:
        if isinstance(error, JogakError) or error.filename not in (None, str(partial)):
            raise
        raise OSError(error.errno, error.strerror, path) from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


@retried("written")
def _rename(path: str, partial: Path) -> None:
    os.replace(partial, path)


def _sync_folder(folder: Path) -> None:
    """A new name is part of its folder. Windows and some network mounts cannot sync one."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except PermissionError:
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.EBADF):
            raise
    finally:
        os.close(descriptor)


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
