"""Expressions with digits: dates, times, telephone numbers, fractions, ranges and quantities.

Each reader takes a match and gives words, or None to leave the text to the next pattern.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from jogak.tasks.text.dates import suggests_date
from jogak.tasks.text.ko.hangul import is_syllable, split
from jogak.tasks.text.ko.particles import ATTACHED
from jogak.tasks.text.ko.spelling.counters import (
    CURRENCIES,
    UNITS,
    counter_at,
    takes_native,
    unit_name,
)
from jogak.tasks.text.ko.spelling.numerals import digits, english_digit, hour, month, native, sino

Match: TypeAlias = re.Match[str]
Pattern: TypeAlias = tuple[re.Pattern[str], Callable[[Match], str | None]]

_CONTEXT = 24  # characters on either side that may decide a reading
_NUMBER = r"(?:\d{1,3}(?:,\d{3}){1,7}(?!\d)|\d{1,64})(?:\.\d{1,64})?"
_MAGNITUDE = r"(?:[십백천]?(?:만(?![큼점원])|만(?=원)|억|조(?= ?[\d원달]))|[십백천])"
_CURRENCY = "|".join(map(re.escape, CURRENCIES))
_UNIT = rf"(?i:{'|'.join(map(re.escape, sorted(UNITS, key=len, reverse=True)))})(?![A-Za-z])"
_UNIT += r"(?!(?<=[$₩€£¥\\])\d)"  # that currency sign belongs to the next number
_WEEKDAY = r"(?: ?\((?P<weekday>[월화수목금토일])\))"
_MONTH_DAY = r"(?P<month>1[0-2]|0?[1-9]){}(?P<day>3[01]|[12]\d|0?[1-9])(?!\d)"

# Events known by their dates, whose numbers run together.
_EVENTS = {
    "3.1": "삼일", "4.3": "사삼", "4.19": "사일구", "5.16": "오일륙", "5.18": "오일팔",
    "6.10": "육십", "6.15": "육일오", "6.25": "육이오", "6.29": "육이구", "8.15": "팔일오",
    "9.11": "구일일", "10.26": "십이륙", "12.12": "십이십이",
}  # fmt: skip
_EVENT_NOUN = re.compile(
    " ?(?:절|운동|사건|혁명|민주|전쟁|사변|광복|테러|사태|선언|항쟁|군사|참전|때)"
)
_CALLED = re.compile("전화|신고|구급|구조|소방|경찰|연락|불러|부르|문의|상담|긴급")
_CODE = re.compile(
    r"(?:(?:비밀|인증|전화|우편|계좌|카드|주문|예약|운송장) ?번호|내선|코드)[는은가:]? ?$"
)
_SCORE = re.compile(r"(?:으?로|의)? ?(?:이[겼기긴길]|[졌승패비완대역꺾앞뒤]|무승부|동점)")
_OPERATORS = {
    "+": "더하기",
    "-": "빼기",
    "×": "곱하기",
    "*": "곱하기",
    "x": "곱하기",
    "÷": "나누기",
}
_MEASURE = re.compile(
    f"^(?:개월|년대|학년|세기|시간|퍼센트|[년일주분초세원층도회점명개대위시])(?={ATTACHED.pattern})"
)
_AFTER_FRACTION = re.compile(
    r"(?:~\d+/\d+)? ?(?:[+×*÷=/]|-(?! ?\d+/)|\.\d|[a-z]|분기|박자|인치|만?점|배(?![송달포])|컵"
    r"|큰술|작은술|쪽|페이지|정도|가량|수준)"
)
_OPEN_DATE_RANGE = re.compile(r"\d/\d\d?(?: ?\(.\))? ?(?:~|부터) ?$")
_OFFER = re.compile(" ?(?:행사|이벤트|할인|상품|증정)")
_SPEEDS = {"h": "시속", "s": "초속", "min": "분속"}


def _before(found: Match) -> str:
    return found.string[max(0, found.start() - _CONTEXT) : found.start()]


def _after(found: Match) -> str:
    return found.string[found.end() : found.end() + _CONTEXT]


def _gap(found: Match) -> str:
    """A space between a number and the noun written against it, but none before a particle."""
    after = _after(found)
    if not is_syllable(after[:1]) or after[0] == "여":
        return ""
    is_noun = counter_at(after) or re.match("[일인간당]", after) or not ATTACHED.match(after)
    return " " if is_noun else ""


def _date(found: Match) -> str | None:
    parts = found.groupdict()
    if not (parts.get("year") or parts["weekday"] or _is_bare_date(found)):
        return None
    words = [f"{sino(parts['year'])} 년"] if parts.get("year") else []
    words += [month(int(parts["month"])), f"{sino(parts['day'])} 일"]
    return " ".join(words + ([f"{parts['weekday']}요일"] if parts["weekday"] else []))


def _is_bare_date(found: Match) -> bool:
    """Whether two numbers around a slash are a month and a day, rather than a fraction."""
    first, second, after = int(found["month"]), int(found["day"]), _after(found)
    if _AFTER_FRACTION.match(after):
        return False
    if re.match("부터|까지|~", after) or _OPEN_DATE_RANGE.search(_before(found)):
        return True
    is_one_part = first == 1 < second  # 1/20
    return suggests_date(first, second) and not is_one_part


def _year_and_month(found: Match) -> str:
    return f"{sino(found['year'])} 년 {month(int(found['month']))}"


def _time(found: Match) -> str | None:
    if _SCORE.match(_after(found)) and not found["hour"].startswith("0"):
        return None
    half = {"a": "오전 ", "p": "오후 "}.get((found["half"] or " ")[0].lower(), "")
    words = [half + hour(int(found["hour"]))]
    for group, name in (("minute", "분"), ("second", "초")):
        if int(found.groupdict().get(group) or 0):
            words.append(f"{sino(found[group])} {name}")
    return " ".join(words)


def _code(found: Match) -> str:
    groups = ", ".join(map(digits, re.findall(r"\d+", found[0])))
    return ("플러스 " if found[0][0] == "+" else "") + groups + _gap(found)


def _local_telephone(found: Match) -> str | None:
    first, second = map(int, found[0].split("-"))
    years = 1000 <= first < second <= min(first + 150, 2100)
    return None if years or re.match("[년원명개]", _after(found)) else _code(found)


def _event(found: Match) -> str | None:
    name = _EVENTS.get(found[0].replace("·", "."))
    return name if "·" in found[0] or _EVENT_NOUN.match(_after(found)) else None


def _joined_by(word: str) -> Callable[[Match], str]:
    return lambda found: word.join(map(sino, re.findall(r"\d+", found[0]))) + _gap(found)


def _ratio(found: Match) -> str:
    return " 대 ".join(map(sino, re.findall(r"[\d.]+", found[0]))) + _gap(found)


def _fraction(found: Match) -> str:
    whole = ""
    if found["whole"]:
        whole = sino(found["whole"])
        whole += "과 " if split(whole[-1])[2] else "와 "
    if _after(found).startswith("분기"):
        return f"{sino(found['above'])}{sino(found['below'])} "
    return f"{whole}{sino(found['below'])} 분의 {sino(found['above'])}{_gap(found)}"


def _arithmetic(found: Match) -> str:
    after = _after(found)
    is_offer = _OFFER.match(after) or (found[0] == "1+1" and not re.match("[은는]", after))
    if is_offer and re.fullmatch(r"\d\+\d", found[0]):  # shops say it in English
        return " 플러스 ".join(map(english_digit, found[0].split("+")))
    words = ""
    for token in re.findall(rf"{_NUMBER}|\S", found[0]):
        if token == "=":
            words = _as_topic(words)
        else:
            words += " " + ({**_OPERATORS, "/": "나누기"}.get(token) or sino(token))
    return words.strip() + _gap(found)


def _comparison(found: Match) -> str:
    verb = "작다" if found["sign"] == "<" else "크다"
    return f"{_as_topic(sino(found['left']))} {sino(found['right'])}보다 {verb}"


def _as_topic(words: str) -> str:
    return words + ("은" if split(words[-1])[2] else "는")


def _hyphenated(found: Match) -> str | None:
    """A score or a sub-number. A rising pair before a counter is left to be read as a range."""
    first, second = re.findall(r"\d+", found[0])
    after = _after(found)
    if _SCORE.match(after):
        return _ratio(found)
    noun = after.removeprefix(" ")
    counted = _gap(found) or counter_at(noun) or _MEASURE.match(noun) or re.match(_UNIT, noun)
    is_range = (counted or len(first) == len(second) == 4) and int(first) < int(second)
    if is_range and not re.match("번|호|반", noun):
        return None
    return _joined_by(" 다시 ")(found)


def _count(number: str, counter: str, before: str, after: str) -> str:
    """A number in the form that its counter calls for, without the counter."""
    plain = number.replace(",", "")
    if not plain.isdigit() or len(plain) > 4 or re.search("(?<![가-힣])제 ?$", before):
        return sino(number)
    value = int(plain)
    if counter == "학번" and len(plain) == 2:
        return digits(plain)
    if value == 1 and counter in ("번째", "째"):
        return "첫"
    if counter == "째" and value:
        return native(value, alone=value < 10 or value % 10 > 2)
    return native(value) if takes_native(value, counter, before, after) else sino(number)


def _with_magnitude(number: str, magnitude: str) -> str:
    if number == "1" and magnitude[0] in "십백천만":
        return magnitude
    return sino(number) + magnitude


def _is_code(number: str, before: str, after: str, counted: bool) -> bool:
    if not number.isdigit():
        return False
    if len(number) > 1 and number[0] == "0":
        return not (counted and len(number) == 2)
    if number in ("112", "113", "114", "119", "911", "1339") and not counted:
        return bool(_CALLED.search(before + after))
    if number == "63" and after.lstrip().startswith("빌딩"):
        return True
    if number == "19" and re.search("(?i)(?:코로나|covid)[- ]?$", before):
        return True
    return bool(_CODE.search(before)) and len(number) > 2


def _quantity(found: Match) -> str:
    before, after = _before(found), _after(found)
    number, low, magnitude = found["number"], found["low"], found["magnitude"]
    unit = CURRENCIES.get(found["currency"] or "") or unit_name(found["unit"] or "") or ""
    words = []
    if found["per"]:
        speed = _SPEEDS.get(found["per"]) if unit.endswith(("미터", "마일")) else None
        if not (speed and re.search("속[은는이]? ?$", before) and speed in before):
            words.append(speed or f"{unit_name(found['per'])}당")
    if (found["unit"] or "").upper() == "°F" and "화씨" not in before:
        words.append("화씨")
    words.append(_sign(found["sign"] or found["inner_sign"], unit or after, before))

    # A space in front of the counter is common in careful writing.
    rest = unit or after.removeprefix(" ")
    counter = "" if magnitude else counter_at(rest)
    beyond = after if unit else rest[len(counter) :]
    if low:
        start = _count(low, counter, before, beyond)
        if magnitude and float(low.replace(",", "")) < float(number.replace(",", "")):
            start = _with_magnitude(low, magnitude)
        elif counter == "월" and low.isdigit():
            start = month(int(low))
        elif start != sino(low):
            start += f" {counter}"
        elif not magnitude and (measure := unit or "".join(_MEASURE.findall(rest))):
            start += f" {measure}"
        words.append(f"{start}에서")
    if magnitude:
        words.append(_with_magnitude(number, magnitude))
    elif counter == "월" and number in ("6", "06", "10") and after[0] == "월":
        return " ".join(filter(None, [*words, month(int(number))[0]]))
    elif not (low or unit) and _is_code(number, before, after, bool(_gap(found))):
        words.append(digits(number))
    else:
        words.append(_count(number, counter, before, beyond))
    words.append({"²": "의 제곱", "³": "의 세제곱"}.get(found["power"]) or unit)
    text = " ".join(filter(None, words)).replace(" 의 ", "의 ")
    return text if unit or counter == "째" else text + _gap(found)


def _sign(sign: str | None, measure: str, before: str) -> str:
    if sign == "-" and measure.lstrip().startswith("도"):
        return "" if "영하" in before[-4:] else "영하"
    return {"-": "마이너스", "+": "플러스", "±": "플러스마이너스"}.get(sign or "", "")


def _dollars_and_cents(found: Match) -> str:
    amounts = ((found["dollars"], "달러"), (found["cents"], "센트"))
    return " ".join(f"{sino(n)} {name}" for n, name in amounts if n.strip("0")) or "영 달러"


def _checked_quantity(found: Match) -> str | None:
    # Units are matched in any case, but a lone capital such as the G of 5G is not one.
    if any(found[part] and not unit_name(found[part]) for part in ("unit", "per")):
        return None
    return _quantity(found)


def _quantity_pattern(unit: str) -> str:
    return (
        rf"(?:(?<![\w)%°])(?P<sign>[-+±]))?(?:(?P<currency>{_CURRENCY}) ?(?P<inner_sign>-)?)?"
        rf"(?:(?P<low>{_NUMBER})(?: ?[~–] ?|-)(?=\d))?(?P<number>{_NUMBER}|(?<![\w.])\.\d{{1,64}})"
        rf"(?P<magnitude>{_MAGNITUDE})?(?P<power>[²³])?"
        rf"(?: ?(?P<unit>{unit})(?:/(?P<per>{unit}))?)?"
    )


_HALF = r" ?(?P<half>[AaPp]\.?[Mm](?![A-Za-z]))"
_SOURCES: tuple[tuple[str, Callable[[Match], str | None]], ...] = (
    (rf"(?P<year>[12]\d{{3}})(?P<by>[-/]|\. ?){_MONTH_DAY.format('(?P=by)')}"
     rf"(?:\.(?=[ (~가-힣]))?일?{_WEEKDAY}?", _date),
    (r"(?P<year>(?:19|20)\d\d)/(?P<month>1[0-2]|0?[1-9])(?![\d/월]| ?=)", _year_and_month),
    (rf"{_MONTH_DAY.format('/')}{_WEEKDAY}?", _date),
    (rf"{_MONTH_DAY.format('(?:[.]|월 ?)')}[.일]?{_WEEKDAY}", _date),
    (r"(?:\+\d{1,3}[- ]\d{1,3}|\(0\d{1,3}\)|0\d{1,3}\)?)[-. ]?\d{3,4}[-. ]\d{4}(?!\d)", _code),
    (r"\d{2,8}(?:-\d{2,8}){2,7}(?!\d)|\d{6}-\d{7}(?!\d)", _code),
    (r"\d{3,4}-\d{4}(?![\d,])", _local_telephone),
    (rf"(?P<hour>2[0-4]|[01]?\d):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?(?![\d:])"
     rf"(?:{_HALF}|분|시(?![작간]))?", _time),
    (rf"(?P<hour>1[0-2]|\d){_HALF}", _time),
    (r"\d{1,4}(?:\.\d{1,4})?(?: ?: ?\d{1,4}(?:\.\d{1,4})?){1,5}(?!\d)", _ratio),
    (r"\d{1,2}[.·]\d{1,2}(?![\d.·])", _event),
    (r"\d{1,4}(?:\.\d{1,4}){2,7}(?!\d)", _joined_by(" 점 ")),
    (r"\d{1,4}(?:·\d{1,4}){1,7}(?!\d)", _joined_by(" ")),
    (rf"{_NUMBER}(?:(?: ?[-+×*x÷/=] ?{_NUMBER}){{1,16}}? ?= ?{_NUMBER}"
     rf"|(?: ?[+×*x÷=] ?{_NUMBER}){{1,16}})",
     _arithmetic),
    (rf"(?P<left>{_NUMBER}) ?(?P<sign>[<>]) ?(?P<right>{_NUMBER})(?![\w%]|[.,]\d| ?[<>])",
     _comparison),
    (r"(?:(?P<whole>\d{1,3}) (?=\d/\d(?!\d)))?(?P<above>\d{1,6})/(?P<below>\d{1,6})(?![\d/])",
     _fraction),
    (r"\d{1,6}-\d{1,6}(?![\d,]|\.\d)", _hyphenated),
    (r"\d{1,3}(?:st|nd|rd|th)(?![a-z])", lambda m: f"{_count(m[0][:-2], '번째', '', '')} 번째"),
    (r"\$(?P<dollars>\d[\d,]{0,20})\.(?P<cents>\d\d)(?![\d십백천만억조~A-Z])", _dollars_and_cents),
    (_quantity_pattern(_UNIT), _checked_quantity),
    (_quantity_pattern("(?!)"), _quantity),
)  # fmt: skip


@cache
def patterns() -> list[Pattern]:
    """In the order to try them. Compiled on first use, as most sentences have no digits."""
    return [(re.compile(source), read) for source, read in _SOURCES]
