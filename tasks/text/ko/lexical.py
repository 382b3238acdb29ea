"""The sound changes that spelling and morphology leave open, decided by a small linear model.

It is logistic regression over hashed features of a word's stem: the syllables around a boundary,
Kiwi's morphemes, and the Chinese characters that a Sino-Korean word is written with.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, TypeAlias
from zlib import crc32

from jogak.storage.arrays import Array
from jogak.tasks.text.ko.hangul import TENSE, Y_VOWELS, split
from jogak.tasks.text.ko.models import load_model

# Tensing (articles 26 and 28), an added ㄴ (29), neutralising before a vowel (15), and ㄴㄹ
# spoken as ㄴㄴ (20).
Question: TypeAlias = Literal["tense", "glide", "lexical", "suffix"]

WEIGHTS = 1 << 18
REACH = 6  # syllables on either side of a boundary
_SONORANTS = ("", *"ㄴㄹㅁㅇㄵㄻㄽㄾㅀ")
_NEUTRALISED = tuple("ㄲㅋㅅㅆㅈㅊㅌㅍㄳㄺㄻㄼㅄ")


@dataclass(frozen=True)
class Stem:
    """The one or two content morphemes at a boundary."""

    text: str
    tags: tuple[str, ...]
    starts: tuple[bool, ...]


@cache
def questions(final: str, syllable: str) -> tuple[Question, ...]:
    """What has to be decided between a final and a syllable. The first yes settles it."""
    initial, vowel, _ = split(syllable)
    if initial in TENSE:
        return ("tense",) if final in _SONORANTS else ()
    if initial == "ㄹ":
        return ("suffix",) if final == "ㄴ" else ()
    asked: tuple[Question, ...] = ()
    if initial == "ㅇ" and final and final != "ㅎ" and vowel in Y_VOWELS + "ㅣ":
        asked += ("glide",)
    if initial == "ㅇ" and (final in _NEUTRALISED or (final == "ㄷ" and syllable == "이")):
        asked += ("lexical",)
    return asked


def text_hash(text: str) -> int:
    return crc32(text.encode())


def last_hanja(word: str) -> str:
    """The last character of a Sino-Korean word of two or three syllables; nothing for others."""
    keys, characters = _sino_words()
    key = text_hash(word)
    index = bisect_left(keys, key)
    return chr(characters[index]) if index < len(keys) and keys[index] == key else ""


def is_sino_korean(text: str, position: int) -> bool:
    """Whether the boundary before this position lies inside a Sino-Korean word."""
    spans = (
        (position - 1, position + 1),
        (position - 2, position + 1),
        (position - 1, position + 2),
    )
    return any(start >= 0 and last_hanja(text[start:end]) for start, end in spans)


def features(question: Question, stem: Stem, position: int) -> list[int]:
    """The weights that bear on the boundary before a position."""
    text, tags = stem.text, stem.tags
    before, after = text[:position], text[position:]
    left, right = before[-1], after[0]
    left2, right2 = f"^{before}"[-2:], f"{after}$"[:2]
    final, initial = split(left)[2], split(right)[0]
    sounds = final + initial + ("ㅣ" if split(right)[1] == "ㅣ" else "")
    size = f"{min(len(before), 3)}{min(len(after), 3)}"
    joint = f"{tags[position - 1]}+{tags[position]}" if stem.starts[position] else tags[position]
    pair = last_hanja(left + right)
    triple = last_hanja(before[-2:] + right) if len(before) > 1 else ""
    ends_sino = len(before) > 1 and bool(last_hanja(before[-2:]))
    starts_sino = len(after) > 1 and bool(last_hanja(after[:2]))
    inside = len(after) > 1 and bool(last_hanja(left + after[:2]))
    sino = f"{bool(pair):d}{bool(triple):d}{ends_sino:d}{starts_sino:d}"
    is_sino = bool(pair or triple or inside)
    repeated = len(before) > 1 and before[-2:] == after[:2]
    rhyming = len(before) > 1 and len(after) > 1 and left == after[1]
    named = (
        "", sounds, f"{sounds} {size}", f"{sounds} {joint}", f"{joint} {size}", f"{sounds} {sino}",
        f"{sounds} {is_sino}", f"{sounds} {sino} {size}", f"{sino} {size}",
        f"{sounds} {is_sino} {tags[position][0]}", f"{repeated} {rhyming} {left == right}",
        right, f"{final} {right}", f"{right} {size}", f"{right} {len(after) == 1} {bool(final)}",
        f"{right} {sino}", f"{right} {joint}", f"{right} {is_sino} {bool(final)}",
        f"{right} {len(before) > 1} {starts_sino}",
        left, f"{left} {initial}", f"{left} {min(len(before), 3)} {is_sino}", f"{left} {joint}",
        left + right, left2, right2, f"{right2} {bool(final)}", left2 + right, left + right2,
        left2 + right2, before, after,
        f"{pair} {len(before) > 1}", f"{pair} {bool(final)}", triple, triple or pair,
        f"{bool(final)} {tags[position][0]} {is_sino} {size}", joint,
        f"{initial} {split(right)[1]} {tags[position][0]}",
        f"{left} {len(before)} {tags[position][0]}",
    )  # fmt: skip
    seed = text_hash(question)
    return [crc32(name.encode(), seed + n) % WEIGHTS for n, name in enumerate(named)]


class LexicalModel:
    def __init__(self, weights: Array | None = None) -> None:
        """Without weights, the model that ships."""
        self._weights = (load_model("lexical")["weights"] if weights is None else weights).data

    def answer(self, asked: Sequence[Question], stem: Stem, position: int) -> Question | None:
        for question in asked:
            if sum(map(self._weights.__getitem__, features(question, stem, position))) > 0:
                return question
        return None


@cache
def _sino_words() -> tuple[Sequence[int], Sequence[int]]:
    model = load_model("sino_words")
    return model["keys"].data, model["characters"].data
