"""What the readers do alike with characters that are not words."""

import re
import unicodedata
from collections.abc import Iterable

BREAK_MARK = re.compile(r"#([1-4])(?![0-9]|[.,][0-9])")

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufe00-\ufe0f\ufeff"
    "\U000e0000-\U000e01ef]"
)
_SURROGATE = re.compile("[\ud800-\udfff]")
_KEPT = re.compile("([…，])")  # NFKC would take these apart, or make 100，200 one number
_CIRCLED_NUMBER = re.compile("[①-⑳]")
_NUMERAL = re.compile(r"[Ⅰ-Ⅻⅰ-ⅻ]|[^\D0-9]")  # Roman, or another script's digit
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ"
_LOWERED = str.maketrans(_RAISED + "′″º˚", "0123456789+-n'\"°°")
_MAY_BE_SMALL = re.compile("[<²-¾˚′″⁰-₉⅐-ⅻ①-⑳]")  # far quicker to look for
_SMALL = re.compile(
    f"(?P<raised>[{_RAISED}]+)|(?P<prime>[′″˚]|(?<=\\d)º)|[¼-¾⅐-⅞]|(?<=\\d)[₀-₉①-⑳Ⅰ-Ⅻⅰ-ⅻ]"
    r"|(?<![A-Za-z0-9)])(?<![0-9] )<(?P<title>[^\s<>=-][^<>\n]{0,60})(?<![\s=-])>(?![0-9=])"
)
_NORMALISED_AT_ONCE = 4096  # normalising a run of combining marks takes quadratic time

_STRONGEST_FIRST = (
    ("?", set("?")),
    ("!", set("!")),
    (".", set(".。\n\r\u2028\u2029")),
    (",", set(",，、;:…‥—―()【】〔〕|")),
)
_SILENT_SYMBOLS = set("~`´−─━")  # a real minus is a word by now; Open JTalk writes hyphens so
_SPOKEN_PUNCTUATION = set("%‰&@#§*\\")


def normalise(text: str) -> str:
    """One form for each character (NFKC), without the invisible ones."""
    text = _SURROGATE.sub("\ufffd", _INVISIBLE.sub("", text))
    text = _CIRCLED_NUMBER.sub(r"\g<0>、", keep_notations(text))
    text = _NUMERAL.sub(lambda found: f"{unicodedata.numeric(found[0]):.0f}", text)
    return "".join(
        piece if number % 2 else _compatible(piece)
        for number, piece in enumerate(_KEPT.split(text))
    )


def keep_notations(text: str) -> str:
    """Rewrite what NFKC would run into the digits beside it: 10⁴ is not 104, nor 1½ 11⁄2.

    Angle brackets around a title become real brackets, so that any < or > is a sign.
    """
    return _SMALL.sub(_kept, text) if _MAY_BE_SMALL.search(text) else text


def _kept(found: re.Match[str]) -> str:
    plain = found[0].translate(_LOWERED)
    if found["raised"]:
        return f"^{plain}" if re.fullmatch(r"[-+]?(?:[0-9]+|n)", plain) else f"^({plain})"
    if found["title"]:
        return f"〈{keep_notations(found['title'])}〉"
    return plain if found["prime"] else f" {plain}"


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
