"""What a text says: the one form in which every language hands its text to the later stages."""

import json
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property


class Break(IntEnum):
    """The strength of the boundary after a syllable. The numbers are those of `#1` to `#4`."""

    NONE = 0
    WORD = 1  # prosodic word
    MINOR = 2  # accentual or prosodic phrase
    MAJOR = 3  # intonational phrase
    SENTENCE = 4


@dataclass(frozen=True)
class Syllable:
    """A syllable, or a mora in Japanese. It has at most one vowel phone."""

    text: str  # as written, once numbers and symbols are spelled out
    pronounced: str  # Hangul, numbered pinyin, katakana or ARPAbet
    phones: tuple[str, ...]
    # Mandarin: 1-4 as spoken, 5 neutral. Japanese: 1 low, 2 high, 3 accented.
    # English: 1 primary stress, 2 secondary, 3 unstressed.
    tone: int = 0
    tag: str = ""  # the part of speech of its morpheme, in the language's own tag set
    given_break: int | None = None  # a `Break` that the corpus marks or the reader knows


@dataclass(frozen=True)
class Word:
    """A stretch that a speaker may pause after. It has at least one syllable."""

    text: str
    syllables: tuple[Syllable, ...]
    tag: str = ""
    punctuation: str = ""  # what follows it, reduced to one of , . ? ! or nothing


@dataclass(frozen=True)
class Reading:
    """The words of a text, which may be several sentences, and whatever could not be read."""

    words: tuple[Word, ...]
    unread: tuple[str, ...] = ()

    @cached_property
    def syllables(self) -> tuple[Syllable, ...]:
        return tuple(syllable for word in self.words for syllable in word.syllables)

    @cached_property
    def phones(self) -> tuple[str, ...]:
        return tuple(phone for syllable in self.syllables for phone in syllable.phones)

    def to_json(self) -> str:
        return json.dumps(
            {"words": self.words, "unread": self.unread}, ensure_ascii=False, default=vars
        )

    @classmethod
    def from_json(cls, text: str) -> "Reading":
        stored = json.loads(text)
        words = []
        for word in stored["words"]:
            syllables = (Syllable(**{**s, "phones": tuple(s["phones"])}) for s in word["syllables"])
            words.append(Word(**{**word, "syllables": tuple(syllables)}))
        return cls(tuple(words), tuple(stored["unread"]))
