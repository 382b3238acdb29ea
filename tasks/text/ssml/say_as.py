"""`say-as`: the content, rewritten so that the language's reader can take it only one way."""

import calendar
import re
import unicodedata
from collections.abc import Callable
from typing import Literal

from jogak.storage.errors import InputError
from jogak.tasks.text.notation.codes import telephone_of
from jogak.tasks.text.notation.things import Code, Context, Date, Duration, Ordinal, Time
from jogak.tasks.text.notation.wording import Wording

_NUMBER = re.compile(r"([-−+]?)(\d{1,3}(?:[, ]\d{3}){1,5}|\d{1,16})(\.\d+)?", re.ASCII)
_DATE_SEPARATORS = re.compile(r"[-/.\s]+")
_DATE_FORMATS = ("ymd", "mdy", "dmy", "ym", "my", "md", "dm", "y", "m", "d")
_CLOCK = re.compile(
    r"(\d\d?)(?::([0-5]\d)(?::([0-5]\d))?)? ?(?:([ap])\.?m\.?)?", re.ASCII | re.IGNORECASE
)
_DURATION = re.compile(r"(?:(\d{1,4})['’] ?)?(?:(\d{1,4})(?:\"|”|''))?", re.ASCII)
_LEAP_YEAR = 2000


def say_as(kind: str, content: str, form: str | None, wording: Wording) -> str:
    """`kind` and `form` are `interpret-as` and `format`. An unknown kind is read as plain text."""
    text = unicodedata.normalize("NFC", content.translate(_HALF_WIDTH)).strip()
    if not text:
        raise InputError("It is empty. Put the text to read inside it.")
    rewrite = _KINDS.get(_SYNONYMS.get(kind, kind))
    return rewrite(text, form, wording) if rewrite else text


def _characters(text: str, _: str | None, wording: Wording) -> str:
    names = {**wording.characters, **dict(zip("0123456789", wording.digits, strict=True))}
    groups = (" ".join(names.get(c, c.upper()) for c in group) for group in text.split())
    return wording.comma.join(groups)


def _digits(text: str, _: str | None, wording: Wording) -> str:
    if not re.search("[0-9]", text):
        raise InputError(f"'{text}' has no digits. Use interpret-as=\"characters\" for letters.")
    gap = " " * wording.vocabulary.is_latin
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text)
    text = re.sub(r"(?<=\d)\.(?=\d)", wording.joints["version"].strip(" " * (not gap)), text)
    text = re.sub(r"(?<=\d)[- ]+(?=\d)", wording.comma, text)
    return re.sub("[0-9]+", lambda run: gap.join(wording.digits[int(d)] for d in run[0]), text)


def _telephone(text: str, _: str | None, wording: Wording) -> str:
    if not re.fullmatch(r"[-+*#().\s0-9]+", text) or not re.search("[0-9]", text):
        raise InputError(f"'{text}' is not a telephone number. Write it as 010-1234-5678.")
    groups = (Code((group,), is_telephone=True) for group in telephone_of(text).groups)
    return wording.comma.join(wording.code(group, Context()) for group in groups)


def _cardinal(text: str, _: str | None, wording: Wording) -> str:
    found = _NUMBER.fullmatch(text)
    if not found:
        raise InputError(f"'{text}' is not a number of at most 16 digits, such as -1,234.5.")
    sign = found[1].replace("−", "-")
    # With its commas, no reader takes it for a year or a code; a counter after it still applies.
    return f"{sign}{int(re.sub('[, ]', '', found[2])):,}{found[3] or ''}"


def _ordinal(text: str, _: str | None, wording: Wording) -> str:
    return wording.ordinal(Ordinal(ordinal_number(text)), Context())


def ordinal_number(content: str) -> int:
    text = content.translate(_HALF_WIDTH).strip()
    found = re.fullmatch(r"([0-9]{1,16})(?:st|nd|rd|th|\.)?", text.replace(",", ""))
    if not found:
        raise InputError(f"'{text}' is not a whole number. Write an ordinal in digits.")
    return int(found[1])


