"""Hangul syllables and the letters that they are made of."""

from functools import cache

INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
FINALS = ("", *"ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ")
SPOKEN_FINALS = "ㄱㄴㄷㄹㅁㅂㅇ"  # article 8
TENSE = dict(zip("ㄱㄷㅂㅅㅈ", "ㄲㄸㅃㅆㅉ", strict=True))
Y_VOWELS = "ㅑㅒㅕㅖㅛㅠ"


def is_syllable(character: str) -> bool:
    return "가" <= character <= "힣"


@cache
def split(syllable: str) -> tuple[str, str, str]:
    """The initial, the vowel and the final, which is empty in an open syllable."""
    rest, final = divmod(ord(syllable) - ord("가"), len(FINALS))
    initial, vowel = divmod(rest, len(VOWELS))
    return INITIALS[initial], VOWELS[vowel], FINALS[final]


@cache
def compose(initial: str, vowel: str, final: str = "") -> str:
    rest = INITIALS.index(initial) * len(VOWELS) + VOWELS.index(vowel)
    return chr(ord("가") + rest * len(FINALS) + FINALS.index(final))


def with_final(syllable: str, final: str) -> str:
    return compose(*split(syllable)[:2], final)


def listed(words: str) -> list[str]:
    """A list written as running text, which keeps a long one readable."""
    return words.split()
