"""Write out the notations that Open JTalk would read as a pause. It reads plain numbers itself."""

import re
from collections.abc import Callable

_NUMBER = r"(?<![\d.,])\d{1,16}(?:,\d{3}){0,5}(?:\.\d{1,16})?"
_CURRENCIES = {"¥": "円", "$": "ドル", "€": "ユーロ", "£": "ポンド", "₩": "ウォン"}
_OPERATORS = {"+": "たす", "-": "ひく", "×": "かける", "*": "かける", "÷": "わる", "=": "イコール"}
_IN_ADDRESSES = {".": "ドット", "/": "スラッシュ", ":": "コロン", "@": "アット", "-": "ハイフン"}
_IN_ADDRESSES |= {"_": "アンダーバー", "?": "ハテナ", "=": "イコール"}
_SIGNS = {"℃": "度", "°C": "度", "°": "度", "±": "プラスマイナス", "=": "イコール", "²": "の2乗"}
_SIGNS |= {"³": "の3乗", "〒": "郵便番号", "‰": "パーミル", "+": "プラス"}
_SIGNS |= _CURRENCIES
_LENGTHS = {"": "メートル", "k": "キロメートル", "c": "センチメートル", "m": "ミリメートル"}
_WEEKDAYS = "月火水木金土日"


def _clock(found: re.Match[str]) -> str:
    parts = zip(found.groups("0"), "時分秒", strict=True)
    return "".join(f"{int(n)}{unit}" for n, unit in parts if int(n) or unit == "時")


def _slashed(found: re.Match[str]) -> str:
    top, bottom, weekday = int(found[1]), int(found[2]), found[3]
    is_date = top <= 12 and bottom <= 31 and (weekday or top >= bottom or bottom > 10)
    return f"{top}月{bottom}日" if is_date else f"{bottom}分の{top}"


def _spell_with(names: dict[str, str], gap: str = "") -> Callable[[re.Match[str]], str]:
    return lambda found: "".join(gap + names[c] + gap if c in names else c for c in found[0])


_RULES: list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]] = [
    (re.compile(pattern, re.ASCII), replacement)
    for pattern, replacement in (
        (r"(?<=\d)，(?=\d{3}(?!\d))", ","),
        ("−", "-"),
        (
            r"(?:https?://|www\.|(?<![\w.-])[\w.-]{1,64}@)[\w./?=-]*\w",
            _spell_with(_IN_ADDRESSES, " "),
        ),
        (
            r"(?<![\d.-])([12]\d{3})([-/.])(0?[1-9]|1[0-2])\2(0?[1-9]|[12]\d|3[01])(?![\d-])",
            lambda found: f"{found[1]}年{int(found[3])}月{int(found[4])}日",
        ),
        (r"(?<![\d:])([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?![\d:])", _clock),
        (r"(?<=\d):(?=\d)", "対"),
        (rf"(?<![\d/.])(\d{{1,4}})/(\d{{1,4}})(?![\d/])(?=(\([{_WEEKDAYS}]\))?)", _slashed),
        (rf"(?<=\d日)\(([{_WEEKDAYS}])\)", r"\1曜日"),
        (
            rf"([{''.join(_CURRENCIES)}]) ?({_NUMBER}[万億兆]?)円?",
            lambda found: found[2] + _CURRENCIES[found[1]],
        ),
        (
            r"(?<![\d. +×*÷-])[\d. +×*÷-]{3,60}= ?(?=[-\d])",
            lambda found: _spell_with(_OPERATORS)(found).replace(" ", ""),
        ),
        (r"(?<=\d) ?[×÷] ?(?=\d)", _spell_with(_OPERATORS)),
        (r"(?<![\w)年月日時分-])-(?=\d)", "マイナス"),
        (r"(?<=\d)([^\d\s~〜]{0,3})[~〜](?=\d|マイナス)", r"\1から"),
        (r"(?<=[ぁ-ヶー])[~〜]+(?![ァ-ヶ一-鿿\d])", "ー"),
        (
            r"(?<=\d)([kcm]?)m([23²³])(?!\d)",
            lambda found: ("平方" if found[2] in "2²" else "立方") + _LENGTHS[found[1]],
        ),
        (r"\bNo\. ?(?=\d)|#(?=\d)", "ナンバー"),
        ("|".join(map(re.escape, _SIGNS)), lambda found: _SIGNS[found[0]]),
    )
]


def write_out_symbols(text: str) -> str:
    """Dates, times, money, fractions, ranges, sums and addresses, in normalised text."""
    for pattern, replacement in _RULES:
        text = pattern.sub(replacement, text)
    return text
