"""A corpus of hours on two cores: speed, memory, growth with size, and the gain from two workers.

    python benchmarks/build_scale.py CORPUS [--text-in-names] [--limit N] [--quick]

Builds a tenth of the corpus, then all of it with two workers and with one, and times a bare loop
that only extracts the features in two processes and keeps nothing. The loop runs just before and
just after the build that it is compared with, since a shared machine's speed drifts. --quick
makes only that comparison.
"""

import argparse
import multiprocessing
import os
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from build_measuring import MB, Run, build, lay_out, verdict

from jogak.storage.corpus.reader import read_corpus
from jogak.tasks.kernels.first_use import PORTABLE_NUMBA

LINEAR = 1.15  # the most that a second of audio may cost, against a tenth of the corpus


def extract(location: str) -> tuple[float, float]:
    """The seconds that all the features take, and those that the pitch marks take of them."""
    from jogak.storage.errors import InputError
    from jogak.storage.formats.audio import read_audio
    from jogak.tasks.features.analysis import analyse
    from jogak.tasks.features.pitch import WIDEST_RANGE, track_pitch
    from jogak.tasks.features.pitch_marks import find_pitch_marks

    started = time.perf_counter()
    with suppress(InputError):
        samples, rate = read_audio(location)
        f0 = track_pitch(analyse(samples, rate), WIDEST_RANGE)
        marking = time.perf_counter()
        find_pitch_marks(samples, rate, f0)
        return time.perf_counter() - started, time.perf_counter() - marking
    return 0, 0


def bare_loop(locations: list[str]) -> float:
    started = time.monotonic()
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        whole, marks = map(sum, zip(*pool.map(extract, locations, chunksize=20), strict=True))
    seconds = time.monotonic() - started
    print(f"Bare loop: {seconds:.1f} s, {marks / whole:.0%} of it for pitch marks", flush=True)
    return seconds


def measure(title: str, corpus: Path, workers: int, options: list[str]) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        run = build(corpus, Path(scratch, "voice"), ["--workers", str(workers), *options])
    run.describe(title)
    return run


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--text-in-names", action="store_true")
    parser.add_argument("--limit", type=int, help="use only so many recordings, for a trial")
    parser.add_argument("--quick", action="store_true")
    arguments = parser.parse_args()
    # As the workers have
    os.environ.update(PORTABLE_NUMBA, OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    corpus, options = arguments.corpus, ["--text-in-names"] * arguments.text_in_names
    recordings = read_corpus(str(corpus), text_in_names=arguments.text_in_names).recordings
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.limit:
            recordings = recordings[: arguments.limit]
            corpus = lay_out(recordings, Path(scratch, "corpus"))
        measure("Warming up", lay_out(recordings[:10], Path(scratch, "few")), 1, [])
        locations = [recording.audio for recording in recordings]
        before = bare_loop(locations)
        two = measure("Two workers", corpus, 2, options)
        bare = (before + bare_loop(locations)) / 2
        claim = f"{two.seconds / bare:.2f} times the bare loop, at most 2"
        near_bare = verdict(claim, two.seconds <= 2 * bare)
        if arguments.quick:
            return near_bare
        tenth = measure("A tenth", lay_out(recordings[::10], Path(scratch, "tenth")), 2, [])
        one = measure("One worker", corpus, 1, options)

    speed, gain = two.audio_seconds / two.seconds, one.seconds / two.seconds
    growth = (two.work / two.audio_seconds) / (tenth.work / tenth.audio_seconds)
    peak = max(run.peaks[role] for run in (one, two) for role in ("flow", "worker"))
    return all(
        [
            verdict(f"{speed:.1f} times real time, at least 40", speed >= 40),
            verdict(f"{peak / MB:,.0f} MB in the largest process, under 1,500", peak < 1_500 * MB),
            verdict(f"a second costs {growth:.2f} times what it does in a tenth", growth <= LINEAR),
            verdict(f"two workers {gain:.2f} times as fast as one, at least 1.6", gain >= 1.6),
            near_bare,
            verdict("one snapshot from both", one.result["snapshot"] == two.result["snapshot"]),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
