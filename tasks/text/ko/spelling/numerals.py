"""Numbers as Sino-Korean, native Korean and digit-by-digit words."""

_DIGITS = "영일이삼사오육칠팔구"
_PLACES = ("", "십", "백", "천")
_GROUPS = ("", "만", "억", "조", "경", "해")
_UNITS = ("", "하나", "둘", "셋", "넷", "다섯", "여섯", "일곱", "여덟", "아홉")
_BEFORE_COUNTER = ("", "한", "두", "세", "네", *_UNITS[5:])
_TENS = ("", "열", "스물", "서른", "마흔", "쉰", "예순", "일흔", "여든", "아흔")
_ENGLISH = ("제로", "원", "투", "쓰리", "포", "파이브", "식스", "세븐", "에이트", "나인")

MOST_DIGITS = 4 * len(_GROUPS)


def digits(number: str, *, zero: str = "공") -> str:
    return "".join(zero if d == "0" else _DIGITS[int(d)] for d in number if d.isdigit())


def english_digit(digit: str) -> str:
    return _ENGLISH[int(digit)]


def sino(number: str) -> str:
    """A number, with any commas and decimals. Groups of four digits are words: 이십일만 칠천."""
    whole, _, fraction = number.replace(",", "").partition(".")
    if fraction:
        return f"{sino(whole)} 점 {digits(fraction, zero='영')}"
    if len(whole) > MOST_DIGITS:
        return " ".join(digits(whole[start : start + 4]) for start in range(0, len(whole), 4))
    value, words = int(whole or "0"), []
    for name in _GROUPS:
        value, group = divmod(value, 10_000)
        if group == 1 and name == "만" and not value:
            words.append(name)
        elif group:
            words.append(_below_ten_thousand(group) + name)
    return " ".join(reversed(words)) or "영"


def _below_ten_thousand(value: int) -> str:
    word = ""
    for place in _PLACES:
        value, digit = divmod(value, 10)
        if digit:
            word = ("" if digit == 1 and place else _DIGITS[digit]) + place + word
    return word


def native(value: int, *, alone: bool = False) -> str:
    """A positive number in its form before a counter, or alone. Hundreds are Sino-Korean."""
    hundreds, rest = divmod(value, 100)
    tail = _TENS[rest // 10] + (_UNITS if alone else _BEFORE_COUNTER)[rest % 10]
    if rest == 20 and not alone:
        tail = "스무"
    return (sino(str(hundreds * 100)) if hundreds else "") + tail


def month(value: int) -> str:
    return {6: "유월", 10: "시월"}.get(value) or f"{sino(str(value))} 월"


def hour(value: int) -> str:
    return f"{native(value) if 0 < value <= 12 else sino(str(value))} 시"
