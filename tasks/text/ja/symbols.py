"""Write out the notations that Open JTalk would read as a pause. It reads plain numbers itself."""

import re
from collections.abc import Callable

from jogak.tasks.text.dates import suggests_date

_NUMBER = r"(?<![\d.,])\d{1,16}(?:,\d{3}){0,5}(?:\.\d{1,16})?"
_YEN = rf"(?<![万億千]){_NUMBER}(?:万[\d,]{{0,5}})?円"
_CURRENCIES = {"¥": "円", "$": "ドル", "€": "ユーロ", "£": "ポンド", "₩": "ウォン"}
_OPERATORS = {"+": "たす", "-": "ひく", "×": "かける", "*": "かける", "÷": "わる", "=": "イコール"}
_IN_ADDRESSES = {".": "ドット", "/": "スラッシュ", ":": "コロン", "@": "アット", "-": "ハイフン"}
_IN_ADDRESSES |= {"_": "アンダーバー", "?": "ハテナ", "=": "イコール"}
_SIGNS = {"℃": "度", "°C": "度", "°": "度", "±": "プラスマイナス", "=": "イコール", "²": "の2乗"}
_SIGNS |= {"³": "の3乗", "〒": "郵便番号", "‰": "パーミル", "+": "プラス"}
_SIGNS |= _CURRENCIES
_LENGTHS = {"": "メートル", "k": "キロメートル", "c": "センチメートル", "m": "ミリメートル"}
_WEEKDAYS = "月火水木金土日"
_ORDINALS = {"1st": "ファースト", "2nd": "セカンド", "3rd": "サード"}
_COUNTER = "[年月日時分秒個人名回本枚件歳才円倍度台冊泊週万億%]|[かヶカ]月"
# Where a circle is the digit zero: 二〇二四, 〇・五, 〇時.
_KANJI_NUMBER = "(?:〇+・?)?[一二三四五六七八九](?:・?[〇○一二三四五六七八九])*|〇(?=[時歳点度])"
_OPEN_RANGE = re.compile(r"(\d+)/(\d+)(\(.\))? ?(?:[~〜]|から) ?$")


def _clock(found: re.Match[str]) -> str:
    parts = zip(found.groups("0"), "時分秒", strict=True)
    return "".join(f"{int(n)}{unit}" for n, unit in parts if int(n) or unit == "時")


def _slashed(found: re.Match[str]) -> str:
    top, bottom, weekday = int(found[1]), int(found[2]), found[3]
    if 1900 <= top < 2100 and 1 <= bottom <= 12:
        return f"{top}年{bottom}月"
    start = _OPEN_RANGE.search(found.string[max(found.start() - 12, 0) : found.start()])
    ends_range = start and (start[3] or suggests_date(int(start[1]), int(start[2])))
    is_date = suggests_date(top, bottom) or (top <= 12 and bottom <= 31 and (weekday or ends_range))
    return f"{top}月{bottom}日" if is_date else f"{bottom}分の{top}"


def _hyphenated(found: re.Match[str]) -> str:
    """A rising pair before a counter is a range; Open JTalk would read its start as a code."""
    return f"{found[1]}から{found[2]}" if int(found[1]) < int(found[2]) else found[0]


def _circles(found: re.Match[str]) -> str:
    """A blank to fill in, or the mark for a right answer."""
    number, circles, unit = found.groups("")
    if number:
        return number
    if len(circles) == 1 and found.string.startswith(("印", "×"), found.end()):
        return "○"  # the dictionary has these words
    return "マル" * len(circles) + {"月": "ガツ", "日": "ニチ", "": ""}[unit]


def _spell_with(names: dict[str, str], gap: str = "") -> Callable[[re.Match[str]], str]:
    return lambda found: "".join(gap + names[c] + gap if c in names else c for c in found[0])


