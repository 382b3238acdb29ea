import unicodedata

import pytest

from jogak.storage.errors import InputError
from jogak.storage.formats.text_files import decode_text, read_text

KOREAN, JAPANESE = "내일 아침에 똠얌꿍을 먹어요.", "明日の朝、もう一度電話してください。"
SIMPLIFIED, TRADITIONAL = "请明天早上再打电话。", "請明天早上再打電話。"
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, e) for text in (KOREAN, JAPANESE, SIMPLIFIED, "plain") for e in UNICODE),
        (KOREAN, "cp949"),
        (KOREAN, "euc_kr"),
        (KOREAN, "gb18030"),
        ("大韓民國은 민주 공화국이다.", "cp949"),
        (JAPANESE, "shift_jis"),
        (JAPANESE, "euc_jp"),
        ("キョーワハレデス。", "cp932"),
        (SIMPLIFIED, "gb18030"),
        (TRADITIONAL, "gb18030"),
        (TRADITIONAL, "big5"),
    ],
)
def test_encodings(text, encoding):
    assert decode_text(f"{text}\r\n".encode(encoding), "a.txt") == f"{text}\n"


def test_text_is_tidied():
    messy = unicodedata.normalize("NFD", "\ufeff한\u200b글\xa0が\r둘\0\r\n\ufeff셋")
    assert decode_text(messy.encode(), "a.txt") == "한글 が\n둘\n셋"


def test_a_true_ambiguity_names_both_readings():
    with pytest.raises(InputError, match=r"a\.txt is ambiguous") as error:
        decode_text("굉".encode("cp949"), "a.txt")
    assert "CP949 ('굉')" in str(error.value)
    assert "GB18030" in str(error.value)


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        (["굉", "네", "학교", "꽃", "사람", "물"], "cp949"),
        (["一", "学习", "猫", "我们", "展品", "这个"], "gb18030"),
        (["貓", "學習", "我們", "這個", "馬"], "big5"),
        (["猫", "はい", "駅", "ありがとう"], "cp932"),
    ],
)
def test_short_files_take_the_encoding_of_their_corpus(clean_texts, words, encoding):
    expected = {f"w{number}": word for number, word in enumerate(words)}
    contents = {f"{name}.txt": word.encode(encoding) for name, word in expected.items()}
    assert clean_texts(contents, [f"{name}.wav" for name in expected]) == expected


def test_unicode_neighbours_settle_a_short_file(clean_texts):
    contents = {"a.txt": KOREAN, "b.txt": "굉".encode("cp949"), "c.txt": KOREAN.encode("utf-16")}
    texts = clean_texts(contents, ["a.wav", "b.wav", "c.wav"])
    assert texts == {"a": KOREAN, "b": "굉", "c": KOREAN}


def test_a_stray_byte_is_reported_with_its_line():
    with pytest.raises(InputError, match=r"a\.txt, line 2: some bytes are not UTF-8"):
        decode_text(f"{KOREAN}\ncaf".encode() + b"\xe9\n", "a.txt")


def test_binary_and_missing_files(tmp_path):
    with pytest.raises(InputError, match="not text in a known encoding"):
        decode_text(bytes(range(256)) * 4, "a.txt")
    with pytest.raises(InputError, match=r"gone\.txt does not exist"):
        read_text(str(tmp_path / "gone.txt"))
    with pytest.raises(InputError, match="is a folder"):
        read_text(str(tmp_path))
