"""One form for each character, and the names of letters and symbols."""

import re
import unicodedata
from functools import lru_cache

from jogak.tasks.text.characters import keep_notations
from jogak.tasks.text.ko.hangul import INITIALS, VOWELS, compose, listed

PUNCTUATION = ".,?!:;…\"'‘’“”()[]{}〈〉《》「」『』【】〔〕«»‹›-–—―·/~_`"

SYMBOL_NAMES = {
    "&": "앤드", "+": "플러스", "@": "골뱅이", "#": "샵", "%": "퍼센트", "‰": "퍼밀", "°": "도",
    "=": "이퀄", "×": "곱하기", "÷": "나누기", "±": "플러스마이너스", "√": "루트", "∞": "무한대",
    "$": "달러", "₩": "원", "€": "유로", "£": "파운드", "¥": "엔", "№": "넘버", "㈜": "주식회사",
    **dict(zip(
        "αβγδεζηθικλμνξοπρστυφχψω",
        listed("""
            알파 베타 감마 델타 엡실론 제타 에타 세타 요타 카파 람다 뮤 뉴 크시 오미크론 파이 로
            시그마 타우 입실론 피 키 프사이 오메가
        """),
        strict=True,
    )),
}  # fmt: skip

_CONSONANT_NAMES = dict(zip(
    INITIALS + "ㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄ",
    listed("""
        기역 쌍기역 니은 디귿 쌍디귿 리을 미음 비읍 쌍비읍 시옷 쌍시옷 이응 지읒 쌍지읒 치읓 키읔
        티읕 피읖 히읗 기역시옷 니은지읒 니은히읗 리을기역 리을미음 리을비읍 리을시옷 리을티읕
        리을피읖 리을히읗 비읍시옷
    """),
    strict=True,
))  # fmt: skip
_CHAT = {
    "ㅇㅇ": "응응",
    "ㅇㅋ": "오케이",
    "ㄱㅅ": "감사",
    "ㅊㅋ": "축하",
    "ㅈㅅ": "죄송",
    "ㄷㄷ": "덜덜",
}

_UNUSUAL = re.compile(r"[^가-힣 -~]")
_KEPT = "…㈜№‰⁄"  # NFKC would lose what these mean
_REPLACED = {
    "。": ".", "、": ",", "｡": ".", "､": ",", "ㆍ": "·", "・": "·", "･": "·", "‧": "·", "∙": "·",
    "∼": "~", "〜": "~", "‐": "-", "‑": "-", "‒": "-",
    "´": "'", "º": "°", "⋯": "…", "‥": "…", "•": " ", "ㅤ": " ", "ß": "ss", "æ": "ae",
    "œ": "oe", "ø": "o", "Ø": "O", "ł": "l", "đ": "d", "ς": "σ",
}  # fmt: skip
_JOINER = "\u200d"  # holds an emoji together


def clean(text: str) -> str:
    """Composed Hangul, ASCII for wide and decorated forms, plain spaces and nothing invisible."""
    text = keep_notations(unicodedata.normalize("NFC", text))
    return _UNUSUAL.sub(lambda found: _plain(found[0]), text)


@lru_cache(maxsize=8192)
def _plain(character: str) -> str:
    if character in _REPLACED:
        return _REPLACED[character]
    if character.isspace():
        return "\n" if character in "\n\r\u2028\u2029" else " "
    if character in _KEPT or character == _JOINER or "ㄱ" <= character <= "ㆎ":
        return character
    category, name = unicodedata.category(character), unicodedata.name(character, "")
    if category in ("Cf", "Cc") or name.startswith(("VARIATION SELECTOR", "COMBINING")):
        return ""
    if category == "Nd":
        return str(unicodedata.digit(character))
    if "ROMAN NUMERAL" in name or (category == "No" and "CIRCLED" in name):
        value = unicodedata.numeric(character, None)
        return character if value is None else f" {value:.0f}" + " " * (category == "No")
    if character in "™®©":
        return character
    plain = unicodedata.normalize("NFKC", character)
    if name.startswith("LATIN"):
        letters = unicodedata.normalize("NFD", plain).encode("ascii", "ignore").decode()
        return letters or character
    return "".join(map(_bare_jamo, plain))


def _bare_jamo(character: str) -> str:
    name = re.sub("CHOSEONG|JUNGSEONG|JONGSEONG", "LETTER", unicodedata.name(character, ""))
    try:
        return unicodedata.lookup(name) if name.startswith("HANGUL LETTER") else character
    except KeyError:  # an old letter that has no free-standing form
        return character


def read_jamo(letters: str) -> str:
    """Bare letters by name, apart from laughter and the commonest abbreviations of chat."""
    if letters in _CHAT:
        return _CHAT[letters]
    if len(letters) > 1 and set(letters) <= set("ㅋㅎ") and letters != "ㅋㅎ":
        return "".join(compose(letter, "ㅡ") for letter in letters)
    names = [compose("ㅇ", c) if c in VOWELS else _CONSONANT_NAMES[c] for c in letters]
    return ("" if set(letters) <= set("ㅠㅜ") else " ").join(names)
