"""Numbers in Chinese characters."""

import re
from functools import lru_cache

_DIGITS = "零一二三四五六七八九"
_BY_DIGIT = str.maketrans("0123456789", _DIGITS)
_LONGEST_CARDINAL = 16  # digits


def digits(number: str, *, as_code: bool = False) -> str:
    """Digit by digit. In telephone, room and flight numbers, 1 is 幺."""
    spoken = number.translate(_BY_DIGIT)
    return spoken.replace("一", "幺") if as_code else spoken


def number(written: str, *, counts: bool = False) -> str:
    """An integer or a decimal. A 2 that counts something is 两."""
    whole, _, fraction = written.replace(",", "").partition(".")
    if len(whole) > _LONGEST_CARDINAL or (len(whole) > 1 and whole[0] == "0"):
        spoken = digits(whole)
    else:
        spoken = "两" if counts and written == "2" else cardinal(int(whole))
    return f"{spoken}点{digits(fraction)}" if fraction else spoken


@lru_cache(maxsize=1024)
def cardinal(value: int) -> str:
    spoken = re.sub("^一十", "十", _places(value)) or "零"
    return re.sub("^二(?=[百千万亿])|(?<=[万亿零])二(?=[千万])", "两", spoken)


def _places(value: int) -> str:
    for size, name in ((10**8, "亿"), (10**4, "万"), (1000, "千"), (100, "百"), (10, "十")):
        if value >= size:
            count, rest = divmod(value, size)
            return _places(count) + name + "零" * (0 < rest < size // 10) + _places(rest)
    return _DIGITS[value] if value else ""
