import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.tasks.text.ko.spelling.numerals import sino
from jogak.tasks.text.ko.spelling.speller import spell

CASES = """
1,234,567원 = 백이십삼만 사천오백육십칠 원
100,010,000 = 일억 일만
2만5천원 = 이만 오천 원
1.5만 명 = 일 점 오만 명
학생 25명 = 학생 스물다섯 명
100명과 2개국 = 백 명과 이 개국
20여 명 = 이십여 명
3번 읽었다 = 세 번 읽었다
7번 출구 = 칠 번 출구
차 3대 = 차 세 대
20대 남성 = 이십 대 남성
제2장 = 제이 장
종이 5장을 = 종이 다섯 장을
1째, 2째, 11번째 = 첫째, 둘째, 열한 번째
3시30분, 15시 = 세 시 삼십 분, 십오 시
09:00~18:00 = 아홉 시에서 십팔 시
7:30 PM = 오후 일곱 시 삼십 분
2024.12.25(수) = 이천이십사 년 십이 월 이십오 일 수요일
2025. 6. 1. 마감 = 이천이십오 년 유월 일 일 마감
06월 05일 = 유월 오 일
6월달, 10월말, 6~7월호 = 유월달, 시월말, 유월에서 칠 월호
12/25에, 3/1 개강 = 십이 월 이십오 일에, 삼 월 일 일 개강
4/1~4/5 = 사 월 일 일에서 사 월 오 일
2024/06 = 이천이십사 년 유월
1/20, 5/16인치, 4/4분기 = 이십 분의 일, 십육 분의 오 인치, 사사 분기
1/3~1/2컵 = 삼 분의 일에서 이 분의 일 컵
10/2=5 = 십 나누기 이는 오
3<7, 2>1 = 삼은 칠보다 작다, 이는 일보다 크다
2+1 행사 = 투 플러스 원 행사
3시네요, 2개잖아, 2달치 = 세 시네요, 두 개잖아, 두 달치
3-4 명 = 세 명에서 네 명
영하 5도 ~ 영상 3도 = 영하 오 도에서 영상 삼 도
5~6월 = 오 월에서 유월
3~4개 = 세 개에서 네 개
10-15분 = 십 분에서 십오 분
1~2만 원 = 만에서 이만 원
3-1로 이겼다 = 삼 대 일로 이겼다
16:9 = 십육 대 구
123-4번지 = 백이십삼 다시 사 번지
(02) 123-4567 = 공이, 일이삼, 사오육칠
1588-1234 = 일오팔팔, 일이삼사
119에 신고 = 일일구에 신고
119명 = 백십구 명
비밀번호는 1234 = 비밀번호는 일이삼사
-3.05 = 마이너스 삼 점 영오
-3도 = 영하 삼 도
1½ = 일과 이 분의 일
10-3=7 = 십 빼기 삼은 칠
192.168.0.1 = 백구십이 점 백육십팔 점 영 점 일
5·18, 8.15 광복 = 오일팔, 팔일오 광복
$3.50 €5 = 삼 달러 오십 센트 오 유로
₩5,000 = 오천 원
100km/h = 시속 백 킬로미터
시속 100km/h = 시속 백 킬로미터
84㎡, 1.5L, 16GB = 팔십사 제곱미터, 일 점 오 리터, 십육 기가바이트
5g과 5G = 오 그램과 파이브지
MP3, GPT-4, R&D = 엠피쓰리, 지피티포, 알앤디
NASA의 CEO = 나사의 씨이오
OECD SALE = 오이씨디 세일
computer, school, apple, shower = 컴퓨터, 스쿨, 애플, 샤워
film station, café = 필름 스테이션, 카페
test@gmail.com으로 = 테스트 골뱅이 지메일 닷컴으로
www.korea.kr/a = 더블유더블유더블유 점 코리아 점 케이알 슬래시 에이
女子와 男女 = 여자와 남녀
音樂, 樂園, 不足, 比率 = 음악, 낙원, 부족, 비율
한자(漢字)를 = 한자를
ㄱㄴ과 ㅏ, ㅋㅋ = 기역 니은과 아, 크크
ＴＶ　２대 = 티브이 두 대
제Ⅱ장 = 제 이 장
안녕~ 2번 = 안녕~ 이 번
"""


@pytest.mark.parametrize(
    ("text", "expected"), [line.split(" = ") for line in CASES.strip().splitlines()]
)
def test_text_as_people_write_it(text, expected):
    spelled = spell(text)
    assert (spelled.text, spelled.unread) == (expected, ())


def test_decomposed_hangul_and_invisible_characters():
    assert spell("\ufeff" + unicodedata.normalize("NFD", "한글") + "\u200b날").text == "한글날"


def test_what_cannot_be_read_is_reported_in_whole_pieces():
    family = "👨\u200d👩\u200d👧"
    spelled = spell(f"안녕👍🏽{family} привет ^^ 끝")
    assert spelled.text == "안녕 끝"
    assert spelled.unread == ("👍🏽", family, "привет", "^^")


SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=300)
PIECES = [
    *"0123456789.,:-~/·+=×$%°² '(@&",
    "km",
    "G",
    "am",
    "개",
    "번",
    "월",
    "만",
    "제",
    "大",
    "ㄱ",
]


@SEEDED
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_only_hangul_and_punctuation_come_out(text):
    spelled = spell(text)
    assert not re.search(r"[^\W가-힣_]", spelled.text)
    assert len(spelled.text) == len(spelled.letters) == len(spelled.origins)


@SEEDED
@given(st.characters(categories=("Lu", "Ll", "Lo", "Nd", "Sc", "So"), exclude_characters="\u3164"))
def test_no_letter_digit_or_symbol_is_dropped_silently(character):
    spelled = spell(character)
    assert spelled.text or spelled.unread or not unicodedata.normalize("NFKC", character).strip()


@SEEDED
@given(st.integers(1, 10**16 - 1))
def test_a_sino_korean_number_reads_back_as_its_value(value):
    total = group = digit = 0
    for syllable in sino(str(value)).replace(" ", ""):
        if syllable in "만억조":
            total += (group + digit or 1) * 10_000 ** ("만억조".index(syllable) + 1)
            group = digit = 0
        elif syllable in "십백천":
            group, digit = group + (digit or 1) * 10 ** ("십백천".index(syllable) + 1), 0
        else:
            digit = "영일이삼사오육칠팔구".index(syllable)
    assert total + group + digit == value
