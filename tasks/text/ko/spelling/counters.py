"""Which kind of number a counter takes, and how units and currencies are read."""

import re

from jogak.tasks.text.ko.hangul import listed
from jogak.tasks.text.ko.morphology import analyse
from jogak.tasks.text.ko.particles import ATTACHED


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.replace("_", " ").split("=") for pair in text.split())


CURRENCIES = _pairs(
    "US$=달러 $=달러 ₩=원 \\=원 €=유로 £=파운드 ¥=엔 "
    "USD=달러 KRW=원 EUR=유로 JPY=엔 CNY=위안 GBP=파운드"
)
UNITS = _pairs("""
    %p=퍼센트포인트 %P=퍼센트포인트 %=퍼센트 ‰=퍼밀 °C=도 °c=도 °F=도 °=도 nm=나노미터
    μm=마이크로미터 mm=밀리미터 cm=센티미터 m=미터 km=킬로미터 inch=인치 ft=피트 yd=야드 mi=마일
    ha=헥타르 μg=마이크로그램 mg=밀리그램 g=그램 kg=킬로그램 t=톤 lb=파운드 lbs=파운드 oz=온스
    ml=밀리리터 dl=데시리터 l=리터 L=리터 kl=킬로리터 cc=씨씨 ns=나노초 μs=마이크로초 ms=밀리초
    s=초 sec=초 min=분 h=시간 hr=시간 Hz=헤르츠 kHz=킬로헤르츠 MHz=메가헤르츠 GHz=기가헤르츠
    KB=킬로바이트 MB=메가바이트 GB=기가바이트 TB=테라바이트 bit=비트 bps=비피에스
    kbps=킬로비피에스 Mbps=메가비피에스 Gbps=기가비피에스 V=볼트 kV=킬로볼트 mV=밀리볼트 W=와트
    kW=킬로와트 MW=메가와트 GW=기가와트 Wh=와트시 kWh=킬로와트시 mA=밀리암페어 mAh=밀리암페어시
    Ω=옴 cal=칼로리 kcal=킬로칼로리 kJ=킬로줄 Pa=파스칼 hPa=헥토파스칼 kPa=킬로파스칼
    mmHg=밀리미터에이치지 dB=데시벨 ppm=피피엠 rpm=알피엠 mph=마일 px=픽셀 pt=포인트 fps=프레임
    mol=몰 ea=개
""")
UNITS |= {
    length + power: name + UNITS[length]
    for length in ("mm", "cm", "m", "km")
    for powers, name in (("2²", "제곱"), ("3³", "세제곱"))
    for power in powers
}
UNITS |= CURRENCIES
_UNITS_IN_ANY_CASE = {unit.lower(): name for unit, name in UNITS.items() if len(unit) > 1}

# The largest number that each counter takes in its native form; Sino-Korean takes over above it.
_NATIVE_UP_TO = {
    **dict.fromkeys(
        listed("""
            개 명 마리 권 장 병 잔 벌 켤레 그루 송이 자루 채 척 통 편 곡 군데 가지 곳 달 끼 배
            사람 바퀴 칸 줄 알 봉지 봉 상자 박스 그릇 공기 접시 조각 쌍 과목 글자 차례 걸음 모금
            갑 개비 건 표 골 경기 게임 자리 자릿수 단어 문장 마디 판 컵 숟가락 숟갈 스푼 큰술
            작은술 방울 토막 다발 묶음 포기 모 톨 뼘 움큼 줌 캔 팩 정거장 정류장 식구 가족 나라
            종류 문제 팀 겹 발짝 꼬집 가닥 가마 가마니 꾸러미 보루 타래 땀 곱절 쪽지 돌 번 대 분
        """),
        49,
    ),
    "시": 12,
    "시간": 20,
    "살": 999,
    "번째": 999,
}
_SINO = listed("""
    개월 개국 개년 번지 번길 번가 달러 대대 분간 분경 학번 째 도 과
""")
_COUNTER = re.compile("|".join(sorted([*_NATIVE_UP_TO, *_SINO], key=len, reverse=True)))
_AFTER_COUNTER = re.compile("반|분[량의]?|들이|입|전|후|중|대|정각|내내|만에|째|짜리|(?<=달)치")
_MONTH = re.compile("월(?!드|요일)")  # whatever is attached to it: 6월호, 10월말

_HOW_OFTEN = re.compile(r"(?:(?:하루|[일주달년월])에?|매일|총|무려|벌써|최대|최소|연속) ?$")
_TIMES = re.compile(
    "이나|씩|만에|쯤| ?(?:정도|이상|이하|연속|넘게|더|만에|다시|모두|반복)|의 (?:기회|시도)"
)
_MACHINES = re.compile(
    "(?:차|차량|버스|택시|트럭|자전거|오토바이|[행공투탁]기|컴퓨터|노트북|폰|전화|기계|카메라|피아노"
    "|냉장고|에어컨|텔레비전|TV|PC|로봇|드론|헬기|서버|모니터)[가-힣]? $"
)
_GUESTS = re.compile("(?:손님|어른|어르신|선생님|고객|고객님|할머니|할아버지|승객|성인)[가-힣]? $")
_VERSE = re.compile(r" ?\d+ ?[절항]|[을를]? (?:참고|참조)|에서는")


def unit_name(symbol: str) -> str | None:
    return UNITS.get(symbol) or _UNITS_IN_ANY_CASE.get(symbol.lower())


def counter_at(text: str) -> str:
    """The known counter that is the first word of the text, particles aside, or nothing."""
    if _MONTH.match(text):
        return "월"
    found = _COUNTER.match(text)
    if found and (ATTACHED.match(text, found.end()) or _AFTER_COUNTER.match(text, found.end())):
        return found[0]
    return ""


def takes_native(value: int, counter: str, before: str, after: str) -> bool:
    """Whether a count is native Korean, given the text before it and after its counter."""
    limit = _NATIVE_UP_TO.get(counter, 0)
    if not 0 < value <= limit or (limit < 100 and value >= 30 and value % 10 == 0):
        return False
    if counter == "번":  # 세 번 is three times, and 삼 번 is number three
        return bool(_HOW_OFTEN.search(before) or _TIMES.match(after)) or _precedes_verb(after)
    if counter == "대":  # machines, but not ages, scores or "the three great"
        if _MACHINES.search(before):
            return True
        return value % 10 != 0 and not re.match(r" ?\d| [가-힣]", after)
    if counter == "분":
        return value < 10 and bool(_GUESTS.search(before))
    if counter in ("장", "편", "권"):
        return not _VERSE.match(after)
    return True


def _precedes_verb(after: str) -> bool:
    found = re.match("(?:[만도은] | )([가-힣]+)", after)
    if not found or re.match("누르|눌러|타[고면세야서]|탔", found[1]):
        return False
    return any(tag in ("VV", "XSV", "MAG") for tag in analyse(found[1]).tags)
