import re

import pytest

from jogak.storage.errors import InputError, JogakWarning
from jogak.tasks.prosody.break_marks import mark_breaks, read_marked
from jogak.tasks.prosody.break_text import read_break_text
from jogak.tasks.prosody.model import ProsodyModel

TEXT = "000001\t我们#2明天#1出发#4。\n\two3 men5 ming2 tian1 chu1 fa1\n000002\t你好#3，朋友#4！\n"


def given(reading):
    return [syllable.given_break for syllable in reading.syllables]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("zh", "他说#3：“明天#1出发#4。”"),
        ("zh", "這是#1問題嗎#4？"),
        ("zh", "涨了#1 50%#4。"),
        ("zh", "APP#1下载了吗#4"),
        ("zh", " …… "),
        ("zh", ""),
        ("ko", "오늘은#3, 갈#1 수#2 있을까요#4?"),
        ("ja", "私は#2学校へ#2行きます#4。"),
    ],
)
def test_marks_go_before_punctuation_and_change_nothing_else(code, expected, request):
    language = request.getfixturevalue(code)
    text = re.sub(r"#[1-4](?: (?=\d))?", "", expected)
    assert mark_breaks(text, language, ProsodyModel(None, language)) == expected


def test_marks_in_the_text_are_kept(zh):
    marked = mark_breaks("我们#3明天出发。", zh, ProsodyModel(None, zh))
    assert marked == "我们#3明天#1出发#4。"


def test_marks_are_found_after_quotes_and_beside_numbers(zh):
    assert given(read_marked("“你好”#3，朋友#4", zh)) == [0, 3, 0, 4]
    assert given(read_marked("买了#125#2本书#4", zh)) == [0, 1, None, None, 2, 0, 4]


def test_an_unmarked_korean_word_still_ends_in_a_word_break(ko):
    assert given(read_marked("갈 수#2 있다#4.", ko)) == [1, 2, 0, 4]


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.encode("gb18030"),
        TEXT.replace("\t", "  ").encode(),
        TEXT.replace("\t", ",").encode(),
        TEXT.replace("#", "＃").encode(),
        re.sub(r"\d{6}\t", "", TEXT).encode(),
    ],
    ids=["plain", "utf-16", "gb18030", "spaces", "commas", "full-width", "no ids"],
)
def test_break_text_as_people_save_it(zh, tmp_path, data):
    (tmp_path / "breaks.txt").write_bytes(data)
    readings = read_break_text(str(tmp_path / "breaks.txt"), zh)
    assert list(map(given, readings)) == [[0, 2, 0, 1, 0, 4], [0, 3, 0, 4]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT + "000003\t再见#5朋友#4\n", "line 4: '#5' is not a break mark"),
        ("000001\t我们明天出发。\n", "has no break marks"),
        ("000001\t오늘은#2 날씨가#1 좋아요#4.\n", "breaks.txt: .*Korean"),
    ],
)
def test_bad_break_text_is_explained(zh, tmp_path, text, message):
    (tmp_path / "breaks.txt").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_break_text(str(tmp_path / "breaks.txt"), zh)


def test_a_line_without_marks_is_named_and_left_out(zh, tmp_path):
    (tmp_path / "breaks.txt").write_text(TEXT + "000003\t再见朋友\n", encoding="utf-8")
    with pytest.warns(JogakWarning, match="line 4"):
        assert len(read_break_text(str(tmp_path / "breaks.txt"), zh)) == 2
