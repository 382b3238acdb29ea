"""The working records that the steps of reading Mandarin revise in turn."""

from dataclasses import dataclass

from jogak.tasks.text.zh.pinyin import Pinyin

LATIN_TAG = "eng"


@dataclass(slots=True)
class Slot:
    """A syllable in the making."""

    text: str  # as written; empty for the later syllables of a Latin letter or word
    simplified: str
    sound: Pinyin
    end: int  # where its text ends in the spelled sentence
    fixed: bool = False  # set by the user's dictionary, so only third-tone sandhi may change it
    mark: int | None = None  # the break that the text marks after it


@dataclass(slots=True)
class Token:
    """A word in the making."""

    simplified: str
    tag: str
    slots: list[Slot]
    punctuation: str = ""
