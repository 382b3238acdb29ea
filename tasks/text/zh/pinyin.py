"""Pinyin spelling: tone numbers and marks, and a syllable's initial and final."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from jogak.tasks.text.zh.phones import ERHUA, FINALS, INITIALS

NEUTRAL = 5
_SANDHI_TONE = "6"  # Baker's and Magic Data's mark for a third tone spoken as a second

_FINALS = {final.symbol for final in FINALS}
_INITIAL = re.compile("|".join(sorted((i.symbol for i in INITIALS), key=len, reverse=True)) + "|")
_TONE_MARKS = {"\u0304": "1", "\u0301": "2", "\u030c": "3", "\u0306": "3", "\u0300": "4"}
_SHORTENED = {"iu": "iou", "ui": "uei", "un": "uen"}
# Interjections outside the syllable table take the nearest syllable inside it.
_INTERJECTIONS = {"n": "en", "ng": "en", "m": "mu", "hm": "hen", "hng": "heng", "yo": "you"}


class Pinyin(NamedTuple):
    base: str  # without tone or erhua; v stands for ü after n and l
    tone: int
    erhua: bool = False

    def __str__(self) -> str:
        return f"{self.base}{'r' * self.erhua}{self.tone}"

    @property
    def phones(self) -> tuple[str, ...]:
        return _phones(self.base) + (ERHUA.symbol,) * self.erhua


@lru_cache(maxsize=8192)
def parse_pinyin(written: str) -> Pinyin | None:
    """One syllable, as `lv4`, `lü4`, `lu:4`, `lǜ` or `dianr3`. No tone means the neutral tone."""
    letters = unicodedata.normalize("NFKD", written.lower())
    letters = letters.replace("u\u0308", "v").replace("u:", "v").replace("e\u0302", "ei")
    for mark, number in _TONE_MARKS.items():
        if mark in letters:
            letters = letters.replace(mark, "") + number
    found = re.fullmatch("([a-z]+)([0-6]?)(r?)", letters)
    if not found:
        return None
    base, number = found[1] + found[3], found[2]
    tone = 2 if number == _SANDHI_TONE else int(number or 0) or NEUTRAL
    base = re.sub("(?<=^[jqxy])v", "u", re.sub("(?<=^[nl])ue", "ve", base))
    if _phones(base):
        return Pinyin(base, tone)
    if base.endswith("r") and _phones(base[:-1]):
        return Pinyin(base[:-1], tone, erhua=True)
    return None


def syllables_of(written: str) -> tuple[Pinyin, ...]:
    """Space-separated pinyin from our own tables, which has to be well formed."""
    parsed = tuple(filter(None, map(parse_pinyin, written.split())))
    if len(parsed) != len(written.split()):
        raise ValueError(f"Malformed pinyin: {written}")
    return parsed


@lru_cache(maxsize=2048)
def _phones(base: str) -> tuple[str, ...]:
    """The initial, if any, and the final. Empty if this is no syllable."""
    base = _INTERJECTIONS.get(base, base)
    final = _INITIAL.sub("", base, count=1)
    initial = base[: len(base) - len(final)]
    if not initial:
        if final[:1] in "iuv":
            return ()
        for spelling, sound in (("yu", "v"), ("yi", "i"), ("y", "i"), ("wu", "u"), ("w", "u")):
            if final.startswith(spelling):
                final = sound + final[len(spelling) :]
                break
    elif initial in ("j", "q", "x") and final.startswith("u"):
        final = "v" + final[1:]
    elif final == "i" and initial[0] in "zcsr":
        final = "ii" if initial in ("z", "c", "s") else "iii"
    elif final == "o" and initial in "bpmf":
        final = "uo"
    elif final == "er":  # zher is zhe with erhua
        return ()
    final = _SHORTENED.get(final, final)
    return tuple(filter(None, (initial, final))) if final in _FINALS else ()
