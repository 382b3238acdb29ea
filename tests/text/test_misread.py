"""Kinds of text that users of other tools report misread. The readings are model-labelled."""

import csv
import re
from pathlib import Path

import pytest

from jogak.tasks.text.language import load_language
from jogak.tasks.text.markdown.blocks import read_lines

EXTRAS = {"zh": "rjieba", "ja": "pyopenjtalk"}

with Path(__file__).with_name("misread.tsv").open(encoding="utf-8", newline="") as file:
    ROWS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def bare(text):
    return re.sub(r"[\W_]", "", text)


def reader_of(language):
    if extra := EXTRAS.get(language):
        pytest.importorskip(extra, reason=f"the extra {language} is not installed")
    return load_language(language).reader


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['language']} {row['kind']}")
def test_it_is_read_rightly(row):
    reader = reader_of(row["language"])
    read = reader.spell if row["form"] == "spelled" else reader.pronounce
    assert bare(read(*read_lines([row["text"]]))) in map(bare, row["reading"].split("|"))


@pytest.mark.parametrize(
    ("language", "text", "spelled"),
    [
        ("ko", "매출 ₩1.2조, $35조", "매출 일 점 이 조 원, 삼십오 조 달러"),
        ("ko", "3권을 펴세요. 제2권 5장", "삼 권을 펴세요. 제이 권 오 장"),
        ("ko", "5/4보다 큰 수", "사 분의 오보다 큰 수"),
        ("ko", '정답은 5"라고', "정답은 오라고"),
        ("zh", "3/2是多少，7/3大于2", "二分之三是多少，三分之七大于二"),
        ("zh", "3/2是我的生日", "三月二日是我的生日"),
        ("zh", "他买#1了#125个#4。", "他买了二十五个"),
        ("zh", "订单#12345已发货#4。", "订单号幺二三四五已发货"),
        ("ja", "2022.04時点", "二千二十二年四月時点"),
        ("ja", "config.yaml", "コンフィッグドットヤムル"),
        ("en", 'In "Part 5" it is 5.5" wide', "In Part five it is five point five inches wide"),
        ("en", "He is 6' tall", "He is six feet tall"),
        ("en", "a 6' ladder", "a six foot ladder"),
        ("en", "It's 6’ by 8’.", "It's six feet by eight feet"),
        ("en", "Posts go 6-8' apart", "Posts go six to eight feet apart"),
        ("en", "'Take 5' is 12' long", "Take five is twelve feet long"),
        ("en", "Type '25' here", "Type twenty-five here"),
        ("en", "In '99 we dug 6' down", "In ninety-nine we dug six feet down"),
        (
            "en",
            "10'x12' at 40°26' north",
            "ten feet by twelve feet at forty degrees twenty-six minutes north",
        ),
        ("en", "at 40°26'S", "at forty degrees twenty-six minutes S"),
        ("en", "the 5' end", "the five prime end"),
    ],
)
def test_the_words_beside_a_notation_decide_it(language, text, spelled):
    assert bare(reader_of(language).spell(text)) == bare(spelled)


def test_mandarin_says_a_contraction_as_one_word():
    assert [word.text for word in reader_of("zh").read("I'm, don’t").words] == ["I'm", "don't"]
