"""What a disk or an object store says of its files. `files` is the way to ask."""

import os
import stat
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

_SETTLING_SECONDS = 2  # the coarsest clock of a file system: a second change may not show within it
_SYSTEM_FOLDERS = (".", "lost+found", "System Volume Information", "$RECYCLE.BIN")
_FOLDER_MARKERS = ("/", "_$folder$")  # how consoles and Hadoop end a key that stands for a folder


class Details(NamedTuple):
    size: int
    stamp: str | None
    is_folder: bool

    @classmethod
    def of_path(cls, path: str) -> "Details":
        status = os.stat(path)
        is_settled = time.time() - max(status.st_mtime, status.st_ctime) > _SETTLING_SECONDS
        stamp = f"{status.st_size}-{status.st_mtime_ns}-{status.st_ctime_ns}-{status.st_ino}"
        return cls(status.st_size, stamp if is_settled else None, stat.S_ISDIR(status.st_mode))

    @classmethod
    def of_object(cls, info: Mapping[str, Any]) -> "Details":
        tag = str(info.get("ETag") or info.get("etag") or "").strip('"')
        is_folder = "directory" in f"{info['type']} {info.get('ContentType')}"
        return cls(int(info.get("size") or 0), tag or None, is_folder)


def walk(folder: str) -> Iterator[str]:
    """The relative paths of the files below a local folder. One that cannot be read is an error."""
    visited: set[str] = set()
    for parent, folders, names in os.walk(folder, onerror=_unless_absent, followlinks=True):
        folders.sort()
        real = os.path.realpath(parent)
        if real in visited:  # a link back into the tree
            folders.clear()
            continue
        visited.add(real)
        prefix = "".join(f"{part}/" for part in Path(parent).relative_to(folder).parts)
        yield from (prefix + name for name in names)


def find(filesystem: Any, folder: str) -> dict[str, Details]:
    """The files below a folder of an fsspec file system, by relative path."""
    # A back end without a search of its own walks, and by default leaves out what fails.
    walks = getattr(filesystem, "_find", filesystem.find).__module__ in (
        "fsspec.spec",
        "fsspec.asyn",
    )
    found = filesystem.find(folder, detail=True, **({"on_error": _unless_absent} if walks else {}))
    root = filesystem._strip_protocol(folder).rstrip("/") + "/"
    return {
        name.removeprefix(root): details
        for name, info in found.items()
        if name.startswith(root)
        and not name.endswith(_FOLDER_MARKERS)
        and not (details := Details.of_object(info)).is_folder
    }


def _unless_absent(error: OSError) -> None:
    name = os.path.basename(str(error.filename))
    is_systems = isinstance(error, PermissionError) and name.startswith(_SYSTEM_FOLDERS)
    if not (is_systems or isinstance(error, FileNotFoundError | NotADirectoryError)):
        raise error
