"""The Korean words that decide what a notation is, and the notations that only Korean has."""

import re

from jogak.tasks.text.ko.spelling.counters import MEASURES
from jogak.tasks.text.ko.spelling.numerals import digits, english_digit, month, sino
from jogak.tasks.text.notation.things import Code, Context, Thing, Words
from jogak.tasks.text.notation.vocabulary import Cue, Vocabulary

# Events known by their dates, whose numbers run together.
_EVENTS = {
    "3.1": "삼일", "4.3": "사삼", "4.19": "사일구", "5.16": "오일륙", "5.18": "오일팔",
    "6.10": "육십", "6.15": "육일오", "6.25": "육이오", "6.29": "육이구", "8.15": "팔일오",
    "9.11": "구일일", "10.26": "십이륙", "12.12": "십이십이",
}  # fmt: skip
_EVENT = Cue(after="절|운동|사건|혁명|민주|전쟁|사변|광복|테러|사태|선언|항쟁|군사|참전|때")
_CALLED = Cue(near="전화|신고|구급|구조|소방|경찰|연락|불러|부르|문의|상담|긴급")
_COUNTED = Cue(after=f"(?!번)(?:{MEASURES})|[십백천만억%A-Za-z]")
_OFFER = Cue(after="행사|이벤트|할인|상품|증정")
_TOPIC = "[는은가이:]?"


def _event(found: re.Match[str], context: Context) -> Thing | None:
    name = _EVENTS.get(found[0].replace("·", "."))
    return Words(name) if name and ("·" in found[0] or _EVENT.holds(context)) else None


def _emergency(found: re.Match[str], context: Context) -> Thing | None:
    return Code((found[0],)) if _CALLED.holds(context) and not _COUNTED.holds(context) else None


def _offer(found: re.Match[str], context: Context) -> Thing | None:
    """Shops say 2+1 in English."""
    is_sum = re.match(r"[은는]| ?[-+*/×÷=^]", context.after) or re.search(
        "[-+*/×÷=(] ?$", context.before
    )
    if _OFFER.holds(context) or (found[0] == "1+1" and not is_sum):
        return Words(" 플러스 ".join(map(english_digit, found[0].split("+"))))
    return None


VOCABULARY = Vocabulary(
    currencies={"\\": "KRW"},
    scales=r"[십백천]?(?:만(?![큼점])|억|조(?= ?[\d원달]))|[십백천]",
    money_scales="[십백천]?조",
    measures=MEASURES,
    divisors="(?:개월|시간|인분|[년월주일박인평회])(?![가-힣])|[년월주일박인평회](?=[은는이을입에으])",
    weekdays="[월화수목금토일](?:요일)?",
    day_word="일(?![요정시자])",
    month_word="월",
    clock_word="분|시(?![작간])",
    quoting="이?라[고며는]| ?하[고며]",
    range_openers="오[전후]|영[상하]|새벽|아침|저녁|밤|낮|익일|내년|최[대고]|약|제",
    code=Cue(
        before="(?:(?:비밀|인증|전화|우편|계좌|카드|주문|예약|운?송장|일련|등록|접수"
        f"|승인|고객|회원|확인) ?번호|내선|코드|사번|PIN|OTP|HTTP){_TOPIC}",
        after="오류|에러|Not Found",
    ),
    date=Cue(
        before=f"(?:날짜|일자|일시|기한|기간|마감일?|오늘|내일|생일){_TOPIC}",
        after="부터|까지|기준|현재|마감|오[전후]|예정|출시|개봉|개강|발[행매표]",
    ),
    fraction=Cue(
        before="(?:전체|인구|나머지|[가-힣][량액수적이])의|약|기울기[는가]",
        after="분기|박자|인치|만?점|배(?![송달포])|컵|큰술|작은술|스푼|쪽|페이지"
        "|정도|가량|수준|개(?![강봉최막])|조각|만큼|크기|이[상하]|단계"
        "|보다 ?(?:[크큰큽작])|[은는] 얼마",
        near="분수|확률|비율|약분|[곱더]하[면기]|계산하",
    ),
    duration=Cue(
        before=f"(?:(?:재생|남은|소요|경과|주행|통화|수면) ?시간"
        f"|길이|기록|러닝 ?타임|타이머|페이스){_TOPIC}",
        after="남았|남음|동안|걸[렸려립]|경과",
    ),
    score=Cue(
        before=f"(?:스코어|점수){_TOPIC}",
        after="(?:으?로|의)? ?(?:이[겼기긴길]|[졌승패비완대역꺾앞뒤](?![기상비용율])|무승부|동점)",
    ),
    ratio=Cue(before=f"(?:비율|화면비|축척){_TOPIC}", after="의? ?비율|화면"),
    range=Cue(after="사이|범위|까지|중(?![가-힣])|중에|정도"),
    label=Cue(after="번(?![씩째]| ?정도| ?반복)|호|반(?![복])"),
    pair=Cue(near="혈압"),
    version=Cue(before=rf"\b[vV]|버전{_TOPIC}|[A-Za-z]", after="버전"),
    signed=Cue(before="[은는이가을를도로서에면온]"),
    key=Cue(after="키|버튼|표|[을를]? ?(?:누르|눌러|입력)"),
    times=Cue(after="빠[르른릅]|더|속도|배속|줌|향상|증가"),
    electric=Cue(near="전류|충전|출력|정격|차단기|퓨즈"),
    rules=(
        (r"\d\d?[.·]\d\d?(?![\d.·])", _event),
        (r"(?:11[2349]|911|1339)(?![\d/:~-]|[.,]\d)", _emergency),
        (r"63(?= ?빌딩)", lambda found, _: Words(digits(found[0]))),
        (r"(?i)(?:(?<=코로나|vid)|(?<=코로나[- ]|vid[- ]))19(?!\d)", lambda *_: Words("일구")),
        (r"(0?6|10) 월(?![드요급세])", lambda found, _: Words(month(int(found[1])))),
        (r"\d\+\d(?![\d.])", _offer),
        (r"([1-4])/4(?= ?분기)", lambda found, _: Words(f"{sino(found[1])}사")),
    ),
)
