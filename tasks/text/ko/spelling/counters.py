"""Which kind of number a counter takes."""

import re

from jogak.tasks.text.ko.hangul import listed
from jogak.tasks.text.ko.morphology import analyse
from jogak.tasks.text.ko.particles import ATTACHED
from jogak.tasks.text.ko.spelling.numerals import digits, native, sino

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

_SINO_MEASURES = "개월|년대|학년|세기|시간|퍼센트|[년일주분초세원층도회점명개대위시]"
# For the recogniser: any word that is counted, where nothing but a particle seems to follow it.
MEASURES = (
    f"(?:{_SINO_MEASURES}|달러|유로|킬로(?:미터|그램)?|미터|그램|리터|페이지|인분|[월엔박평쪽호]"
    f"|{_COUNTER.pattern})"
    "(?![가-힣](?<![은는이가을를의에와과도만로으씩쯤짜부까입였예째간당정동보마]))"
)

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
_COPIES = re.compile(
    r"(?:책|도서|공책|노트|잡지|총|모두|전|각각?|[달주루년]에|매[일주달월년])[은는이을를도]? ?$"
)
_VOLUME_AFTER = re.compile(
    r"에(?![가-힣]| ?[\d만천₩$]| (?:달|불과|이르))|에[서는도]|부터|까지|[을를] (?:펴|펼|참[고조])"
    r"|의 (?:내용|줄거리|주인공|결말|표지|마지막|첫)"
    r"|이 (?:더|제일|가장) (?:재[미밌]|좋)"
    r"|[이은]? ?(?:출간|발매|완결|개봉|나[왔온옵])| ?\d+ ?(?:[장쪽화호]|페이지)"
)


def counter_at(text: str) -> str:
    """The known counter that is the first word of the text, particles aside, or nothing."""
    if _MONTH.match(text):
        return "월"
    found = _COUNTER.match(text)
    if found and (ATTACHED.match(text, found.end()) or _AFTER_COUNTER.match(text, found.end())):
        return found[0]
    return ""


def measure_at(text: str) -> str:
    """The same, for the words that a range says twice: 십 분에서 십오 분."""
    found = re.match(_SINO_MEASURES, text)
    return found[0] if found and ATTACHED.match(text, found.end()) else ""


def count(number: str, counter: str, before: str, after: str) -> str:
    """A number in the form that its counter calls for, without the counter."""
    if not number.isdigit() or len(number) > 4 or re.search("(?<![가-힣])제 ?$", before):
        return sino(number)
    value = int(number)
    if counter == "학번" and len(number) == 2:
        return digits(number)
    if value == 1 and counter in ("번째", "째"):
        return "첫"
    if counter == "째" and value:
        return native(value, alone=value < 10 or value % 10 > 2)
    return native(value) if _takes_native(value, counter, before, after) else sino(number)


def _takes_native(value: int, counter: str, before: str, after: str) -> bool:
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
        return not (_VERSE.match(after) or _is_volume(value, counter, before, after))
    return True


def _is_volume(value: int, counter: str, before: str, after: str) -> bool:
    """Whether 2권 is the second volume rather than two books, and so for parts and chapters."""
    if _COPIES.search(before) or re.match("씩|짜리|이나|밖에|째| ?(?:정도|이상|이하)", after):
        return False
    if counter == "장":  # sheets are counted far more often
        is_in_part = re.search("제 ?[0-9]+ ?[권부편] ?$", before)
        return bool(is_in_part or re.match("에서|부터|의 (?:내용|제목|주제)", after))
    if _VOLUME_AFTER.match(after) or re.search("(?:[』》」〉]|시리즈|전집) ?$", before):
        return True
    if re.match(f"[과,] ?{value + 1}{counter}|[은이].* {value + 1}{counter}[은이]", after):
        return True
    if re.search(f"(?<![0-9]){value - 1}(?:{counter}(?:[과,]|부터|보다|[은이] .*)|,) ?$", before):
        return True
    title = re.search("([가-힣]+) $", before)
    return bool(title and analyse(title[1]).last_tags[-1] == "NNP")


def _precedes_verb(after: str) -> bool:
    found = re.match("(?:[만도은] | )([가-힣]+)", after)
    if not found or re.match("또는|혹은|및|누르|눌러|타[고면세야서]|탔", found[1]):
        return False
    return any(tag in ("VV", "XSV", "MAG") for tag in analyse(found[1]).tags)
