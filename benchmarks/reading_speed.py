"""CPU time of reading, and of a cold start, beside that of another installation of Jogak.

    python benchmarks/reading_speed.py zh data/text/zh-polyphones.tsv --against OLD/.venv/bin/python

A turn starts a process for each installation. It runs `jogak pronounce` on one sentence, which is
the cold start. Then they take turns at batches of sentences that are new to them: those without
digits, then those with. Each figure is the least of the turns, batch by batch. An untimed start
fills a bytecode cache, so that neither installation is timed while it compiles.
"""

import argparse
import json
import os
import re
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from subprocess import PIPE, Popen

import numpy as np

SENTENCES, BATCH = 1000, 25  # of each kind, at most
READER = """
import contextlib, io, json, sys, time
from jogak.cli import main

language, first = sys.argv[1:]
sys.argv = ["jogak", "pronounce", "--language", language, first]
with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8")):
    try:
        main()
    except SystemExit as stop:
        assert not stop.code
print(time.process_time(), flush=True)

from jogak.tasks.text.language import load_language

read = load_language(language).reader.read
for batch in map(json.loads, sys.stdin):
    start = time.process_time()
    for sentence in batch:
        read(sentence)
    print(time.process_time() - start, flush=True)
"""


def sentences_of(tables: list[Path]) -> list[str]:
    """Each row's first cell that is not an id."""
    rows = (row for table in tables for row in table.read_text("utf-8").splitlines())
    cells = (next((cell for cell in row.split("\t") if not cell.isascii()), "") for row in rows)
    return [cell.replace("▁", "") for cell in cells if cell]


def take_turn(commands: list[list[str]], batches: list[list[str]]) -> list[list[float]]:
    """For each command, the seconds of its start and then of each batch."""
    with ExitStack() as stack:
        pipes, times = [], []
        for command in commands:
            process = stack.enter_context(Popen(command, stdin=PIPE, stdout=PIPE, text=True))
            assert process.stdin and process.stdout
            pipes.append((process.stdin, process.stdout))
            times.append([float(process.stdout.readline())])
        for batch in batches:
            for (requests, answers), own in zip(pipes, times, strict=True):
                print(json.dumps(batch), file=requests, flush=True)
                own.append(float(answers.readline()))
    return times


def report(name: str, seconds: np.ndarray) -> None:
    against = (f", against {1000 * s:.2f} ms: {seconds[0] / s:.2f}" for s in seconds[1:])
    print(f"{name:28}{1000 * seconds[0]:8.2f} ms", *against, sep="")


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
    kinds = {"without digits": plain[:SENTENCES], "with digits": counted[:SENTENCES]}
    batches = [
        (kind, texts[at : at + BATCH])
        for kind, texts in kinds.items()
        for at in range(0, len(texts), BATCH)
    ]
    pythons = [sys.executable, *filter(None, [options.against])]
    commands = [[python, "-P", "-c", READER, options.language, first] for python in pythons]
    with tempfile.TemporaryDirectory() as folder:
        os.environ.setdefault("PYTHONPYCACHEPREFIX", folder)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        take_turn(commands, [])
        turns = [take_turn(commands, [b for _, b in batches]) for _ in range(options.turns)]
        starts = [take_turn(commands, []) for _ in range(options.turns)]
    least = np.min(turns, axis=0)
    report("Cold start", np.minimum(least[:, 0], np.min(starts, axis=0)[:, 0]))
    for kind, texts in kinds.items():
        if texts:
            own = least[:, 1:][:, [name == kind for name, _ in batches]]
            report(f"Each of {len(texts)} {kind}", own.sum(axis=1) / len(texts))


if __name__ == "__main__":
    main()
