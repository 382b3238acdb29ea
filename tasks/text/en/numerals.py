"""Numbers in words, in the American way: no "and" after "hundred"."""

import re

from jogak.tasks.text.en.arpabet import listed

SMALL = listed("""
    zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen
""")
TENS = listed("twenty thirty forty fifty sixty seventy eighty ninety")
SCALES = dict(
    zip(range(3, 16, 3), listed("thousand million billion trillion quadrillion"), strict=True)
)
_ORDINALS = {
    "one": "first", "two": "second", "three": "third", "five": "fifth", "eight": "eighth",
    "nine": "ninth", "twelve": "twelfth",
}  # fmt: skip
_LONGEST = 18  # digits


def cardinal(value: int) -> str:
    if value < 20:
        return SMALL[value]
    if value < 100:
        return TENS[value // 10 - 2] + (f"-{SMALL[value % 10]}" if value % 10 else "")
    exponent = 2 if value < 1000 else (len(str(value)) - 1) // 3 * 3
    count, rest = divmod(value, 10**exponent)
    words = f"{cardinal(count)} {SCALES.get(exponent, 'hundred')}"
    return f"{words} {cardinal(rest)}" if rest else words


def ordinal(value: int) -> str:
    return re.sub(
        "[a-z]+$",
        lambda last: _ORDINALS.get(last[0]) or re.sub("y$", "ie", last[0]) + "th",
        decimal(str(value)),
    )


def one_by_one(digits: str) -> str:
    return " ".join(SMALL[int(digit)] for digit in digits)


def decimal(digits: str) -> str:
    whole, point, decimals = digits.partition(".")
    words = one_by_one(whole) if len(whole) > _LONGEST else cardinal(int(whole or 0))
    return f"{words} point {one_by_one(decimals)}" if point else words


def in_pairs(digits: str) -> str:
    """Up to four digits, as years and house numbers are said: nineteen oh five, two twenty-one."""
    high, low = divmod(int(digits), 100)
    if not high or (high % 10 == 0 and low < 10):
        return cardinal(int(digits))
    return f"{cardinal(high)} {two_digits(low) if low else 'hundred'}"


def two_digits(value: int) -> str:
    return f"oh {cardinal(value)}" if value < 10 else cardinal(value)


def plural(words: str) -> str:
    return re.sub("(?<=[^aeiou])y$", "ie", words) + "e" * words.endswith(("x", "ch", "s")) + "s"
