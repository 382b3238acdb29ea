"""Help Open JTalk with Latin words, which it spells letter by letter unless it knows them."""

import re
from functools import lru_cache

from jogak.tasks.text.en.arpabet import is_vowel
from jogak.tasks.text.en.lexicon import Kind, look_up
from jogak.tasks.text.en.words import is_spelt, unaccented, word_parts
from jogak.tasks.text.ja.engine import is_known, mecab_rows
from jogak.tasks.text.ja.kana import from_romaji
from jogak.tasks.text.ja.loanwords import established, to_katakana

_WORD = "[A-Za-zÀ-ÖØ-öø-ɏ]+(?:['’](?:s|t|m|d|ll|re|ve)(?![a-z]))?"
_PHRASE = re.compile(f"{_WORD}(?: {_WORD})*")
_DOT = re.compile(r"\.(?:(?<=[A-Za-z]{2}\.)(?=[a-z]{2})|(?=NET(?![A-Za-z])))")  # Node.js, .NET
_JOINED = re.compile("(?i)thank you")


def respell_latin(text: str) -> str:
    return _PHRASE.sub(lambda found: _respell_phrase(found[0]), _DOT.sub("ドット", text))


def _respell_phrase(phrase: str) -> str:
    words = _JOINED.sub("thankyou", unaccented(phrase)).split()
    return " ".join(
        "ア"
        if word == "a" and number + 1 < len(words) and len(words[number + 1]) > 2
        else _respell(word)
        for number, word in enumerate(words)
    )


@lru_cache(maxsize=4096)
def _respell(word: str) -> str:
    lower, is_acronym = word.lower(), bool(re.fullmatch("[A-Z]{2,3}|[A-Z]{2,}s", word))
    if len(word) == 1 or is_acronym or not word.isascii():
        return word
    if katakana := established(lower):
        return katakana
    for spelling in (word, word.capitalize(), lower) if len(word) > 2 else ():
        rows = mecab_rows(spelling)
        if len(rows) == 1 and is_known(rows[0]):
            return spelling
    if len(parts := word_parts(word)) > 1:
        return " ".join(map(_respell, parts))
    entry = look_up(lower)
    is_common = entry is not None and entry.kind == Kind.COMMON
    if not is_common and len(word) <= (4 if word.isupper() else 2):
        return word
    romaji = from_romaji(lower) if word[1:].islower() or word.isupper() else None
    if (
        romaji
        and not is_common
        and not (entry and _has_silent_vowel(lower, entry.pronunciations[0]))
    ):
        return romaji
    return word if is_spelt(word) else to_katakana(lower)


def _has_silent_vowel(word: str, sounds: tuple[str, ...]) -> bool:
    """Mike and Jane could be romaji too, but Suzuki has as many syllables in English."""
    return word.endswith("e") and not is_vowel(sounds[-1])
