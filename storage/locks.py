"""One writer at a time for a voice. A holder that dies holds nothing."""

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
from typing import Any

from jogak.storage import files
from jogak.storage.errors import JogakError
from jogak.storage.files import Location

LOCK_FILE = ".lock"
LEASES = ".leases"
LEASE_SECONDS = 120  # far more than clocks differ by, and than a renewal can take

_RENEWAL_SECONDS = 15
_ATTEMPTS = 3


class LockedError(JogakError):
    """Another process is changing the voice."""


@contextlib.contextmanager
def locked(voice: Location) -> Iterator[Callable[[], None]]:
    """Hold the voice's lock. The function given raises if it has since been lost."""
    has_flock = files.is_local(voice) and sys.platform != "win32"
    with _file_lock(voice) if has_flock else lease(voice) as confirm:
        yield confirm


@contextlib.contextmanager
def _file_lock(voice: Location) -> Iterator[Callable[[], None]]:
    """The operating system releases this lock when its process ends."""
    import fcntl

    path = files.join(voice, LOCK_FILE)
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
                raise _busy(voice, _parse(file.read())) from None
            if not is_ours():  # the last holder removed it between our opening and locking it
                continue
            try:
                with contextlib.suppress(OSError):  # a full disk must not stop pruning
                    file.truncate(0)
                    file.write(_identity())
                yield lambda: _confirm(voice, is_ours())
            finally:
                if is_ours():
                    os.unlink(path)
            return


@contextlib.contextmanager
def lease(voice: Location) -> Iterator[Callable[[], None]]:
    """A lock for storage that has none: leave a claim, then look for anyone else's.

    Of two that claim at once, at least one sees the other and withdraws. A claim is renewed while
    its holder lives.
    """
    claim = files.join(voice, LEASES, uuid.uuid4().hex)
    released = threading.Event()

    def renew() -> None:
        while not released.wait(_RENEWAL_SECONDS):
            with contextlib.suppress(Exception):  # the next renewal may get through
                if files.exists(claim):
                    files.write_bytes(claim, _identity())

    renewer = threading.Thread(target=renew, daemon=True)
    renewer.start()
    try:
        for attempts_left in reversed(range(_ATTEMPTS)):
            files.write_bytes(claim, _identity())
            if (rival := _living_rival(voice, claim)) is None:
                break
            if not attempts_left:
                raise _busy(voice, rival)
            files.remove(claim)
            time.sleep(random.uniform(0.05, 0.5))
        yield lambda: _confirm(voice, files.exists(claim))
    finally:
        released.set()
        renewer.join()
        files.remove(claim)


def _living_rival(voice: Location, own_claim: Location) -> dict[str, Any] | None:
    for name in files.list_files(files.join(voice, LEASES)):
        claim = files.join(voice, LEASES, name)
        if claim == own_claim or name.endswith(files.PARTIAL_SUFFIX):
            continue
        with contextlib.suppress(FileNotFoundError):
            holder = _parse(files.read_bytes(claim))
            if _is_alive(holder):
                return holder
            files.remove(claim)
    return None


def _is_alive(holder: dict[str, Any]) -> bool:
    import psutil

    if time.time() - holder.get("renewed", 0) > LEASE_SECONDS:
        return False
    if holder.get("machine") != _machine():
        return True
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


def _busy(voice: Location, holder: dict[str, Any]) -> LockedError:
    who = f" (process {holder['process']} on {holder['machine'][0]})" if holder else ""
    return LockedError(
        f"{voice} is locked: another build, rollback or pruning is running{who}. "
        "Try again when it has ended."
    )


def _confirm(voice: Location, held: bool) -> None:
    if not held:
        raise LockedError(f"The lock on {voice} was lost, so nothing was published. Build again.")
