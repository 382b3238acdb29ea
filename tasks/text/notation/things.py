"""What the recogniser finds. A thing holds what was written, and no language's words."""

from typing import Literal, NamedTuple, TypeAlias


class Context(NamedTuple):
    """The written text on either side of a thing, a few words of each."""

    before: str = ""
    after: str = ""


class Number(NamedTuple):
    digits: str  # with any decimal point, but no commas: 1234.5
    sign: str = ""  # - + or ±
    is_grouped: bool = False  # written with commas, and so neither a year nor a code
    exponent: int = 0  # 6 for the M of $2.5M, or for "million"
    scale: str = ""  # a scale word of the language's own, as written: 억, 万
    rest: "Number | None" = None  # what follows that word: the 2000 of 1万2000

    @property
    def is_whole(self) -> bool:
        """Whether it is nothing but digits."""
        return self.digits.isdigit() and not (self.sign or self.exponent or self.scale)

    @property
    def could_be_year(self) -> bool:
        is_bare = self.is_whole and not self.is_grouped and len(self.digits) == 4
        return is_bare and "1000" < self.digits < "2200"

    @property
    def in_full(self) -> str:
        """The digits with the exponent worked in: 2500000."""
        if not self.exponent:
            return self.digits
        whole, _, decimals = self.digits.partition(".")
        decimals = decimals.ljust(self.exponent, "0")
        moved, left = decimals[: self.exponent], decimals[self.exponent :]
        return f"{int(whole + moved)}.{left}".rstrip(".")


class Fraction(NamedTuple):
    above: str  # may have decimals, as the mark 4.5/5 has
    below: str
    whole: str = ""
    sign: str = ""


class Unit(NamedTuple):
    """A unit or a currency. Alone, it is one that was written with no number before it."""

    symbol: str  # one of `units.UNITS` or `units.CURRENCIES`, unless it `is_word`
    prefix: str = ""  # one of `units.PREFIXES`
    power: int = 1  # 2 or 3 for square and cubic
    per: "Unit | None" = None  # which may have a `per` of its own: mg/kg/d
    amount: str = ""  # the 100 of L/100km
    is_word: bool = False  # the symbol is one of the language's `measures`, as written


class Quantity(NamedTuple):
    """A number, a measurement, a sum of money or a rate. A counter is left in the text after it."""

    number: Number | Fraction
    unit: Unit | None = None


class Range(NamedTuple):
    """The low end has a unit only if one was written after it. A currency is on the high end."""

    low: Quantity
    high: Quantity


class Ordinal(NamedTuple):
    value: int
    suffix: str = ""  # st, nd, rd or th, if one was written


class Roman(NamedTuple):
    value: int


class Decade(NamedTuple):
    digits: str  # 1990 for 1990s, and 90 for '90s


class Date(NamedTuple):
    year: str = ""  # as written, with two digits or four
    month: int = 0
    day: int = 0
    is_day_first: bool = False  # with the month's name after the day: 3 March


class Weekday(NamedTuple):
    written: str  # one of the language's `weekdays`, from the brackets after a date


class Time(NamedTuple):
    hour: int
    minute: int = 0
    second: str = ""  # with any decimals; empty for none and for 00
    half: Literal["", "am", "pm"] = ""


class Duration(NamedTuple):
    hours: int = 0
    minutes: int = 0
    seconds: str = ""


class Code(NamedTuple):
    """Read digit by digit, with a breath between groups. A group may hold + * and #."""

    groups: tuple[str, ...]
    is_telephone: bool = False


class Numbered(NamedTuple):
    """No. 5 or #12345."""

    digits: str
    mark: Literal["No.", "#"]


Joint: TypeAlias = Literal["ratio", "score", "version", "hyphen", "slash", "pair", "list"]


class Series(NamedTuple):
    """Numbers in a row: 16:9, 3-1, 1.2.3, 123-4, 1/2/3, the pair 120/80 or the list 3·4."""

    parts: tuple[str, ...]
    joint: Joint


class Address(NamedTuple):
    """Of a web page or a mailbox."""

    text: str


class Variable(NamedTuple):
    """A Latin letter in a formula."""

    letter: str


class Power(NamedTuple):
    """What follows a base, which has been found already."""

    exponent: str  # as written: 2, -3, n or x+1


Role: TypeAlias = Literal["alone", "operator", "key", "name", "link"]


class Sign(NamedTuple):
    """A sign, by what it does.

    An operator is one of + - × ÷ = < > ≤ ≥ ≈ ≠ ± !, however it was written. A key is * or #. In a
    name it is + - or #, as in C++. A link is "to" (3 May~5 May), "from" (10:00~), "by" (1920x1080),
    "times" (2x faster) or "pause" (500 g - $3), which needs no name.
    """

    symbol: str
    role: Role = "alone"


class Comparison(NamedTuple):
    """One of < > ≤ ≥ ≠ and all that is to its right. The left side has been found already."""

    symbol: str
    right: Quantity | Variable


class Limit(NamedTuple):
    """One of < > ≤ ≥ ≈ or "until", with nothing to its left: <5 ms, ~20 min, ~18:00."""

    symbol: str
    value: Quantity | Range | Date | Time


class Several(NamedTuple):
    """Things that are said one after another: 5'10", 1h30m, 1.5e-3."""

    parts: "tuple[Thing, ...]"


class Words(NamedTuple):
    """What one of a language's own rules has worded already."""

    text: str


Thing: TypeAlias = (
    Quantity | Range | Unit | Ordinal | Roman | Decade | Date | Weekday | Time | Duration | Code
    | Numbered | Series | Address | Variable | Power | Sign | Comparison | Limit | Several | Words
)  # fmt: skip
