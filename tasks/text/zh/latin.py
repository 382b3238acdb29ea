"""Latin letters and words, as the nearest Mandarin syllables."""

import re
from string import ascii_uppercase

from jogak.tasks.text.zh.pinyin import Pinyin, syllables_of

_LETTER_NAMES = (
    "ei1,bi4,xi1,di4,yi4,ai2 fu5,ji4,ei2 chi5,ai4,zhei4,kei4,ai2 ou5,ai2 mu5,en1,ou1,pi4,kiu4,"
    "a4 er5,ai2 si5,ti4,you1,wei1,da2 bu5 liu5,ai2 ke5 si5,wai4,zei4"
)
_LETTERS = dict(zip(ascii_uppercase, map(syllables_of, _LETTER_NAMES.split(",")), strict=True))


def read_latin(word: str) -> list[Pinyin]:
    return [sound for letter in word.upper() for sound in _LETTERS.get(letter, ())]


def read_arpabet(phones: list[str]) -> list[Pinyin]:
    return [Pinyin("ei", 1) for phone in phones if re.search(r"\d", phone)]
