"""How often the Mandarin reader's pinyin agrees with Baker's, tones included.

    python benchmarks/mandarin_pinyin.py BAKER_TEXT_FILE [--ids test|training]

The reader is given the text without its break marks. Test ids end in 0. Ids that end in 5 are
never read. A sentence whose syllables are not as many as Baker's is aligned first; an extra
syllable counts as an error too.
"""

import argparse
import json
import re
import time
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path

from jogak.tasks.text.zh.pinyin import NEUTRAL, parse_pinyin
from jogak.tasks.text.zh.reader import Reader

LAST_DIGITS = {"test": "0", "training": "12346789"}


def sentences(path: Path, last_digits: str) -> Iterator[tuple[str, list[str]]]:
    lines = [line for line in path.read_text("utf-8-sig").splitlines() if line.strip()]
    for heading, pinyin in zip(lines[::2], lines[1::2], strict=True):
        name, text = heading.split("\t", 1)
        if name[-1] in last_digits:
            # Baker sometimes writes a third tone that sandhi has raised as 6.
            yield re.sub(r"#\d", "", text), pinyin.replace("6", "2").split()


def kind_of_error(ours: str, theirs: str) -> str:
    got, wanted = parse_pinyin(ours), parse_pinyin(theirs)
    if not got or not wanted or got.base != wanted.base:
        return "other syllable"
    if got.erhua != wanted.erhua:
        return "erhua"
    if NEUTRAL in (got.tone, wanted.tone):
        return "neutral tone"
    return "second or third tone" if {got.tone, wanted.tone} == {2, 3} else "other tone"


def errors(ours: list[str], theirs: list[str]) -> Iterator[str]:
    steps = SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes()
    spans = [(ours, theirs)]
    if len(ours) != len(theirs):
        spans = [(ours[a:b], theirs[c:d]) for _, a, b, c, d in steps]
    for got, wanted in spans:
        yield from (kind_of_error(a, b) for a, b in zip(got, wanted, strict=False) if a != b)
        yield from ["extra or missing"] * abs(len(got) - len(wanted))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baker_text", type=Path)
    parser.add_argument("--ids", choices=LAST_DIGITS, default="test")
    options = parser.parse_args()
    examples = list(sentences(options.baker_text, LAST_DIGITS[options.ids]))

    started = time.process_time()
    reader = Reader({})
    reader.pronounce("银行和地道的东西")
    loaded = time.process_time()
    readings = [reader.pronounce(text).split() for text, _ in examples]
    finished = time.process_time()

    found: Counter[str] = Counter()
    for ours, (_, theirs) in zip(readings, examples, strict=True):
        found.update(errors(ours, theirs))
    syllables = sum(len(theirs) for _, theirs in examples)
    result = {
        "sentences": len(examples),
        "syllables": syllables,
        "agreement": round(1 - found.total() / syllables, 4),
        "errors": dict(found.most_common()),
        "cpu_seconds_to_load": round(loaded - started, 2),
        "cpu_milliseconds_a_sentence": round(1000 * (finished - loaded) / len(examples), 2),
    }
    print(json.dumps(result, indent=2))


if __name__ == "__main__":
    main()
