"""CPU time of reading, and of a cold start, beside that of another installation of Jogak.

    python benchmarks/reading_speed.py zh data/text/zh-polyphones.tsv --against OLD/.venv/bin/python

A turn is a new process for each installation. It runs `jogak pronounce` on one sentence, which is
the cold start, and then reads sentences that are new to it: some without digits, then some with.
Each figure is the least of the turns; for reading, that is taken sentence by sentence.
The first turn fills a bytecode cache, so that neither installation is timed while it compiles.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SENTENCES = 1000  # of each kind, at most
TURN = """
import json, sys, time
from jogak.cli import main

language, first, kinds = json.load(sys.stdin)
sys.argv = ["jogak", "pronounce", "--language", language, first]
try:
    main()
except SystemExit as stop:
    assert not stop.code
times = {"cold start": [time.process_time()]}

from jogak.tasks.text.language import load_language

read = load_language(language).reader.read
for kind, sentences in kinds.items():
    for sentence in sentences:
        start = time.process_time()
        read(sentence)
        times.setdefault(kind, []).append(time.process_time() - start)
print(json.dumps(times))
"""


def sentences_of(tables: list[Path]) -> list[str]:
    """Each row's first cell that is not an id."""
    rows = (row for table in tables for row in table.read_text("utf-8").splitlines())
    cells = (next((cell for cell in row.split("\t") if not cell.isascii()), "") for row in rows)
    return [cell.replace("▁", "") for cell in cells if cell]


def take_turn(python: str, task: str) -> dict[str, list[float]]:
    done = subprocess.run(
        [python, "-P", "-c", TURN], input=task, stdout=subprocess.PIPE, encoding="utf-8", check=True
    )
    times: dict[str, list[float]] = json.loads(done.stdout.splitlines()[-1])
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description="Time a language's reader.")
    parser.add_argument("language")
    parser.add_argument("tables", type=Path, nargs="+")
    parser.add_argument("--against", metavar="PYTHON", help="another installation's Python")
    parser.add_argument("--turns", type=int, default=5)
    options = parser.parse_args()
    sentences = sentences_of(options.tables)
    first, *plain = (sentence for sentence in sentences if not re.search(r"\d", sentence))
    counted = [sentence for sentence in sentences if re.search(r"\d", sentence)]
    kinds = {"no digits": plain[:SENTENCES], "with digits": counted[:SENTENCES]}
    task = json.dumps([options.language, first, kinds])
    pythons = [sys.executable, *filter(None, [options.against])]
    with tempfile.TemporaryDirectory() as folder:
        os.environ.setdefault("PYTHONPYCACHEPREFIX", folder)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        turns = [[take_turn(python, task) for python in pythons] for _ in range(options.turns)]
    for kind, times in turns[0][0].items():
        least = [
            sum(map(min, zip(*(turn[kind] for turn in own), strict=True))) / len(times)
            for own in zip(*turns, strict=True)
        ]
        line = f"{kind:12}{len(times):4} × {1000 * least[0]:8.2f} ms"
        if options.against:
            line += f", against {1000 * least[1]:8.2f} ms: {least[0] / least[1]:.2f}"
        print(line)


if __name__ == "__main__":
    main()
