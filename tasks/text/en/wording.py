"""How English says what the shared recogniser finds."""

import re

from jogak.tasks.text.en import names, numerals
from jogak.tasks.text.en.function_words import TAGS
from jogak.tasks.text.en.vocabulary import RULERS, SCRIPTURE, VOCABULARY
from jogak.tasks.text.notation import things
from jogak.tasks.text.notation.things import Context, Fraction, Number, Quantity, Unit
from jogak.tasks.text.notation.units import TIMES
from jogak.tasks.text.notation.vocabulary import ENGLISH_MONTHS, Cue, compiled, table
from jogak.tasks.text.notation.wording import Wording

_MONTHS = {number: name for name, number in sorted(ENGLISH_MONTHS.items(), key=lambda m: len(m[0]))}
_SIGNS = {"": "", "-": "minus", "+": "plus", "±": "plus or minus"}
_ALSO_LETTERS = table("50=L 100=C 500=D 1000=M 101=CI 400=CD 600=DC 1100=MC 1500=MD 1009=MIX")

_DATED = Cue(
    before=r"(?i:\b(?:in|since|year|circa|until|till|early|late|mid|the|his|her|their)-?)|A\.?D\.?",
    after=r"(?:B\.?C|A\.?D|C\.?E)\b",
)
_EARLY_YEAR = Cue(
    before=r"\bIn|\byear|(?<![\d%] )(?<!one )\bin", after=r"[,;]|\.(?!\d)|[A-Z][a-z]|the\b|he\b"
)
_COUNTED = Cue(
    before=r"[=+*×÷^<>]|\b(?:than|least|most|only|nearly|total|equals|x)|\dx",
    after=rf"[=+*×÷^<>]|x ?\d|{VOCABULARY.measures}|men\b|women\b|children\b",
)
_LABELLED = Cue(
    before=r"(?i:\b(?:room|flight|route|highway|suite|apartment|box|model|boeing|rtx|gtx))",
    after=r"(?:(?:[A-Z][a-z]+|\d+[a-z]{2}) ){1,2}(?:Street|Avenue|Road|Drive|Lane|Boulevard|Way"
    r"|Court|Place|Ave\b|St\b)|(?:North|South|East|West) [A-Z]",
)
_TOUCHED = re.compile(
    r"[A-Za-z]-?\n|\n[A-Za-z]\b"
)  # C2766 and 1080p, with a line end for the digits
_SINGULAR = Cue(before=r"(?i:\b(?:an?|the|per|one|each))")
_ARTICLE = Cue(before=r"(?i:\ban?)")
_DETERMINER = Cue(before=r"(?i:\b(?:the|this|that|following|next|last))")


