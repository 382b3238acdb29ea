"""Learn the letter-to-sound rules by which the Korean reader says English words.

    python training/korean_english.py cmudict.dict /usr/share/dict/american-english

The sounds are those of the CMU Pronouncing Dictionary (Carnegie Mellon University, BSD 2-clause).
The word list, SCOWL (Kevin Atkinson; Debian's wamerican), chooses the words worth learning.
Letters are aligned with phones, and a rule is kept only where narrower contexts would be wrong.
"""

import argparse
import math
import re
from collections import Counter, defaultdict
from pathlib import Path
from zlib import crc32

import numpy as np

from jogak.storage.arrays import Arrays, pack
from jogak.storage.files import table_bytes, write_bytes
from jogak.tasks.text.ko.models import model_path
from jogak.tasks.text.ko.spelling.english import contexts, letter_sounds

Costs = dict[tuple[str, str], float]
_UNSEEN = 14.0


def read_words(dictionary: Path, word_list: set[str]) -> dict[str, list[str]]:
    words = {}
    for line in dictionary.read_text(encoding="utf-8").splitlines():
        word, *phones = line.partition("#")[0].split()
        if word in word_list and re.fullmatch("[a-z]{2,}", word):
            words[word] = ["AX" if phone == "AH0" else phone.rstrip("012") for phone in phones]
    return words


def align(word: str, phones: list[str], costs: Costs) -> list[str] | None:
    """The cheapest way to give each letter none, one or two of the phones."""
    paths: dict[int, tuple[float, list[str]]] = {0: (0.0, [])}
    for letter in word:
        extended: dict[int, tuple[float, list[str]]] = {}
        for used, (cost, sounds) in paths.items():
            for end in range(used, min(used + 2, len(phones)) + 1):
                sound = "+".join(phones[used:end])
                total = cost + costs.get((letter, sound), _UNSEEN if sound else 4.0)
                if end not in extended or total < extended[end][0]:
                    extended[end] = (total, [*sounds, sound])
        paths = extended
    return paths[len(phones)][1] if len(phones) in paths else None


def align_all(words: dict[str, list[str]]) -> dict[str, list[str]]:
    aligned = {word: phones for word, phones in words.items() if len(word) == len(phones)}
    for step in (8, 8, 1):
        counts = Counter(p for word, s in aligned.items() for p in zip(word, s, strict=True))
        totals = Counter("".join(aligned))
        costs = {pair: math.log(totals[pair[0]] / count) for pair, count in counts.items()}
        found = ((word, align(word, words[word], costs)) for word in list(words)[::step])
        aligned = {word: sounds for word, sounds in found if sounds}
    return aligned


def learn_rules(aligned: dict[str, list[str]]) -> dict[str, str]:
    examples = [
        (list(contexts(word, position)), sound)
        for word, sounds in aligned.items()
        for position, sound in enumerate(sounds)
    ]
    rules: dict[str, str] = {}
    guesses = [""] * len(examples)
    for width in range(len(examples[0][0])):
        groups = defaultdict(list)
        for number, (windows, _) in enumerate(examples):
            groups[windows[width]].append(number)
        for context, members in groups.items():
            best, votes = Counter(examples[n][1] for n in members).most_common(1)[0]
            if votes > sum(guesses[n] == examples[n][1] for n in members):
                rules[context] = best
                for number in members:
                    guesses[number] = best
    return rules


def main(dictionary: Path, word_list: Path) -> None:
    listed = word_list.read_text(encoding="utf-8").split()
    aligned = align_all(read_words(dictionary, {w.lower() for w in listed if not w.isupper()}))
    held_out = {word for word in aligned if crc32(word[:4].encode()) % 10 == 0}
    trial = learn_rules({word: s for word, s in aligned.items() if word not in held_out})
    rules = learn_rules(aligned)
    for name, words, model in (("unseen", held_out, trial), ("learnt", set(aligned), rules)):
        right = sum(letter_sounds(word, model) == aligned[word] for word in words)
        print(f"{name}: every phone right in {right / len(words):.1%} of {len(words)} words")
    sounds = sorted(set(rules.values()))
    short_words = sorted(word for word in aligned if len(word) <= 5)
    arrays: Arrays = {
        "contexts": np.frombuffer(" ".join(rules).encode(), np.uint8),
        "rule_sounds": np.array([sounds.index(sound) for sound in rules.values()], np.uint16),
        "sounds": np.array(sounds),
        "short_words": np.frombuffer(" ".join(short_words).encode(), np.uint8),
    }
    write_bytes(model_path("english"), table_bytes(pack(arrays)))
    print(f"{len(rules)} rules")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Learn the English letter-to-sound rules.")
    parser.add_argument("dictionary", type=Path, help="cmudict.dict")
    parser.add_argument("word_list", type=Path, help="one word a line")
    main(**vars(parser.parse_args()))
