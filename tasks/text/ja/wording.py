"""Notations in Japanese. Numbers stay in digits, as Open JTalk reads them with their counters."""

import re
from collections.abc import Mapping

from jogak.tasks.text.ja import names
from jogak.tasks.text.ja.vocabulary import VOCABULARY
from jogak.tasks.text.notation import things
from jogak.tasks.text.notation.things import Context, Fraction, Number, Quantity, Unit
from jogak.tasks.text.notation.units import CURRENCIES
from jogak.tasks.text.notation.vocabulary import Cue, table
from jogak.tasks.text.notation.wording import GREEK, Wording

_GREEK_NAMES = """
    アルファ ベータ ガンマ デルタ イプシロン ゼータ イータ シータ イオタ カッパ ラムダ ミュー ニュー
    クサイ オミクロン パイ ロー シグマ タウ ウプシロン ファイ カイ プサイ オメガ
"""
_SIGNS = {"-": "マイナス", "+": "プラス", "±": "プラスマイナス", "": ""}
_EVERY = table("h=毎時 min=毎分 s=毎秒 時間=毎時 時=毎時 分=毎分 秒=毎秒")
_FEES = table("mo=月額 月=月額 yr=年額 年=年額")
_LOANED_ORDINALS = {1: "ファースト", 2: "セカンド", 3: "サード"}
_HALF_SAID = Cue(before="午[前後]|[朝夜昼]の?|夕方")
_SPEED_SAID = Cue(before="[時分秒]速[はが約]?")


