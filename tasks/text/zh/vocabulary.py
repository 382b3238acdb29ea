"""The Mandarin words that decide what a notation is, and the notations that only Mandarin has."""

import re

from jogak.tasks.text.notation.codes import telephone_of
from jogak.tasks.text.notation.things import Code, Context, Fraction, Quantity, Sign, Thing, Words
from jogak.tasks.text.notation.vocabulary import Cue, Vocabulary
from jogak.tasks.text.zh.numerals import cardinal, digits

# What follows a 2 that is read 两. Ordinals (2月, 2号, 2楼, 2年级) keep 二.
_USUAL_MEASURE = (
    "[美欧日港韩澳加]元|小时|分钟|星期|公[里斤顷分]|[厘毫纳千]米|毫[升克秒]|千[克瓦卡]|[平立]方(?:公里|米)?"
    "|英[镑里尺寸]|年(?!级)|[个位名人只条张本件次遍台辆架艘部家所间座栋套双对份种类样块元角毛斤克吨米里升天周"
    "岁倍杯瓶碗盒包袋箱片颗粒棵朵支根把头匹封篇首句场项笔门节口步趟顿声下回段批群组款枚盏幅道页层成点秒]"
)
# The rarer ones often start another word, and so are no sign that a long number is a count.
COUNTS = Cue(
    after=f"(?:[到至]\\d\\d?)?(?:{_USUAL_MEASURE}|[万亿千百例起处户晚夜餐桶碟堂股则行瓦伏磅勺])"
)
_MEASURES = f"{_USUAL_MEASURE}|[多余年月日号度分时楼转]"
_COUNTED = Cue(after=f"{_MEASURES}|[万亿千百%]| ?[A-Za-z°]")
_EVENT = "事件|事变|大?地震|[妇劳儿青建][女动童年军党]节|国庆|假期|晚会"  # named after their dates
_STATUS = Cue(before="返回了?|出现了?|报|提示|显示")
_DAY = Cue(after="是[^，。,.]{0,12}(?:[日天节期周]|礼拜|时[间候]|[农阴阳]历)")
_SERVICES = ("12306", "12315", "10086", "10010", "95588")
_IS = "[是为: ]{0,2}"
_END = r"(?![\d/:~-]|[.,]\d)"


def _mobile(found: re.Match[str], context: Context) -> Thing | None:
    # 张 and 下 count things, but after eleven uneven digits they start 张先生 and 下单.
    is_count = (
        _COUNTED.holds(context) if found[0].endswith("000") else re.match(".?元", context.after)
    )
    return None if found[0].isdigit() and is_count else telephone_of(found[0])


def _serial(found: re.Match[str], context: Context) -> Thing | None:
    """A train, a flight, a model, an emergency number, or digits too many to be a count."""
    before, number = context.before, found[0]
    if re.search("(?<![A-Za-z])[GDCZTK]$", before) and context.after.startswith("次"):
        return Code((number,))
    if re.fullmatch("110|119|120", number) and before.endswith(("打", "叫")):
        return Code((number,))
    is_status = re.fullmatch("40[1-9]|429|50[1-4]", number) and _STATUS.holds(context)
    is_known = is_status or number in _SERVICES or before.endswith(("波音", "空客"))
    is_serial = re.search("[A-Za-z]$", re.sub(r"\d ?[xX]$", "", before)) or (
        len(number) >= 9 and not number.endswith("000")
    )
    return Code((number,)) if (is_known or is_serial) and not _COUNTED.holds(context) else None


def _defined(found: re.Match[str], context: Context) -> Thing | None:
    """The 3/2 of 3/2是多少 is a fraction, and that of 3/2是周五 a date."""
    is_day = _DAY.holds(context) or VOCABULARY.date.holds(context)
    return None if is_day else Quantity(Fraction(found[1], found[2], ""))


def _by_digit(found: re.Match[str], _: Context) -> Thing:
    return Words(digits(found[0]))


