"""Notations in Korean words."""

import re
from collections.abc import Mapping

from jogak.tasks.text.ko.hangul import is_syllable
from jogak.tasks.text.ko.particles import ATTACHED, agreeing
from jogak.tasks.text.ko.spelling import latin, names
from jogak.tasks.text.ko.spelling.characters import SYMBOL_NAMES
from jogak.tasks.text.ko.spelling.counters import count, counter_at, measure_at
from jogak.tasks.text.ko.spelling.numerals import month, sino
from jogak.tasks.text.ko.spelling.vocabulary import VOCABULARY
from jogak.tasks.text.notation import things
from jogak.tasks.text.notation.things import Context, Fraction, Number, Quantity, Thing, Unit
from jogak.tasks.text.notation.units import LENGTHS
from jogak.tasks.text.notation.vocabulary import table
from jogak.tasks.text.notation.wording import Wording

LEANS = "-"  # before a particle that belongs to the word before the notation

_SPEEDS = {"h": "시속", "s": "초속", "min": "분속"}
_PERIODS = table("d=하루 일=하루 mo=월 월=월 달=월 개월=월 yr=연 년=연 박=일_박에 명=한_명당")
_SHORTENED_MONTHS = (Number("6"), Number("06"), Number("10"))
_SIGNS = {"-": "마이너스", "+": "플러스", "±": "플러스마이너스", "": ""}


class Korean(Wording):
    vocabulary = VOCABULARY
    comma = ", "
    digits = telephone_digits = "공일이삼사오육칠팔구"
    symbols = SYMBOL_NAMES | table("""
        :=콜론 -=다시 −=마이너스 /=슬래시 ⁄=슬래시 ∛=세제곱근 ∑=시그마 ∫=인테그랄 ∂=라운드 ∆=델타
        §=섹션 ∴=그러므로 ∠=각 ∪=합집합 ∩=교집합
    """)
    characters = table(
        "-=하이픈 _=밑줄 .=점 @=골뱅이 /=슬래시 #=샵 *=별표 +=플러스 &=앤드 :=콜론 ==등호"
    )
    signs: Mapping[things.Role, Mapping[str, str]] = {
        "operator": table("""
            +=더하기 -=빼기 ×=곱하기 ÷=나누기 ==-은 <=작다 >=크다 ≤=작거나_같다 ≥=크거나_같다
            ≈=-은_약 ≠=같지_않다 ±=플러스마이너스 !=팩토리얼
        """),
        "key": table("#=샵 *=별표"),
        "name": table("+=플러스 -=마이너스 #=샵"),
        "link": table("to=-에서 from=-부터 by=곱하기 times=배"),
    }
    joints = table(
        "ratio=_대_ score=_대_ version=_점_ hyphen=_다시_ slash=_슬래시_ pair=에_ list=_"
    )
    comparisons = table("""
        <=-은_{}보다_작다 >=-은_{}보다_크다 ≤=-은_{}보다_작거나_같다 ≥=-은_{}보다_크거나_같다
        ≠=-은_{}하고_같지_않다
    """)
    limits = table("<={}_미만 >={}_초과 ≤={}_이하 ≥={}_이상 ≈=약_{} until={}까지")
    units, prefixes, powers = names.UNITS, names.PREFIXES, {2: "제곱{}", 3: "세제곱{}"}
    ordinal_prefixes = ("제",)
    ordinal_suffixes = ("번째", "째", "위", "등", "차", "회")
    particles = re.compile(
        "(?:에게|에서|부터|까지|처럼|보다|으로|[이가은는을를의에와과도만로]){1,2}(?![가-힣])"
    )

    def say(self, thing: Thing, context: Context) -> str | None:
        words = super().say(thing, context)
        if words and isinstance(thing, things.Date | things.Time | things.Ordinal):
            return re.sub(r"([\d.]+)(\D[째]?)", _counted, words)
        return words

    def join(self, *words: str) -> str:
        return super().join(*words).replace(f" {LEANS}", "")

    def number(self, digits: str) -> str:
        return sino(digits)

    def quantity(self, quantity: Quantity, context: Context) -> str:
        number, unit = quantity
        if unit == Unit("USD") and (cents := _dollars_and_cents(number)):
            return cents
        if not unit and counter_at(context.after) == "월" and number in _SHORTENED_MONTHS:
            return month(int(number[0]))[0]
        name = self.unit_name(unit) if unit else ""
        is_repeated = name and context.after.lstrip().startswith(name.split()[-1])  # ₩500원
        amount = self._amount(number, name, context)
        return self.join(self._lead(unit, context), amount, "" if is_repeated else name)

    def range(self, span: things.Range, context: Context) -> str:
        (low, low_unit), (high, unit) = span
        name = self.unit_name(shared) if (shared := low_unit or unit) else ""
        rest = context.after.removeprefix(" ")
        low = low if low_unit else _with_scale_of(low, high)
        is_plain = isinstance(high, Number) and not (high.scale or high.exponent)
        if not name and counter_at(rest) == "월" and isinstance(low, Number) and low.is_whole:
            start = month(int(low.digits))
        else:
            start = self._amount(low, name, context)
            if low_unit or is_plain:
                is_native = isinstance(low, Number) and not start.endswith(sino(low.digits))
                start = self.join(
                    start, name or (counter_at(rest) if is_native else measure_at(rest))
                )
        lead = self._lead(unit, context)
        end = self.quantity(
            span.high,
            Context(f"{context.before} {lead}" if lead else context.before, context.after),
        )
        return self.join(lead, f"{start}에서", end)

    def _amount(self, number: Number | Fraction, name: str, context: Context) -> str:
        # A space in front of the counter is common in careful writing.
        rest = name or context.after.removeprefix(" ")
        sign = _SIGNS[number.sign]
        if number.sign == "-" and (name == "도" or (not name and measure_at(rest) == "도")):
            sign = "" if "영하" in context.before[-4:] else "영하"
        if isinstance(number, Fraction):
            whole = number.whole and sino(number.whole) + agreeing(sino(number.whole), "과")
            return self.join(sign, whole, f"{sino(number.below)} 분의 {sino(number.above)}")
        if number.scale or number.exponent or number.sign:
            return self.join(sign, _scaled(number))
        counter = counter_at(rest)
        beyond = context.after if name else rest[len(counter) :]
        return count(number.digits, counter, context.before, beyond)

    def _lead(self, unit: Unit | None, context: Context) -> str:
        """What is said before the number, unless the text has said it: 시속, 리터당, 화씨."""
        words = ["화씨"] if unit and unit.symbol == "°F" else []
        per = unit and unit.per
        is_length = unit and unit.symbol in LENGTHS and unit.power == 1 and unit.prefix != "m"
        if per and is_length and per.symbol in _SPEEDS and per == Unit(per.symbol):
            words, per = [_SPEEDS[per.symbol]], None
        while per:
            amount = per.amount and sino(per.amount)
            period = "" if amount else _PERIODS.get(per.symbol)
            words.insert(0, period or self.join(amount, f"{self.unit_name(per)}당"))
            per = per.per
        said = context.before[-16:].split()
        return self.join(*(w for w in words if not any(s.rstrip("은는이") == w for s in said)))

    def unit(self, unit: Unit, context: Context) -> str:
        if unit.per:  # the number is gone by now, so nothing can come before it
            return self.join(self.unit_name(unit), "퍼", self.unit(unit.per, context))
        return self.join(unit.amount and sino(unit.amount), self.unit_name(unit))

    # These three keep their digits, which SSML hands back to the reader. `say` words them.

    def ordinal(self, ordinal: things.Ordinal, context: Context) -> str:
        return f"{ordinal.value}번째"

    def date(self, date: things.Date, context: Context) -> str:
        parts = zip((date.year, date.month, date.day), "년월일", strict=True)
        return self.join(*(f"{value}{word}" for value, word in parts if value))

    def time(self, time: things.Time, context: Context) -> str:
        half = {"am": "오전", "pm": "오후", "": ""}[time.half]
        is_said = re.search("(?:오[전후]|새벽|아침|저녁|밤|낮) ?$", context.before)
        parts = zip((time.minute, time.second), "분초", strict=True)
        rest = (f"{value}{word}" for value, word in parts if value)
        return self.join("" if is_said else half, f"{time.hour}시", *rest)

    def weekday(self, weekday: things.Weekday, context: Context) -> str:
        return f"{weekday.written[0]}요일"

    def decade(self, decade: things.Decade, context: Context) -> str:
        return f"{sino(decade.digits)} 년대"

    def numbered(self, numbered: things.Numbered, context: Context) -> str:
        digits = numbered.digits
        is_code = len(digits) > 4 or digits[0] == "0"
        words = self.code(things.Code((digits,)), context) if is_code else sino(digits)
        return self.join("샵" if numbered.mark == "#" else "넘버", words)

    def power(self, power: things.Power, context: Context) -> str:
        if named := {"2": "제곱", "3": "세제곱"}.get(power.exponent):
            return f"{LEANS}의 {named}"
        return f"{LEANS}의 {self.exponent(power)} 제곱"

    def variable(self, variable: things.Variable, context: Context) -> str:
        return latin.read_word(variable.letter.upper())

    def address(self, address: things.Address, context: Context) -> str:
        return latin.read_address(address.text)

    def sign(self, sign: things.Sign, context: Context) -> str | None:
        if sign.symbol == "&" and context.before[-1:].isupper():
            return "앤"
        if sign == things.Sign("*", "key") and context.after.lstrip().startswith("표"):
            return "별"
        return super().sign(sign, context)


