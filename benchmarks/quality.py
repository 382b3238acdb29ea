"""A recogniser's errors and two opinion scores, for folders of speech from any source.

    python benchmarks/quality.py ko sentences.tsv FOLDER... --whisper DIR --nisqa WEIGHTS.npz

Each folder holds ID.wav for every line of ID<TAB>TEXT, as `jogak say --batch` writes them. Without
--whisper there is no error rate, and without --nisqa no naturalness. Score the speaker's own
recordings too, for comparison. docs/benchmarks.md says how to install the models.

Errors are counted in words for English, syllables for Korean, pinyin for Mandarin and kana for
Japanese, so that a homophone's spelling is no error.
"""

import argparse
import json
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from statistics import fmean

import soundfile
from listeners import DistillMos, Naturalness, Recogniser, resample
from rapidfuzz.distance import Levenshtein


class Scorer:
    """The models, loaded once for any number of folders."""

    def __init__(self, *, whisper: Path | None = None, nisqa: Path | None = None) -> None:
        self._recogniser = Recogniser(whisper) if whisper else None
        self._raters = {"mos": DistillMos().score}
        if nisqa:
            self._raters["naturalness"] = Naturalness(nisqa).score

    def score_folder(
        self, folder: Path, texts: Mapping[str, str], language: str, *, verbose: bool = False
    ) -> dict[str, float]:
        """`error` as a share of all the texts' symbols, and the mean `mos` and `naturalness`."""
        errors: Counter[str] = Counter()
        ratings: dict[str, list[float]] = {figure: [] for figure in self._raters}
        total = 0
        for name, text in texts.items():
            samples, rate = soundfile.read(folder / f"{name}.wav", dtype="float32", always_2d=True)
            audio = resample(samples.mean(axis=1), rate)
            wanted, heard = symbols(text, language), ""
            total += len(wanted["error"])
            if self._recogniser:
                heard = self._recogniser.hear(audio, language)
                for figure, got in symbols(heard, language).items():
                    # Capped, so that a recogniser that runs on for ever misses only one sentence.
                    distance = Levenshtein.distance(wanted[figure], got)
                    errors[figure] += min(distance, len(wanted[figure]))
            for figure, rater in self._raters.items():
                ratings[figure].append(rater(audio))
            if verbose:
                latest = (f"{scores[-1]:.2f}" for scores in ratings.values())
                print(name, text, heard, *latest, sep="\t", file=sys.stderr)
        return {
            **{figure: round(count / total, 4) for figure, count in errors.items()},
            **{figure: round(fmean(scores), 2) for figure, scores in ratings.items()},
            "symbols": total,
        }


def symbols(text: str, language: str) -> dict[str, list[str]]:
    """What is compared, by the name of the figure that it gives."""
    if language == "en":
        return {"error": [word for part in re.split(r"[\s\-—]+", text) if (word := _letters(part))]}
    if language == "zh":
        pinyin = import_module("pypinyin")
        return {
            "error": pinyin.lazy_pinyin(_letters(text)),
            "error_with_tones": pinyin.lazy_pinyin(_letters(text), style=pinyin.Style.TONE3),
        }
    if language == "ja" and _letters(text):
        text = import_module("pyopenjtalk").g2p(text, kana=True)
    return {"error": list(_letters(text))}


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).lower()))


def read_texts(path: Path) -> dict[str, str]:
    """Lines of ID<TAB>TEXT. Further columns are ignored."""
    rows = (line.split("\t") for line in path.read_text("utf-8-sig").splitlines() if line.strip())
    return {name: text for name, text, *_ in rows}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("language", choices=["ko", "zh", "ja", "en"])
    parser.add_argument("texts", type=Path, help="lines of ID<TAB>TEXT")
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--whisper", type=Path, help="Whisper small, converted for faster-whisper")
    parser.add_argument("--nisqa", type=Path, help="the weights of NISQA-TTS")
    parser.add_argument("--verbose", action="store_true", help="print what was heard")
    arguments = parser.parse_args()
    texts = read_texts(arguments.texts)
    scorer = Scorer(whisper=arguments.whisper, nisqa=arguments.nisqa)
    for folder in arguments.folders:
        scores = scorer.score_folder(folder, texts, arguments.language, verbose=arguments.verbose)
        print(json.dumps({"folder": str(folder), **scores}), flush=True)


if __name__ == "__main__":
    main()