class English(Wording):
    vocabulary = VOCABULARY
    comma = ", "
    digits = telephone_digits = numerals.SMALL[:10]
    symbols = names.SYMBOLS
    characters = names.CHARACTERS
    signs = names.SIGNS
    joints = names.JOINTS
    limits = table(
        "<=less_than_{} >=more_than_{} ≤=at_most_{} ≥=at_least_{} ≈=about_{} until=until_{}"
    )
    units = names.UNITS | names.CURRENCIES
    prefixes = names.PREFIXES
    powers = names.POWERS
    particles = re.compile(r"['’]s\b")

    def number(self, digits: str) -> str:
        return numerals.decimal(digits)

    def quantity(self, quantity: Quantity, context: Context) -> str:
        number, unit = quantity
        if unit is None:
            return self._bare(number, context)
        sign = _SIGNS[number.sign]
        if isinstance(number, Fraction):
            if number.whole or float(number.above) >= float(number.below):
                return self.join(self._amount(number), self._units(unit, is_one=False))
            name = self._units(unit, is_one=True)
            article = "an" if re.match("(?!eu)[aeiou]|hour", name) else "a"
            share = f"{self._amount(number)} of".replace("one half of", "half")
            return self.join(share, article, name)
        if money := self._with_hundredths(number, unit):
            return self.join(sign, money, self._divisor(unit))
        following = compiled(r" ([a-z]+)").match(context.after)
        is_attribute = _ARTICLE.precedes(context) and following and following[1] not in TAGS
        is_one = bool(is_attribute) or (number.digits == "1" and not number.exponent)
        return self.join(self._amount(number), self._units(unit, is_one=is_one))

    def range(self, span: things.Range, context: Context) -> str:
        low, high = span
        link = "and" if compiled(r"(?i)between \Z").search(context.before) else "to"
        is_years = isinstance(low.number, Number) and low.number.could_be_year and not high.unit
        first = self.quantity(low, context if is_years else Context())
        return self.join(first, link, self.quantity(high, Context("", context.after)))

    def unit(self, unit: Unit, context: Context) -> str:
        return self._units(unit, is_one=_SINGULAR.precedes(context))

    def ordinal(self, ordinal: things.Ordinal, context: Context) -> str:
        return numerals.ordinal(ordinal.value)

    def roman(self, roman: things.Roman, context: Context) -> str:
        if letters := _ALSO_LETTERS.get(str(roman.value)):
            return letters
        if not Cue(before=RULERS).precedes(context):
            return numerals.cardinal(roman.value)
        is_pronoun = roman.value == 1 and not compiled(
            r"[.,;)]|\Z| (?:of|and|is|in)\b|['’]s"
        ).match(context.after)
        return "I" if is_pronoun else f"the {numerals.ordinal(roman.value)}"

    def decade(self, decade: things.Decade, context: Context) -> str:
        return numerals.plural(numerals.in_pairs(decade.digits))

    def date(self, date: things.Date, context: Context) -> str:
        month, day = _MONTHS.get(date.month, ""), numerals.ordinal(date.day) if date.day else ""
        year = date.year and (
            numerals.in_pairs(date.year)
            if len(date.year) > 2
            else numerals.two_digits(int(date.year))
        )
        if day and (date.is_day_first or not month):
            words = self.join(
                "the" * (not _DETERMINER.precedes(context)), day, month and "of", month
            )
        else:
            words = self.join(month, day)
        return f"{words}, {year}" if day and year else self.join(words, year)

    def time(self, time: things.Time, context: Context) -> str:
        minutes = numerals.two_digits(time.minute) if time.minute else ""
        hour = numerals.cardinal(time.hour)
        if not (minutes or time.half or context.after.startswith((" o'clock", " o’clock"))):
            minutes = "o'clock" if 1 <= time.hour <= 12 else "hundred"
        if (time.hour, time.minute, time.half) == (0, 0, ""):
            hour, minutes = "midnight", ""
        seconds = time.second and "and " + self.quantity(
            Quantity(Number(time.second), Unit("s")), Context()
        )
        half = time.half and f"{time.half[0]}.m" + "." * (context.after[:1] != ".")
        return self.join(hour, minutes, seconds, half)

    def numbered(self, numbered: things.Numbered, context: Context) -> str:
        is_code = len(numbered.digits) > 4 or numbered.digits[0] == "0"
        words = (numerals.one_by_one if is_code else numerals.decimal)(numbered.digits)
        return words if context.before.lower().endswith("number ") else f"number {words}"

    def power(self, power: things.Power, context: Context) -> str:
        named = {"2": "squared", "3": "cubed"}.get(power.exponent)
        return named or f"to the power of {self.exponent(power)}"

    def variable(self, variable: things.Variable, context: Context) -> str:
        return "A" if variable.letter == "a" else variable.letter

    def series(self, series: things.Series, context: Context) -> str:
        parts, joint = series
        if joint == "version" and len(parts) == 4:  # an IP address
            return " dot ".join(map(self._label, parts))
        if joint == "ratio" and SCRIPTURE.precedes(context):
            return self.join(*map(self.number, parts))
        return super().series(series, context)

    def _label(self, digits: str) -> str:
        return numerals.in_pairs(digits) if len(digits) <= 4 else numerals.one_by_one(digits)

    def address(self, address: things.Address, context: Context) -> str:
        words = super().address(address, context)
        return re.sub(r"(?<=dot )(?:us|ca|de|au|eu|a)\b", lambda code: code[0].upper(), words)

    def _bare(self, number: Number | Fraction, context: Context) -> str:
        """A number with no unit may be a year, or part of a name."""
        if isinstance(number, Fraction) or not number.is_whole or number.is_grouped:
            return self._amount(number)
        digits = number.digits
        is_name = (
            _TOUCHED.search(f"{context.before[-2:]}\n{context.after[:2]}")
            or _LABELLED.holds(context)
        ) and not _COUNTED.holds(context)
        if len(digits) > 3 and compiled(r"[A-Za-z]\Z").search(context.before) and is_name:
            return numerals.one_by_one(digits)  # a serial number
        if is_name or len(digits) > 9 or _is_year(number, context):
            return self._label(digits)
        return self._amount(number)

    def _amount(self, number: Number | Fraction) -> str:
        if isinstance(number, Fraction):
            return self.join(_SIGNS[number.sign], _fraction(number))
        scale = numerals.SCALES.get(number.exponent, "")
        return self.join(_SIGNS[number.sign], numerals.decimal(number.digits), scale)

    def _with_hundredths(self, number: Number, unit: Unit) -> str:
        whole, _, cents = number.digits.partition(".")
        if unit.symbol not in names.HUNDREDTHS or len(cents) != 2 or number.exponent:
            return ""
        counts = [(whole, self.units[unit.symbol]), (cents, names.HUNDREDTHS[unit.symbol])]
        return " and ".join(
            f"{numerals.decimal(count)} {_inflected(name, is_one=int(count) == 1)}"
            for count, name in [pair for pair in counts if int(pair[0])] or counts[:1]
        )

    def _units(self, unit: Unit, *, is_one: bool) -> str:
        name = unit.symbol
        if not unit.is_word:
            name = self.prefixes.get(unit.prefix, "") + _inflected(self.units[name], is_one=is_one)
        if unit.power > 1:
            name = (
                f"{name} squared" if unit.symbol in TIMES else self.powers[unit.power].format(name)
            )
        return self.join(name, self._divisor(unit))

    def _divisor(self, unit: Unit) -> str:
        if unit.per is None:
            return ""
        amount = unit.per.amount and "hundred"
        return self.join("per", amount, self._units(unit.per, is_one=not amount))


