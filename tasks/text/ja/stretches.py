"""Open JTalk's words beside Sudachi's, whose larger dictionary gives a second opinion."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from jogak.tasks.text.extras import import_extra
from jogak.tasks.text.ja.kana import DEVOICED, LONG, sound_key, to_katakana

Node: TypeAlias = dict[str, Any]  # a word, as Open JTalk describes it

KANJI = "々\u3400-\u9fff"

_HAS_KANJI = re.compile(f"[{KANJI}]")
_KANA = re.compile("[ァ-ヶー]+")
_NUMERAL = re.compile("[〇一二三四五六七八九十百千万億兆何]")
_LONG_VOWEL = re.compile(
    "(?<=[オコゴソゾトドノホボポモヨョロウクグスズツヌフブプムユュル])ウ|(?<=[エケゲセゼテデネヘベペメレ])イ|(?<=[オコトホド])オ"
)
_PARTICLES = {"は": "ワ", "へ": "エ"}


class Stretch(NamedTuple):
    """One word, or the few that Sudachi divides and reads in another way."""

    start: int  # among the nodes
    end: int
    text: str
    said: str  # Open JTalk's katakana
    other: str = ""  # Sudachi's, if it has any
    other_words: tuple[Any, ...] = ()  # Sudachi's words that cover it


def stretches(nodes: list[Node]) -> Iterator[Stretch]:
    """The stretches with kanji in them. Numbers, their counters and users' words are left out."""
    text = "".join(node["string"] for node in nodes)
    if not _HAS_KANJI.search(text):
        return
    tokenizer = import_extra("pyopenjtalk.utils", "ja").get_sudachi_tokenizer()
    words = list(tokenizer.tokenize(text))
    word_ends = {word.end(): number for number, word in enumerate(words, 1)}
    start = first_word = begins = ends = 0
    for end, node in enumerate(nodes, 1):
        ends += len(node["string"])
        if last_word := word_ends.get(ends):
            if _HAS_KANJI.search(text, begins, ends):
                yield from _compare(nodes, start, end, tuple(words[first_word:last_word]))
            start, first_word, begins = end, last_word, ends


def _compare(nodes: list[Node], start: int, end: int, words: tuple[Any, ...]) -> Iterator[Stretch]:
    singles = [
        Stretch(at, at + 1, node["string"], node["pron"].replace(DEVOICED, ""))
        for at, node in enumerate(nodes[start:end], start)
        if not (node["is_reading_protected"] or node["pos_group1"] == "数")
        and not (at and nodes[at - 1]["pos_group1"] == "数")
    ]
    text, said = "".join(s.text for s in singles), "".join(s.said for s in singles)
    other = "".join(as_spoken(word.surface(), word.reading_form()) for word in words)
    if len(singles) < end - start or not _KANA.fullmatch(other) or _NUMERAL.match(text):
        yield from singles
    elif sounds_alike(said, other):
        yield from (single._replace(other=single.said, other_words=words) for single in singles)
    else:
        yield Stretch(start, end, text, said, other, words)


def sounds_alike(one: str, other: str) -> bool:
    return one == other or sound_key(one) == sound_key(other)


@lru_cache(maxsize=1 << 14)
def as_spoken(written: str, reading: str) -> str:
    """トウキョウ is spoken トーキョー, but the ウ that ends a verb stays."""
    if not _HAS_KANJI.search(written):
        return _PARTICLES.get(written) or to_katakana(written)
    spoken = _LONG_VOWEL.sub(LONG, reading).replace("ヅ", "ズ").replace("ヂ", "ジ")
    return spoken[:-1] + reading[-1:] if written[-1] in "うい" else spoken
