"""Where compiled code is kept, and which of it can be trusted."""

import contextlib
import hashlib
import json
import os
import sys
import tempfile
from pathlib import Path

from jogak.tasks.kernels.machine import Code

_PACKAGE = Path(__file__).parent


def folders() -> list[Path]:
    """The installation's, then the user's. NUMBA_CACHE_DIR takes the place of both."""
    own = f"jogak-{hashlib.sha256(os.fsencode(_PACKAGE)).hexdigest()[:12]}"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, own)]
    home = Path(os.path.expanduser("~"))
    usual = home / {"darwin": "Library/Caches", "win32": "AppData/Local"}.get(
        sys.platform, ".cache"
    )
    user = Path(os.environ.get("XDG_CACHE_HOME") or usual, own)
    return [_PACKAGE / "__pycache__", *([user] if user.is_absolute() else [])]


def writable_folder() -> Path | None:
    for folder in folders():
        with contextlib.suppress(OSError):
            if not folder.is_dir():
                folder.mkdir(0o755, parents=True, exist_ok=True)
            if _trusts(folder, folder.stat()):
                tempfile.TemporaryFile(dir=folder).close()
                return folder
    return None


def is_trusted(status: os.stat_result, beside: Path | None) -> bool:
    """Whether only this user, root, or those who could change the source `beside` it can write."""
    if sys.platform == "win32":  # where both folders take their parents' access lists
        return True
    owners, writers = {0, os.geteuid()}, status.st_mode & 0o022
    if beside:
        source = beside.stat()
        owners.add(source.st_uid)
        writers &= ~(source.st_mode & (0o022 if source.st_gid == status.st_gid else 0o002))
    return status.st_uid in owners and not writers


def _trusts(folder: Path, status: os.stat_result) -> bool:
    return is_trusted(status, Path(__file__) if folder.parent == _PACKAGE else None)


def holds_code_of(package: str) -> bool:
    return any(any(folder.glob(f"{package}.*")) for folder in folders())


def read_code(name: str) -> Code | None:
    """None if no whole and trusted copy is kept."""
    for folder in folders():
        with contextlib.suppress(OSError):
            if not _trusts(folder, folder.stat()):
                continue
            with open(folder / name, "rb") as file:
                if not _trusts(folder, os.fstat(file.fileno())):
                    continue
                checksum, _, content = file.read().partition(b"\n")
            if checksum == _checksum(name, content):
                header, _, machine_code = content.partition(b"\n")
                return Code(machine_code, *json.loads(header))
    return None


def keep_code(name: str, code: Code) -> None:
    """Keep it if there is room, in place of what other versions of its kernel left.

    A name is KERNEL-VERSION-VARIANT.
    """
    folder = writable_folder()
    if folder is None:
        return
    content = json.dumps(code[1:]).encode() + b"\n" + code.machine_code
    kernel, version, _ = name.split("-", 2)
    with contextlib.suppress(OSError), tempfile.TemporaryDirectory(dir=folder) as scratch:
        written = Path(scratch, name)
        written.write_bytes(_checksum(name, content) + b"\n" + content)
        written.chmod(0o644)
        written.replace(folder / name)
        for other in folder.glob(f"{kernel}-*"):
            if other.name.split("-")[1] != version:
                other.unlink()


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).hexdigest().encode()
