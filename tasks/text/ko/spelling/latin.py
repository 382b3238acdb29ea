"""Latin letters: acronyms, names, English words and addresses."""

import re
from functools import cache
from pathlib import Path

from jogak.tasks.text.en.lexicon import is_listed
from jogak.tasks.text.en.words import is_spelt
from jogak.tasks.text.ko.hangul import listed
from jogak.tasks.text.ko.spelling.characters import SYMBOL_NAMES
from jogak.tasks.text.ko.spelling.english import transcribe
from jogak.tasks.text.ko.spelling.numerals import digits, english_digit, sino

_LETTER_NAMES = dict(zip(
    "abcdefghijklmnopqrstuvwxyz",
    listed("""
        에이 비 씨 디 이 에프 지 에이치 아이 제이 케이 엘 엠 엔 오 피 큐 알 에스 티 유 브이 더블유
        엑스 와이 제트
    """),
    strict=True,
))  # fmt: skip
_IN_ADDRESS = SYMBOL_NAMES | {
    ".": "점", "/": "슬래시", ":": "콜론", "-": "대시", "_": "언더바", "?": "물음표", "~": "물결",
}  # fmt: skip
_DOMAINS = {"com": "닷컴", "net": "닷넷"}
_PARTS = re.compile(r"[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|(?:Mc)?[A-Z]?[a-z]+(?:'[a-z]+)?|\d+")

# A lone digit belongs to the name that it touches, as in MP3, 5G and B2B.
WORD = re.compile(
    r"(?:\d(?=[A-Z](?![A-Za-z])))?[A-Za-z]{1,200}(?:['’](?:s|t|m|d|ll|re|ve)(?![a-z]))?"
    r"(?:-?\d(?![\d가-힣]|[.,]\d)[A-Za-z]{0,30}|-?\d(?=[은는이가을를의에와과로도용]))*"
)
HYPHENATED = re.compile(
    r"(?i)thank you(?![a-z])|wi-fi|e-?mail|[a-z]-[a-z]{2,12}(?![a-z])|(?:[a-z]\.){2,8}"
)
ABBREVIATION = re.compile(r"(?:Mrs?|Ms|Dr|vs|etc)\.")


def read_word(word: str) -> str:
    """A run of letters and digits, split where its case changes."""
    word = word.replace("’", "'")
    if word.lower() in _loanwords() and not (word.isupper() and len(word) <= 3):
        return _loanwords()[word.lower()]
    return "".join(map(_read_part, _PARTS.findall(word)))


def read_abbreviation(text: str) -> str:
    return _loanwords()[text[:-1].lower()]


def read_hyphenated(text: str) -> str:
    if "." in text:
        return _spell_out(text.replace(".", ""))
    if (joined := re.sub("[- ]", "", text).lower()) in _loanwords():
        return _loanwords()[joined]
    return _spell_out(text[0]) + read_word(text[2:])


def read_address(address: str) -> str:
    words = []
    for token in re.findall(r"\.(?:com|net)(?![a-z])|[a-z]+|\d+|.", address.lower().rstrip("/")):
        if token[1:] in _DOMAINS and token[0] == ".":
            words.append(_DOMAINS[token[1:]])
        elif token.isdigit():
            words.append(digits(token))
        elif token.isalpha():
            is_code = len(token) <= 2 or token in ("org", "edu", "gov")
            words.append(_spell_out(token) if is_code else read_word(token))
        else:
            words.append(_IN_ADDRESS[token])
    return " ".join(words)


def _read_part(part: str) -> str:
    if part.isdigit():
        return english_digit(part) if len(part) == 1 else sino(part)
    if part in _loanwords():  # listed in capitals, as RAM is
        return _loanwords()[part]
    if len(part) > 2 and part[:-1].isupper() and part[-1] == "s":
        return _read_part(part[:-1]) + "스"
    word = part.lower()
    if part.isupper() and len(word) <= 3:
        return _spell_out(word)
    if word in _loanwords():
        return _loanwords()[word]
    if word.endswith("'s"):
        return _read_part(part[:-2]) + "스"
    is_unknown = len(word) <= 3 and "'" not in word and not is_listed(word)
    if is_unknown or is_spelt(part):
        return _spell_out(word)
    return transcribe(word) or _spell_out(word)


def _spell_out(letters: str) -> str:
    return "".join(_LETTER_NAMES.get(letter, "") for letter in letters.lower())


@cache
def _loanwords() -> dict[str, str]:
    lines = Path(__file__).with_name("loanwords.txt").read_text(encoding="utf-8").splitlines()
    entries = (entry for line in lines if not line.startswith("#") for entry in line.split())
    return dict(entry.split("=") for entry in entries)
