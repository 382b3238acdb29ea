"""Cut spelled-out text into words, each with its part of speech and its dictionary reading."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from types import ModuleType

from jogak.tasks.text.characters import strongest_punctuation, unreadable
from jogak.tasks.text.extras import import_extra
from jogak.tasks.text.zh.latin import CLITIC, read_latin
from jogak.tasks.text.zh.lexicon import LONGEST_WORD, character_sound, word_sounds
from jogak.tasks.text.zh.pinyin import NEUTRAL, Pinyin
from jogak.tasks.text.zh.spelling import HAN, Spelled
from jogak.tasks.text.zh.tokens import LATIN_TAG, Slot, Token

_PIECE = re.compile(f"([{HAN}]{{1,1000}})|([A-Za-zÀ-ÖØ-öø-ɏ]{{1,64}}(?:{CLITIC})?)")
_NAME_TAG = "nz"


def _read_gap(gap: str) -> tuple[list[str], str]:
    return unreadable(gap), strongest_punctuation(gap)


_COMMON_GAPS = {gap: _read_gap(gap) for gap in "，。、,.?!:;()“”《》 "}


def find_words(
    text: Spelled, dictionary: Mapping[str, tuple[Pinyin, ...]]
) -> tuple[list[Token], list[str]]:
    """The words, and the stretches between them that could not be read."""
    tokens: list[Token] = []
    unread: list[str] = []

    def close(start: int, end: int) -> None:
        gap = text.written[start:end]
        lost, punctuation = _COMMON_GAPS.get(gap) or _read_gap(gap)
        unread.extend(lost)
        if tokens:
            tokens[-1].punctuation = punctuation

    done = 0
    for start, token in _tokens(text, dictionary):
        if done < start:
            close(done, start)
        tokens.append(token)
        done = start + len(token.simplified)
    close(done, len(text.written))
    return tokens, unread


def _tokens(
    text: Spelled, dictionary: Mapping[str, tuple[Pinyin, ...]]
) -> Iterator[tuple[int, Token]]:
    done = 0
    for start, end in [*text.entries, (len(text.written), len(text.written))]:
        for piece in _PIECE.finditer(text.simplified, done, start):
            if piece[1]:
                yield from _han_tokens(text, piece.start(), piece[1])
            elif (token := _latin_token(piece[2], piece.end())).slots:
                yield piece.start(), token
        if start < end:
            yield start, _entry_token(text, start, end, dictionary[text.simplified[start:end]])
        done = end


@cache
def _jieba() -> ModuleType:
    return import_extra("rjieba", "zh")


def _han_tokens(text: Spelled, start: int, run: str) -> Iterator[tuple[int, Token]]:
    for word, tag in _jieba().tag(run):
        slots = []
        for at, (sound, listed) in enumerate(_citation(word), start):
            if sound:
                slots.append(Slot(text.written[at], text.simplified[at], sound, at + 1, listed))
        if len(slots) == len(word):
            yield start, Token(word, tag, slots)
        else:
            yield from ((slot.end - 1, Token(slot.simplified, tag, [slot])) for slot in slots)
        start += len(word)


@lru_cache(maxsize=1 << 14)
def _citation(word: str) -> tuple[tuple[Pinyin | None, str], ...]:
    """Each character's reading, and the dictionary word that it comes from, if any."""
    if len(word) == 1:
        return ((character_sound(word), ""),)
    sounds: list[tuple[Pinyin | None, str]] = []
    for part in listed_parts(word):
        if listed := len(part) > 1 and word_sounds(part):
            sounds += [(sound, part) for sound in listed]
        else:
            sounds.append((character_sound(part), ""))
    return tuple(sounds)


@lru_cache(maxsize=1 << 14)
def listed_parts(word: str) -> tuple[str, ...]:
    """The word as the fewest dictionary words and single characters."""
    if len(word) == 1 or (len(word) <= LONGEST_WORD and word_sounds(word)):
        return (word,)
    best: list[tuple[str, ...]] = [()]
    for end in range(1, len(word) + 1):
        starts = range(end - 1, max(end - LONGEST_WORD, 0) - 1, -1)
        ways = [(*best[s], word[s:end]) for s in starts if s == end - 1 or word_sounds(word[s:end])]
        best.append(min(ways, key=_awkwardness) if len(ways) > 1 else ways[0])
    return best[-1]


def _awkwardness(parts: tuple[str, ...]) -> tuple[int, int, int]:
    """Of equal divisions, 洗 衣服 beats 洗衣 服: a word with a weak ending is tightly bound."""
    words = [sounds for part in parts if len(part) > 1 and (sounds := word_sounds(part))]
    return len(parts), len(parts) - len(words), -sum(w[-1].tone == NEUTRAL for w in words)


def _latin_token(word: str, end: int) -> Token:
    slots = [Slot(text, "", sound, end) for text, sound in read_latin(word)]
    return Token(word, LATIN_TAG, slots)


def _entry_token(text: Spelled, start: int, end: int, sounds: tuple[Pinyin, ...]) -> Token:
    written, simplified = text.written[start:end], text.simplified[start:end]
    slots, at = [], 0
    for sound in sounds:
        width = 2 if sound.erhua and simplified[at + 1 : at + 2] == "儿" else 1
        slots.append(Slot(written[at : at + width], "", sound, start + at + width))
        at += width
    if at != len(written) or written.isascii():
        slots = [Slot("", "", sound, end) for sound in sounds]
        slots[0].text = written
    return Token(simplified, _NAME_TAG, slots)
