"""One writer at a time for a voice's snapshots, and one for the files that its user edits.

A holder that dies holds nothing.
"""

import contextlib
import json
import os
import random
import socket
import sys
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from jogak.storage import files
from jogak.storage.errors import JogakError, StorageError
from jogak.storage.files import Location

Confirm: TypeAlias = Callable[[], None]  # raises if the lock has since been lost

LOCK_FILE = ".lock"
LEASES = ".leases"
EDITS = "-edits"  # after either name, for the second lock
LEASE_SECONDS = 120  # far more than clocks differ by, and than a renewal can take

_RENEWAL_SECONDS = 15
_ATTEMPTS = 3
_own_claims: set[str] = set()  # by name


class LockedError(JogakError):
    """Another process is changing the voice."""


def locked(voice: Location, kind: str = "") -> contextlib.AbstractContextManager[Confirm]:
    """Hold the lock of builds, rollbacks and pruning, or fail at once."""
    has_flock = files.is_local(voice) and sys.platform != "win32"
    return _file_lock(voice, kind) if has_flock else lease(voice, kind)


@contextlib.contextmanager
def editing(folder: Location) -> Iterator[None]:
    """Take a turn to read, change and write a small file. This does not wait for a build."""
    deadline, pause = time.monotonic() + 1.5 * LEASE_SECONDS, 0.05
    with contextlib.ExitStack() as stack:
        while True:
            try:
                stack.enter_context(locked(folder, EDITS))
                break
            except LockedError:
                if time.monotonic() > deadline:
                    raise
            time.sleep(random.uniform(0, pause))
            pause = min(2 * pause, 0.2 if files.is_local(folder) else 10)
        yield


@contextlib.contextmanager
def _file_lock(voice: Location, kind: str) -> Iterator[Confirm]:
    """The operating system releases this lock when its process ends."""
    import fcntl

    path = files.join(voice, LOCK_FILE + kind)
    os.makedirs(voice, exist_ok=True)
    while True:
        with open(path, "a+b", buffering=0) as file:

            def is_ours(descriptor: int = file.fileno()) -> bool:
                with contextlib.suppress(FileNotFoundError):
                    return os.path.samestat(os.fstat(descriptor), os.stat(path))
                return False

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                file.seek(0)
                raise _busy(voice, kind, _parse(file.read())) from None
            if not is_ours():  # the last holder removed it between our opening and locking it
                continue
            try:
                with contextlib.suppress(OSError):  # a full disk must not stop pruning
                    file.truncate(0)
                    file.write(_identity())
                yield lambda: _confirm(voice, is_ours())
            finally:
                with contextlib.suppress(OSError):  # the file alone locks nothing
                    if is_ours():
                        os.unlink(path)
            return


@contextlib.contextmanager
def lease(voice: Location, kind: str = "") -> Iterator[Confirm]:
    """A lock for storage that has none: leave a claim, then look for anyone else's.

    Of two that claim at once, at least one sees the other and withdraws. A claim is renewed while
    its holder lives.
    """
    claims = files.join(voice, LEASES + kind)
    claim = files.join(claims, name := uuid.uuid4().hex)
    released = threading.Event()

    def renew() -> None:
        while not released.wait(_RENEWAL_SECONDS):
            with contextlib.suppress(Exception):  # the next renewal may get through
                if files.exists(claim):
                    files.write_bytes(claim, _identity())

    renewer = threading.Thread(target=renew, daemon=True)
    renewer.start()
    _own_claims.add(name)
    try:
        for attempts_left in reversed(range(_ATTEMPTS)):
            files.write_bytes(claim, _identity())
            if (rival := _living_rival(claims, claim)) is None:
                break
            if not attempts_left:
                raise _busy(voice, kind, rival)
            _withdraw(claim)
            time.sleep(random.uniform(0.05, 0.5))
        yield lambda: _confirm(voice, files.exists(claim))
    finally:
        released.set()
        renewer.join()
        _own_claims.discard(name)
        _withdraw(claim)


def _withdraw(claim: Location) -> None:
    """Where deleting is refused, an empty claim is void. Failing that too, it runs out."""
    try:
        files.remove(claim)
    except StorageError:
        with contextlib.suppress(StorageError):
            files.write_bytes(claim, b"")


def _living_rival(claims: Location, own_claim: Location) -> dict[str, Any] | None:
    for name in files.list_files(claims):
        claim = files.join(claims, name)
        if claim == own_claim or name.endswith(files.PARTIAL_SUFFIX):
            continue
        with contextlib.suppress(FileNotFoundError):
            holder = _parse(files.read_bytes(claim))
            if _is_alive(holder, name):
                return holder
            with contextlib.suppress(StorageError):
                files.remove(claim)
    return None


def _is_alive(holder: dict[str, Any], name: str) -> bool:
    import psutil

    if time.time() - holder.get("renewed", 0) > LEASE_SECONDS:
        return False
    if holder.get("machine") != _machine():
        return True
    if holder["process"] == os.getpid():
        return name in _own_claims
    try:
        return bool(psutil.Process(holder["process"]).status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def _machine() -> list[str]:
    """Containers may share a host name, and yet not see each other's processes."""
    namespace = "/proc/self/ns/pid"
    return [socket.gethostname(), os.readlink(namespace) if os.path.islink(namespace) else ""]


def _identity() -> bytes:
    holder = {"machine": _machine(), "process": os.getpid(), "renewed": time.time()}
    return json.dumps(holder).encode()


def _parse(data: bytes) -> dict[str, Any]:
    with contextlib.suppress(ValueError, TypeError):
        return dict(json.loads(data))
    return {}


def _busy(voice: Location, kind: str, holder: dict[str, Any]) -> LockedError:
    who = f" (process {holder['process']} on {holder['machine'][0]})" if holder else ""
    work = "edit" if kind else "build, rollback or pruning"
    return LockedError(
        f"{voice} is locked: another {work} is running{who}. Try again when it has ended."
    )


def _confirm(voice: Location, held: bool) -> None:
    if not held:
        raise LockedError(f"The lock on {voice} was lost, so the voice is as it was. Try again.")
