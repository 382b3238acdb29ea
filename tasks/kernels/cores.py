"""How many cores this process may use."""

import contextlib
import math
import os


def usable_cores() -> int:
    """Those that it may run on, or fewer under a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with contextlib.suppress(OSError, ValueError), open("/sys/fs/cgroup/cpu.max") as limit:
        quota, period = map(int, limit.read().split())  # "max" is no number, and no limit
        cores = min(cores or 1, math.ceil(quota / period))
    return cores or 1
