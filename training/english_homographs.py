"""Learn to choose among the readings of English homographs.

    python training/english_homographs.py ../shared/data/text/en-homographs.tsv

The sentences are the Wikipedia homograph data (Gorman, Mazovetskiy and Nikolaev, 2018; Apache 2.0).
Every fifth line is kept back for benchmarks/english_accuracy.py. Wikipedia gives no orders and has
no "I" or "you", so english_homographs.txt adds model-written everyday sentences.
"""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path

from jogak.storage.arrays import pack
from jogak.storage.files import table_bytes, write_bytes
from jogak.tasks.text.characters import normalise
from jogak.tasks.text.choice_training import Example, fit
from jogak.tasks.text.en.homographs import describe, labelled, readings
from jogak.tasks.text.en.models import model_path
from jogak.tasks.text.en.spelling import spell
from jogak.tasks.text.en.tokens import Token, add_tokens

_PENALTY, _SMALLEST = 1.0, 0.03
_EVERYDAY_WEIGHT = 3.0


def example(before: str, word: str, after: str, answer: int, weight: float = 1.0) -> Example:
    tokens: list[Token] = []
    add_tokens(spell(normalise(before)), tokens, [])
    at = len(tokens)
    tokens.append(Token(word, re.sub("[éÉ]", "e", word)))
    add_tokens(spell(normalise(after)), tokens, [])
    return Example(describe(tokens, at), answer, weight)


def wikipedia(path: Path) -> Iterator[Example]:
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines()[1:], 2):
        if number % 5:
            text, label, _ = line.split("\t")
            before, word, after = text.split("▁")
            yield example(before, word, after, labelled(label))


def everyday() -> Iterator[Example]:
    """Each homograph is followed by a slash and its part of speech, or its number from 0."""
    text = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8")
    for line in re.split(r"\n| \| ", re.sub("#.*", "", text)):
        for found in re.finditer(r"(\w+)/(\w)", line):
            parts = [reading.part for reading in readings(found[1].lower())]
            answer = int(found[2]) if found[2].isdigit() else parts.index(found[2])
            before, after = (
                re.sub(r"/\w", "", s) for s in (line[: found.start()], line[found.end() :])
            )
            yield example(before, found[1], after, answer, _EVERYDAY_WEIGHT)


def main(sentences: Path) -> None:
    arrays = fit([*wikipedia(sentences), *everyday()], penalty=_PENALTY, smallest=_SMALLEST)
    write_bytes(model_path("homographs"), table_bytes(pack(arrays)))
    print(f"{len(arrays['keys'])} weights")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Learn the English homograph model.")
    parser.add_argument("sentences", type=Path, help="en-homographs.tsv")
    main(**vars(parser.parse_args()))
