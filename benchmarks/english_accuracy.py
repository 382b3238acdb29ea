"""Score the English reader on words and sentences that it was not made from.

    python benchmarks/english_accuracy.py ../shared/data/text

Held out are one dictionary word in twenty, and every fifth line of en-homographs.tsv and
en-spelled.tsv. Their errors are never shown.
"""

import argparse
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from jogak.tasks.text.en.arpabet import stressless
from jogak.tasks.text.en.homographs import labelled, readings
from jogak.tasks.text.en.letter_to_sound import is_held_out, shipped_model
from jogak.tasks.text.en.lexicon import look_up
from jogak.tasks.text.en.models import load_model
from jogak.tasks.text.en.numerals import cardinal, ordinal
from jogak.tasks.text.en.reader import Reader
from jogak.tasks.text.en.words import unaccented

READER = Reader({})
_CARDINALS = {
    ordinal(n).split()[-1]: cardinal(n).split()[-1] for n in (*range(1, 21), *range(30, 101, 10))
}


def report(name: str, results: Sequence[bool]) -> None:
    print(f"{name}: {sum(results) / len(results):.1%} of {len(results)}")


def rows(path: Path, *, held_out: bool) -> Iterator[list[str]]:
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines()[1:], 2):
        if (number % 5 == 0) == held_out:
            yield line.split("\t")


def score_letter_to_sound() -> None:
    words = re.findall(r"\n(\S+)\t", load_model("lexicon")["lines"].tobytes().decode())
    pairs = [
        (shipped_model().guess(word), entry.pronunciations)
        for word in filter(is_held_out, words)
        if (entry := look_up(word))
    ]
    report(
        "Unseen words, phones", [stressless(got) in map(stressless, right) for got, right in pairs]
    )
    report("Unseen words, phones and stress", [got in right for got, right in pairs])


def reads_homograph(text: str, label: str) -> bool:
    before, written, after = text.split("▁")
    word = label.partition("_")[0]

    def occurrences(part: str) -> list[str]:
        return [
            "-".join(syllable.pronounced for syllable in one.syllables)
            for one in READER.read(part).words
            if unaccented(one.text).lower() == word
        ]

    wanted, number = "-".join(readings(word)[labelled(label)].sounds), len(occurrences(before))
    return occurrences(before + written + after)[number : number + 1] == [wanted]


def bare(text: str) -> str:
    """As spelled, without "and", "the", "of", ordinal endings, spaces and punctuation."""
    words = re.findall("[a-z]+", READER.spell(text).lower())
    return "".join(_CARDINALS.get(w, w) for w in words if w not in ("and", "the", "of"))


def main(folder: Path, show_errors: bool) -> None:
    for held_out, name in ((False, "development"), (True, "held out")):
        pairs = list(rows(folder / "en-spelled.tsv", held_out=held_out))
        alike = [bare(text) == bare(spelled) for text, spelled in pairs]
        report(f"en-spelled.tsv, {name}", alike)
        for (text, spelled), is_alike in zip(pairs, alike, strict=True):
            if show_errors and not (held_out or is_alike):
                print(f"  {READER.spell(text)}\n    wanted {spelled}")
    sentences = rows(folder / "en-homographs.tsv", held_out=True)
    report("Homographs, held out", [reads_homograph(text, label) for text, label, _ in sentences])
    score_letter_to_sound()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Score the English reader.")
    parser.add_argument("folder", type=Path, help="with en-spelled.tsv and en-homographs.tsv")
    parser.add_argument("--show-errors", action="store_true", help="of the development lines")
    main(**vars(parser.parse_args()))
