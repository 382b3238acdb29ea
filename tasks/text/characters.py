"""What the Mandarin and Japanese readers do alike with characters that are not words."""

import re
import unicodedata
from collections.abc import Iterable

BREAK_MARK = re.compile(r"#([1-4])")

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufe00-\ufe0f\ufeff"
    "\U000e0000-\U000e01ef]"
)
_SURROGATE = re.compile("[\ud800-\udfff]")
# NFKC would run these into the digits beside them, or take them apart.
_KEPT = re.compile("([²³…，℃℉])")
_CIRCLED_NUMBER = re.compile("[①-⑳]")
_NUMERAL = re.compile(r"[Ⅰ-Ⅻⅰ-ⅻ]|[^\D0-9]")  # Roman, or another script's digit
_FRACTION = re.compile("[¼-¾⅐-⅞]")
_NORMALISED_AT_ONCE = 4096  # normalising a run of combining marks takes quadratic time

_STRONGEST_FIRST = (
    ("?", set("?")),
    ("!", set("!")),
    (".", set(".。\n\r\u2028\u2029")),
    (",", set(",，、;:…‥—―()【】〔〕|")),
)
_SILENT_SYMBOLS = set("~|^`´<>−─━")
_SPOKEN_PUNCTUATION = set("%‰&@#§")


def normalise(text: str) -> str:
    """One form for each character (NFKC), without the invisible ones."""
    text = _SURROGATE.sub("\ufffd", _INVISIBLE.sub("", text))
    text = _FRACTION.sub(r" \g<0>", _CIRCLED_NUMBER.sub(r"\g<0>、", text))
    text = _NUMERAL.sub(lambda found: f"{unicodedata.numeric(found[0]):.0f}", text)
    return "".join(
        piece if number % 2 else _compatible(piece)
        for number, piece in enumerate(_KEPT.split(text))
    ).replace("⁄", "/")


def _compatible(text: str) -> str:
    step = _NORMALISED_AT_ONCE
    pieces = (unicodedata.normalize("NFKC", text[i : i + step]) for i in range(0, len(text), step))
    return "".join(pieces)


def strongest_punctuation(characters: str) -> str:
    """A run of characters between words, as one of , . ? ! or nothing."""
    present = set(characters.replace("...", "…"))
    return next((mark for mark, marks in _STRONGEST_FIRST if marks & present), "")


def unreadable(characters: str) -> list[str]:
    """The stretches of such a run that mean something, and so are lost if not spoken."""
    return "".join(" " if _is_silent(c) else c for c in characters).split()


def distinct(stretches: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(stretches))


def _is_silent(character: str) -> bool:
    is_punctuation = unicodedata.category(character)[0] in "PZ"
    return (is_punctuation and character not in _SPOKEN_PUNCTUATION) or character in _SILENT_SYMBOLS
