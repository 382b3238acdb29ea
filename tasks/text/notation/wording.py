"""What a language has to say about notations. It fills in the tables and the abstract methods.

A method gives words, or text that the language's reader can take only one way. A sign that has no
name in the tables stays in the text, where the reader reports it.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import assert_never, cast

from jogak.tasks.text.notation import things
from jogak.tasks.text.notation.recogniser import recognise
from jogak.tasks.text.notation.site import REACH
from jogak.tasks.text.notation.things import Context, Thing, Unit
from jogak.tasks.text.notation.vocabulary import Vocabulary

GREEK = "αβγδεζηθικλμνξοπρστυφχψω"


class Wording(ABC):
    vocabulary: Vocabulary
    comma: str  # a short pause, with any space after it
    digits: Sequence[str]
    telephone_digits: Sequence[str]

    symbols: Mapping[str, str]  # signs by themselves, and the small Greek letters
    characters: Mapping[str, str]  # signs in an address, or spelled out: -_.@/#*+&:=?%~
    signs: Mapping[things.Role, Mapping[str, str]]  # where a role changes the name; see `Sign`
    joints: Mapping[str, str]  # by `Joint`, with any spaces around them
    comparisons: Mapping[str, str] = {}  # templates, if the operator cannot just stand between
    limits: Mapping[str, str]  # templates

    units: Mapping[str, str]  # all units and currencies, and any prefixed one that is irregular
    prefixes: Mapping[str, str]
    powers: Mapping[int, str]  # templates for square and cubic

    # For SSML.
    ordinal_prefixes: tuple[str, ...] = ()  # text beside a number that already makes it an ordinal
    ordinal_suffixes: tuple[str, ...] = ()
    particles: re.Pattern[str] = re.compile("(?!)")  # what cannot be said apart from a word before

    @abstractmethod
    def number(self, digits: str) -> str:
        """A number that counts nothing, with any decimals."""

    @abstractmethod
    def quantity(self, quantity: things.Quantity, context: Context) -> str: ...

    @abstractmethod
    def range(self, span: things.Range, context: Context) -> str: ...

    @abstractmethod
    def unit(self, unit: Unit, context: Context) -> str:
        """A unit with no number before it."""

    @abstractmethod
    def ordinal(self, ordinal: things.Ordinal, context: Context) -> str: ...

    @abstractmethod
    def decade(self, decade: things.Decade, context: Context) -> str: ...

    @abstractmethod
    def date(self, date: things.Date, context: Context) -> str: ...

    @abstractmethod
    def time(self, time: things.Time, context: Context) -> str: ...

    @abstractmethod
    def numbered(self, numbered: things.Numbered, context: Context) -> str: ...

    @abstractmethod
    def power(self, power: things.Power, context: Context) -> str: ...

    def roman(self, roman: things.Roman, context: Context) -> str:
        return self.quantity(things.Quantity(things.Number(str(roman.value))), context)

    def weekday(self, weekday: things.Weekday, context: Context) -> str:
        return weekday.written

    def variable(self, variable: things.Variable, context: Context) -> str:
        return variable.letter

    def duration(self, duration: things.Duration, context: Context) -> str:
        parts = zip(map(str, duration), ("h", "min", "s"), strict=True)
        given = [(n, unit) for n, unit in parts if n not in ("", "0")] or [("0", "s")]
        counts = (things.Quantity(things.Number(n), Unit(unit)) for n, unit in given)
        return self.join(*(self.quantity(count, Context()) for count in counts))

    def code(self, code: things.Code, context: Context) -> str:
        digits = self.telephone_digits if code.is_telephone else self.digits
        names = {**self.characters, **dict(zip("0123456789", digits, strict=True))}
        gap = " " * self.vocabulary.is_latin
        return self.comma.join(gap.join(names[c] for c in group) for group in code.groups)

    def series(self, series: things.Series, context: Context) -> str:
        return self.joints[series.joint].join(map(self._part, series.parts))

    def _part(self, digits: str) -> str:
        is_padded = len(digits) > 1 and digits[0] == "0" and digits.isdigit()
        return self.code(things.Code((digits,)), Context()) if is_padded else self.number(digits)

    def address(self, address: things.Address, context: Context) -> str:
        """Its Latin words are left for the reader."""
        words = []
        for token in re.findall(r"[A-Za-z]+|[0-9]+|.", address.text.rstrip("/")):
            is_number = token.isdigit()
            words.append(self.code(things.Code((token,)), context) if is_number else token)
        return self.join(*(self.characters.get(word, word) for word in words))

    def sign(self, sign: things.Sign, context: Context) -> str | None:
        if sign.symbol == "pause":
            return self.comma
        named = self.signs.get(sign.role, {}).get(sign.symbol)
        return self.symbols.get(sign.symbol.lower()) if named is None else named

    def comparison(self, comparison: things.Comparison, context: Context) -> str:
        right = self.say(comparison.right, Context("", context.after)) or ""
        if template := self.comparisons.get(comparison.symbol):
            return template.format(right)
        return self.join(self.signs["operator"][comparison.symbol], right)

    def limit(self, limit: things.Limit, context: Context) -> str:
        return self.limits[limit.symbol].format(self.say(limit.value, context))

    def exponent(self, power: things.Power) -> str:
        """In words, but for its letters."""
        words = []
        for token in re.findall(r"[0-9]+(?:\.[0-9]+)?|[A-Za-z]+|\S", power.exponent):
            if token[0] in "0123456789":
                words.append(self.number(token))
            elif token == "-" and not words:
                words.append(self.symbols["−"])
            else:
                operator = {"*": "×", "/": "÷", "⁄": "÷"}.get(token, token)
                words.append(self.signs["operator"].get(operator) or self.symbols.get(token, token))
        return self.join(*words)

    def unit_name(self, unit: Unit) -> str:
        """Without what it is divided by."""
        if unit.is_word:
            return unit.symbol
        name = self.units.get(unit.prefix + unit.symbol)
        name = name or self.prefixes[unit.prefix] + self.units[unit.symbol]
        return self.powers[unit.power].format(name) if unit.power > 1 else name

    def join(self, *words: str) -> str:
        return (" " if self.vocabulary.is_spaced else "").join(filter(None, words))

    def say(self, thing: Thing, context: Context) -> str | None:
        """The words for a thing, or None for a sign that the language has no name for."""
        match thing:
            case things.Quantity():
                return self.quantity(thing, context)
            case things.Range():
                return self.range(thing, context)
            case Unit():
                return self.unit(thing, context)
            case things.Ordinal():
                return self.ordinal(thing, context)
            case things.Roman():
                return self.roman(thing, context)
            case things.Decade():
                return self.decade(thing, context)
            case things.Date():
                return self.date(thing, context)
            case things.Weekday():
                return self.weekday(thing, context)
            case things.Time():
                return self.time(thing, context)
            case things.Duration():
                return self.duration(thing, context)
            case things.Code():
                return self.code(thing, context)
            case things.Numbered():
                return self.numbered(thing, context)
            case things.Series():
                return self.series(thing, context)
            case things.Address():
                return self.address(thing, context)
            case things.Variable():
                return self.variable(thing, context)
            case things.Power():
                return self.power(thing, context)
            case things.Sign():
                return self.sign(thing, context)
            case things.Comparison():
                return self.comparison(thing, context)
            case things.Limit():
                return self.limit(thing, context)
            case things.Several():
                return self.join(*(self.say(part, Context()) or "" for part in thing.parts))
            case things.Words():
                return thing.text
        assert_never(thing)

    def edits(self, text: str) -> Iterator[tuple[int, int, str]]:
        """The start, the end and the words of each stretch to replace, with the spaces it needs."""
        done, is_spaced = 0, self.vocabulary.is_spaced
        for start, end, thing in recognise(text, self.vocabulary):
            context = Context(text[max(0, start - REACH) : start], text[end : end + REACH])
            if (words := self.say(thing, context)) is None:
                continue
            if is_spaced:
                is_touched = context.before[-1:].isalnum() or (
                    0 < start == done and text[start - 1] != " "
                )
                is_followed = context.after[:1].isalpha() or text[end - 1] == " "
                words = " " * is_touched + words + " " * is_followed
            else:  # a space would part a number from its counter
                start -= start > done and _is_needless_space(context.before[:-3:-1])
                end += _is_needless_space(context.after[:2])
            yield start, end, words
            done = end

    def write_out(self, text: str) -> str:
        """A normalised text with its notations in words."""
        pieces, done = [], 0
        for start, end, words in self.edits(text):
            pieces += [text[done:start], words]
            done = end
        return "".join(pieces) + text[done:]


def _is_needless_space(outwards: str) -> bool:
    return outwards[:1] == " " and outwards[1:].isalpha() and outwards[1:] > "\u2fff"


@cache
def wording_of(code: str) -> Wording:
    package = __name__.rsplit(".", 2)[0]
    return cast(Wording, import_module(f"{package}.{code}.wording").WORDING)