def _inflected(name: str, *, is_one: bool) -> str:
    one, _, many = name.partition("|")
    return one if is_one else many or numerals.plural(one)


def _is_year(number: Number, context: Context) -> bool:
    if len(number.digits) not in (3, 4) or _COUNTED.follows(context):
        return False
    if _DATED.follows(context) or (number.could_be_year and _DATED.precedes(context)):
        return True
    if len(number.digits) == 3:
        return _EARLY_YEAR.precedes(context) and _EARLY_YEAR.follows(context)
    following = compiled(r" ([a-z]+[^isu\W]s)\b").match(context.after)
    counts = (following and following[1] not in TAGS) or _COUNTED.precedes(context)
    return number.could_be_year and "1100" <= number.digits < "2100" and not counts


def _fraction(fraction: Fraction) -> str:
    above, below, whole, _ = fraction
    is_usual = above.isdigit() and below.isdigit() and 0 < int(above) < int(below)
    if is_usual and (int(below) <= 10 or below in ("12", "16", "32", "64") or above == "1"):
        name = {"2": "half", "4": "quarter"}.get(below) or numerals.ordinal(int(below))
        name = name.removeprefix("one ") + "s" * (above != "1")
        count = "a" if whole and above == "1" and name[0] != "e" else numerals.decimal(above)
        words = f"{count} {name}"
    else:
        is_mark = float(above) <= float(below) and below in ("5", "10", "20", "50", "100")
        words = (
            f"{numerals.decimal(above)} {'out of' if is_mark else 'over'} {numerals.decimal(below)}"
        )
    return f"{numerals.decimal(whole)} and {words}" if whole else words


WORDING = English()
