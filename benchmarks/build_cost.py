"""The time and memory of a first build on two workers, start-up included.

    python benchmarks/build_cost.py CORPUS [--cold] [OPTIONS OF jogak build]

The limits, 2 minutes and 3 GB over all processes, are for the 25 minutes of lmy on two cores.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from build_measuring import MB, build, verdict


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--cold", action="store_true", help="compile as on a fresh install")
    arguments, options = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        environment = {"NUMBA_CACHE_DIR": f"{scratch}/numba"} if arguments.cold else {}
        run = build(
            arguments.corpus, Path(scratch, "voice"), ["--workers", "2", *options], environment
        )
    run.describe("First build")
    return all(
        [
            verdict(f"{run.seconds:.0f} s, at most 120", run.seconds <= 120),
            verdict(
                f"{run.total_memory / MB:,.0f} MB, at most 3,000", run.total_memory <= 3_000 * MB
            ),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
