"""Mandarin break prediction on Baker's text, beside the paper's bigram and HMM baselines.

    python benchmarks/prosody_breaks.py 000001-010000.txt [--voice VOICE] [--development]

Ids ending in 0 are the test set and those ending in 5 are never read. With --development, ids
ending in 3 or 7 are scored instead, which is how settings are chosen.
"""

import argparse
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from jogak.storage.arrays import Array, Arrays, Floats
from jogak.storage.files import locate
from jogak.storage.formats.text_files import read_text
from jogak.storage.voice.snapshots import open_snapshot
from jogak.tasks.indexing.utterances import labelled_examples
from jogak.tasks.prosody.break_marks import read_marked
from jogak.tasks.prosody.evaluation import predict_breaks, score_breaks
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.prosody.training import describe, given_breaks, train_breaks
from jogak.tasks.text.language import Language, load_language
from jogak.tasks.text.reading import Reading
from jogak.tasks.text.zh.prosody import PAPER_BREAK_TEMPLATES

Predictor = Callable[[Reading], Array]


def tag_pairs(reading: Reading) -> list[tuple[str, str]]:
    """What stands on either side of the end of each word. Punctuation counts as a tag."""
    following = [*(word.tag for word in reading.words[1:]), "."]
    return [(w.tag, w.punctuation or tag) for w, tag in zip(reading.words, following, strict=True)]


def word_breaks(reading: Reading) -> list[int]:
    return [min(word.syllables[-1].given_break or 0, 3) for word in reading.words]


def by_syllable(reading: Reading, breaks: Sequence[int]) -> Array:
    ends = np.cumsum([len(word.syllables) for word in reading.words]) - 1
    result = np.zeros(len(reading.syllables), dtype=np.int8)
    result[ends] = breaks
    return result


def count_pairs(training: Sequence[Reading]) -> dict[tuple[str, str], Floats]:
    """Counts of each break by pair of tags, smoothed towards the commonest."""
    counts: dict[tuple[str, str], Floats] = defaultdict(lambda: np.array([0.3, 0.4, 0.2, 0.1]))
    for reading in training:
        for pair, strength in zip(tag_pairs(reading)[:-1], word_breaks(reading), strict=False):
            counts[pair][strength] += 1
    return counts


def bigram(training: Sequence[Reading]) -> Predictor:
    """The commonest break between two parts of speech."""
    counts = count_pairs(training)
    return lambda reading: by_syllable(
        reading, [int(counts[pair].argmax()) for pair in tag_pairs(reading)]
    )


def hidden_markov(training: Sequence[Reading]) -> Predictor:
    """Breaks are the states, and each emits the pair of tags around it."""
    counts = count_pairs(training)
    totals = np.sum(list(counts.values()), axis=0)
    moves = np.ones((4, 4))
    for reading in training:
        breaks = word_breaks(reading)
        np.add.at(moves, ([3, *breaks[:-1]], breaks), 1)
    moves = np.log(moves / moves.sum(axis=1, keepdims=True))

    def viterbi(reading: Reading) -> Array:
        scores, origins = np.array([-np.inf, -np.inf, -np.inf, 0.0]), []
        for pair in tag_pairs(reading)[:-1]:
            paths = scores[:, None] + moves
            origins.append(paths.argmax(axis=0))
            scores = paths.max(axis=0) + np.log(counts[pair] / totals)
        path = [3, int((scores + moves[:, 3]).argmax())]
        for origin in reversed(origins):
            path.append(int(origin[path[-1]]))
        return by_syllable(reading, path[-2::-1])

    return viterbi


def jogak(arrays: Arrays | None, language: Language) -> Predictor:
    model = ProsodyModel(arrays, language)
    return lambda reading: predict_breaks(reading, model, language)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", help="Baker's text file")
    parser.add_argument("--voice", help="a Mandarin voice whose recordings are trained on as well")
    parser.add_argument("--development", action="store_true")
    arguments = parser.parse_args()

    language = load_language("zh")
    scored, unused = ("37", "05") if arguments.development else ("0", "5")
    training: list[Reading] = []
    testing: list[Reading] = []
    for line in read_text(arguments.text).splitlines():
        name, _, text = line.partition("\t")
        if name.isdigit() and name[-1] not in unused:
            (testing if name[-1] in scored else training).append(read_marked(text, language))
    examples = (
        labelled_examples(open_snapshot(locate(arguments.voice)).table("utterances"))
        if arguments.voice
        else []
    )
    recordings = describe(examples, language)
    paper = replace(
        language, prosody=replace(language.prosody, break_templates=PAPER_BREAK_TEMPLATES)
    )
    methods: dict[str, Callable[[], Predictor]] = {
        "rules alone": lambda: jogak(None, language),
        "bigram": lambda: bigram(training),
        "HMM": lambda: hidden_markov(training),
        "ME, the paper's features": lambda: jogak(train_breaks([], training, paper), paper),
        "ME, default": lambda: jogak(train_breaks(recordings, training, language), language),
    }
    if recordings:
        methods["ME, recordings only"] = lambda: jogak(
            train_breaks(recordings, [], language), language
        )

    print(f"{len(training)} sentences to train on, {len(testing)} to score")
    print(f"{'':26}   F1 #1     #2     #3  break-correct  juncture-correct  adjusted  training")
    for name, make in methods.items():
        start = time.process_time()
        predict = make()
        seconds = time.process_time() - start
        row = score_breaks(testing, list(map(given_breaks, testing)), list(map(predict, testing)))
        print(
            f"{name:26}{row['f1_1']:8.1f}{row['f1_2']:7.1f}{row['f1_3']:7.1f}"
            f"{row['break_correct']:14.1f}%{row['juncture_correct']:17.1f}%"
            f"{row['adjusted_score']:10.3f}{seconds:8.1f} s"
        )


if __name__ == "__main__":
    main()
