"""Kiwi, the morphological analyser: in this process, or in a helper that runs this module.

It takes over a second to load, and holds the interpreter's lock meanwhile. So a command that must
answer soon has a helper load it, while the command imports everything else.
"""

import contextlib
import marshal
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from functools import cache
from typing import IO, Any, TypeAlias, cast

Token: TypeAlias = tuple[int, int, str, str]  # start, length, tag and form

_LOCK = threading.Lock()
_helpers: list["subprocess.Popen[bytes]"] = []


def tokenize(text: str) -> list[Token]:
    with _LOCK:
        if _helpers:
            try:
                with _turn(cast(IO[bytes], _helpers[-1].stdin)) as questions:
                    _send(text, questions)
                    return cast(list[Token], marshal.load(cast(IO[bytes], _helpers[-1].stdout)))
            except (EOFError, OSError):  # loading it here shows what is wrong, if anything is
                _helpers.clear()
        return _tokenize(text)


@contextlib.contextmanager
def in_helper() -> Iterator[None]:
    """Inside the block, a process that starts now does the work."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):
            helper = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
            stack.callback(_stop, helper)
            _helpers.append(helper)
        yield


@contextlib.contextmanager
def _turn(pipe: IO[bytes]) -> Iterator[IO[bytes]]:
    """Forks of this process share its helper."""
    if sys.platform != "linux":
        yield pipe
        return
    os.lockf(pipe.fileno(), os.F_LOCK, 0)
    try:
        yield pipe
    finally:
        os.lockf(pipe.fileno(), os.F_ULOCK, 0)


def _stop(helper: "subprocess.Popen[bytes]") -> None:
    _helpers.clear()
    helper.kill()
    helper.communicate()


def _send(value: str | list[Token], pipe: IO[bytes]) -> None:
    marshal.dump(value, pipe)
    pipe.flush()


def _tokenize(text: str) -> list[Token]:
    tokens = _kiwi().tokenize(text, match_options=0, z_coda=False, saisiot=True)
    return [(token.start, token.len, token.tag, token.form) for token in tokens]


@cache
def _kiwi() -> Any:
    from kiwipiepy import Kiwi

    # The optional dictionaries hold proper names. They would triple the time to load.
    return Kiwi(num_workers=1, load_default_dict=False, load_typo_dict=False, load_multi_dict=False)


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever Kiwi may print stays out of the answers
    _tokenize("가")  # half of the loading waits for the first text
    with contextlib.suppress(EOFError):
        while True:
            _send(_tokenize(marshal.load(sys.stdin.buffer)), answers)


if __name__ == "__main__":
    _serve()