class Japanese(Wording):
    vocabulary = VOCABULARY
    comma = "、"
    digits = telephone_digits = (
        "ゼロ", "イチ", "ニー", "サン", "ヨン", "ゴー", "ロク", "ナナ", "ハチ", "キュー",
    )  # fmt: skip
    symbols = dict(zip(GREEK, _GREEK_NAMES.split(), strict=True)) | table("""
        +=プラス ==イコール ÷=わる ±=プラスマイナス √=ルート ∛=3乗根 ∞=無限大 %=パーセント
        ‰=パーミル #=シャープ &=アンド @=アット :=コロン -=の −=マイナス /=スラッシュ ⁄=スラッシュ
        ∑=シグマ ∫=インテグラル ∂=ラウンド ∆=デルタ ∴=ゆえに §=セクション
    """)
    characters = table("""
        -=ハイフン _=アンダーバー .=ドット @=アットマーク /=スラッシュ #=シャープ *=アスタリスク
        +=プラス &=アンド :=コロン ==イコール ?=ハテナ %=パーセント ~=チルダ
    """)
    signs: Mapping[things.Role, Mapping[str, str]] = {
        "operator": table("""
            +=たす -=ひく ×=かける ÷=わる ==イコール <=小なり >=大なり ≤=小なりイコール
            ≥=大なりイコール ≈=ニアリーイコール ≠=ノットイコール ±=プラスマイナス !=の階乗
        """),
        "key": table("#=シャープ *=アスタリスク"),
        "name": table("+=プラス -=マイナス #=シャープ"),
        "link": table("to=から from=から by=かける times=倍"),
    }
    joints = table("ratio=対 score=対 version=テン hyphen=の slash=スラッシュ pair=の list=・")
    limits = table("<={}未満 >={}超え ≤={}以下 ≥={}以上 ≈=約{} until={}まで")
    units, prefixes, powers = names.UNITS, names.PREFIXES, {2: "平方{}", 3: "立方{}"}
    ordinal_prefixes = ("第",)
    ordinal_suffixes = ("番", "位", "回目", "人目", "個目", "日目", "度目")
    particles = re.compile("を|(?:から|まで|より|[はがにでとのもへ]){1,2}(?![ぁ-ゖ])")

    def number(self, digits: str) -> str:
        """With commas, or Open JTalk may take it for a code."""
        whole, point, decimals = digits.partition(".")
        return f"{int(whole):,}{point}{decimals}" if len(whole) <= 20 else digits

    def quantity(self, quantity: Quantity, context: Context) -> str:
        return self._lead(quantity.unit, context) + self._measured(quantity, context)

    def range(self, span: things.Range, context: Context) -> str:
        low, high = self._measured(span.low, Context()), self._measured(span.high, context)
        return f"{self._lead(span.high.unit, context)}{low}から{high}"

    def _measured(self, quantity: Quantity, context: Context) -> str:
        value, unit = quantity
        if isinstance(value, Fraction):
            whole = value.whole and value.whole + "と"
            amount = f"{whole}{self.number(value.below)}分の{self.number(value.above)}"
        else:
            amount = self._scaled(
                value, is_count=bool(unit or value.sign or context.after[:1] == "(")
            )
        if unit and (_is_price(unit) or _SPEED_SAID.precedes(context)):
            unit = unit._replace(per=None) if _is_price(unit) or _is_timed(unit) else unit
        name = self.unit(unit, context) if unit else ""
        is_repeated = context.after.lstrip().startswith(name)  # ¥500円
        return _SIGNS[value.sign] + amount + ("" if is_repeated else name)

    def _scaled(self, value: Number, *, is_count: bool) -> str:
        written = value.in_full
        if (
            is_count
            or value.is_grouped
            or value.exponent
            or (len(written) > 9 and written.endswith("000"))
            or re.fullmatch(r"0\d", written)
        ):
            written = self.number(written)
        rest = self._scaled(value.rest, is_count=False) if value.rest else ""
        return written + value.scale + rest

    def _lead(self, unit: Unit | None, context: Context) -> str:
        """What is said before the number, unless the text has said it: 華氏, 月額, 1人あたり."""
        words = "華氏" if unit and unit.symbol == "°F" else ""
        per = unit.per if unit and _is_price(unit) else None
        while per:
            name = self.unit_name(per)
            name = {"日間": "日", "時": "時間", "週": "週間"}.get(name, name)
            words += _FEES.get(per.symbol) or f"{per.amount or 1}{name}あたり"
            per = per.per
        return "" if words in context.before[-8:] else words

    def unit(self, unit: Unit, context: Context) -> str:
        words, per = self.unit_name(unit), unit.per
        words += " " * bool(per)  # or MeCab takes it for one word, which is no counter
        while per:
            every = _EVERY.get(per.symbol) if per[1:3] == ("", 1) and not per.amount else None
            words += every or f"パー{per.amount}{self.unit_name(per)}"
            per = per.per
        return words

    def ordinal(self, ordinal: things.Ordinal, context: Context) -> str:
        return (ordinal.suffix and _LOANED_ORDINALS.get(ordinal.value)) or f"{ordinal.value}番目"

    def decade(self, decade: things.Decade, context: Context) -> str:
        return f"{decade.digits}年代"

    def date(self, date: things.Date, context: Context) -> str:
        parts = zip((int(date.year or 0), date.month, date.day), "年月日", strict=True)
        return "".join(f"{value}{word}" for value, word in parts if value)

    def weekday(self, weekday: things.Weekday, context: Context) -> str:
        return f"{weekday.written[0]}曜日" + "、祝日" * weekday.written.endswith("祝")

    def time(self, time: things.Time, context: Context) -> str:
        half = (
            "" if _HALF_SAID.precedes(context) else {"am": "午前", "pm": "午後"}.get(time.half, "")
        )
        parts = zip((time.minute, time.second), "分秒", strict=True)
        return f"{half}{time.hour}時" + "".join(f"{value}{word}" for value, word in parts if value)

    def code(self, code: things.Code, context: Context) -> str:
        """Open JTalk reads digits with hyphens one by one, and gives them their accents."""
        is_plain = len(code.groups) > 2 and all(g.isdigit() and len(g) > 1 for g in code.groups)
        return "-".join(code.groups) if is_plain else super().code(code, context)

    def numbered(self, numbered: things.Numbered, context: Context) -> str:
        digits = numbered.digits
        is_code = len(digits) > 4 or digits[0] == "0"
        return "ナンバー" + (
            self.code(things.Code((digits,)), context) if is_code else self.number(digits)
        )

    def power(self, power: things.Power, context: Context) -> str:
        exponent = self.exponent(power)
        return f"の{exponent}{'乗' if exponent[-1:].isdigit() else 'ジョー'}"

    def address(self, address: things.Address, context: Context) -> str:
        words = super().address(address, context).replace("アットマーク", "アット")
        return re.sub("[A-Za-z]+", r" \g<0> ", words).strip()


def _is_price(unit: Unit) -> bool:
    """Whether its rate is said first, as for money or a count, and not last as in physics."""
    is_daily = (
        unit.per
        and not _is_timed(unit)
        and (unit.per.is_word or unit.per.symbol in ("d", "wk", "mo", "yr"))
    )
    return bool(unit.symbol in CURRENCIES or unit.is_word or is_daily)


def _is_timed(unit: Unit) -> bool:
    return bool(unit.per and unit.per.symbol in _EVERY)


WORDING = Japanese()
