"""Train the model that chooses among a Mandarin character's readings.

    python training/mandarin_polyphones.py data/text/zh-polyphones.tsv [--out FILE]

The table is CPP's development set (Park and Lee, 2020; Apache 2.0): sentences from Wikipedia with
one character between ▁ marks, and its pinyin. mandarin_examples.txt adds everyday phrases.
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Arrays, pack
from jogak.storage.files import table_bytes, write_bytes
from jogak.tasks.text.choice_training import Example, fit
from jogak.tasks.text.choices import Choice, Option
from jogak.tasks.text.written_forms import WrittenForms
from jogak.tasks.text.zh.lexicon import character_sound
from jogak.tasks.text.zh.pinyin import NEUTRAL, Pinyin, parse_pinyin, syllables_of
from jogak.tasks.text.zh.polyphones import MODEL, describe, is_split_off
from jogak.tasks.text.zh.segmentation import find_words
from jogak.tasks.text.zh.spelling import spell_out
from jogak.tasks.text.zh.tokens import Place, places

EXAMPLES = Path(__file__).with_name("mandarin_examples.txt")
LEFT_TO_RULES = "一不个儿的"  # sandhi and the neutral tone decide these
PENALTY = 0.7
SMALLEST = 0.06
# The phrases give a rare reading as much room as the usual one, which real text does not.
USUAL_WEIGHT = 4.0
SETTLED_WEIGHT = 0.3  # of a sentence in which a dictionary word already gives the reading


class Labelled(NamedTuple):
    place: Place
    sound: Pinyin
    weight: float = 1.0


def places_of(character: str, text: str) -> list[Place]:
    tokens, _ = find_words(spell_out(text, WrittenForms({})), {})
    everywhere = places(
        tokens, {slot.simplified for token in tokens for slot in token.slots} - {""}
    )
    return [place for place in everywhere if place.slot.text == character]


def marked_sentences(path: Path) -> Iterator[Labelled]:
    for line in path.read_text("utf-8").splitlines()[1:]:
        text, pinyin = line.split("\t")
        before, character, after = text.split("▁")
        found, sound = places_of(character, before + character + after), parse_pinyin(pinyin)
        # Spelling out a number may add the character, and then its place is unknown.
        if sound and len(found) == text.count(character):
            yield Labelled(found[before.count(character)], sound)


def everyday_phrases() -> Iterator[Labelled]:
    for line in EXAMPLES.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            character, pinyin, *phrases = line.split()
            sound = syllables_of(pinyin)[0]
            weight = USUAL_WEIGHT if sound == character_sound(character) else 1.0
            for phrase in phrases:
                yield Labelled(places_of(character, phrase)[0], sound, weight)


def is_disputed(example: Labelled) -> bool:
    """A neutral tone in a dictionary word is no dispute: the labels give the full tone."""
    slot = example.place.slot
    is_weakened = slot.sound.tone == NEUTRAL and slot.sound.base == example.sound.base
    return bool(slot.listed) and slot.sound != example.sound and not is_weakened


def inventory(examples: list[Labelled]) -> dict[str, list[str]]:
    """The readings of each character that has several, its usual one first."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for place, sound, _ in examples:
        if sound.tone != NEUTRAL or not place.slot.listed:
            counts[place.slot.simplified][str(sound)] += 1
    readings = {c: list(dict.fromkeys([str(character_sound(c)), *n])) for c, n in counts.items()}
    return {c: r for c, r in sorted(readings.items()) if len(r) > 1 and c not in LEFT_TO_RULES}


def unlisted(place: Place, readings: list[str]) -> Choice:
    """The choice as it would be if no dictionary knew the word."""
    context, options = describe(place, readings)
    usual = [
        Option(o.name, ["usual", "grammar False"] if n == 0 else []) for n, o in enumerate(options)
    ]
    return Choice(context, usual)


def train(sentences: list[Labelled], phrases: list[Labelled]) -> Arrays:
    readings = inventory(sentences + phrases)
    doubtful = {
        e.place.slot.listed for e in phrases if is_disputed(e) and not is_split_off(e.place)
    }
    examples = []
    for place, sound, weight in sentences + phrases:
        options, word = readings.get(place.slot.simplified, []), place.slot.listed
        if str(sound) not in options:
            continue
        if not word or word in doubtful or is_split_off(place):
            examples.append(Example(describe(place, options), options.index(str(sound)), weight))
        elif place.slot.sound == sound:
            answer = options.index(str(sound))
            examples.append(Example(unlisted(place, options), answer, weight * SETTLED_WEIGHT))
    return fit(examples, penalty=PENALTY, smallest=SMALLEST) | {
        "readings": np.array([" ".join([c, *pinyin]) for c, pinyin in readings.items()]),
        "doubtful": np.array(sorted(doubtful)),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Train the Mandarin polyphone model.")
    parser.add_argument("polyphones", type=Path)
    parser.add_argument("--out", type=Path, default=MODEL)
    options = parser.parse_args()
    model = train(list(marked_sentences(options.polyphones)), list(everyday_phrases()))
    write_bytes(str(options.out), table_bytes(pack(model)))
    print(f"{len(model['readings'])} characters, {len(model['weights'])} weights")


if __name__ == "__main__":
    main()
