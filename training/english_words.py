"""Pack the English dictionary, and learn the letter-to-sound model from it.

    python training/english_words.py cmudict.dict american-english /usr/share/wordnet

The sounds are those of the CMU Pronouncing Dictionary (Carnegie Mellon University, BSD 2-clause).
The word list, SCOWL (Kevin Atkinson; Debian's wamerican), tells everyday words from the others.
WordNet 3.0 (Princeton University; Debian's wordnet-base) gives the parts of speech.
One word in twenty is kept from the model, for benchmarks/english_accuracy.py.
"""

import argparse
import math
import re
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers, pack
from jogak.storage.files import table_bytes, write_bytes
from jogak.tasks.text.en.arpabet import Sounds, stressless
from jogak.tasks.text.en.letter_to_sound import (
    EDGE,
    ORDER,
    STEPS_PER_NAT,
    Costs,
    align,
    is_held_out,
)
from jogak.tasks.text.en.lexicon import Entry, Kind, lexicon_arrays
from jogak.tasks.text.en.models import model_path

_RAREST_GRAPHONE = 5  # a word with a rarer one is an abbreviation, foreign or mistyped
_LEAST_GAIN = 1.5  # nats over the training words, for which an n-gram is worth its six bytes


def read_parts(wordnet: Path) -> dict[str, str]:
    """Each word's parts of speech, in the order of how often WordNet's tagged texts have them."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    tagged: Counter[tuple[str, str]] = Counter()
    for line in (wordnet / "cntlist.rev").read_text().splitlines():
        lemma, _, sense = line.partition("%")
        tagged[lemma, "nvara"[int(sense[0]) - 1]] += int(line.split()[-1])
    for part, name in {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}.items():
        irregular = defaultdict(list)
        for line in (wordnet / f"{name}.exc").read_text().splitlines():
            irregular[line.split()[1]].append(line.split()[0])
        for line in (wordnet / f"index.{name}").read_text().splitlines():
            if not line.startswith(" "):
                lemma, _, senses = line.split()[:3]
                for form in {lemma, *irregular[lemma], *_inflections(lemma, part)}:
                    counts[form][part] += int(senses) + 2 * tagged[lemma, part]
    return {
        word: "".join(part for part, n in count.most_common(2) if 10 * n > count.total())
        for word, count in counts.items()
    }


def _inflections(lemma: str, part: str) -> list[str]:
    stem = re.sub("(?<=[^aeiou])y$", "i", lemma).removesuffix("e")
    plural = stem + "es" if re.search("(?:[sxz]|[cs]h|[^aeiou]y)$", lemma) else lemma + "s"
    verb = [plural, stem + "ed", lemma.removesuffix("e") + "ing"]
    return {"n": [plural], "v": verb, "a": [stem + "est"], "r": []}[part]


def read_entries(dictionary: Path, word_list: Path, wordnet: Path) -> dict[str, Entry]:
    listed = set(word_list.read_text(encoding="utf-8").split())
    parts, spoken = read_parts(wordnet), defaultdict(list)
    for line in dictionary.read_text(encoding="utf-8").splitlines():
        word, *sounds = line.partition("#")[0].split()
        if re.fullmatch("[a-z']+", word := word.partition("(")[0]):
            spoken[word].append(tuple(sounds))

    def kind(word: str) -> Kind:
        if word in listed:
            return Kind.COMMON
        return Kind.NAME if word.capitalize() in listed else Kind.UNLISTED

    return {w: Entry(kind(w), parts.get(w, ""), tuple(sounds)) for w, sounds in spoken.items()}


def align_all(words: dict[str, Sounds]) -> tuple[list[list[str]], Costs]:
    """Each word as graphones, by Viterbi training from those that have a phone for each letter."""
    aligned: dict[str, list[tuple[str, ...]]]
    aligned = {w: [(s,) for s in sounds] for w, sounds in words.items() if len(w) == len(sounds)}
    for step in (16, 16, 8, 1):
        counts = Counter(
            pair for w, s in aligned.items() for pair in zip(w, map(stressless, s), strict=True)
        )
        totals = Counter("".join(aligned))
        costs = {p: round(STEPS_PER_NAT * math.log(totals[p[0]] / n)) for p, n in counts.items()}
        found = ((word, align(word, words[word], costs)) for word in list(words)[::step])
        aligned = {word: shares for word, shares in found if shares}
    spelt = [
        [letter + " ".join(share) for letter, share in zip(word, shares, strict=True)]
        for word, shares in aligned.items()
    ]
    return spelt, costs


def learn(words: list[list[str]], costs: Costs) -> Arrays:
    counts = Counter(graphone for word in words for graphone in word)
    words = [word for word in words if min(map(counts.__getitem__, word)) >= _RAREST_GRAPHONE]
    names = ["#", *sorted({graphone for word in words for graphone in word})]
    numbers = {name: number for number, name in enumerate(names)}
    string = [n for word in words for n in (EDGE, *map(numbers.__getitem__, word[::-1]), EDGE)]
    places = [place for word in words for place in range(len(word) + 2)]
    rarities = [costs.get((name[0], stressless(name[1:].split())), 255) for name in names]
    return {
        "graphones": np.array(names),
        "rarities": np.array(rarities, np.uint8),
        **_pruned(_Tree(np.array(string), np.array(places), len(names))),
    }


class _Tree:
    """Every n-gram of the words, with its chance by interpolated modified Kneser-Ney smoothing."""

    def __init__(self, string: Integers, places: Integers, width: int) -> None:
        self.width = width
        self.levels: list[slice] = []
        columns = [np.zeros((4, 1), int)]  # of the root
        ending = np.zeros(len(string), int)  # the node of the n-gram that ends at each place
        for length in range(1, ORDER + 1):
            at = np.flatnonzero(places >= length - 1)
            keys, first, inverse, counts = np.unique(
                ending[at - 1] * width + string[at],
                return_index=True,
                return_inverse=True,
                return_counts=True,
            )
            columns.append(np.array([*np.divmod(keys, width), ending[at[first]], counts]))
            start = self.levels[-1].stop if self.levels else 1
            self.levels.append(slice(start, start + len(keys)))
            ending[at] = start + inverse
        self.parents, self.graphones, self.suffixes, self.counts = np.hstack(columns)
        variety = np.bincount(self.suffixes, minlength=len(self.counts))
        self.chances = self._smoothed(np.where(variety > 0, variety, self.counts))

    def _smoothed(self, counts: Integers) -> Floats:
        chances = np.full(len(counts), 1 / self.width)
        for level in self.levels:
            own, parents = counts[level], self.parents[level]
            seen = np.bincount(own, minlength=5)[1:5] + 1
            steps = np.arange(1, 4)
            discounts = (
                steps - (steps + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:3]
            )
            taken = discounts.clip(0.1)[own.clip(max=3) - 1]
            spare, total = (np.bincount(parents, values)[parents] for values in (taken, own))
            chances[level] = (own - taken + spare * chances[self.suffixes[level]]) / total
        return chances


def _pruned(tree: _Tree) -> Arrays:
    """Without the n-grams that tell little more than their suffixes do."""
    shorter = tree.chances[tree.suffixes]
    kept = (tree.counts * np.log(tree.chances / shorter) > _LEAST_GAIN) | (tree.parents == 0)
    for level in reversed(tree.levels):
        kept[tree.parents[level][kept[level]]] = True
        kept[tree.suffixes[level][kept[level]]] = True
    nodes = np.flatnonzero(kept)[1:]
    left, left_by_shorter = (
        (1 - np.bincount(tree.parents[nodes], chances[nodes], len(kept))[nodes]).clip(1e-9)
        for chances in (tree.chances, shorter)
    )
    keys = (np.cumsum(kept) - 1)[tree.parents[nodes]] * tree.width + tree.graphones[nodes]
    return {
        "keys": keys.astype(np.uint32),
        "costs": _in_steps(tree.chances[nodes]),
        "backoffs": _in_steps(left / left_by_shorter),
    }


def _in_steps(chances: Floats) -> Integers:
    steps: Integers = np.rint(-STEPS_PER_NAT * np.log(chances)).clip(0, 255).astype(np.uint8)
    return steps


def main(dictionary: Path, word_list: Path, wordnet: Path) -> None:
    entries = read_entries(dictionary, word_list, wordnet)
    write_bytes(model_path("lexicon"), table_bytes(pack(lexicon_arrays(entries))))
    words = {w: entry.pronunciations[0] for w, entry in entries.items() if not is_held_out(w)}
    arrays = learn(*align_all(words))
    write_bytes(model_path("letter_to_sound"), table_bytes(pack(arrays)))
    print(f"{len(entries)} words, {len(arrays['keys'])} n-grams")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Make the English dictionary and its model.")
    parser.add_argument("dictionary", type=Path, help="cmudict.dict")
    parser.add_argument("word_list", type=Path, help="one word a line")
    parser.add_argument("wordnet", type=Path, help="the folder of its index files")
    main(**vars(parser.parse_args()))
