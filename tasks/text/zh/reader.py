"""Read Mandarin text: spell it out, find its words, choose readings, then change tones."""

import re
from bisect import bisect_right
from collections.abc import Mapping
from functools import lru_cache

from jogak.storage.errors import InputError
from jogak.tasks.text.characters import distinct, normalise
from jogak.tasks.text.extras import require_extra
from jogak.tasks.text.reading import Reading, Syllable, Word
from jogak.tasks.text.written_forms import WrittenForms
from jogak.tasks.text.zh.given import apply_pronunciation
from jogak.tasks.text.zh.pinyin import Pinyin, parse_pinyin
from jogak.tasks.text.zh.polyphones import choose_readings
from jogak.tasks.text.zh.sandhi import change_tones
from jogak.tasks.text.zh.segmentation import find_words
from jogak.tasks.text.zh.spelling import simplify, spell_out
from jogak.tasks.text.zh.tokens import Token
from jogak.tasks.text.zh.unstressed import merge_erhua, weaken_syllables


class Reader:
    version = 8

    def __init__(self, dictionary: Mapping[str, str]) -> None:
        require_extra("zh")
        self._dictionary = {
            simplify(normalise(written).strip()): _parse_entry(written, pinyin)
            for written, pinyin in dictionary.items()
        }
        self._forms = WrittenForms(self._dictionary)

    def read(self, text: str, *, pronunciation: str | None = None) -> Reading:
        """Read a text, which may have `#1`-`#4` marks. A pronunciation is pinyin as spoken."""
        spelled = spell_out(text, self._forms)
        tokens, unread = find_words(spelled, self._dictionary)
        is_given = bool(pronunciation and pronunciation.strip())
        if pronunciation and is_given:
            apply_pronunciation(tokens, pronunciation, text)
        else:
            choose_readings(tokens)
            weaken_syllables(tokens)
            merge_erhua(tokens)
        tokens = _without_empty(tokens)
        _place_marks(tokens, spelled.marks)
        if not is_given:
            change_tones(tokens)
        return Reading(tuple(map(_word, tokens)), distinct(unread))

    def spell(self, text: str) -> str:
        """The text with numbers and symbols in characters. Latin letters stay."""
        written = spell_out(text, self._forms).written
        return re.sub(r"(?<=[^\x00-\x7f])[?!:;]", lambda m: chr(ord(m[0]) + 0xFEE0), written)

    def pronounce(self, text: str) -> str:
        """Numbered pinyin as spoken, with 5 for the neutral tone."""
        return " ".join(syllable.pronounced for syllable in self.read(text).syllables)

    def alternatives(self, word: Word) -> tuple[tuple[Syllable, ...], ...]:
        return ()


def _parse_entry(written: str, pinyin: str) -> tuple[Pinyin, ...]:
    syllables = re.sub(r"(?<=\d)(?!r\b)|['’-]", " ", normalise(pinyin)).split()
    sounds = tuple(filter(None, map(parse_pinyin, syllables)))
    if not sounds or len(sounds) < len(syllables):
        raise InputError(
            f"The dictionary's pronunciation '{pinyin}' for '{written}' is not pinyin. "
            "Write each syllable with its tone, as in 'chong2 qing4'."
        )
    return sounds


def _without_empty(tokens: list[Token]) -> list[Token]:
    """Drop each word that has merged into the one before, which takes over its punctuation."""
    kept: list[Token] = []
    for token in tokens:
        if token.slots:
            kept.append(token)
        elif kept and token.punctuation:
            kept[-1].punctuation = token.punctuation
    return kept


def _place_marks(tokens: list[Token], marks: dict[int, int]) -> None:
    """A mark belongs to the last syllable that ends at or before it."""
    slots = [slot for token in tokens for slot in token.slots] if marks else []
    ends = [slot.end for slot in slots]
    for slot in slots:
        slot.mark = 0
    for position, strength in marks.items():
        if passed := bisect_right(ends, position):
            slots[passed - 1].mark = max(strength, slots[passed - 1].mark or 0)


def _word(token: Token) -> Word:
    text, syllables = "", []
    for slot in token.slots:
        text += slot.text
        syllables.append(_syllable(slot.text, slot.sound, token.tag, slot.mark))
    return Word(text, tuple(syllables), token.tag, token.punctuation)


@lru_cache(maxsize=1 << 14)
def _syllable(text: str, sound: Pinyin, tag: str, mark: int | None) -> Syllable:
    return Syllable(text, str(sound), sound.phones, sound.tone, tag, mark)
