"""Make the Korean reader's Hanja readings and its index of Sino-Korean words.

    python training/korean_hanja.py /usr/share/libhangul/hanja/hanja.txt

The source is libhangul's dictionary (Choe Hwanjin and contributors, BSD 3-clause), which Debian
packages as libhangul-data. Retrain the lexical model afterwards: it reads the index.
"""

import argparse
import re
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from jogak.storage.arrays import Arrays, pack
from jogak.storage.files import table_bytes, write_bytes
from jogak.tasks.text.ko.lexical import text_hash
from jogak.tasks.text.ko.models import model_path
from jogak.tasks.text.ko.spelling.hanja import LONGEST_WORD, read_with, word_initial

_ENTRY = re.compile(r"^([가-힣]+):([\u3400-\u9fff]+):", re.MULTILINE)


def read_entries(path: Path) -> list[tuple[str, str]]:
    """Hangul and Hanja of wholly Sino-Korean words, the commoner of homographs first."""
    text = unicodedata.normalize("NFC", path.read_text(encoding="utf-8"))
    return [(hangul, hanja) for hangul, hanja in _ENTRY.findall(text) if len(hangul) == len(hanja)]


def usual_readings(entries: list[tuple[str, str]]) -> dict[str, str]:
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for hangul, hanja in entries:
        for position, (syllable, character) in enumerate(zip(hangul, hanja, strict=True)):
            votes[character][syllable] += 10 if position else 1  # a first syllable may be altered
    usual = {}
    for character, counts in sorted(votes.items()):
        best = counts.most_common(1)[0][0]
        unaltered = [s for s, _ in counts.most_common() if s != best and word_initial(s) == best]
        usual[character] = unaltered[0] if unaltered else best
    return usual


def irregular_words(entries: list[tuple[str, str]], usual: dict[str, str]) -> dict[str, str]:
    readings = defaultdict(list)
    for hangul, hanja in entries:
        if 1 < len(hanja) <= LONGEST_WORD:
            readings[hanja].append(hangul)
    words: dict[str, str] = {}
    for hanja in sorted(readings, key=lambda word: (len(word), word)):
        if read_with(hanja, usual, words, starts_word=True) not in readings[hanja]:
            words[hanja] = readings[hanja][0]
    return words


def sino_words(entries: list[tuple[str, str]]) -> Arrays:
    last: dict[int, int] = {}
    for hangul, hanja in entries:
        if len(hangul) in (2, 3):
            last.setdefault(text_hash(hangul), ord(hanja[-1]))
    keys = sorted(last)
    return {
        "keys": np.array(keys, np.uint32),
        "characters": np.array([last[key] for key in keys], np.uint16),
    }


def main(source: Path) -> None:
    entries = read_entries(source)
    usual = usual_readings(entries)
    words = irregular_words(entries, usual)
    texts = {
        "characters": "".join(usual),
        "readings": "".join(usual.values()),
        "words": " ".join(words),
        "word_readings": " ".join(words.values()),
    }
    index = sino_words(entries)
    hanja = {name: np.array([text]) for name, text in texts.items()}
    write_bytes(model_path("hanja"), table_bytes(pack(hanja)))
    write_bytes(model_path("sino_words"), table_bytes(pack(index)))
    print(f"{len(usual)} characters, {len(words)} irregular words, {len(index['keys'])} indexed")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Make the Hanja readings and their index.")
    parser.add_argument("source", type=Path, help="libhangul's hanja.txt")
    main(parser.parse_args().source)
