"""Several voices, each with its tuning sentences, and the three models that score what they say.

Never give it the sentences that a voice is to be judged on. Set OMP_NUM_THREADS=1.
"""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from listeners import DistillMos, ExpectedMisses, Naturalness, resample

from jogak.storage.arrays import Floats
from jogak.storage.formats.batch_file import read_batch
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.request import Options

MEASURES = ("naturalness", "MOS", "expected misses, %", "joins a second")

Settings = Mapping[str, Any]


class Speaker(NamedTuple):
    engine: Engine
    texts: list[str]


class Panel:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.speakers = [
            Speaker(Engine.open(voice), [text for _, text in read_batch(texts)][arguments.skip :])
            for voice, texts in arguments.voice
        ]
        self._naturalness, self._opinion = Naturalness(arguments.nisqa), DistillMos()
        self._misses = ExpectedMisses()

    def score(self, engine: Engine, texts: Sequence[str], settings: Sequence[Settings]) -> Floats:
        """A row of MEASURES for each text. Its settings may also name `selection` and `cutting`."""
        rows, sounds = [], []
        for text, own in zip(texts, map(dict, settings), strict=True):
            methods = {
                "selection": own.pop("selection", "lattice"),
                "join": own.pop("cutting", "search"),
            }
            engine.adjust({**engine.language.settings, **own})
            speech = engine.speak(text, Options(**methods))
            sounds.append(sound := resample(speech.samples, speech.sample_rate))
            joins = len(speech.joins) * speech.sample_rate / len(speech.pcm)
            rows.append(
                [self._naturalness.score(sound), self._opinion.quick_score(sound), 0, joins]
            )
        scores = np.array(rows)
        scores[:, 2] = 100 * self._misses.scores(sounds, texts, engine.language.code)
        return scores

    def compare(self, trials: Mapping[str, Settings], sentences: int) -> None:
        """Print each trial's means, and the standard error of their distance from the first's."""
        first = None
        for name, settings in trials.items():
            each = [
                self.score(engine, texts[:sentences], [settings] * len(texts[:sentences]))
                for engine, texts in self.speakers
            ]
            scores = np.concatenate(each)
            first = scores if first is None else first
            errors = (scores - first).std(axis=0) / np.sqrt(len(scores))
            print(name)
            for column, measure in enumerate(MEASURES):
                voices = " ".join(f"{own[:, column].mean():.2f}" for own in each)
                mean = scores[:, column].mean()
                print(f"  {measure} {mean:.2f} ±{errors[column]:.2f} ({voices})", flush=True)


def make_parser(description: str | None, *, sentences: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--voice", nargs=2, action="append", required=True, metavar=("VOICE", "TEXTS"),
        help="a voice and its lines of ID<TAB>TEXT; give several",
    )  # fmt: skip
    parser.add_argument("--nisqa", type=Path, required=True, help="the weights of NISQA-TTS")
    parser.add_argument("--sentences", type=int, default=sentences, help="for each voice")
    parser.add_argument("--skip", type=int, default=0, help="sentences to pass over first")
    return parser
