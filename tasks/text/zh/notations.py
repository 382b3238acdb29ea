"""Find numbers, dates, times, money, units and symbols, and say what they are in words."""

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from jogak.tasks.text.dates import suggests_date
from jogak.tasks.text.zh.numerals import cardinal, digits, number

_Found: TypeAlias = re.Match[str]


def _table(entries: str) -> dict[str, str]:
    return dict(entry.split("=") for entry in entries.split())


_UNITS = _table(
    "km=公里 KM=公里 m=米 dm=分米 cm=厘米 CM=厘米 mm=毫米 μm=微米 nm=纳米 kg=千克 KG=千克 Kg=千克 "
    "g=克 mg=毫克 μg=微克 t=吨 L=升 l=升 ml=毫升 mL=毫升 h=小时 min=分钟 s=秒 ms=毫秒 Hz=赫兹 "
    "kHz=千赫 MHz=兆赫 GHz=吉赫 W=瓦 kW=千瓦 kw=千瓦 kWh=千瓦时 MW=兆瓦 V=伏 kV=千伏 mA=毫安 "
    "mAh=毫安时 Pa=帕 kPa=千帕 hPa=百帕 dB=分贝 cal=卡 kcal=千卡 lb=磅 MB=兆 Mbps=兆比特每秒 "
    "km/h=公里每小时 m/s=米每秒 ℃=摄氏度 °C=摄氏度 ℉=华氏度 °F=华氏度 °=度"
)
_UNITS |= {
    length + power: prefix + _UNITS[length]
    for length in ("km", "m", "dm", "cm", "mm")
    for powers, prefix in (("2²", "平方"), ("3³", "立方"))
    for power in powers
}
_SHARES = {"%": "百分之", "‰": "千分之"}
_CURRENCIES = _table(
    "¥=元 RMB=元 CNY=元 $=美元 US$=美元 USD=美元 HK$=港元 NT$=新台币 €=欧元 £=英镑 ₩=韩元 JPY=日元"
)
_OPERATORS = {"+": "加", "-": "减", "−": "减", "×": "乘", "*": "乘", "x": "乘", "÷": "除以"}
_OPERATORS |= {"=": "等于", "/": "除以", "<": "小于", ">": "大于"}
_SYMBOLS = {"+": "加", "=": "等于", "×": "乘", "÷": "除以", "&": "和", "@": "艾特", "±": "正负"}
_SYMBOLS |= _table("≈=约等于 ≠=不等于 ≤=小于等于 ≥=大于等于 ²=的平方 ³=的立方 π=派 √=根号 ∞=无穷大")
_SYMBOLS |= _table("α=阿尔法 β=贝塔 γ=伽马 δ=德尔塔 Ω=欧姆 ℃=摄氏度 ℉=华氏度 °=度 %=百分号")
_IN_ADDRESSES = {".": "点", "/": "斜杠", ":": "冒号", "@": "艾特", "-": "杠", "_": "下划线"}
_IN_ADDRESSES |= {"?": "问号", "=": "等于"}

# What follows a 2 that is read 两. Ordinals (2月, 2号, 2楼, 2年级) keep 二.
_USUAL_MEASURE = (
    "[个位名人只条张本件次遍台辆架艘部家所间座栋套双对份种类样块元角毛斤克吨米里升天周岁倍杯瓶碗"
    "盒包袋箱片颗粒棵朵支根把头匹封篇首句场项笔门节口步趟顿声下回段批群组款枚盏幅道页层成点万亿千百]"
    "|年(?!级)|小时|分钟|秒|星期|公[里斤顷分]|[厘毫纳]米|毫[升克]|[平立]方|[美欧日港韩]元|英[镑里尺寸]"
)
# The rarer ones often start another word, and so are no sign that a long number is a count.
_MEASURE = re.compile(f"{_USUAL_MEASURE}|[例起处户晚夜餐桶碟堂股则]")
_REST_OF_RANGE = re.compile(r"^[到至]\d{1,2}")
_COUNTED = re.compile(rf"{_USUAL_MEASURE}|[多余年月日度分.%]")
_CODE_BEFORE = re.compile(
    "(电话|手机|号码|热线|致电|拨打?|传真|编号|[尾账帐卡单工学证区]号|邮编|[密证]码|房间号?|房号|航班"
    "|车次|QQ)[是为: ]{0,2}$"
)
_CODE_AFTER = re.compile("房间|室|号房|次列车|航班|热线|电话|报警|急救")
_EVENT = "事件|事变|大?地震|[妇劳儿青建][女动童年军党]节|国庆|假期"  # named after their dates
_SCORE_NEARBY = re.compile("比分|战胜|击败|获胜|不敌|领先|落后|战平|大胜|险胜|比例|[赢输]")