def needs_gap(thing: Thing, words: str, after: str) -> bool:
    """Whether a noun is written against a number. A particle stays attached."""
    last = thing.high if isinstance(thing, things.Range) else thing
    if isinstance(last, Quantity) and last.unit:
        return False
    if not is_syllable(after[:1]) or after[0] in "여째" or words[-1] + after[0] in ("유월", "시월"):
        return False
    return bool(counter_at(after) or re.match("[일인간당]", after) or not ATTACHED.match(after))


def _counted(found: re.Match[str]) -> str:
    number, word = found.groups()
    return month(int(number)) if word == "월" else f"{count(number, word, '', '')} {word}"


def _with_scale_of(low: Number | Fraction, high: Number | Fraction) -> Number | Fraction:
    """The 1 of 1~2만 is ten thousand."""
    if isinstance(low, Fraction) or isinstance(high, Fraction) or low.scale or low.exponent:
        return low
    is_scaled = float(low.digits) < float(high.digits)
    return low._replace(scale=high.scale, exponent=high.exponent) if is_scaled else low


def _scaled(number: Number) -> str:
    is_implied = number.digits == "1" and number.scale[:1] in tuple("십백천만")
    words = ("" if is_implied else sino(number.in_full)) + number.scale
    return f"{words} {_scaled(number.rest)}" if number.rest else words


def _dollars_and_cents(number: Number | Fraction) -> str:
    if isinstance(number, Fraction) or number.sign or number.scale or number.exponent:
        return ""
    dollars, _, cents = number.digits.partition(".")
    amounts = ((dollars, "달러"), (cents, "센트")) if len(cents) == 2 else ()
    return " ".join(f"{sino(n)} {name}" for n, name in amounts if n.strip("0"))


WORDING = Korean()
