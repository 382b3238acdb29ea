"""Child processes that cannot outlive their parent, however it ends.

A child reads its standard input, which only the parent holds open. Even a parent that is killed
outright closes it. On Windows, importing NumPy hangs while another thread reads that pipe
(numpy#24290), so there the child waits for the parent's process instead.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path

import psutil

_ON_WINDOWS = sys.platform == "win32"
_SCRATCH = "JOGAK_CHILD_SCRATCH"
_PARENT = "JOGAK_CHILD_PARENT"  # on Windows, a virtual environment's launcher stands in between


class Child:
    """`python -m module`, with a scratch folder that ends with it and holds its output."""

    def __init__(self, module: str, *arguments: str, environment: Mapping[str, str]) -> None:
        self._scratch = Path(tempfile.mkdtemp(prefix="jogak-"))
        with (self._scratch / "log").open("wb") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, *arguments],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                env={**environment, _SCRATCH: str(self._scratch), _PARENT: str(os.getpid())},
                start_new_session=True,  # Ctrl-C is for the parent, which stops things in order
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # Windows's way
            )

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    @property
    def has_failed(self) -> bool:
        """It ended by itself with an error, rather than by a signal."""
        return (self._process.poll() or 0) > 0

    def last_words(self) -> str:
        with contextlib.suppress(OSError, IndexError):
            return (self._scratch / "log").read_text(errors="replace").strip().splitlines()[-1]
        return f"exit status {self._process.returncode}"

    def stop(self, patience: float = 0) -> None:
        """Ask the child to end, and kill it after so many seconds."""
        try:
            if patience:
                self._process.terminate()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._process.wait(patience)
        finally:
            self._process.kill()
            self._process.communicate()
            shutil.rmtree(self._scratch, ignore_errors=True)


def follow_parent() -> Path:
    """In a child: end when the parent does. Returns the child's scratch folder."""
    scratch = Path(os.environ[_SCRATCH])

    def watch() -> None:
        if _ON_WINDOWS:
            with contextlib.suppress(psutil.NoSuchProcess):
                psutil.Process(int(os.environ[_PARENT])).wait()
        else:
            os.read(0, 1)
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    return scratch
