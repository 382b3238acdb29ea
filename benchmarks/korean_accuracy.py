"""Score the Korean reader on the regulation's examples and on text as people write it.

    python benchmarks/korean_accuracy.py data/ko [--show-errors]

Texts are compared without spaces and punctuation. Every third line of spelled.tsv is held out:
it was not read while the rules were written, and its errors are never shown.
"""

import argparse
import csv
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from jogak.tasks.text.ko.reader import Reader

HOMOGRAPHS = ("신고", "잠자리")


def read_pairs(path: Path) -> list[tuple[str, str]]:
    """The last two columns: a text and its accepted forms."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [(row[-2], row[-1]) for row in rows[1:]]


def score(
    name: str, pairs: Sequence[tuple[str, str]], read: Callable[[str], str], show_errors: bool
) -> None:
    def bare(text: str) -> str:
        return re.sub(r"[\W_]", "", text)

    wrong = [
        (text, accepted)
        for text, accepted in pairs
        if bare(read(text)) not in map(bare, accepted.split("|"))
    ]
    right = len(pairs) - len(wrong)
    print(f"{name:26}{right / len(pairs):7.1%}  {right} of {len(pairs)}")
    for text, accepted in wrong if show_errors else ():
        print(f"    {text}\t{read(text)}\t{accepted}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Score the Korean reader.")
    parser.add_argument("data", type=Path)
    parser.add_argument("--show-errors", action="store_true")
    options = parser.parse_args()
    reader, show = Reader({}), options.show_errors
    standard = [p for p in read_pairs(options.data / "standard.tsv") if p[0] not in HOMOGRAPHS]
    spelled = read_pairs(options.data / "spelled.tsv")
    development = [pair for number, pair in enumerate(spelled) if number % 3 != 1]
    score("standard.tsv", standard, reader.pronounce, show)
    score("readings.tsv", read_pairs(options.data / "readings.tsv"), reader.spell, show)
    score("spelled.tsv, development", development, reader.spell, show)
    score("spelled.tsv, held out", spelled[1::3], reader.spell, show_errors=False)


if __name__ == "__main__":
    main()
