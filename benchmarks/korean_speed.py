"""Syllables a second of the Korean reader, beside Kiwi alone, and how its time grows with length.

    python benchmarks/korean_speed.py data/ko/prose.tsv

Times are CPU time. Each sentence goes to Kiwi and to each reader in turn, and is new to them.
"""

import re
import sys
import time
from collections.abc import Callable
from pathlib import Path

from kiwipiepy import Kiwi

from jogak.tasks.text.ko.reader import Reader


def seconds(read: Callable[[str], object], text: str) -> float:
    start = time.process_time()
    read(text)
    return time.process_time() - start


def main(path: Path) -> None:
    sentences = [line.split("\t")[1] for line in path.read_text(encoding="utf-8").splitlines()]
    prose = " ".join(sentences)
    syllables = len(re.findall("[가-힣]", prose))
    print(f"First reading, with loading: {seconds(Reader({}).read, '안녕하세요.'):.2f} s")

    kiwi = Kiwi(num_workers=1, load_default_dict=False, load_typo_dict=False, load_multi_dict=False)
    kiwi.tokenize("안녕하세요.")
    readers: dict[str, Callable[[str], object]] = {
        "Kiwi alone": kiwi.tokenize,
        "pronounce": Reader({}).pronounce,
        "read, with phones": Reader({}).read,
    }
    totals = dict.fromkeys(readers, 0.0)
    for sentence in sentences:
        for name, read in readers.items():
            totals[name] += seconds(read, sentence)
    for name, total in totals.items():
        share = totals["Kiwi alone"] / total
        print(f"{name:20}{syllables / total:8,.0f} syllables/s  {share:.2f} of Kiwi")

    print("Time for 20,000 characters in one line, over the time for 2,000:")
    for name, text in (
        ("prose", prose),
        ("no spaces", re.sub("[^가-힣]", "", prose)),
        ("numbers", "3~4개 1,200원 9:30 " * 2000),
        ("digits", "1234567890" * 2000),
        ("Latin", "abcdefghij" * 2000),
        ("Hanja", "大韓民國" * 5000),
    ):
        Reader({}).read(text[:100])
        long, short = (seconds(Reader({}).read, text[:size]) for size in (20_000, 2_000))
        print(f"{name:20}{long / short:8.1f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
