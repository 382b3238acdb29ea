"""Each kind of notation in each language. The readings are model-labelled."""

import cProfile
import pstats

import pytest

from jogak.tasks.text.characters import normalise
from jogak.tasks.text.detection import LANGUAGE_NAMES
from jogak.tasks.text.ja.symbols import write_out_symbols
from jogak.tasks.text.ko.spelling.speller import spell
from jogak.tasks.text.notation.units import CURRENCIES, PREFIXES, UNITS
from jogak.tasks.text.notation.wording import wording_of

CASES = """
-1/3 | 마이너스 삼 분의 일 | 负三分之一 | マイナス3分の1
12⁄25 | 이십오 분의 십이 | 二十五分之十二 | 25分の12
5/16 in | 십육 분의 오 인치 | 十六分之五英寸 | 16分の5インチ
5.5" | 오 점 오 인치 | 五点五英寸 | 5.5インチ
2½ | 이와 이 분의 일 | 二又二分之一 | 2と2分の1
10-20% | 십 퍼센트에서 이십 퍼센트 | 百分之十到百分之二十 | 10から20パーセント
-3~5°C | 영하 삼 도에서 오 도 | 零下三到五摄氏度 | マイナス3から5度
$10-20 | 십 달러에서 이십 달러 | 十到二十美元 | 10から20ドル
5kg - 2kg | 오 킬로그램 빼기 이 킬로그램 | 五千克减两千克 | 5キログラムひく2キログラム
500g - $3 | 오백 그램, 삼 달러 | 五百克，三美元 | 500グラム、3ドル
2^10 | 이의 십 제곱 | 二的十次方 | 2の10乗
10⁻⁴ | 십의 마이너스 사 제곱 | 十的负四次方 | 10のマイナス4乗
x^(n+1) | 엑스의 엔 더하기 일 제곱 | x的n加一次方 | xのnたす1乗
1.5e3 | 일 점 오 곱하기 십의 세제곱 | 一点五乘十的立方 | 1.5かける10の3乗
y=-x | 와이는 마이너스 엑스 | y等于负x | yイコールマイナスx
n-1 | 엔 빼기 일 | n减一 | nひく1
√2≈1.4 | 루트 이는 약 일 점 사 | 根号二约等于一点四 | ルート2ニアリーイコール1.4
5!=120 | 오 팩토리얼은 백이십 | 五的阶乘等于一百二十 | 5の階乗イコール120
5>=3 | 오는 삼보다 크거나 같다 | 五大于等于三 | 5大なりイコール3
<5 ms | 오 밀리초 미만 | 小于五毫秒 | 5ミリ秒未満
~20 min | 약 이십 분 | 约二十分钟 | 約20分
$2.5M | 이백오십만 달러 | 两百五十万美元 | 2,500,000ドル
£1.2 billion | 십이억 파운드 | 十二亿英镑 | 1,200,000,000ポンド
A$40 | 사십 호주 달러 | 四十澳元 | 40オーストラリアドル
EUR20 | 이십 유로 | 二十欧元 | 20ユーロ
€3/kg | 킬로그램당 삼 유로 | 三欧元每千克 | 1キログラムあたり3ユーロ
300 lx | 삼백 럭스 | 三百勒克斯 | 300ルクス
5 µg/m³ | 세제곱미터당 오 마이크로그램 | 五微克每立方米 | 5マイクログラムパー立方メートル
9.8 m/s² | 제곱초당 구 점 팔 미터 | 九点八米每平方秒 | 9.8メートルパー平方秒
8 A | 팔 암페어 | 八安 | 8アンペア
90/60 mmHg | 구십에 육십 밀리미터에이치지 | 九十，六十毫米汞柱 | 90の60ミリメートルエイチジー
25/03/2021 | 이천이십일 년 삼 월 이십오 일 | 二零二一年三月二十五日 | 2021年3月25日
March 3, 1990 | 천구백구십 년 삼 월 삼 일 | 一九九零年三月三日 | 1990年3月3日
2021-06 | 이천이십일 년 유월 | 二零二一年六月 | 2021年6月
2023.11 kWh | 이천이십삼 점 일일 킬로와트시 | 两千零二十三点一一千瓦时 | 2,023.11キロワットアワー
9am-5pm | 오전 아홉 시에서 오후 다섯 시 | 上午九点到下午五点 | 午前9時から午後5時
1h30m | 한 시간 삼십 분 | 一小时三十分钟 | 1時間30分
1990s | 천구백구십 년대 | 一九九零年代 | 1990年代
1920x1080 | 천구백이십 곱하기 천팔십 | 一千九百二十乘一千零八十 | 1920かける1080
No. 42 | 넘버 사십이 | 四十二号 | ナンバー42
*23# | 별표이삼샵 | 星号二三井号 | アスタリスクニーサンシャープ
C++ | 씨 플러스 플러스 | C加加 | Cプラスプラス
1. 3 | 일. 삼 | 一.三 | 1、3
"""


def closed(text):
    return text.replace(" ", "")


@pytest.mark.parametrize("case", CASES.strip().splitlines(), ids=lambda case: case.split(" | ")[0])
def test_each_language_words_it(case):
    text, korean, mandarin, japanese = case.split(" | ")
    assert spell(text).text == korean
    assert closed(wording_of("zh").write_out(normalise(text))) == mandarin
    assert closed(write_out_symbols(normalise(text))) == japanese


@pytest.mark.parametrize("code", LANGUAGE_NAMES)
def test_every_unit_and_currency_has_a_name(code):
    wording = wording_of(code)
    assert (UNITS | CURRENCIES) - set(wording.units) == set()
    assert PREFIXES - set(wording.prefixes) == set()


@pytest.mark.parametrize(
    ("text", "spelled"),
    [
        ("1권과 2권", "일 권과 이 권"),
        ("3권에서 밝혀진다", "삼 권에서 밝혀진다"),
        ("『토지』 5권을", "『토지』 오 권을"),
        ("책 3권에 만 원", "책 세 권에 만 원"),
        ("소설 3권을 샀다", "소설 세 권을 샀다"),
        ("6 월", "유월"),
        ("$3을", "삼 달러를"),
        ("값은-27", "값은 마이너스 이십칠"),
    ],
)
def test_korean_words_beside_a_number(text, spelled):
    assert spell(text).text == spelled


def test_a_sign_with_no_reading_is_reported_and_a_title_is_not():
    assert spell("설정 > 일반 *").unread == (">", "*")
    assert spell("<기생충>을").unread == ()


@pytest.mark.parametrize("piece", ["1", "1-", "1.", "1+", "$", "a.", "(", "1 ", "^2", "1万", "<1"])
def test_work_grows_in_proportion(piece):
    def calls(repeats):
        with cProfile.Profile() as profile:
            wording_of("zh").write_out(piece * repeats + "1")
        return pstats.Stats(profile).total_calls

    calls(300)  # compiles the patterns
    assert calls(1200) < 5 * calls(300)
