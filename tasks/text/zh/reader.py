"""Read Mandarin text."""

import re
import unicodedata
from collections.abc import Mapping

from jogak.tasks.text.extras import import_extra
from jogak.tasks.text.reading import Reading, Syllable, Word
from jogak.tasks.text.zh.given import apply_pronunciation
from jogak.tasks.text.zh.latin import read_latin
from jogak.tasks.text.zh.pinyin import parse_pinyin
from jogak.tasks.text.zh.tokens import LATIN_TAG, Slot, Token

_PUNCTUATION = dict.fromkeys(",、;:—", ",") | dict.fromkeys(".。", ".") | {"?": "?", "!": "!"}


class Reader:
    version = 1

    def __init__(self, dictionary: Mapping[str, str]) -> None:
        self._dictionary = dictionary

    def read(self, text: str, *, pronunciation: str | None = None) -> Reading:
        plain, marks = "", {}
        for number, piece in enumerate(re.split("#([1-4])", unicodedata.normalize("NFKC", text))):
            if number % 2:
                marks[len(plain)] = int(piece)
            else:
                plain += piece
        tokens: list[Token] = []
        at = 0
        for word, tag in import_extra("rjieba", "zh").tag(plain):
            if word.isascii() and word.isalpha():
                slots = [Slot("", "", sound, at + len(word)) for sound in read_latin(word)]
                slots[0].text = word
                tokens.append(Token(word, LATIN_TAG, slots))
            elif re.fullmatch("[\u4e00-\u9fff]+", word):
                pinyin = import_extra("pypinyin", "zh").lazy_pinyin(word, style=8)
                slots = [
                    Slot(c, c, sound, at + i + 1)
                    for i, (c, p) in enumerate(zip(word, pinyin, strict=True))
                    if (sound := parse_pinyin(p))
                ]
                tokens.append(Token(word, tag, slots))
            elif tokens and word[0] in _PUNCTUATION:
                tokens[-1].punctuation = _PUNCTUATION[word[0]]
            at += len(word)
        if pronunciation:
            apply_pronunciation(tokens, pronunciation, plain)
        if marks:
            last = None
            by_end = {slot.end: slot for token in tokens for slot in token.slots}
            for token in tokens:
                for slot in token.slots:
                    slot.mark = 0
            for at in range(len(plain) + 1):
                last = by_end.get(at, last)
                if last and at in marks:
                    last.mark = marks[at]
        words: list[Word] = []
        for t in tokens:
            syllables = tuple(
                Syllable(s.text, str(s.sound), s.sound.phones, s.sound.tone, t.tag, s.mark)
                for s in t.slots
            )
            if syllables:
                words.append(
                    Word("".join(s.text for s in syllables), syllables, t.tag, t.punctuation)
                )
            elif words and t.punctuation:
                words[-1] = Word(words[-1].text, words[-1].syllables, words[-1].tag, t.punctuation)
        return Reading(tuple(words))

    def spell(self, text: str) -> str:
        return text

    def pronounce(self, text: str) -> str:
        return " ".join(syllable.pronounced for syllable in self.read(text).syllables)
