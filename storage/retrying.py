"""Telling a failing store from a wrong path, and trying again what may pass."""

import errno
import functools
import os
import random
import sys
import time
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from jogak.storage.errors import JogakError, StorageError

P = ParamSpec("P")
R = TypeVar("R")

PAUSES: tuple[float, ...] = (0.1, 0.3, 1.0, 2.0, 4.0)  # seconds between attempts
ON_WINDOWS = sys.platform == "win32"

_PATIENCE = 30  # seconds; a client that retries by itself makes each attempt long
_WRONG_PATH = {
    errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.EEXIST, errno.ENAMETOOLONG, errno.ELOOP,
    errno.EINVAL, errno.EILSEQ, errno.EPIPE,
}  # fmt: skip
_FULL = {errno.ENOSPC, errno.EDQUOT}
_DENIED = {errno.EACCES, errno.EPERM, errno.EROFS}
_LASTING = {errno.EFBIG, errno.EINVAL, errno.ENOENT, errno.ENOSYS, *_FULL, *_DENIED}
_PERMISSIONS = {"written": "s3:PutObject", "deleted": "s3:DeleteObject", "listed": "s3:ListBucket"}


def retried(
    action: str,
) -> Callable[[Callable[Concatenate[str, P], R]], Callable[Concatenate[str, P], R]]:
    """For a function of a location that is safe to repeat. `action` completes "It cannot be"."""

    def decorate(function: Callable[Concatenate[str, P], R]) -> Callable[Concatenate[str, P], R]:
        @functools.wraps(function)
        def attempt(location: str, /, *args: P.args, **kwargs: P.kwargs) -> R:
            pauses, deadline = list(PAUSES), time.monotonic() + _PATIENCE
            while True:
                try:
                    return function(location, *args, **kwargs)
                except Exception as error:
                    if not is_failure(error, location, action):
                        raise
                    if not (
                        pauses
                        and time.monotonic() < deadline
                        and _may_pass(error, location, action)
                    ):
                        raise describe(error, location, action) from error
                time.sleep(pauses.pop(0) * random.uniform(0.5, 1))

        return attempt

    return decorate


def is_failure(error: Exception, location: str, action: str) -> bool:
    """Whether the store has failed, rather than answered that there is no such file."""
    if isinstance(error, JogakError):
        return False
    if "://" not in location:
        return isinstance(error, OSError) and error.errno not in _WRONG_PATH
    if location.startswith(("http://", "https://")) and error.__cause__:
        return _status(error) not in (404, 410)  # fsspec calls whatever went wrong "not found"
    return action == "written" or not isinstance(error, FileNotFoundError | IsADirectoryError)


def describe(error: Exception, location: str, action: str) -> StorageError:
    number, local = _number(error), "://" not in location
    if number in _FULL:
        remedy = "Make room, as `jogak prune` does in a voice, and try again."
    elif number in _DENIED and local:
        remedy = "Check its permissions" + ", and close any program that has it open" * ON_WINDOWS
        remedy += "."
    elif number in _DENIED and action in _PERMISSIONS:
        remedy = f"Check the credentials, and that they allow this ({_PERMISSIONS[action]} on S3)."
    elif number in _DENIED:
        remedy = (
            "Check the credentials, and that they allow both reading and listing (s3:GetObject and "
            "s3:ListBucket on S3). Without list permission, a store refuses even to say that a "
            "file is absent."
        )
    elif local or number == errno.EBUSY:
        remedy = "Try again when the storage is working."
    else:
        remedy = "Check the URL, the endpoint and the credentials, and that the store is up."
    if local and action == "listed":
        location = getattr(error, "filename", None) or location
    source = error.__cause__ if isinstance(error, FileNotFoundError) and error.__cause__ else error
    cause = str(getattr(source, "strerror", None) or source).rstrip(".") or os.strerror(number)
    return StorageError(number, f"{location} cannot be {action} ({cause}). {remedy}", location)


def _may_pass(error: Exception, location: str, action: str) -> bool:
    if ON_WINDOWS and isinstance(error, PermissionError) and "://" not in location:
        # Windows refuses to replace a file while it is being read, and the other way round. One
        # that cannot be deleted is mapped, and will stay so.
        return action != "deleted"
    is_mistake = isinstance(error, ValueError | TypeError | NotImplementedError)
    return not (is_mistake or _number(error) in _LASTING or "Credentials" in type(error).__name__)


def _number(error: Exception) -> int:
    """The errno, which most of fsspec's back ends leave out."""
    if isinstance(error, PermissionError) or _status(error) in (401, 403):
        return errno.EACCES
    if isinstance(error, FileNotFoundError) and not error.__cause__:
        return errno.ENOENT
    return (error.errno if isinstance(error, OSError) else None) or errno.EIO


def _status(error: Exception) -> int | None:
    return getattr(error, "status", None) or getattr(error.__cause__, "status", None)
