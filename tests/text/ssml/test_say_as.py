import pytest

from jogak.storage.errors import InputError


def say_as(kind, content, form=None):
    attribute = f' format="{form}"' if form else ""
    return f'<say-as interpret-as="{kind}"{attribute}>{content}</say-as>'


@pytest.mark.parametrize(
    ("kind", "content", "korean", "mandarin", "japanese"),
    [
        ("characters", "tv2", "티 브이 이", "T V 二", "ティー ブイ ニー"),
        ("digits", "2045", "이공사오", "二零四五", "ニーゼロヨンゴー"),
        ("cardinal", "２０４５", "이천사십오", "两千零四十五", "ニセンヨンジューゴ"),
        ("cardinal", "-1 200", "마이너스 천이백", "负一千二百", "マイナスセンニヒャク"),
        ("ordinal", "3rd", "세 번째", "第三", "サンバンメ"),
        ("telephone", "01-34", "공일, 삼사", "零幺，三四", "ゼロイチ、サンヨン"),
        (
            "date",
            "2005/06/08",
            "이천오 년 유월 팔 일",
            "二零零五年六月八日",
            "ニセンゴネンロクガツヨーカ",
        ),
        ("time", "4:05 pm", "오후 네 시 오 분", "下午四点零五分", "ゴゴヨジゴフン"),
        ("time", "3'20\"", "삼 분 이십 초", "三分二十秒", "サンプンニジュービョー"),
    ],
)
def test_each_kind_in_each_language(sounds, kind, content, korean, mandarin, japanese):
    for code, words in (("ko", korean), ("zh", mandarin), ("ja", japanese)):
        assert sounds(say_as(kind, content), code) == sounds(words, code)


@pytest.mark.parametrize(
    ("code", "inside", "words"),
    [
        ("ko", say_as("cardinal", 3) + "개", "세 개"),
        ("ko", say_as("ordinal", 1) + "번째", "첫 번째"),
        ("ko", f"제{say_as('ordinal', 2)}장", "제2장"),
        ("ko", say_as("cardinal", 1) + say_as("cardinal", 2), "일, 이"),
        ("zh", say_as("cardinal", 2) + "个", "两个"),
        ("zh", say_as("cardinal", 2045) + "年", "两千零四十五年"),
        ("zh", f"第{say_as('ordinal', 2)}名", "第二名"),
        ("ja", say_as("cardinal", 3) + "本", "サンボン"),
        ("ja", say_as("ordinal", 3) + "位", "サンイ"),
    ],
)
def test_the_words_beside_a_number_still_count(sounds, code, inside, words):
    assert sounds(inside, code) == sounds(words, code)


@pytest.mark.parametrize(
    ("kind", "content", "form", "text"),
    [
        ("date", "01/02/2024", "mdy", "2024년 1월 2일"),
        ("date", "01.02.2024", "dmy", "2024년 2월 1일"),
        ("date", "20240229", "yyyymmdd", "2024년 2월 29일"),
        ("date", "2024. 3. 1.", None, "2024년 3월 1일"),
        ("date", "2024-03", None, "2024년 3월"),
        ("date", "2/29", None, "2월 29일"),
        ("date", "3월 1일", "md", "3월 1일"),
        ("time", "14:00", None, "14시"),
        ("time", "14:30:05", "hms12", "오후 2시 30분 5초"),
        ("telephone", "01012345678", None, "공일공, 일이삼사, 오육칠팔"),
        ("digits", "3.14", None, "삼점일사"),
        ("spell-out", "a-1 b", None, "A 하이픈 일, B"),
        ("fraction", "12/25", None, "12⁄25"),
        ("currency", "$5", None, "$5"),
        ("x-unknown", "사과 3개", None, "사과 3개"),
    ],
)
def test_formats(parse, kind, content, form, text):
    assert [span.text for (span,) in parse(say_as(kind, content, form))] == [text]


@pytest.mark.parametrize(
    ("kind", "content", "form", "message"),
    [
        ("date", "01/02/2024", None, "order of day and month is unclear"),
        ("date", "2023-02-29", None, "not a date in the format ymd"),
        ("date", "2024-03-01", "md", "not a date in the format md"),
        ("date", "2024-03-01", "iso", "The format is 'iso'"),
        ("time", "25:00", None, "not a time"),
        ("cardinal", "12,34", None, "not a number"),
        ("cardinal", "9" * 5000, None, "not a number"),
        ("ordinal", "1.5", None, "not a whole number"),
        ("telephone", "call me", None, "not a telephone number"),
        ("digits", "abc", None, "has no digits"),
        ("digits", " ", None, "empty"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_content_that_does_not_fit_is_refused(parse, kind, content, form, message):
    with pytest.raises(InputError, match=f"line 1, <say-as>: .*{message}"):
        parse(say_as(kind, content, form))
