"""Notations in Mandarin words."""

import re
from collections.abc import Mapping

from jogak.tasks.text.notation import things
from jogak.tasks.text.notation.things import Context, Fraction, Number, Quantity, Unit
from jogak.tasks.text.notation.units import CURRENCIES
from jogak.tasks.text.notation.vocabulary import Cue, table
from jogak.tasks.text.notation.wording import GREEK, Wording
from jogak.tasks.text.zh import names
from jogak.tasks.text.zh.numerals import cardinal, digits, number
from jogak.tasks.text.zh.vocabulary import COUNTS, VOCABULARY

_GREEK_NAMES = """
    阿尔法 贝塔 伽马 德尔塔 艾普西隆 泽塔 伊塔 西塔 约塔 卡帕 兰姆达 缪 纽 克西 奥密克戎 派 柔
    西格玛 陶 宇普西隆 斐 凯 普西 欧米伽
"""
_SHARES = {"%": "百分之", "‰": "千分之"}
_SIGNS = {"-": "负", "+": "正", "±": "正负", "": ""}
_ORDINAL = Cue(before="第|星期|周|[A-Za-z]")
_YEAR = Cue(after=r"年|学年|财年|赛季|届|[至到]\d{4}年")
_SPAN_OF_YEARS = Cue(before="长达|历时|距今|已有|近|约|超过")
_HALF_SAID = Cue(before="[上下中]午|[早晚]上|凌晨|傍晚|清晨")


