"""What SSML has to know about each language's words. The reader does the rest."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

_SYMBOLS = "-_.@/#*+&:="
_KATAKANA_DIGITS = (
    "ゼロ",
    "イチ",
    "ニー",
    "サン",
    "ヨン",
    "ゴー",
    "ロク",
    "ナナ",
    "ハチ",
    "キュー",
)


@dataclass(frozen=True)
class Wording:
    digits: tuple[str, ...]
    telephone_digits: tuple[str, ...]
    symbols: Mapping[str, str]
    comma: str
    space: str  # between the parts of a date or a time
    ordinal: str
    ordinal_prefixes: tuple[str, ...]  # text beside a number that already makes it an ordinal
    ordinal_suffixes: tuple[str, ...]
    date: Mapping[str, str]  # by y, m and d
    clock: tuple[str, str, str]  # hours, minutes and seconds
    duration: tuple[str, str]  # minutes and seconds
    half_days: tuple[str, str]
    particles: re.Pattern[str]  # what cannot be spoken apart from the word before it


def _symbols(names: str) -> dict[str, str]:
    return dict(zip(_SYMBOLS, names.split(), strict=True))


WORDINGS = {
    "ko": Wording(
        digits=tuple("공일이삼사오육칠팔구"),
        telephone_digits=tuple("공일이삼사오육칠팔구"),
        symbols=_symbols("하이픈 밑줄 점 골뱅이 슬래시 샵 별표 플러스 앤드 콜론 등호"),
        comma=", ",
        space=" ",
        ordinal="{}번째",
        ordinal_prefixes=("제",),
        ordinal_suffixes=("번째", "째", "위", "등", "차", "회"),
        date={"y": "{}년", "m": "{}월", "d": "{}일"},
        clock=("{}시", "{}분", "{}초"),
        duration=("{}분", "{}초"),
        half_days=("오전", "오후"),
        particles=re.compile(
            "(?:에게|에서|부터|까지|처럼|보다|으로|[이가은는을를의에와과도만로]){1,2}(?![가-힣])"
        ),
    ),
    "zh": Wording(
        digits=tuple("零一二三四五六七八九"),
        telephone_digits=tuple("零幺二三四五六七八九"),
        symbols=_symbols("杠 下划线 点 艾特 斜杠 井号 星号 加 和 冒号 等号"),
        comma="，",
        space="",
        ordinal="第{}",
        ordinal_prefixes=("第",),
        ordinal_suffixes=(),
        date={"y": "{}年", "m": "{}月", "d": "{}日"},
        clock=("{}点", "{:02}分", "{}秒"),
        duration=("{}分", "{}秒"),
        half_days=("上午", "下午"),
        particles=re.compile("[的了们們着著吗嗎呢吧](?![确確解])"),
    ),
    "ja": Wording(
        digits=_KATAKANA_DIGITS,
        telephone_digits=_KATAKANA_DIGITS,
        symbols=_symbols(
            "ハイフン アンダーバー ドット アットマーク スラッシュ シャープ アスタリスク プラス "
            "アンド コロン イコール"
        ),
        comma="、",
        space="",
        ordinal="{}番目",
        ordinal_prefixes=("第",),
        ordinal_suffixes=("番", "位", "回目", "人目", "個目", "日目", "度目"),
        date={"y": "{}年", "m": "{}月", "d": "{}日"},
        clock=("{}時", "{}分", "{}秒"),
        duration=("{}分", "{}秒"),
        half_days=("午前", "午後"),
        particles=re.compile("を|(?:から|まで|より|[はがにでとのもへ]){1,2}(?![ぁ-ゖ])"),
    ),
}