_RULES: list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]] = [
    (re.compile(pattern, re.ASCII), replacement)
    for pattern, replacement in (
        (r"(?<=\d)，(?=\d{3}(?!\d))", ","),
        ("−", "-"),
        (
            r"(?:https?://|www\.|(?<![\w.-])[\w.-]{1,64}@)[\w./?=-]*\w"
            r"|(?<![\w.-])[\w.-]{1,64}\.(?:com|net|org|jp)\b",
            _spell_with(_IN_ADDRESSES, " "),
        ),
        (
            r"(?<![\d.-])([12]\d{3})([-/.])(0?[1-9]|1[0-2])\2(0?[1-9]|[12]\d|3[01])(?![\d-])",
            lambda found: f"{found[1]}年{int(found[3])}月{int(found[4])}日",
        ),
        (r"(?<=\d:\d\d) ?[-–] ?(?=\d\d?:\d\d)", "から"),
        (r"(?<![\d:])([012]?\d):([0-5]\d)(?::([0-5]\d))?(?![\d:])", _clock),  # 25:00 is usual
        (r"(?<![\d.])\d{1,4}(?:\.\d{1,4}){2,7}", _spell_with({".": "テン"})),
        (r"(?<=\d):(?=\d)", "対"),
        (rf"(?<![\d/.])(\d{{1,4}})/(\d{{1,4}})(?![\d/])(?=(\([{_WEEKDAYS}]\))?)", _slashed),
        (rf"(?<=\d日)\(([{_WEEKDAYS}])\)", r"\1曜日"),
        (rf"(?<![\d.-])(\d{{1,4}})[-–](\d{{1,4}})(?={_COUNTER})", _hyphenated),
        (r"(?<![\d.-])(\d{1,3})-(?=\d{1,3}(?:で|と|の)?(?:勝|負|敗|[快圧完]勝|引き分))", r"\1対"),
        (
            rf"(?:(?<![\d一-鿿])|(?<=週))([{_WEEKDAYS}])(曜日?)?[~〜]([{_WEEKDAYS}])(曜日?|(?![一-鿿]))",
            lambda found: f"{found[1]}{found[2] or '曜'}から{found[3]}{found[4] or '曜'}",
        ),
        (
            rf"(?:US(?=\$))?([{''.join(_CURRENCIES)}]) ?({_NUMBER}[万億兆]?)円?",
            lambda found: found[2] + _CURRENCIES[found[1]],
        ),
        (
            r"(?<![\d. +×*÷-])[\d. +×*÷-]{3,60}= ?(?=[-\d])",
            lambda found: _spell_with(_OPERATORS)(found).replace(" ", ""),
        ),
        (r"(?<=\d) ?[×÷] ?(?=\d)", _spell_with(_OPERATORS)),
        (r"(?<![\w)年月日時分-])-(?=\d)", "マイナス"),
        (r"(?<=\d)([^\d\s~〜]{0,4})[~〜](?=\d|マイナス)", r"\1から"),
        (r"(?<=[ぁ-ヶー])[~〜]+(?![ァ-ヶ一-鿿\d])", "ー"),
        (
            r"(?<=\d)([kcm]?)m([23²³])(?!\d)",
            lambda found: ("平方" if found[2] in "2²" else "立方") + _LENGTHS[found[1]],
        ),
        (r"(?<![A-Za-z\d.])([\d.]{1,16})L(?![A-Za-z\d版判]|サイズ)", r"\1リットル"),
        (rf"((?:マイナス)?{_NUMBER})(?:℉|°F)", r"華氏\1度"),
        (rf"({_YEN})/([人個回泊日枚本台]|時間)(?![一-鿿])", r"1\2あたり\1"),
        (rf"(?:[月年]額)?({_YEN})/([月年])(?![一-鿿])", r"\2額\1"),
        (rf"\b(?:{'|'.join(_ORDINALS)})\b", lambda found: _ORDINALS[found[0]]),
        (r"(?<=\d) ?[<>] ?(?=\d)", lambda found: "小なり" if "<" in found[0] else "大なり"),
        (rf"({_KANJI_NUMBER})|([〇○◯]+)([月日](?!本))?", _circles),
        # MeCab joins a leading 〇 to an unknown symbol before it, and Open JTalk then complains.
        (r"(?<=[^\w\s、。「」()ぁ-ヿ一-鿿〇])〇+", lambda found: "零" * len(found[0])),
        (r"\bNo\. ?(?=\d)|#(?=\d)", "ナンバー"),
        ("|".join(map(re.escape, _SIGNS)), lambda found: _SIGNS[found[0]]),
    )
]


def write_out_symbols(text: str) -> str:
    """Dates, times, money, fractions, ranges, sums and addresses, in normalised text."""
    for pattern, replacement in _RULES:
        text = pattern.sub(replacement, text)
    return text
