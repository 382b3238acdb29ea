"""What a language tells the recogniser: its words that decide what a notation is.

Patterns are kept as text and compiled on first use, as most sentences need none of them.
In them, \\d, \\w and \\b are ASCII.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from jogak.tasks.text.notation.things import Context, Thing

NEVER = "(?!)"

_MONTHS = "January February March April May June July August September October November December"
ENGLISH_MONTHS = {
    name: number for number, full in enumerate(_MONTHS.split(), 1) for name in (full, full[:3])
} | {"Sept": 9}

# A pattern that starts at a digit, a Latin word or a sign, and what to make of a match.
# The patterns are also joined into one, so they cannot refer to their groups.
OwnRule: TypeAlias = tuple[str, Callable[[re.Match[str], Context], Thing | None]]


@cache
def compiled(source: str) -> re.Pattern[str]:
    return re.compile(source, re.ASCII)


def table(entries: str) -> dict[str, str]:
    """From entries such as `km=公里`, separated by spaces. In a value, _ stands for a space."""
    pairs = (entry.rpartition("=") for entry in entries.split())
    return {key: value.replace("_", " ") for key, _, value in pairs}


class Cue(NamedTuple):
    """Words that hint at a reading. One space may stand between them and the notation."""

    before: str = NEVER
    after: str = NEVER
    near: str = NEVER  # anywhere in the context

    def precedes(self, context: Context) -> bool:
        return compiled(f"(?:{self.before}) ?\\Z").search(context.before) is not None

    def follows(self, context: Context) -> bool:
        return compiled(f" ?(?:{self.after})").match(context.after) is not None

    def holds(self, context: Context) -> bool:
        is_near = compiled(self.near).search(f"{context.before}\n{context.after}") is not None
        return is_near or self.precedes(context) or self.follows(context)


class Vocabulary(NamedTuple):
    is_spaced: bool = True  # whether there are spaces between words
    is_latin: bool = False  # if so, the "in" of "5 in all" and the "a" of "a - b" may be words
    date_order: Literal["ymd", "mdy", "dmy"] = "ymd"  # of 01/02/03; only dmy makes 1/2 February
    months: Mapping[str, int] = ENGLISH_MONTHS
    latest_hour: int = 24
    currencies: Mapping[str, str] = {}  # where a sign is not the usual currency: ¥ as CNY

    # Patterns with no capturing group.
    scales: str = NEVER  # besides thousand to trillion, and K, M and B, which are always known
    money_scales: str = NEVER  # scale words that are other words unless a currency comes first
    measures: str = NEVER  # counters, and units written as words
    divisors: str = NEVER  # what else may follow the slash of a rate: $5/month
    weekdays: str = NEVER  # as written in brackets after a date
    day_word: str = NEVER  # these three are taken with the date or time that they follow
    month_word: str = NEVER
    clock_word: str = NEVER
    quoting: str = NEVER  # what follows a quotation, which may have opened in an earlier sentence
    range_openers: str = NEVER  # what may stand between a tilde and the second number

    code: Cue = Cue()  # 1234 is read digit by digit
    date: Cue = Cue()  # 3/4 is a date
    fraction: Cue = Cue()  # 5/4 is a fraction
    duration: Cue = Cue()  # 3:25 is minutes and seconds
    score: Cue = Cue()  # 3-1 and 21:19 are scores
    ratio: Cue = Cue()  # 16:10 is no time
    range: Cue = Cue()  # 1-10 is a range, though nothing is counted
    label: Cue = Cue()  # 3-4 is no range, though a measure follows
    pair: Cue = Cue()  # 120/80 is no fraction
    version: Cue = Cue()  # 3.10 and 22.04.10 are versions
    signed: Cue = Cue()  # a hyphen between a word and a number is a minus
    key: Cue = Cue()  # * is a key
    times: Cue = Cue()  # 2x is twice
    electric: Cue = Cue()  # 5A is a current
    roman: Cue = Cue()  # IV is a number

    rules: tuple[OwnRule, ...] = ()  # tried before the shared ones
