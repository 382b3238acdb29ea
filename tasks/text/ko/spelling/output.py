"""Spelled text as it is put together: its spaces, its particles and where each part came from."""

import re
from dataclasses import dataclass
from enum import StrEnum

from jogak.tasks.text.ko.compiler import standard_rules
from jogak.tasks.text.ko.hangul import is_syllable, split, with_final
from jogak.tasks.text.ko.particles import agreeing
from jogak.tasks.text.ko.places import END, Left, Right


class Origin(StrEnum):
    """Where a character of the spelled text came from."""

    WRITTEN = "w"
    NUMBER = "n"
    FOREIGN = "f"
    DICTIONARY = "d"


@dataclass(frozen=True)
class Spelled:
    """Three strings of one length, and what could not be read."""

    text: str
    letters: str  # the text with the user's pronunciations in it, before sound changes
    origins: str
    unread: tuple[str, ...]


class Output:
    def __init__(self) -> None:
        self._text: list[str] = []
        self._letters: list[str] = []
        self._origins: list[str] = []
        self.unread: list[str] = []

    @property
    def last(self) -> str:
        return self._text[-1] if self._text else ""

    def add(self, text: str, origin: Origin = Origin.WRITTEN, letters: str = "") -> None:
        if not text:
            return
        last, first = self.last[-1:], text[0]
        if last in ("", " ", "\n") and first == " ":
            self.add(text.lstrip(" "), origin, letters.lstrip(" "))
            return
        if is_syllable(first) and last and self._stands_apart(last, origin):
            self.add(" ")
        self._text.append(text)
        self._letters.append(letters or text)
        self._origins.append(origin * len(text))

    def _stands_apart(self, last: str, origin: Origin) -> bool:
        if last in ",.?!:;…":
            return True
        if not is_syllable(last):
            return False
        previous = self._origins[-1][-1]
        if origin == Origin.NUMBER:  # the ordinal prefix stays attached: 제삼
            return not re.search("(?<![가-힣])제$", self.last[-2:])
        return origin == Origin.FOREIGN and previous == Origin.NUMBER

    def add_particle(self, particle: str) -> None:
        """Attach it to the last word, past any space or bracket."""
        while self._text and not (kept := self.last.rstrip(" )]")):
            del self._text[-1], self._letters[-1], self._origins[-1]
        if self._text:
            for parts in (self._text, self._letters, self._origins):
                parts[-1] = parts[-1][: len(kept)]
        self.add(agreeing(self.last, particle) if is_syllable(self.last[-1:]) else particle)

    def add_entry(self, written: str, spoken: Spelled) -> None:
        self.unread += spoken.unread
        letters = spoken.text
        if letters and is_syllable(written[-1]) and is_syllable(letters[-1]):
            # A particle needs the written final back: 꽃잎 [꼰닙], but 꽃잎이 [꼰니피].
            final = split(written[-1])[2]
            if standard_rules().table[Left(final), Right(END)].final == split(letters[-1])[2]:
                letters = letters[:-1] + with_final(letters[-1], final)
        same_shape = list(map(is_syllable, written)) == list(map(is_syllable, letters))
        keeps_spelling = same_shape and re.fullmatch("[가-힣 ]+", written)
        self.add(written if keeps_spelling else spoken.text, Origin.DICTIONARY, letters)

    def finish(self) -> Spelled:
        text = "".join(self._text).rstrip()
        letters, origins = ("".join(parts)[: len(text)] for parts in (self._letters, self._origins))
        return Spelled(text, letters, origins, tuple(self.unread))
