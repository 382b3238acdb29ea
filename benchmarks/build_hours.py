"""Thirty hours, really built: memory, the longest serial step, growth, a rebuild and speaking.

    python benchmarks/build_hours.py CORPUS prose.tsv FOLDER [--hours 30] [--built]

The large corpora hold copies of each recording at speeds up to 6% from its own, so that no two
are alike. FOLDER needs 0.7 GB for each hour. Corpora that are already there are used again.
"""

import argparse
import multiprocessing
import shutil
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import soundfile
import soxr
from build_measuring import MB, Run, build, lay_out, verdict
from speed import time_sentences

from jogak import Voice
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.corpus.records import Recording
from jogak.storage.formats.audio import read_audio
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.voice.snapshots import open_snapshot

ADDED = 10
OPTIONS = ("--workers", "2")
TURNS, SENTENCES = 9, 200


def copy_at_speeds(recording: Recording, copies: int, folder: Path) -> None:
    samples, rate = read_audio(recording.audio)
    for number, speed in enumerate(np.linspace(0.94, 1.06, copies)):
        stem = folder / f"{number:02}-{recording.id}"
        soundfile.write(f"{stem}.wav", 0.9 * soxr.resample(samples, rate * speed, rate), rate)
        Path(f"{stem}.txt").write_text(recording.text, "utf-8")


def enlarge(recordings: Sequence[Recording], hours: float, folder: Path) -> Path:
    if not folder.exists():
        seconds = sum(soundfile.info(recording.audio).duration for recording in recordings)
        copies, partial = int(np.ceil(3600 * hours / seconds)), folder.with_suffix(".partial")
        partial.mkdir(exist_ok=True)
        with multiprocessing.get_context("spawn").Pool(2) as pool:
            pool.starmap(copy_at_speeds, [(one, copies, partial) for one in recordings])
        partial.rename(folder)
    return folder


def build_afresh(corpus: Path, late: Sequence[Recording]) -> tuple[Path, Run]:
    voice = corpus.with_name(f"{corpus.name}-voice")
    shutil.rmtree(voice, ignore_errors=True)
    for recording in late:
        for path in corpus.glob(f"{recording.id}.*"):
            path.unlink()
    first = build(corpus, voice, OPTIONS)
    first.describe(corpus.name)
    return voice, first


def add(late: Sequence[Recording], corpus: Path, voice: Path) -> tuple[Run, float]:
    """The rebuild, and the share of the tables' bytes that it wrote."""
    before = {file.path for file in open_snapshot(str(voice)).manifest.files}
    added = build(lay_out(late, corpus), voice, OPTIONS)
    added.describe(f"Ten added to {corpus.name}")
    tables = [f for f in open_snapshot(str(voice)).manifest.files if f.path.startswith("tables/")]
    whole = sum(file.size for file in tables)
    written = sum(file.size for file in tables if file.path not in before)
    print(f"  tables {whole / MB:,.1f} MB, of which {written / MB:,.1f} MB written")
    return added, written / whole


def ratio(name: str, voices: Sequence[Path], seconds: Callable[[Path, int], float]) -> float:
    times = [[seconds(voice, turn) for voice in voices] for turn in range(TURNS)]
    small, large = np.median(times, axis=0)
    print(f"{name}: {1000 * small:,.1f} ms, {1000 * large:,.1f} ms, ratio {large / small:.2f}")
    return float(large / small)


def compare_speaking(voices: Sequence[Path], texts: Sequence[str]) -> bool:
    def load(voice: Path, _: int) -> float:
        started = time.perf_counter()
        Voice.load(voice)
        return time.perf_counter() - started

    def start(voice: Path, _: int, then: str = "") -> float:
        program = f"import sys; from jogak import Voice; Voice.load(sys.argv[1]){then}"
        started = time.perf_counter()
        subprocess.run([sys.executable, "-c", program, voice, texts[0]], check=True)
        return time.perf_counter() - started

    def speak(voice: Path, turn: int) -> float:  # each turn has sentences of its own
        own = texts[turn * SENTENCES :][:SENTENCES]
        return float(np.mean(time_sentences(loaded[voice], own)[1]))

    for voice in voices:  # into the system's file cache, or the disk would be timed
        open_snapshot(str(voice)).verify()
    loaded = {voice: Voice.load(voice) for voice in voices}
    sentence = ratio("A sentence", voices, speak)
    loading = ratio("Loading in a new process", voices, start)
    again = ratio("Loading again in one process", voices, load)
    ratio("Loading and a first sentence", voices, lambda v, n: start(v, n, ".say(sys.argv[2])"))
    return all(
        [
            verdict(f"a sentence {sentence:.2f} times as long, at most 1.5", sentence <= 1.5),
            verdict(
                f"loading {loading:.2f} and {again:.2f} times, at most 2", max(loading, again) <= 2
            ),
        ]
    )


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus")
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--hours", type=float, default=30)
    parser.add_argument("--built", action="store_true", help="only time the last run's voices")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    recordings, hours, folder = (
        read_corpus(arguments.corpus).recordings,
        arguments.hours,
        arguments.folder,
    )
    early, late = recordings[:-ADDED], recordings[-ADDED:]
    folder.mkdir(exist_ok=True)
    small = lay_out(early, folder / "original")
    tenth, large = (
        enlarge(early, h, folder / f"{round(60 * h)}-minutes") for h in (hours / 10, hours)
    )

    texts = [text for _, text in read_batch(arguments.texts)]
    if arguments.built:
        return compare_speaking([Path(f"{corpus}-voice") for corpus in (small, large)], texts)

    small_voice, _ = build_afresh(small, late)  # this also compiles
    _, few = build_afresh(tenth, late)
    voice, many = build_afresh(large, late)
    added, written = add(late, large, voice)
    usual, _ = add(late, small, small_voice)

    peak = max(max(one.peaks.values()) for one in (many, added))
    growth = (many.work / many.audio_seconds) / (few.work / few.audio_seconds)
    serial, slower = many.longest_serial / many.seconds, added.seconds / usual.seconds
    print(f"Ten added, after start-up: {added.work / usual.work:.2f} times as long")
    return all(
        [
            verdict(
                f"{peak / MB:,.0f} MB in the largest process, at most 1,300", peak <= 1_300 * MB
            ),
            verdict(f"the longest serial step is {serial:.1%}, at most 5%", serial <= 0.05),
            verdict(f"an hour costs {growth:.2f} times what it does in a tenth", growth <= 1.15),
            verdict(f"ten added write {written:.1%} of the tables, under 5%", written < 0.05),
            verdict(f"ten added take {slower:.2f} times as long, at most 3", slower <= 3),
            compare_speaking([small_voice, voice], texts),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
