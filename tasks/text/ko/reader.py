"""Korean text to a reading."""

import re
import unicodedata
from collections.abc import Mapping

from jogak.tasks.text.ko.hangul import TENSE, compose, split
from jogak.tasks.text.ko.phones import syllable_phones
from jogak.tasks.text.reading import Reading, Syllable, Word

_PARTS = dict(
    zip(
        "ㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄ",
        "ㄱㅅ ㄴㅈ ㄴㅎ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅂㅅ".split(),
        strict=True,
    )
)
_NEUTRAL = dict(
    zip(
        "ㄲㅋㄳㄺㅅㅆㅈㅊㅌㅎㅍㅄㄿㄵㄶㄼㄽㄾㅀㄻ",
        "ㄱㄱㄱㄱㄷㄷㄷㄷㄷㄷㅂㅂㅂㄴㄴㄹㄹㄹㄹㅁ",
        strict=True,
    )
)
_ASPIRATE = dict(zip("ㄱㄷㅂㅈㅅ", "ㅋㅌㅍㅊㅆ", strict=True))
_NASAL = dict(zip("ㄱㄷㅂ", "ㅇㄴㅁ", strict=True))


def _meet(final: str, initial: str, vowel: str) -> tuple[str, str]:
    kept, last = _PARTS.get(final, ("", final))
    if last == "ㅎ" and initial in _ASPIRATE:
        return kept, _ASPIRATE[initial]
    if initial == "ㅇ" and final not in ("", "ㅇ"):
        if last == "ㅎ":
            return "", kept or "ㅇ"
        if vowel == "ㅣ" and last in "ㄷㅌ":
            return kept, "ㅈ" if last == "ㄷ" else "ㅊ"
        return kept, "ㅆ" if kept and last == "ㅅ" else last
    final = _NEUTRAL.get(final, final)
    if final in _NASAL and initial == "ㅎ":
        return "", _ASPIRATE[final]
    if {final, initial} == {"ㄴ", "ㄹ"}:
        return "ㄹ", "ㄹ"
    if initial == "ㄹ" and final not in ("", "ㄹ"):
        initial = "ㄴ"
    if final in _NASAL:
        return (
            (_NASAL[final], initial) if initial in "ㄴㅁ" else (final, TENSE.get(initial, initial))
        )
    return final, initial


class Reader:
    version = 0

    def __init__(self, dictionary: Mapping[str, str]) -> None:
        self._dictionary = dictionary

    def read(self, text: str, *, pronunciation: str | None = None) -> Reading:
        words = []
        text = self.spell(pronunciation or text)
        for written, after in re.findall("([가-힣]+)([^가-힣]*)", text):
            letters = [list(split(syllable)) for syllable in written]
            for this, following in zip(letters, [*letters[1:], ["", "", ""]], strict=True):
                if following[0]:
                    this[2], following[0] = _meet(this[2], *following[:2])
                else:
                    this[2] = _NEUTRAL.get(this[2], this[2])
            spoken = [compose(i, "ㅣ" if v == "ㅢ" and i != "ㅇ" else v, f) for i, v, f in letters]
            syllables = tuple(
                Syllable(w, s, syllable_phones(s, n > 0 and letters[n - 1][2] == "ㄹ"))
                for n, (w, s) in enumerate(zip(written, spoken, strict=True))
            )
            words.append(Word(written, syllables, "", next((c for c in after if c in ",.?!"), "")))
        return Reading(tuple(words), tuple(re.findall(r"[^\W가-힣]+", text)))

    def spell(self, text: str) -> str:
        return unicodedata.normalize("NFC", text)

    def pronounce(self, text: str) -> str:
        words = self.read(text).words
        return " ".join("".join(s.pronounced for s in w.syllables) + w.punctuation for w in words)
