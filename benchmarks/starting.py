"""How soon one English sentence is spoken by a new process, as ratios from one run.

    python benchmarks/starting.py cold VOICE
    python benchmarks/starting.py first VOICE --against OTHER/bin/jogak
    python benchmarks/starting.py read-only VOICE

`cold` is beside Festival (see synthesisers.py). `first` has nothing compiled, and is beside another
installation. `read-only` is run as root: it warms the installation, and then speaks as `nobody`,
who must be able to read it and the voice. With qemu-user, it also speaks on an emulated processor
of 2008, and checks that nothing is compiled there.
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from build_measuring import verdict
from speed import RUSSIAN
from synthesisers import festival

ENGLISH = "Please call me again tomorrow morning."
JOGAK = str(Path(sys.executable).with_name("jogak"))
NOBODY: dict[str, Any] = {"user": 65534, "group": 65534, "extra_groups": []}


class Cost(NamedTuple):
    cpu: float
    wall: float
    compiled: bool


def run(command: Sequence[str], text: str = ENGLISH, *, fresh: bool = False, **user: Any) -> Cost:
    """The command reads the text, and writes the file that is added at its end."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        environment = {name: v for name, v in os.environ.items() if "CACHE" not in name}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # pip would have written it
        environment |= {"HOME": "/nonexistent"} if user else {}
        environment |= {"NUMBA_CACHE_DIR": f"{folder}/cache"} if fresh else {}
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        options: Any = {"input": text.encode(), "capture_output": True, "cwd": folder}
        done = subprocess.run([*command, "speech.wav"], env=environment, **options, **user)
        wall, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode or b"SIOD ERROR" in done.stderr:
        sys.exit(f"{command[0]} failed:\n{done.stderr.decode(errors='replace')}")
    return Cost(sum(after[:2]) - sum(before[:2]), wall, b"Compiling" in done.stderr)


def compare(runs: dict[str, Callable[[], Cost]], count: int, most: float) -> bool:
    """The first against each of the others, turn by turn."""
    ours, *others = zip(*([one() for one in runs.values()] for _ in range(count)), strict=True)
    for name, costs in zip(runs, (ours, *others), strict=True):
        cpu, wall = (median(cost[field] for cost in costs) for field in (0, 1))
        print(f"{name}: {cpu:.2f} CPU-s, {wall:.2f} s on the wall")
    results = []
    for name, theirs in zip(list(runs)[1:], others, strict=True):
        pairs = list(zip(ours, theirs, strict=True))
        cpu, wall = (median(one[field] / other[field] for one, other in pairs) for field in (0, 1))
        claim = f"{wall:.2f} times the wall time of {name} ({cpu:.2f} in CPU time), at most {most}"
        results.append(verdict(claim, wall <= most))
    return all(results)


def main() -> bool:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("what", choices=["cold", "first", "read-only"])
    parser.add_argument("voice", type=os.path.abspath)
    parser.add_argument("--against", help="another installation's `jogak`")
    parser.add_argument("--turns", type=int, help="7, but 1 for `first`")
    arguments = parser.parse_args()
    speak = [JOGAK, "say", arguments.voice, "-", "-o"]
    runs: dict[str, Callable[[], Cost]] = {"Jogak": partial(run, speak)}

    if arguments.what == "first":
        if not arguments.against:
            parser.error("`first` needs --against")
        runs = {
            "Jogak": partial(run, speak, fresh=True),
            "the other": partial(run, [arguments.against, *speak[1:]], fresh=True),
        }
        return compare(runs, arguments.turns or 1, 0.5)

    if arguments.what == "cold":
        for name, voice, text in (
            ("Festival's unit selection", "msu_ru_nsh_clunits", RUSSIAN[0]),
            ("Festival HTS", "cmu_us_slt_arctic_hts", ENGLISH),
        ):
            runs[name] = partial(run, festival(name, voice).command, text)
        for one in runs.values():
            one()  # so that its files are in memory
        return compare(runs, arguments.turns or 7, 1)

    subprocess.run([JOGAK, "warm", arguments.voice], check=True)
    run(speak)
    runs = {"Read-only, as nobody": partial(run, speak, **NOBODY), "its owner": runs["Jogak"]}
    results = [compare(runs, arguments.turns or 7, 1.2)]
    if emulator := shutil.which("qemu-x86_64"):
        old = run([emulator, "-cpu", "Nehalem", sys.executable, *speak], **NOBODY)
        results.append(verdict("a Nehalem, without AVX, compiles nothing", not old.compiled))
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