_N = r"(?:\d{1,3}(?:,\d{3}){1,5}(?!\d)|\d{1,64})(?:\.\d{1,64})?"
_AMOUNT = rf"{_N}[万亿]{{0,2}}"
_TO = " ?[-~〜–—] ?"
_MINUS = r"(?<![\w)%年月日号点时万亿元岁])[-−]"
_MONTH, _DAY = r"(0?[1-9]|1[0-2])", r"(0?[1-9]|[12]\d|3[01])"
_CLOCK = r"([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?![\d:])"


def _either(names: dict[str, str]) -> str:
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True)))


_SUFFIX = rf"(?: ?({_either(_UNITS | _SHARES)})(?![A-Za-z]|(?<=\d)\d))?"


def _before(found: _Found, length: int = 8) -> str:
    return found.string[max(0, found.start() - length) : found.start()]


def _after(found: _Found, length: int = 6) -> str:
    return found.string[found.end() : found.end() + length].lstrip(" ")


def _address(found: _Found) -> str:
    return "".join(_IN_ADDRESSES.get(c) or digits(c) for c in found[0])


def _date(found: _Found) -> str:
    day = cardinal(int(found[4])) + "日" * (_after(found)[:1] not in ("日", "号"))
    return f"{digits(found[1])}年{cardinal(int(found[3]))}月{day}"


def _slashed(found: _Found) -> str:
    """A fraction, a month and its day, or a year and its month."""
    first, second = int(found[1]), int(found[2])
    if 1900 <= first < 2100 and 1 <= second <= 12:
        return f"{digits(found[1])}年{cardinal(second)}" + "月" * (_after(found)[:1] != "月")
    is_fraction = first == 1 < second or re.match("[拍分杯勺页倍]|英寸|[A-Za-z]", _after(found))
    if suggests_date(first, second) and not is_fraction:
        day = cardinal(second) + "日" * (_after(found)[:1] not in ("日", "号"))
        return f"{cardinal(first)}月{day}"
    return f"{number(found[2])}分之{number(found[1])}"


def _event(found: _Found) -> str:
    """9·11 is 九一一, but the month of 12·9 is a number."""
    return cardinal(int(found[1])) + digits(found[2])


def _year(found: _Found) -> str | None:
    is_duration = re.search("(长达|历时|距今|已有|近|约|超过)$", _before(found)) or (
        found[1].endswith("00") and re.match("年(?:的?历史|前|之久)", _after(found))
    )
    if is_duration or found[1] == "1000" or (found[1][0] not in "12" and not found[2]):
        return None
    return "到".join(digits(year) for year in found.groups() if year)


def _clock(found: _Found) -> str | None:
    if _SCORE_NEARBY.search(_before(found, 5) + _after(found, 3)):
        return None
    hour, minute, second = (int(part) for part in found.groups("0")[:3])
    spoken = number(str(hour), counts=True) + "点"
    if minute or second:
        spoken += "零" * (0 < minute < 10) + cardinal(minute) + "分"
    return spoken + (cardinal(second) + "秒" if second else "") + "到" * bool(found[4])


def _telephone(found: _Found) -> str | None:
    after = _after(found)
    # 张 and 下 count things, but after eleven uneven digits they start 张先生 and 下单.
    is_count = _COUNTED.match(after) if found[0].endswith("000") else re.match(r".?元|\.\d", after)
    if found[0].isdigit() and is_count:
        return None
    groups = re.findall(r"\d+", found[0])
    if len(groups[-1]) == 11:
        groups[-1:] = groups[-1][:3], groups[-1][3:7], groups[-1][7:]
    return "加" * found[0].startswith("+") + " ".join(digits(g, as_code=True) for g in groups)


def _sum(found: _Found) -> str:
    parts = re.findall(rf"{_N}|[^\d ]", found[0])
    return "".join(_OPERATORS.get(part) or number(part) for part in parts)


def _money(found: _Found) -> str:
    """An amount, or a range of them, after its currency's sign."""
    amounts = [
        number(re.sub(r"\.0+$", "", amount), counts=True) + scale
        for amount, scale in re.findall(rf"({_N})([万亿]*)", found[0])
    ]
    name = _CURRENCIES[found[1]]
    return "到".join(amounts) + name * (not _after(found).startswith(name))


def _plain(found: _Found) -> str:
    written, before, after = found[0], _before(found), _after(found)
    if written.isdigit() and len(written) >= 3:
        is_counted = _COUNTED.match(after) and not _CODE_AFTER.match(after)
        if not is_counted and (_CODE_BEFORE.search(before) or _CODE_AFTER.match(after)):
            return digits(written, as_code=True)
        if re.search("(?<![A-Za-z])[GDCZTK]$", before) and after.startswith("次"):  # a train
            return digits(written, as_code=True)
        is_serial = len(written) >= 9 and not written.endswith("000")
        if not is_counted and (re.search("[A-Za-z]$", before) or is_serial):
            return digits(written, as_code=True)
        if re.fullmatch("110|119|120|12306|12315|10086", written) and before.endswith(("打", "叫")):
            return digits(written, as_code=True)
    if re.fullmatch(r"0\d", written) and after[:1] in ("月", "日", "号", "时", "点"):
        written = written[1]
    if re.fullmatch("[5-9]0", written) and re.match("后(?![面来])", after):
        return digits(written)
    is_ordinal = re.search("(第|星期|周|[A-Za-z]) ?$", before)
    counts = _MEASURE.match(_REST_OF_RANGE.sub("", after))
    return number(written, counts=bool(counts) and not is_ordinal)