class Mandarin(Wording):
    vocabulary = VOCABULARY
    comma = "，"
    digits, telephone_digits = "零一二三四五六七八九", "零幺二三四五六七八九"
    symbols = dict(zip(GREEK, _GREEK_NAMES.split(), strict=True)) | table("""
        +=加 ==等于 ×=乘 ÷=除以 &=和 @=艾特 ±=正负 √=根号 ∛=三次根号 ∞=无穷大 %=百分号 ‰=千分号
        #=井号 :=冒号 -=杠 −=负 /=斜杠 ⁄=斜杠 ∑=求和 ∫=积分 ∂=偏 ∆=德尔塔 ∴=所以 ∵=因为 ∠=角 ∈=属于
        ∪=并 ∩=交 Ω=欧姆
    """)
    characters = table("""
        -=杠 _=下划线 .=点 @=艾特 /=斜杠 #=井号 *=星号 +=加 &=和 :=冒号 ==等号 ?=问号 %=百分号
        ~=波浪号
    """)
    signs: Mapping[things.Role, Mapping[str, str]] = {
        "operator": table("""
            +=加 -=减 ×=乘 ÷=除以 ==等于 <=小于 >=大于 ≤=小于等于 ≥=大于等于 ≈=约等于 ≠=不等于
            ±=正负 !=的阶乘
        """),
        "key": table("#=井号 *=星号"),
        "name": table("+=加 -=减 #=_sharp"),
        "link": table("to=到 from=起 by=乘 times=倍"),
    }
    joints = table("ratio=比 score=比 version=点 hyphen=杠 slash=斜杠 pair=， list=、")
    limits = table("<=小于{} >=大于{} ≤=小于等于{} ≥=大于等于{} ≈=约{} until=到{}")
    units, prefixes, powers = names.UNITS, names.PREFIXES, {2: "平方{}", 3: "立方{}"}
    ordinal_prefixes = ("第",)
    particles = re.compile("[的了们們着著吗嗎呢吧](?![确確解])")

    def number(self, digits: str) -> str:
        return number(digits)

    def quantity(self, quantity: Quantity, context: Context) -> str:
        if not quantity.unit and _is_year(quantity.number, context):
            return digits(str(quantity.number[0]))
        return self._measured(quantity, quantity.unit, context)

    def range(self, span: things.Range, context: Context) -> str:
        low, high = span
        if not (low.unit or high.unit) and isinstance(low.number, Number):
            is_short = isinstance(high.number, Number) and len(high.number.digits) == 2
            if _is_year(low.number, context) or (low.number.could_be_year and is_short):
                return f"{digits(low.number.digits)}到{digits(str(high.number[0]))}"
        start = self._measured(low, low.unit or high.unit, context)
        return f"{start}到{self._measured(high, high.unit, context)}"

    def _measured(self, quantity: Quantity, unit: Unit | None, context: Context) -> str:
        """`unit` decides how the number is said, and is the quantity's own or its range's."""
        value, name = quantity.number, self.unit(unit, context) if unit else ""
        share = _SHARES.get(unit.symbol, "") if unit else ""
        is_temperature = (
            unit.symbol in ("°C", "°F", "°") if unit else context.after.lstrip()[:1] == "度"
        )
        sign = _SIGNS[value.sign]
        if value.sign == "-" and is_temperature:
            sign = "" if context.before.endswith("零下") else "零下"
        if isinstance(value, Fraction):
            whole = value.whole and number(value.whole) + "又"
            amount = f"{whole}{number(value.below)}分之{number(value.above)}"
        else:
            is_padded = len(value.digits) == 2 and value.digits[0] == "0"
            if is_padded and not re.match(" ?[分秒]", context.after):
                value = value._replace(digits=value.digits[1])  # 03月
            if unit and unit.symbol in CURRENCIES:
                value = value._replace(digits=re.sub(r"\.0+$", "", value.digits))
            counts = (
                not (share or is_temperature)
                if unit and not unit.is_word
                else COUNTS.follows(Context("", name or context.after))
            )
            amount = _scaled(value, counts=bool(counts) and not _ORDINAL.precedes(context))
        if share:
            name = name.removeprefix(self.units[unit.symbol]) if unit else ""
        is_repeated = context.after.lstrip().startswith(name)  # ¥5元
        return sign + share + amount + ("" if is_repeated or not quantity.unit else name)

    def unit(self, unit: Unit, context: Context) -> str:
        name = (unit.amount and "百") + self.unit_name(unit)
        return (
            f"{name}每{self.unit(unit.per, context).removeprefix('个') or '个'}"
            if unit.per
            else name
        )

    def ordinal(self, ordinal: things.Ordinal, context: Context) -> str:
        return "第" * (not context.before.endswith("第")) + cardinal(ordinal.value)

    def decade(self, decade: things.Decade, context: Context) -> str:
        return (digits if len(decade.digits) == 4 else number)(decade.digits) + "年代"

    def date(self, date: things.Date, context: Context) -> str:
        year = date.year and digits(date.year) + "年"
        parts = zip((date.month, date.day), "月日", strict=True)
        return year + "".join(cardinal(value) + word for value, word in parts if value)

    def weekday(self, weekday: things.Weekday, context: Context) -> str:
        return "星期" * (len(weekday.written) == 1) + weekday.written

    def time(self, time: things.Time, context: Context) -> str:
        words = "" if _HALF_SAID.precedes(context) else _part_of_day(time)
        words += number(str(time.hour), counts=True) + "点"
        if time.minute or time.second:
            words += "零" * (0 < time.minute < 10) + cardinal(time.minute) + "分"
        return words + (time.second and number(time.second) + "秒")

    def duration(self, duration: things.Duration, context: Context) -> str:
        words = super().duration(duration, context)
        return words.replace("分钟", "分") if duration.seconds else words

    def code(self, code: things.Code, context: Context) -> str:
        return super().code(code._replace(is_telephone=True), context).replace(self.comma, " ")

    def series(self, series: things.Series, context: Context) -> str:
        if series.joint == "version":
            return "点".join(map(digits, series.parts))
        return super().series(series, context)

    def address(self, address: things.Address, context: Context) -> str:
        return super().address(address, context).replace("幺", "一")

    def numbered(self, numbered: things.Numbered, context: Context) -> str:
        if len(numbered.digits) < 4:
            return number(numbered.digits) + "号" * (not context.after.startswith("号"))
        mark = (
            "号"
            if context.before.rstrip().endswith("单")
            else "井号"
            if numbered.mark == "#"
            else "编号"
        )
        return mark + digits(numbered.digits, as_code=True)

    def power(self, power: things.Power, context: Context) -> str:
        named = {"2": "的平方", "3": "的立方"}.get(power.exponent)
        return named or f"的{self.exponent(power)}次方"

    def sign(self, sign: things.Sign, context: Context) -> str | None:
        words = self.symbols.get(sign.symbol) if sign.role == "alone" else None
        words = words or super().sign(sign, context)
        is_doubled = (
            words and words[-1] in "号倍" and context.after.lstrip()[:1] in (words[-1], "字")
        )
        return words[:-1] if words and is_doubled else words


def _is_year(value: Number | Fraction, context: Context) -> bool:
    if isinstance(value, Fraction) or not value.is_whole or value.is_grouped:
        return False
    if len(value.digits) != 4 or not "1000" < value.digits < "3000" or not _YEAR.follows(context):
        return False
    is_age = value.digits.endswith("00") and re.match(" ?年(?:的?历史|前|之久)", context.after)
    return not (is_age or _SPAN_OF_YEARS.precedes(context))


def _scaled(value: Number, *, counts: bool) -> str:
    written = value.in_full
    words = number(written, counts=counts or bool(value.scale)) + value.scale
    return words + _scaled(value.rest, counts=False) if value.rest else words


def _part_of_day(time: things.Time) -> str:
    if time.half == "am":
        return "凌晨" if time.hour % 12 < 5 else "上午"
    if time.half == "pm":
        return "中午" if time.hour == 12 else "下午" if time.hour < 7 else "晚上"
    return ""


WORDING = Mandarin()
