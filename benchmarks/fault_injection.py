"""A disk and an object store that fail on cue, below Jogak's own storage code."""

import builtins
import contextlib
import errno
import hashlib
import io
import os
import random
import signal
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar
from unittest.mock import patch

import pyarrow as pa
from fsspec import AbstractFileSystem

KILL, FULL, DAMAGE, OUTAGE, REFUSAL = KINDS = (
    "kill", "full disk", "damaged file", "503 or I/O error", "refused deletion",
)  # fmt: skip

_ONLY = {FULL: "write", REFUSAL: "delete"}
_ERRORS = {FULL: errno.ENOSPC, OUTAGE: errno.EIO, REFUSAL: errno.EACCES}


@dataclass
class Fault:
    """Strikes at a request to storage, and at so many after it. The default never does."""

    kind: str = OUTAGE
    start: int = -1
    length: float = 1
    one_file: bool = False  # later requests fail only for the same file
    late: bool = False  # the request is carried out first; for a local write, half of it
    chance: random.Random = field(default_factory=random.Random)
    folder: Path = Path()  # where damage falls
    requests: list[str] = field(default_factory=list)  # the verb of each that it could strike
    struck: list[str] = field(default_factory=list)  # paths

    def request(self, verb: str, path: str, work: Callable[[], Any]) -> Any:
        if _ONLY.get(self.kind, verb) != verb:
            return work()
        self.requests.append(verb)
        is_due = 0 <= self.start < len(self.requests) and len(self.struck) < self.length
        if not is_due or (self.one_file and self.struck and path != self.struck[0]):
            return work()
        self.struck.append(path)
        if self.kind == DAMAGE:
            self.length = 0
            self.struck = [damage(self.folder, self.chance)]
            return work()
        if self.late:
            with contextlib.suppress(OSError):
                work()
        if self.kind == KILL:
            os.kill(os.getpid(), signal.SIGKILL)
        raise OSError(_ERRORS[self.kind], os.strerror(_ERRORS[self.kind]), path)


def damage(folder: Path, chance: random.Random) -> str:
    """Cut, blank, delete or flip a bit of one file, in the cache a third of the time."""
    found = sorted(p for p in folder.rglob("*") if p.is_file() and p.stat().st_size)
    found = [p for p in found if "/." not in f"/{p.relative_to(folder)}"]
    in_cache = chance.random() < 1 / 3
    found = [p for p in found if (folder / "cache" in p.parents) == in_cache] or found
    if not found:
        return ""
    path = chance.choice(found)
    data = bytearray(path.read_bytes())
    place = chance.randrange(len(data))
    data[place] ^= 1 << chance.randrange(8)
    path.unlink()  # cutting a file in place would kill whoever has it mapped
    if (rest := chance.choice([data, data[:place], bytes(len(data)), None])) is not None:
        path.write_bytes(rest)
    return str(path.relative_to(folder))


@contextlib.contextmanager
def failing_disk(root: Path, fault: Fault) -> Iterator[None]:
    """Every system call that Jogak makes on a path below the root is a request."""

    def guard(verb: str, call: Callable[..., Any]) -> Callable[..., Any]:
        def guarded(path: Any, *args: Any, **kwargs: Any) -> Any:
            if not str(path).startswith(str(root)):
                return call(path, *args, **kwargs)
            return fault.request(verb, str(path), lambda: call(path, *args, **kwargs))

        return guarded

    class Writer(io.FileIO):
        def write(self, data: Any) -> int:
            write, half = super().write, len(data) // 2
            count = write(data[:half])
            return int(count + fault.request("write", self.name, lambda: write(data[half:])))

    def open_file(path: Any, mode: str = "r", *args: Any, **kwargs: Any) -> Any:
        if mode in ("wb", "xb") and str(path).startswith(str(root)):
            return guard("write", Writer)(str(path), mode)
        return reading(path, mode, *args, **kwargs)

    reading, sync = guard("read", open), os.fsync
    verbs = {"stat": "read", "scandir": "read", "mkdir": "write", "replace": "write"}
    with contextlib.ExitStack() as stack:
        for owner, name, replacement in [
            *((os, name, guard(verb, getattr(os, name))) for name, verb in verbs.items()),
            (os, "unlink", guard("delete", os.unlink)),
            (os, "fsync", lambda file: fault.request("write", "", lambda: sync(file))),
            (pa, "memory_map", guard("read", pa.memory_map)),
            (builtins, "open", open_file),
            (io, "open", open_file),
        ]:
            stack.enter_context(patch.object(owner, name, replacement))
        yield


class Store(AbstractFileSystem):  # type: ignore[misc]
    """Objects with ETags at store://PATH, kept in local files so that they outlive a kill."""

    protocol = "store"
    fault: ClassVar[Fault] = Fault()

    def info(self, path: str, **_: Any) -> Any:
        return self._request("read", path, self._describe)

    def find(self, path: str, *_: Any, **__: Any) -> Any:
        def listing(folder: Path) -> dict[str, Any]:
            return {str(p): self._describe(p) for p in folder.rglob("*") if p.is_file()}

        return self._request("read", path, listing)

    def cat_file(self, path: str, *_: Any, **__: Any) -> Any:
        return self._request("read", path, Path.read_bytes)

    def open(self, path: str, *_: Any, **__: Any) -> Any:
        return io.BytesIO(self.cat_file(path))

    def pipe_file(self, path: str, value: bytes, *_: Any, **__: Any) -> None:
        def put(file: Path) -> None:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(value)

        self._request("write", path, put)

    def rm_file(self, path: str) -> None:
        self._request("delete", path, Path.unlink)

    def _request(self, verb: str, url: str, work: Callable[[Path], Any]) -> Any:
        path = self._strip_protocol(url)
        return self.fault.request(verb, path, lambda: work(Path(path)))

    @staticmethod
    def _describe(path: Path) -> dict[str, Any]:
        if path.is_dir():
            return {"name": str(path), "type": "directory", "size": 0}
        data = path.read_bytes()
        tag = hashlib.sha256(data).hexdigest()
        return {"name": str(path), "type": "file", "size": len(data), "ETag": tag}
