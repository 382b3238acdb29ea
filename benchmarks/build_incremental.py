"""Ten recordings added to a built voice, against a first build of them all.

python benchmarks/build_incremental.py CORPUS
"""

import argparse
import sys
import tempfile
from pathlib import Path

from build_measuring import build, lay_out, verdict

from jogak.storage.corpus.reader import read_corpus

ADDED = 10
OPTIONS = ("--workers", "2")


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus")
    recordings = read_corpus(parser.parse_args().corpus).recordings
    with tempfile.TemporaryDirectory() as scratch:
        corpus, voice = Path(scratch, "corpus"), Path(scratch, "voice")
        build(lay_out(recordings[:-ADDED], corpus), voice, OPTIONS)  # this also compiles
        added = build(lay_out(recordings[-ADDED:], corpus), voice, OPTIONS)
        added.describe("Ten added")
        unchanged = build(corpus, voice, OPTIONS)
        unchanged.describe("No change")
        full = build(corpus, Path(scratch, "afresh"), OPTIONS)
        full.describe("First build")
    share = added.work / full.work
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
