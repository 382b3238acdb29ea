"""A long batch and a long text on two cores against one, in wall time, start-up included.

    python benchmarks/two_cores.py VOICE TEXTS [--lines 4000] [--turns 2]

TEXTS has lines of ID<TAB>TEXT, which are repeated up to --lines. It needs two free cores. Two
separate commands with half of the batch each show the most that this machine's cores can give.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from build_measuring import verdict
from synthesisers import read_sentences

TARGET = 1.7


def say(arguments: list[str], text: Path, cores: list[int]) -> tuple[float, str]:
    """The seconds that the command takes, and a digest of the files that it writes."""
    command = [str(Path(sys.executable).with_name("jogak")), "say", *arguments]
    os.sched_setaffinity(0, cores)
    with tempfile.TemporaryDirectory() as folder, text.open() as given:
        started = time.perf_counter()
        subprocess.run(command, cwd=folder, stdin=given, capture_output=True, check=True)
        seconds, digest = time.perf_counter() - started, hashlib.sha256()
        for path in sorted(Path(folder).iterdir()):
            digest.update(path.name.encode() + path.read_bytes())
    return seconds, digest.hexdigest()


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", type=os.path.abspath)
    parser.add_argument("texts")
    parser.add_argument("--lines", type=int, default=4_000)
    parser.add_argument("--turns", type=int, default=2)
    arguments = parser.parse_args()
    lines = list(islice(cycle(read_sentences(arguments.texts).values()), arguments.lines))
    two, results = sorted(os.sched_getaffinity(0))[:2], []
    with tempfile.TemporaryDirectory() as scratch:
        batch, text = Path(scratch, "batch.tsv"), Path(scratch, "text.txt")
        batch.write_text("".join(f"{n}\t{line}\n" for n, line in enumerate(lines)), "utf-8")
        text.write_text("\n".join(lines), "utf-8")
        say([arguments.voice, lines[0], "-o", "first.wav"], text, two)
        jobs = {"batch": ["--batch", str(batch), "-d", "."], "text": ["-", "-o", "text.wav"]}
        for name, job in jobs.items():
            turns = [
                [say([arguments.voice, *job], text, cores) for cores in (two[:1], two)]
                for _ in range(arguments.turns)
            ]
            print(", ".join(f"{one[0]:.2f} s against {both[0]:.2f} s" for one, both in turns))
            gain = median(one[0] / both[0] for one, both in turns)
            digests = {digest for turn in turns for _, digest in turn}
            results += [
                verdict(f"a {name} is {gain:.2f} times as fast on two cores", gain >= TARGET),
                verdict("the same samples", len(digests) == 1),
            ]
        alone = say([arguments.voice, *jobs["batch"]], text, two[:1])[0]
        batch.write_text("".join(batch.read_text("utf-8").splitlines(True)[::2]), "utf-8")
        with ThreadPoolExecutor() as pool:  # affinity is a thread's own
            halves = pool.map(
                lambda core: say([arguments.voice, *jobs["batch"]], text, [core]), two
            )
        print(f"Two separate halves are {alone / max(halves)[0]:.2f} times as fast")
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
