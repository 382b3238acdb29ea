"""`say-as`: the content, rewritten so that the language's reader can take it only one way."""

import calendar
import re
import unicodedata
from collections.abc import Callable

from jogak.storage.errors import InputError
from jogak.tasks.text.markup import Wording

_NUMBER = re.compile(r"([-−+]?)(\d{1,3}(?:[, ]\d{3}){1,5}|\d{1,16})(\.\d+)?", re.ASCII)
_DATE_SEPARATORS = re.compile(r"[-/.\s]+")
_DATE_FORMATS = ("ymd", "mdy", "dmy", "ym", "my", "md", "dm", "y", "m", "d")
_CLOCK = re.compile(
    r"(\d\d?)(?::([0-5]\d)(?::([0-5]\d))?)? ?(?:([ap])\.?m\.?)?", re.ASCII | re.IGNORECASE
)
_DURATION = re.compile(r"(?:(\d{1,4})['’] ?)?(?:(\d{1,4})(?:\"|”|''))?", re.ASCII)
_LEAP_YEAR = 2000


def say_as(kind: str, content: str, form: str | None, wording: Wording) -> str:
    """`kind` and `form` are the attributes `interpret-as` and `format`."""
    kind = _SYNONYMS.get(kind, kind)
    if kind not in _KINDS:
        raise InputError(f"interpret-as is '{kind}'. Use one of {', '.join(_KINDS)}.")
    text = unicodedata.normalize("NFC", content.translate(_HALF_WIDTH)).strip()
    if not text:
        raise InputError("It is empty. Put the text to read inside it.")
    return _KINDS[kind](text, form, wording)


def _characters(text: str, _: str | None, wording: Wording) -> str:
    names = {**wording.symbols, **dict(zip("0123456789", wording.digits, strict=True))}
    groups = (" ".join(names.get(c, c.upper()) for c in group) for group in text.split())
    return wording.comma.join(groups)


def _digits(text: str, _: str | None, wording: Wording) -> str:
    if not re.search("[0-9]", text):
        raise InputError(f"'{text}' has no digits. Use interpret-as=\"characters\" for letters.")
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text)
    text = re.sub(r"(?<=\d)\.(?=\d)", wording.symbols["."], text)
    text = re.sub(r"(?<=\d)[- ]+(?=\d)", wording.comma, text)
    return re.sub("[0-9]", lambda digit: wording.digits[int(digit[0])], text)


def _telephone(text: str, _: str | None, wording: Wording) -> str:
    if not re.fullmatch(r"[-+*#().\s0-9]+", text) or not re.search("[0-9]", text):
        raise InputError(f"'{text}' is not a telephone number. Write it as 010-1234-5678.")
    names = {**wording.symbols, **dict(zip("0123456789", wording.telephone_digits, strict=True))}
    groups = [part for run in re.findall(r"[+*#0-9]+", text) for part in _breaths(run)]
    return wording.comma.join("".join(names[c] for c in group) for group in groups)


def _breaths(run: str) -> list[str]:
    """A long run in fours from its end, as people group a number that is written without gaps."""
    if len(run) < 7:
        return [run]
    first = len(run) % 4 + 4 * (len(run) % 4 < 2)
    return [run[:first], *(run[start : start + 4] for start in range(first, len(run), 4))]


def _cardinal(text: str, _: str | None, wording: Wording) -> str:
    found = _NUMBER.fullmatch(text)
    if not found:
        raise InputError(f"'{text}' is not a number of at most 16 digits, such as -1,234.5.")
    sign = {"": "", "+": wording.symbols["+"] + wording.space}.get(found[1], "-")
    # With its commas, no reader takes it for a year or a code; a counter after it still applies.
    return f"{sign}{int(re.sub('[, ]', '', found[2])):,}{found[3] or ''}"


def _ordinal(text: str, _: str | None, wording: Wording) -> str:
    return wording.ordinal.format(ordinal_number(text))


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
    order = "".join(dict.fromkeys(re.findall("[a-z]", form.lower()))) if form else _order(fields)
    if order not in _DATE_FORMATS:
        raise InputError(f"The format is '{form}'. Use one of {', '.join(_DATE_FORMATS)}.")
    if len(fields) == 1 < len(order):
        year = len(fields[0]) - 2 * (len(order) - 1)
        pattern = "".join(f"(.{{{max(year, 2) if part == 'y' else 2}}})" for part in order)
        fields = list(found.groups()) if (found := re.fullmatch(pattern, fields[0])) else []
    parts = dict(zip(order, map(int, fields), strict=False))
    if len(fields) != len(order) or not _is_real_date(parts):
        raise InputError(f"'{text}' is not a date in the format {order}. Correct one of them.")
    return wording.space.join(wording.date[p].format(parts[p]) for p in "ymd" if p in parts)


def _order(fields: list[str]) -> str:
    """The year comes first in all three languages, so any other order has to be stated."""
    if len(fields) == 1:
        return "ymd" if len(fields[0]) == 8 else "y"
    if len(fields) == 2:
        return "ym" if len(fields[0]) == 4 else "my" if len(fields[1]) == 4 else "md"
    if len(fields[2]) == 4:
        raise InputError('The order of day and month is unclear. Add format="mdy" or "dmy".')
    return "ymd"


def _is_real_date(parts: dict[str, int]) -> bool:
    year, month, day = parts.get("y", _LEAP_YEAR), parts.get("m", 1), parts.get("d", 1)
    return year < 10_000 and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]


def _time(text: str, form: str | None, wording: Wording) -> str:
    if _is_worded(text):
        return text
    if found := _DURATION.fullmatch(text):
        given = zip(wording.duration, found.groups(), strict=True)
        return wording.space.join(unit.format(int(count)) for unit, count in given if count)
    found = _CLOCK.fullmatch(re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", text))
    if not found or int(found[1]) > (12 if found[4] else 24):
        raise InputError(f"'{text}' is not a time. Write it as 14:30, 14:30:05 or 2:30 pm.")
    hour, minute, second = (int(field or 0) for field in found.groups()[:3])
    words = []
    if found[4]:
        words.append(wording.half_days[found[4].lower() == "p"])
    elif form == "hms12" and hour > 12:
        words.append(wording.half_days[hour < 24])
        hour -= 12
    units = zip(wording.clock, (hour, minute, second), strict=True)
    words += [unit.format(count) for place, (unit, count) in enumerate(units) if count or not place]
    return wording.space.join(words)


def _is_worded(text: str) -> bool:
    """Whether it is already written in the language's own words, as 3월 1일 is."""
    return any(character.isalpha() and not character.isascii() for character in text)


_HALF_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_KINDS: dict[str, Callable[[str, str | None, Wording], str]] = {
    "characters": _characters,
    "digits": _digits,
    "cardinal": _cardinal,
    "ordinal": _ordinal,
    "telephone": _telephone,
    "date": _date,
    "time": _time,
}
_SYNONYMS = {
    "spell-out": "characters",
    "verbatim": "characters",
    "number_digit": "digits",
    "number": "cardinal",
}
