"""Ten recordings added to a built voice, against a first build of them all.

python benchmarks/build_incremental.py CORPUS
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from build_measuring import build, lay_out, verdict

from jogak.storage.corpus.reader import read_corpus

ADDED = 10
TURNS = 3
OPTIONS = ("--workers", "2")


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus")
    recordings = read_corpus(parser.parse_args().corpus).recordings
    with tempfile.TemporaryDirectory() as scratch:
        corpus, voice = Path(scratch, "corpus"), Path(scratch, "voice")
        build(lay_out(recordings[:-ADDED], corpus), voice, OPTIONS)  # this also compiles
        lay_out(recordings[-ADDED:], corpus)
        shares = []
        for turn in range(TURNS):  # a shared machine's speed drifts
            copy = shutil.copytree(voice, Path(scratch, f"copy-{turn}"))
            added = build(corpus, copy, OPTIONS)
            added.describe("Ten added")
            full = build(corpus, Path(scratch, f"afresh-{turn}"), OPTIONS)
            full.describe("First build")
            shares.append(added.work / full.work)
        unchanged = build(corpus, copy, OPTIONS)
        unchanged.describe("No change")
    print("Shares of the work:", ", ".join(f"{share:.1%}" for share in shares))
    share = median(shares)
    return all(
        [
            verdict(f"{added.result['analysed']} analysed", added.result["analysed"] == ADDED),
            verdict(
                f"work after start-up {share:.0%} of a first build's, at most 25%", share <= 0.25
            ),
            verdict("nothing is published with no change", not unchanged.result["published"]),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
