"""Write out what Open JTalk would read as a pause: notations, and Japan's own signs."""

import re

from jogak.tasks.text.ja.wording import WORDING

_WEEKDAY = "[月火水木金土日]"
_WIDE_COMMA = re.compile(r"(?<=[0-9])(?:，|、(?=0))(?=[0-9]{3}(?![0-9]))")
_BETWEEN_NUMBERS = re.compile(r"(?<=[0-9]) ?[.,] +(?=[0-9])")  # MeCab drops the space
_OWN_SIGN = re.compile("[~〜〇○◯〒]")
_WEEKDAYS = rf"(?:(?<![\d一-鿿])|(?<=週))({_WEEKDAY})(曜日?)?[~〜]({_WEEKDAY})(曜日?|(?![一-鿿]))"
_DRAWN_OUT = r"(?<=[ぁ-ヶー])[~〜]+(?![ァ-ヶ一-鿿\d])"
# Where a circle is the digit zero: 二〇二四, 〇・五, 〇時.
_KANJI_NUMBER = "(?:〇+・?)?[一二三四五六七八九](?:・?[〇○一二三四五六七八九])*|〇(?=[時歳点度])"


def write_out_symbols(text: str) -> str:
    """For normalised text."""
    text = WORDING.write_out(_WIDE_COMMA.sub(",", text))
    text = _BETWEEN_NUMBERS.sub("、", text)
    if not _OWN_SIGN.search(text):
        return text
    text = re.sub(_WEEKDAYS, lambda m: f"{m[1]}{m[2] or '曜'}から{m[3]}{m[4] or '曜'}", text)
    text = re.sub(_DRAWN_OUT, "ー", text).replace("〒", "郵便番号")
    text = re.sub(rf"({_KANJI_NUMBER})|([〇○◯]+)([月日](?!本))?", _circles, text)
    # MeCab joins a leading 〇 to an unknown symbol before it, and Open JTalk then complains.
    after_symbol = r"(?a)(?<=[^\w\s、。「」()ぁ-ヿ一-鿿〇])〇+"
    return re.sub(after_symbol, lambda found: "零" * len(found[0]), text)


def _circles(found: re.Match[str]) -> str:
    """A blank to fill in, or the mark for a right answer."""
    number, circles, unit = found.groups("")
    if number:
        return number
    if len(circles) == 1 and found.string.startswith(("印", "×"), found.end()):
        return "○"  # the dictionary has these words
    return "マル" * len(circles) + {"月": "ガツ", "日": "ニチ", "": ""}[unit]
