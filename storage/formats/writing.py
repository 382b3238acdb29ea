"""Quick judgements of what a piece of text is, from its characters alone."""

import re
from collections import Counter

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff々"
_KANA = "\u3041-\u3096\u30a1-\u30faー\uff66-\uff9f"
_NATIVE = re.compile(f"[\uac00-\ud7a3{_HAN}{_KANA}]")
_HAN_CHARACTER = re.compile(f"[{_HAN}]")
_KANA_ONLY = re.compile(rf"[\W_]*+[{_KANA}][\W_{_KANA}]*+")
_UNSPELLED = re.compile("[0-9A-Za-z０-９Ａ-Ｚａ-ｚ%\u1100-\u11ff\u3131-\u3163]")
_BREAK_MARK = re.compile("#[1-4]")
# Besides syllables, Baker-style files spell Latin words in ARPAbet between slashes.
_PINYIN_TOKEN = re.compile(r"(?:[a-zü:]{1,7}[1-6]r?|[A-Z]{1,3}[0-5]?|r?[\W_]*)[\W_]*")


def native_letters(text: str) -> list[str]:
    """The Hangul syllables, Chinese characters and kana."""
    return _NATIVE.findall(text)


def has_native(text: str) -> bool:
    return bool(_NATIVE.search(text))


def has_han(text: str) -> bool:
    return bool(_HAN_CHARACTER.search(text))


def is_kana(text: str) -> bool:
    return bool(_KANA_ONLY.fullmatch(text))


def is_pinyin(text: str) -> bool:
    """Whether the text is pinyin with tone numbers."""
    tokens = text.split()
    known = sum(bool(_PINYIN_TOKEN.fullmatch(token)) for token in tokens)
    return known > 0.7 * len(tokens) and bool(re.search(r"[a-zü][1-6]|[A-Z][0-2]\b", text))


def without_marks(text: str) -> str:
    """The text without the break marks `#1` to `#4`."""
    return _BREAK_MARK.sub("", text)


def count_unspelled(text: str) -> int:
    """How many digits, Latin letters and loose jamo leave the spoken words open."""
    return len(_UNSPELLED.findall(without_marks(text)))


def overlap(written: str, spoken: str) -> float:
    """The share of one text's native letters that another has too. Spelling out only adds."""
    letters = Counter(native_letters(written))
    shared = letters & Counter(native_letters(spoken))
    return shared.total() / letters.total() if letters else 1.0
