import sys
from importlib import import_module

import pytest

from jogak.storage.errors import InputError
from jogak.tasks.text.detection import check_language, detect_language


@pytest.mark.parametrize(
    ("texts", "code"),
    [
        (["안녕하세요.", "大韓民國은 民主共和國이다.", "OK"], "ko"),
        (["你好#4。", "今天天气很好。"], "zh"),
        (["山", "水", "学生"], "zh"),
        (["東京", "大学", "今日は晴れです。"], "ja"),
        (["キョーワハレデス。"], "ja"),
        (["The birch canoe slid.", "Glue the sheet.", "Go.", "Rice", "It is 5.", "你好"], "en"),
        (["apple", "window", "table"], "en"),
        (["How are you today?", "This is a pen.", "안녕하세요."], "ko"),
    ],
)
def test_detection(texts, code):
    assert detect_language(texts) == code


@pytest.mark.parametrize(
    "text",
    [
        "123",
        "Je ne sais pas ce que vous voulez dire par là.",
        "Das Wetter ist heute sehr schön, und wir gehen spazieren.",
        "kyou wa totemo ii tenki desu ne",
    ],
)
def test_no_language_to_detect(text):
    with pytest.raises(InputError, match="--language"):
        detect_language([text])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("大韓民國은 民主共和國이다.", "ko"),
        ("This is a pen 이라고 말했다.", "ko"),
        ("일본어로 ありがとう라고 합니다.", "ko"),
        ("중국어 인사는 你好입니다.", "ko"),
        ("KTX 123", "ko"),
        ("Hello world", "ko"),
        ("", "ko"),
        ("東京都知事選挙", "ja"),
        ("國學院大學", "ja"),
        ("国際連合安全保障理事会常任理事国", "ja"),
        ("是非、我が家へ。", "ja"),
        ("終了。", "ja"),
        ("韓国語で안녕と言います。", "ja"),
        ("我最喜欢奈雪の茶。", "zh"),
        ("韩语的你好是안녕하세요。", "zh"),
        ("這是繁體字。", "zh"),
        ("iPhone 15 Pro", "zh"),
        ("The Korean for hello is 안녕하세요.", "en"),
        ("sudo apt install nginx redis postgres", "en"),
        ("2 + 2", "en"),
    ],
)
def test_own_or_doubtful_text_passes(text, code):
    assert check_language(text, code) is None


@pytest.mark.parametrize(
    ("text", "code", "found"),
    [
        ("안녕하세요.", "zh", "Korean"),
        ("大韓民國은 民主共和國이다.", "zh", "Korean"),
        ("안녕하세요.", "ja", "Korean"),
        ("今日はいい天気ですね。", "zh", "Japanese"),
        ("東京都の天気", "zh", "Japanese"),
        ("私は学生です。", "zh", "Japanese"),
        ("こんにちは", "ko", "Japanese"),
        ("你好", "ko", "Mandarin"),
        ("今天天气很好。", "ko", "Mandarin"),
        ("你好", "ja", "Mandarin"),
        ("我是学生。", "ja", "Mandarin"),
        ("今天天氣很好。", "ja", "Mandarin"),
        ("How are you today?", "ko", "English"),
        ("Доброе утро", "ja", "another language"),
        ("iPhone 15를 샀어요.", "en", "Korean"),
        ("你好", "en", "Mandarin"),
        ("Pythonを使います。", "en", "Japanese"),
        ("Доброе утро", "en", "another language"),
        ("Je ne sais pas ce que vous voulez.", "en", "another language"),
    ],
)
def test_foreign_text_is_named(text, code, found):
    with pytest.raises(InputError, match=f"is in {found}, but the voice's language is"):
        check_language(text, code)


@pytest.mark.parametrize(("code", "package"), [("zh", "rjieba"), ("ja", "pyopenjtalk")])
def test_a_missing_extra_gives_the_install_command(code, package, monkeypatch):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(InputError, match=rf'pip install "\.\[{code}\]"'):
        import_module(f"jogak.tasks.text.{code}.reader").Reader({})
