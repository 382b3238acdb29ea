"""What happens when code has to be compiled: a word to the user, and help from a second core."""

import atexit
import contextlib
import subprocess
import sys
import threading
from collections.abc import Sequence

from jogak.tasks.kernels.cores import usable_cores

# For Jogak's own processes. numba would tie what it caches to one model of processor.
PORTABLE_NUMBA = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}

for_every_processor = False  # and not only for this machine's kind
tells: bool | None = None  # by default, only a terminal
helper: Sequence[str] = ()  # a module, and its arguments, that compiles what is needed last
_begun = False


def begin() -> None:
    """Called before each compilation. It acts once a process."""
    from jogak.tasks.kernels.folders import writable_folder

    global _begun
    if _begun:
        return
    _begun, can_keep = True, writable_folder() is not None
    if sys.stderr and (sys.stderr.isatty() if tells is None else tells):
        advice = (
            "This happens once, and `jogak warm` does it ahead of time."
            if can_keep
            else "With nowhere to keep them, every run will. Run `jogak warm` as the "
            "installation's owner, or set NUMBA_CACHE_DIR to a folder that only you can write."
        )
        print(f"Compiling Jogak's inner loops, for 10 to 20 s. {advice}", file=sys.stderr)
    if helper and can_keep and usable_cores() > 1 and not getattr(sys, "frozen", False):
        quiet = subprocess.DEVNULL
        with contextlib.suppress(OSError):
            command = [sys.executable, "-P", "-m", *helper, *["all"] * for_every_processor]
            process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
            threading.Thread(target=process.wait, daemon=True).start()
            atexit.register(process.kill)
