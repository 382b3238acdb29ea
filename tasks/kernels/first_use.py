"""What happens when code has to be compiled."""

import sys
from collections.abc import Callable

for_every_processor = False  # and not only for this machine's kind
_announced = False


def tell() -> None:
    from jogak.tasks.kernels.folders import writable_folder

    if writable_folder():
        advice = "This happens once; `jogak warm` does it ahead of time."
    else:
        advice = (
            "There is nowhere to keep it, so every run will. Run `jogak warm` as the "
            "installation's owner, or set NUMBA_CACHE_DIR to a folder that only you can write."
        )
    print(f"Compiling Jogak's inner loops, for some seconds. {advice}", file=sys.stderr, flush=True)


def _tell_a_terminal() -> None:
    if sys.stderr and sys.stderr.isatty():
        tell()


listeners: list[Callable[[], None]] = [_tell_a_terminal]


def announce() -> None:
    """Call the listeners, once a process."""
    global _announced
    if not _announced:
        _announced = True
        for listener in listeners:
            listener()