def _date(text: str, form: str | None, wording: Wording) -> str:
    if _is_worded(text):
        return text
    fields = _DATE_SEPARATORS.split(text.rstrip("."))
    if not all(re.fullmatch("[0-9]{1,8}", field) for field in fields):
        raise InputError(f"'{text}' is not a date. Write it as 2024-03-01.")
    order = (
        "".join(dict.fromkeys(re.findall("[a-z]", form.lower())))
        if form
        else _order(fields, wording)
    )
    if order not in _DATE_FORMATS:
        raise InputError(f"The format is '{form}'. Use one of {', '.join(_DATE_FORMATS)}.")
    if len(fields) == 1 < len(order):
        year = len(fields[0]) - 2 * (len(order) - 1)
        pattern = "".join(f"(.{{{max(year, 2) if part == 'y' else 2}}})" for part in order)
        fields = list(found.groups()) if (found := re.fullmatch(pattern, fields[0])) else []
    parts = dict(zip(order, map(int, fields), strict=False))
    if len(fields) != len(order) or not _is_real_date(parts):
        raise InputError(f"'{text}' is not a date in the format {order}. Correct one of them.")
    date = Date(str(parts.get("y", "")), parts.get("m", 0), parts.get("d", 0))
    return wording.date(date, Context())


def _order(fields: list[str], wording: Wording) -> str:
    """A language that writes the year first has no usual order of day and month before it."""
    if len(fields) == 1:
        return "ymd" if len(fields[0]) == 8 else "y"
    if len(fields) == 2:
        return "ym" if len(fields[0]) == 4 else "my" if len(fields[1]) == 4 else "md"
    if len(fields[2]) == 4:
        if wording.vocabulary.date_order != "ymd":
            return wording.vocabulary.date_order
        raise InputError('The order of day and month is unclear. Add format="mdy" or "dmy".')
    return "ymd"


def _is_real_date(parts: dict[str, int]) -> bool:
    year, month, day = parts.get("y", _LEAP_YEAR), parts.get("m", 1), parts.get("d", 1)
    return year < 10_000 and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]


def _time(text: str, form: str | None, wording: Wording) -> str:
    if _is_worded(text):
        return text
    if found := _DURATION.fullmatch(text):
        return wording.duration(Duration(0, int(found[1] or 0), found[2] or ""), Context())
    found = _CLOCK.fullmatch(re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", text))
    if not found or int(found[1]) > (12 if found[4] else 24):
        raise InputError(f"'{text}' is not a time. Write it as 14:30, 14:30:05 or 2:30 pm.")
    hour, minute, second = (int(field or 0) for field in found.groups()[:3])
    half: Literal["", "am", "pm"] = ""
    if found[4]:
        half = "pm" if found[4] in "Pp" else "am"
    elif form == "hms12" and hour > 12:
        hour, half = hour - 12, "pm" if hour < 24 else "am"
    return wording.time(Time(hour, minute, str(second or ""), half), Context())


def _is_worded(text: str) -> bool:
    """Whether it is already written in the language's own words, as 3월 1일 and March 1 are."""
    is_foreign = any(character.isalpha() and not character.isascii() for character in text)
    return is_foreign or re.search("[A-Za-z]{3}", text) is not None


_HALF_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_KINDS: dict[str, Callable[[str, str | None, Wording], str]] = {
    "characters": _characters,
    "digits": _digits,
    "cardinal": _cardinal,
    "ordinal": _ordinal,
    "telephone": _telephone,
    "date": _date,
    "time": _time,
    "fraction": lambda text, *_: re.sub(r"(?<=\d)\+(?=\d)", " ", text).replace("/", "⁄"),
}
_SYNONYMS = {
    "spell-out": "characters",
    "verbatim": "characters",
    "number_digit": "digits",
    "number": "cardinal",
}
