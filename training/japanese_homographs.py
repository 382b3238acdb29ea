"""Train the model that corrects Open JTalk's readings of kanji.

    python training/japanese_homographs.py data/text/ja-readings.tsv [--out FILE]

The table is from JSUT basic5000 and jsut-label (CC BY-SA 4.0): sentences, and the kana that their
speaker read. japanese_examples.txt adds everyday phrases with homographs.
"""

import argparse
import re
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Arrays, pack
from jogak.storage.files import table_bytes, write_bytes
from jogak.tasks.text.characters import normalise
from jogak.tasks.text.choice_training import Example, fit
from jogak.tasks.text.choices import Choice, Option
from jogak.tasks.text.ja.engine import dictionary_readings, open_jtalk, uncorrected_nodes
from jogak.tasks.text.ja.homographs import MODEL, Inventory, describe, split_ending
from jogak.tasks.text.ja.kana import sound_key
from jogak.tasks.text.ja.stretches import Node, Stretch, as_spoken, sounds_alike, stretches

EXAMPLES = Path(__file__).with_name("japanese_examples.txt")
PENALTY = 1.0
NEW_WORD_WEIGHT = 0.3
USUAL_WEIGHT = 2.0  # of a phrase that Open JTalk reads rightly, as it does most real text
LONGEST_READING = 16  # kana of a stretch that is read in no known way


class Labelled(NamedTuple):
    nodes: list[Node]
    stretch: Stretch
    katakana: str
    weight: float = 1.0


def chinese_readings() -> dict[str, str]:
    """Unihan's first Japanese reading of each kanji of JIS X 0208, from pyopenjtalk-plus."""
    open_jtalk()  # imports the package quietly
    table = import_module("pyopenjtalk._unihan_readings_map").UNIHAN_READINGS
    return {k: as_spoken(k, said) for k, said in table.items() if k.encode("shift_jis", "ignore")}


def bare(katakana: str) -> str:
    return re.sub("[^ァ-ヶー]", "", katakana)


def label_sentence(text: str, kana: str, inventory: Inventory) -> Iterator[Labelled]:
    """Divide the kana among the words so that the fewest are read in no known way."""
    nodes, wanted = uncorrected_nodes(normalise(text)), bare(kana)
    by_start = {stretch.start: stretch for stretch in stretches(nodes)}
    best: dict[int, tuple[int, list[Labelled]]] = {0: (0, [])}  # by the kana used up
    at = 0
    while at < len(nodes):
        stretch = by_start.get(at)
        offers = [bare(nodes[at]["pron"])]
        if stretch:
            offers = [*inventory.readings(nodes, stretch), *dictionary_readings(stretch.text)]
        reached: dict[int, tuple[int, list[Labelled]]] = {}
        for used, (misses, labels) in best.items():
            steps = [
                (len(said), 0, [Labelled(nodes, stretch, said)] if stretch else [])
                for said in offers
                if sounds_alike(said, wanted[used : used + len(said)])
            ]
            steps += [(length, 1, []) for length in range(LONGEST_READING)]
            for length, miss, label in steps:
                if used + length not in reached or misses + miss < reached[used + length][0]:
                    reached[used + length] = (misses + miss, labels + label)
        fewest = min(misses for misses, _ in reached.values())
        best = {n: way for n, way in reached.items() if n <= len(wanted) and way[0] <= fewest + 2}
        at = stretch.end if stretch else at + 1
    yield from best.get(len(wanted), (0, []))[1]


def marked_sentences(path: Path) -> Iterator[list[Labelled]]:
    inventory = Inventory({}, chinese_readings())
    for line in path.read_text("utf-8").splitlines()[1:]:
        text, kana = line.split("\t")
        yield list(label_sentence(text, kana, inventory))


def label_phrase(phrase: str, stem: str, reading: str) -> Labelled | None:
    """None if the word is only part of a stretch, and no analysis of that has the reading."""
    nodes = uncorrected_nodes(phrase)
    position = "".join(node["string"] for node in nodes).rfind(stem)
    for stretch in stretches(nodes):
        begins = sum(len(node["string"]) for node in nodes[: stretch.start])
        if begins <= position and position + len(stem) <= begins + len(stretch.text):
            own_stem, _, ending = split_ending(stretch.text, stretch.said)
            offers = [stretch.said, stretch.other, *dictionary_readings(stretch.text)]
            offers = [reading + ending] if own_stem == stem else offers
            for katakana in offers:
                if sound_key(reading) in sound_key(katakana):
                    weight = USUAL_WEIGHT if sounds_alike(katakana, stretch.said) else 1.0
                    return Labelled(nodes, stretch, katakana, weight)
    return None


def everyday_phrases() -> Iterator[Labelled]:
    for line in EXAMPLES.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            stem, reading, *phrases = line.split()
            yield from filter(None, (label_phrase(phrase, stem, reading) for phrase in phrases))


def other_readings(labels: list[Labelled]) -> dict[str, list[str]]:
    """The readings of each stem that Open JTalk misread at least once."""
    right: dict[str, dict[str, str]] = defaultdict(dict)
    for _, stretch, katakana, _ in labels:
        stem, said, _ = split_ending(stretch.text, katakana)
        if not sounds_alike(katakana, stretch.said):
            right[stem].setdefault(sound_key(said), said)
    return {stem: list(said.values()) for stem, said in sorted(right.items())}


def choices(labels: list[Labelled], inventory: Inventory) -> Iterator[Example]:
    for nodes, stretch, katakana, weight in labels:
        readings = inventory.readings(nodes, stretch)
        answers = [n for n, said in enumerate(readings) if sounds_alike(said, katakana)]
        if len(readings) > 1 and answers:
            yield Example(describe(nodes, stretch, readings), answers[0], weight)


def train(sentences: list[Labelled], phrases: list[Labelled]) -> Arrays:
    labels = sentences + phrases
    inventory = Inventory(other_readings(labels), chinese_readings())
    examples = list(choices(labels, inventory))
    # A word's own features explain its few examples too well to leave anything for the traits.
    # So each is also learnt as if it were new, as most misread words are.
    for choice, answer, _ in choices(sentences, Inventory({}, inventory.chinese)):
        nameless = [Option("", option.traits) for option in choice.options]
        examples.append(Example(Choice((), nameless), answer, NEW_WORD_WEIGHT))
    return fit(examples, penalty=PENALTY) | {
        "stems": np.array([" ".join([stem, *said]) for stem, said in inventory.stems.items()]),
        "chinese": np.array([kanji + said for kanji, said in inventory.chinese.items()]),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Train the Japanese homograph model.")
    parser.add_argument("readings", type=Path)
    parser.add_argument("--out", type=Path, default=MODEL)
    options = parser.parse_args()
    labels = [label for sentence in marked_sentences(options.readings) for label in sentence]
    model = train(labels, list(everyday_phrases()))
    write_bytes(str(options.out), table_bytes(pack(model)))
    print(f"{len(model['stems'])} words, {len(model['weights'])} weights")


if __name__ == "__main__":
    main()
