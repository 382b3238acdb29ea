"""The CMU Pronouncing Dictionary, as a hash table that is searched where it lies in its file.

A bucket holds lines of a word and a tab, then its kind and parts of speech, and its pronunciations,
with spaces between them. A phone is one character.
"""

from collections import defaultdict
from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple
from zlib import crc32

import numpy as np

from jogak.storage.arrays import Arrays
from jogak.tasks.text.en.arpabet import SYMBOLS, Sounds
from jogak.tasks.text.en.models import load_model

_BUCKETS = 4096
_CHARACTERS = {symbol: chr(ord("!") + number) for number, symbol in enumerate(SYMBOLS)}
_SYMBOLS = {character: symbol for symbol, character in _CHARACTERS.items()}


class Kind(StrEnum):
    """How a spelling checker's word list writes the word."""

    COMMON = "c"
    NAME = "n"
    UNLISTED = "u"  # mostly surnames, and acronyms


class Entry(NamedTuple):
    kind: Kind
    parts: str  # of speech, the commonest first: n, v, a (adjective) and r (adverb)
    pronunciations: tuple[Sounds, ...]  # the usual one first


@lru_cache(maxsize=1 << 14)
def look_up(word: str) -> Entry | None:
    """The word is in lower case."""
    model, key = load_model("lexicon"), word.encode("ascii", "replace")
    bucket = crc32(key) % _BUCKETS
    start, end = model["starts"][bucket : bucket + 2]
    line = model["lines"][start:end].tobytes().partition(b"\n%b\t" % key)[2].partition(b"\n")[0]
    if not line:
        return None
    kind, *packed = line.decode().split()
    spoken = (tuple(map(_SYMBOLS.__getitem__, one)) for one in packed)
    return Entry(Kind(kind[0]), kind[1:], tuple(spoken))


def is_listed(word: str) -> bool:
    """Whether this is an everyday word or name, rather than an acronym or a rarity."""
    entry = look_up(word)
    return entry is not None and entry.kind != Kind.UNLISTED


def lexicon_arrays(entries: Mapping[str, Entry]) -> Arrays:
    buckets: defaultdict[int, str] = defaultdict(str)
    for word, (kind, parts, pronunciations) in sorted(entries.items()):
        spoken = " ".join("".join(map(_CHARACTERS.__getitem__, one)) for one in pronunciations)
        buckets[crc32(word.encode()) % _BUCKETS] += f"\n{word}\t{kind}{parts} {spoken}"
    texts = [buckets[number] for number in range(_BUCKETS)]
    return {
        "starts": np.array([*accumulate(map(len, texts), initial=0)], np.uint32),
        "lines": np.frombuffer("".join(texts).encode("ascii"), np.uint8),
    }