VOCABULARY: Vocabulary = Vocabulary(
    is_spaced=False,
    currencies={"¥": "CNY"},
    scales="[百千]?万亿?|[百千]?亿|千(?![克米瓦卡帕伏赫焦])|百(?![分帕])",
    measures=_MEASURES,
    divisors="平方?米|盎司|加仑|[桶晚股夜户亩平]|(?![一二三四五六七八九十])[一-鿿](?![一-鿿])",
    weekdays="(?:周|星期)?[一二三四五六日天]",
    day_word="[日号](?![程期本])",
    month_word="月",
    clock_word="分(?![钟别开享析])",
    range_openers="[上下中]午|[早晚]上|凌晨|次日|零[上下]|第",
    code=Cue(
        before="(?:电话|手机|号码|热线|致电|拨打?|传真|[编尾账帐卡单工学证区列机]号|邮编|[密证态误件取]码|代码|房间号?"
        f"|房号|航班|车次|订单|分机|QQ|PIN码?|HTTP){_IS}",
        after="房间|室|号房|次列车|航班|热线|电话|报警|急救|错误|报错|状态码|页面|Not Found",
    ),
    date=Cue(
        before=f"(?:日期|时间|截[至止]到?|今天|明天|生日|[定将]于|[自从]){_IS}",
        after="[上下中]午|晚上|截止|发布|上线|出发|开[始学幕]|起|至",
    ),
    fraction=Cue(
        before="[约占的]|等于|斜率[是为]",
        after="[拍分杯勺页倍个块]|英[寸里]|茶匙|汤匙|小时|左右|以[上下]|的人|约?等于|[大小]于|[化乘除]",
        near="分数|概率|比例|约分|倒数",
    ),
    duration=Cue(before=f"(?:时长|[用耗]时|剩余(?:时间)?|还剩|成绩|配速|倒计时|片长){_IS}"),
    score=Cue(
        before="(?:比分|战胜|击败|不敌|领先|落后|战平|大胜|险胜|[赢输]).{0,3}",
        after=".?(?:战胜|击败|获胜|不敌|领先|落后|战平|[大险完]胜|取胜|[赢输]|负于|的比分|夺|获得冠军)",
    ),
    ratio=Cue(before=f"(?:比例尺?|[高宽长配]比){_IS}", after="的?比例|屏"),
    range=Cue(after=""),
    label=Cue(after="室|单元|栋|班"),
    pair=Cue(near="血压"),
    version=Cue(before=rf"\b[vV]|版本号?{_IS}|[A-Za-z]", after="版"),
    key=Cue(before="按下?|输入", after="[号键字]"),
    times=Cue(after="[快速倍变]|加速|提升"),
    electric=Cue(near="电流|充电|快充|输出|额定|插座|保险丝"),
    rules=(
        (r"\d\d(?=年(?:0?[1-9]|1[0-2])月)", _by_digit),
        (r"[5-9]0(?=后(?![面来]))|00(?=后)", _by_digit),
        (
            r"(?:985|211)(?=[/、和或]?(?:985|211)|高校|大学|院校|工程|名校|学校|毕业|[本硕博][科士])"
            r"|(?:(?<=985[/、和或])|(?<=211[/、和或]))(?:985|211)(?!\d)"
            r"|996(?=工作|加班|制)|(?:863|973)(?=计划)|315(?=晚会)|360(?=安全|浏览器)",
            _by_digit,
        ),
        (r"(?<=[年月日号])[-–—](?=\d{1,4}[年月日号])", lambda *_: Sign("to", "link")),
        (r"(?<![\d/.])([1-9])/([2-9])(?=是)", _defined),
        (r"618(?=大促|活动|购物|期间)", _by_digit),
        (r"(?<=985|211)/(?=985|211)", lambda *_: Words("、")),
        (r"(?:\+\d{1,3}[- ]?)?1[3-9]\d(?:\d{8}|[- ]\d{4}[- ]\d{4})(?!\d|\.\d)", _mobile),
        (r"[48]00-?\d{3,4}-?\d{3,4}(?!\d|\.\d)", _mobile),
        (
            rf"(\d\d?)[.·・](\d\d?)(?=[”\"]?(?:{_EVENT}))",  # the month of 12·9 is a number
            lambda found, _: Words(cardinal(int(found[1])) + digits(found[2])),
        ),
        (rf"[1-9]\d{{2,63}}{_END}", _serial),
    ),
)
