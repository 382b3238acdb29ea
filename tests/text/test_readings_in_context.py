"""Readings that depend on context. None of these texts is among the models' training examples."""

import pytest

from jogak.tasks.text.ja.reader import Reader as JapaneseReader
from jogak.tasks.text.ko.reader import Reader as KoreanReader
from jogak.tasks.text.zh.reader import Reader as MandarinReader


@pytest.fixture(scope="module")
def mandarin():
    pytest.importorskip("rjieba", reason="the extra zh is not installed")
    return MandarinReader({})


@pytest.fixture(scope="module")
def japanese():
    pytest.importorskip("pyopenjtalk", reason="the extra ja is not installed")
    return JapaneseReader({})


@pytest.mark.parametrize(
    ("text", "pinyin"),
    [
        ("一行人走了", "yi4 xing2 ren2 zou3 le5"),
        ("单先生", "shan4 xian1 sheng5"),
        ("他幹了", "ta1 gan4 le5"),
        ("它乾了", "ta1 gan1 le5"),
    ],
)
def test_mandarin_polyphones(mandarin, text, pinyin):
    assert mandarin.pronounce(text) == pinyin


@pytest.mark.parametrize(
    ("text", "kana"),
    [
        ("この方が速いです", "コノホーガハヤイデス"),
        ("カレーが辛かった", "カレーガカラカッタ"),
        ("仕事が辛かった", "シゴトガツラカッタ"),
        ("偽陽性が出た", "ギヨーセーガデタ"),
        ("学校に電話が通じた", "ガッコーニデンワガツージタ"),
    ],
)
def test_japanese_homographs(japanese, text, kana):
    assert japanese.pronounce(text) == kana


def test_a_corrected_word_has_the_phrases_and_accents_of_its_kana(japanese):
    def tones(text):
        return [[mora.tone for mora in word.syllables] for word in japanese.read(text).words]

    assert tones("絵を描きました") == tones("絵を書きました")
    assert tones("金を払う") == tones("鐘を払う")


def test_a_users_entry_outranks_the_model_which_still_reads_the_rest(japanese):
    reader = JapaneseReader({"陰キャ": "カゲキャ", "方": "ホウ"})
    assert reader.pronounce("陰キャと辛いカレー") == "カゲキャトカライカレー"
    assert reader.pronounce("この方が先生です") == "コノホウガセンセーデス"


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("비빔밥", "비빔빱"),
        ("돌솥비빔밥을", "돌솓삐빔빠블"),
        ("볶음밥", "보끔밥"),
        ("치킨집", "치킨찝"),
        ("논문집", "논문집"),
        ("와인잔", "와인짠"),
        ("벽돌집", "벽똘집"),
    ],
)
def test_korean_compounds(text, spoken):
    assert KoreanReader({}).pronounce(text) == spoken
