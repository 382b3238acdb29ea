"""Loading and speaking with a voice, against one built from ten times as much speech.

    python benchmarks/speed_scale.py CORPUS prose.tsv

The larger corpus has each recording at ten speeds, up to 4.5% from its own, so that selection
ranges over all of them as it would over new recordings.
"""

import argparse
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import soundfile
import soxr
from build_measuring import build
from speed import run, time_sentences

from jogak import Voice
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.audio import read_audio
from jogak.storage.formats.batch_file import read_batch

SPEEDS = np.linspace(0.955, 1.045, 10)


def enlarge(corpus: Path, folder: Path) -> Path:
    folder.mkdir()
    for recording in read_corpus(str(corpus)).recordings:
        samples, rate = read_audio(recording.audio)
        for number, speed in enumerate(SPEEDS):
            stem = folder / f"{recording.id}-{number}"
            soundfile.write(f"{stem}.wav", 0.9 * soxr.resample(samples, rate * speed, rate), rate)
            Path(f"{stem}.txt").write_text(recording.text, "utf-8")
    return folder


def loading_seconds(voice: Path) -> float:
    started = time.perf_counter()
    Voice.load(voice)
    return time.perf_counter() - started


def compare(voices: Sequence[Path], texts: Sequence[str]) -> None:
    def report(name: str, repeats: int, seconds: Callable[[Path], float]) -> None:
        small, large = np.median([list(map(seconds, voices)) for _ in range(repeats)], axis=0)
        print(f"{name}: {1000 * small:,.1f} ms, {1000 * large:,.1f} ms, ratio {large / small:.2f}")

    loaded = {voice: Voice.load(voice) for voice in voices}
    report("A sentence", 5, lambda voice: float(np.mean(time_sentences(loaded[voice], texts)[1])))
    program = "import sys; from jogak import Voice; Voice.load(sys.argv[1])"
    report("Loading in a new process", 11, lambda v: run([sys.executable, "-c", program, v]))
    report("Loading again in one process", 21, loading_seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    texts = [text for _, text in read_batch(arguments.texts)][:400]
    with tempfile.TemporaryDirectory() as scratch:
        voices = Path(scratch, "small"), Path(scratch, "large")
        corpora = arguments.corpus, enlarge(arguments.corpus, Path(scratch, "corpus"))
        for corpus, voice in zip(corpora, voices, strict=True):
            build(corpus, voice, []).describe(f"The {voice.name} voice")
        compare(voices, texts)


if __name__ == "__main__":
    main()
