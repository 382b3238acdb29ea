"""Score a few settings on the same sentences, where tune.py's search would take too long.

    python benchmarks/trials.py prose.tsv VOICE... --nisqa WEIGHTS.npz < trials.txt

Each line of input is a trial: NAME=VALUE pairs from weights.py and treatment.py, which replace the
defaults. The word `language` stands for the settings of the voice's language. The voices take turns
at the sentences. Each score comes with the standard error of its difference from the first trial's.
Never give it the sentences that a voice is to be judged on. Set OMP_NUM_THREADS=1.
"""

import argparse
import json
import sys
from pathlib import Path

import numpy as np
from listeners import DistillMos, ExpectedMisses, Naturalness, resample
from tune import speak

from jogak.storage.formats.batch_file import read_batch
from jogak.tasks.speaking.engine import Engine


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    parser.add_argument("voices", nargs="+")
    parser.add_argument("--nisqa", type=Path, required=True, help="the weights of NISQA-TTS")
    parser.add_argument("--sentences", type=int, default=24)
    parser.add_argument("--skip", type=int, default=0, help="sentences to pass over first")
    arguments = parser.parse_args()

    engines = [Engine.open(voice) for voice in arguments.voices]
    language = engines[0].language
    naturalness, opinion = Naturalness(arguments.nisqa), DistillMos()
    misses = ExpectedMisses(language.code, half_precision=False)
    texts = [text for _, text in read_batch(arguments.texts)]
    texts = texts[arguments.skip :][: arguments.sentences]
    first = None
    for line in sys.stdin:
        settings = dict(language.settings) if "language" in line.split() else {}
        pairs = (pair.split("=") for pair in line.split() if pair != "language")
        settings |= {name: json.loads(value) for name, value in pairs}
        speeches = [speak(engines[n % len(engines)], t, settings) for n, t in enumerate(texts)]
        sounds = [resample(speech.samples, speech.sample_rate) for speech in speeches]
        rows = [(naturalness.score(sound), opinion.score(sound)) for sound in sounds]
        scores = np.column_stack([rows, 100 * misses.scores(sounds, texts)])
        first = scores if first is None else first
        errors = (scores - first).std(axis=0) / np.sqrt(len(texts))
        seconds = sum(len(speech.pcm) / speech.sample_rate for speech in speeches)
        print(line.strip() or "defaults")
        for name, column, error in zip(
            ("naturalness", "MOS", "expected misses, %"), scores.T, errors, strict=True
        ):
            each = " ".join(f"{column[n :: len(engines)].mean():.2f}" for n in range(len(engines)))
            print(f"  {name} {column.mean():.2f} ±{error:.2f} ({each})", end="")
        print(f"  joins a second {sum(len(s.joins) for s in speeches) / seconds:.1f}", flush=True)


if __name__ == "__main__":
    main()
