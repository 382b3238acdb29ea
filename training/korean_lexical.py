"""Train the Korean reader's lexical model on a pronouncing dictionary.

    python training/korean_lexical.py data/ko/dictionary.tsv             # ship it
    python training/korean_lexical.py data/ko/dictionary.tsv --hold-out development
    python training/korean_lexical.py data/ko/dictionary.tsv --hold-out test

The dictionary is 한국어기초사전 (National Institute of Korean Language) through hunspell-dict-ko,
CC BY-SA 2.0 KR and 4.0, with the columns text, pos and accepted. Words fall into tenths by their
first two syllables. Settings are chosen on the development tenth, never on the test tenth.
With --hold-out nothing is written, and the held-out words are scored.
"""

import argparse
import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.linear_model import LogisticRegression

from jogak.storage.arrays import Array, pack
from jogak.storage.files import table_bytes, write_bytes
from jogak.tasks.text.ko.boundaries import Classifier, Oracle
from jogak.tasks.text.ko.compiler import standard_rules
from jogak.tasks.text.ko.hangul import split
from jogak.tasks.text.ko.lexical import WEIGHTS, LexicalModel, Question, Stem, features, text_hash
from jogak.tasks.text.ko.models import model_path
from jogak.tasks.text.ko.sounds import apply_rules
from jogak.tasks.text.ko.spelling.speller import spell
from jogak.tasks.text.ko.words import Analysis, analyse_words

TENTHS = {"test": 2, "development": 1}
INVERSE_PENALTY = 3.0


@dataclass(frozen=True)
class Entry:
    analysis: Analysis
    accepted: tuple[str, ...]

    @property
    def text(self) -> str:
        return self.analysis.spelled.text

    @property
    def tenth(self) -> int:
        return text_hash(self.text[:2]) % 10


def read_entries(path: Path) -> list[Entry]:
    with path.open(encoding="utf-8", newline="") as file:
        return [
            Entry(analyse_words(spell(row["text"])), tuple(row["accepted"].split("|")))
            for row in csv.DictReader(file, delimiter="\t")
        ]


def label(entry: Entry) -> list[tuple[Question, Stem, int, bool]]:
    """The questions that the reader asks of a word, with the answers that its entry implies.

    Where the dictionary allows a change and its absence, speakers mostly make it: 효과 [효꽈].
    """
    asked: list[tuple[Sequence[Question], Stem, int]] = []
    plain = _junctions(entry, lambda *question: asked.append(question))
    accepted = [form for form in entry.accepted if len(form) == len(entry.text)]
    attested = {
        (n, split(form[n])[2], split(form[n + 1])[0])
        for form in accepted
        for n in range(len(form) - 1)
    }
    examples = []
    for options, stem, position in asked:
        for question in options:
            changed = _junctions(entry, _only(question, stem, position)) - plain
            unchanged = {j for j in plain if any(j[0] == other[0] for other in changed)}
            if changed and changed <= attested:
                examples.append((question, stem, position, True))
                break
            if changed and (unchanged <= attested or len(options) > 1):
                examples.append((question, stem, position, False))
    return examples


def _only(question: Question, stem: Stem, position: int) -> Oracle:
    return lambda _, *place: question if place == (stem, position) else None


def _junctions(entry: Entry, oracle: Oracle) -> set[tuple[int, str, str]]:
    table = standard_rules().table
    boundaries = Classifier(oracle).boundaries(entry.analysis)
    return {(position, *table[boundary][:2]) for position, _, boundary in boundaries}


def train(entries: Sequence[Entry]) -> Array:
    # Inflected forms repeat their stem, which counts once. Some omit a change that it has.
    examples: dict[tuple[Question, Stem, int], bool] = {}
    for question, stem, position, answer in (row for entry in entries for row in label(entry)):
        key = (question, stem, position)
        examples[key] = answer or examples.get(key, False)
    columns = np.array([features(*example) for example in examples])
    rows = np.arange(0, columns.size + 1, columns.shape[1])
    matrix = csr_matrix((np.ones(columns.size), columns.ravel(), rows), (len(examples), WEIGHTS))
    model = LogisticRegression(
        C=INVERSE_PENALTY, solver="liblinear", fit_intercept=False, random_state=0
    ).fit(matrix, list(examples.values()))
    weights = model.coef_[0]
    return np.asarray(np.round(weights * 127 / np.abs(weights).max()), np.int8)


def mistakes(entries: Sequence[Entry], oracle: Oracle) -> list[tuple[Entry, str]]:
    classifier = Classifier(oracle)
    spoken = (apply_rules(e.text, classifier.boundaries(e.analysis))[0] for e in entries)
    return [(e, said) for e, said in zip(entries, spoken, strict=True) if said not in e.accepted]


def main() -> None:
    parser = argparse.ArgumentParser(description="Train the Korean lexical model.")
    parser.add_argument("dictionary", type=Path)
    parser.add_argument("--hold-out", choices=TENTHS)
    options = parser.parse_args()
    entries = scored = read_entries(options.dictionary)
    if options.hold_out:
        tenth = TENTHS[options.hold_out]
        scored = [entry for entry in entries if entry.tenth == tenth]
        entries = [entry for entry in entries if entry.tenth not in (tenth, TENTHS["test"])]
    weights = train(entries)
    if not options.hold_out:
        write_bytes(model_path("lexical"), table_bytes(pack({"weights": weights})))
    for name, model in (("rules alone", np.zeros_like(weights)), ("with the model", weights)):
        right = 1 - len(mistakes(scored, LexicalModel(model).answer)) / len(scored)
        print(f"{name}: {right:.2%} of {len(scored)} {options.hold_out or 'training'} words")


if __name__ == "__main__":
    main()