def _quantity(found: _Found) -> str | None:
    """A number or a range, with its sign and its unit."""
    minus, first, first_unit, second_minus, second, unit = found.groups("")
    if not (minus or first_unit or second):
        return None
    after = _after(found)
    if second and _SCORE_NEARBY.search(_before(found, 5) + after[:3]) and not _MEASURE.match(after):
        return f"{number(first)}比{number(second)}"
    is_temperature = _UNITS.get(unit or first_unit, after[:1]).endswith("度")
    is_ordinal = _before(found).endswith("第")

    def spoken(sign: str, written: str, suffix: str) -> str:
        counts = bool(_MEASURE.match(_UNITS.get(suffix or unit, after))) and not is_ordinal
        share = _SHARES.get(suffix or unit, "")
        amount = share + number(written, counts=counts and not share) + _UNITS.get(suffix, "")
        return ("零下" if is_temperature else "负") * bool(sign) + amount

    start = spoken(minus, first, first_unit)
    return f"{start}到{spoken(second_minus, second, unit)}" if second else start


# The first rule that matches and does not return None wins.
_RULES: list[tuple[re.Pattern[str], Callable[[_Found], str | None]]] = [
    (re.compile(pattern, re.ASCII), words)
    for pattern, words in (
        (r"(?:https?://|www\.|[A-Za-z\d][\w.-]{0,63}@(?=\w+\.))[\w./?=-]*\w", _address),
        (r"[A-Za-z][\w-]{0,63}(?:\.(?:com|cn|org|net|edu|gov|io)\b){1,2}", _address),
        (rf"([12]\d{{3}})([-/.]){_MONTH}\2{_DAY}(?!\d)", _date),
        (rf"(\d{{4}})(?:{_TO}(\d{{4}}))?(?= ?(?:年|学年|赛季|届)|[至到]\d{{4}}年)", _year),
        (rf"(\d\d)()(?=年{_MONTH}月)", lambda found: digits(found[1])),
        (rf"{_CLOCK}({_TO}(?=\d))?", _clock),
        (r"\d{1,3}(?:\.\d{1,3}){2,8}", _address),
        (r"(?:\+\d{1,3}[- ]?)?1[3-9]\d(?:\d{8}|[- ]\d{4}[- ]\d{4})(?!\d)", _telephone),
        (r"(?:0\d{2,3}[- ]?\d{3,4}[- ]?\d{4}|[48]00-?\d{3,4}-?\d{3,4})(?!\d)", _telephone),
        (rf"{_N}(?: ?[-−+×*x÷/] ?{_N}){{1,8}} ?=", _sum),
        (rf"{_N} ?[×*x<>] ?(?=\d)", _sum),
        (rf"({_N}) ?: ?(?=\d)", lambda found: number(found[1]) + "比"),
        (r"(\d{1,6})/(\d{1,6})(?![\d/])", _slashed),
        (rf"(\d\d?)[.·・](\d\d?)(?=[”\"]?(?:{_EVENT}))", _event),
        (rf"({_either(_CURRENCIES)}) ?{_AMOUNT}(?:{_TO}\1?{_AMOUNT}(?![\d.%]))?", _money),
        (r"(?<=[\d万亿])[$€£¥](?! ?\d)", lambda found: _CURRENCIES[found[0]]),
        (r"(?:No\.|#) ?(\d{1,9})", lambda found: number(found[1]) + "号"),
        (rf"({_MINUS})?({_N}){_SUFFIX}(?:{_TO}([-−])?({_N}){_SUFFIX})?", _quantity),
        (_N, _plain),
        (r"(?<=[年月日号点时万亿元岁])[-~〜–—](?=\d)", lambda _: "到"),
        (r"(?<=[元块次米里克])/(?=[人天月年斤个件次晚份小公平秒分])", lambda _: "每"),
        (rf"(?<=[元块])/({_either(_UNITS)})(?![A-Za-z])", lambda found: "每" + _UNITS[found[1]]),
        (_either(_SYMBOLS), lambda found: _SYMBOLS[found[0]]),
    )
]
_START = re.compile(rf"[0-9]|[A-Za-z]+|[-−~〜–—/#]|{_either(_CURRENCIES | _SYMBOLS)}")


def find_notations(text: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and words of each stretch to replace, in normalised and simplified text."""
    position = 0
    while start := _START.search(text, position):
        position = start.end()
        for pattern, spell in _RULES:
            found = pattern.match(text, start.start())
            if found and (words := spell(found)) is not None:
                yield found.start(), found.end(), words
                position = found.end()
                break
