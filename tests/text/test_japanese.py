import subprocess
import sys
from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.demo import japanese as demo
from jogak.storage.errors import InputError
from jogak.tasks.text.ja.context_rules import CHECKED_RELEASE
from jogak.tasks.text.ja.engine import open_jtalk
from jogak.tasks.text.ja.kana import split_morae
from jogak.tasks.text.ja.phones import PHONES
from jogak.tasks.text.ja.reader import Reader

pytest.importorskip("pyopenjtalk", reason="the extra ja is not installed")

READER = Reader({})
ITA = Path(__file__).parents[3] / "shared/data/ja/ita/emotion_transcript_utf8.txt"


def accented(reading):
    """Accent phrases, with an apostrophe after each accented mora."""
    return " ".join(
        "".join(mora.pronounced + "'" * (mora.tone == 3) for mora in word.syllables)
        for word in reading.words
    )


@pytest.mark.parametrize(
    ("text", "morae"),
    [
        ("学校", "g-a cl k-o o"),
        ("雑誌", "z-a cs sh-i"),
        ("新聞", "sh-i N b-u N"),
        ("好きです。", "s-U k-i d-e s-U"),
        ("東京へ", "t-o o ky-o o e"),
        ("パーティー", "p-a a t-i i"),
    ],
)
def test_morae_and_their_phones(text, morae):
    assert " ".join("-".join(mora.phones) for mora in READER.read(text).syllables) == morae


@pytest.mark.parametrize(
    ("text", "tones"), [("箸が", [3, 1, 1]), ("橋が", [1, 3, 1]), ("桜が", [1, 2, 2, 2])]
)
def test_pitch_accent(text, tones):
    assert [mora.tone for mora in READER.read(text).syllables] == tones


def test_words_are_accent_phrases():
    words = READER.read("「猫」は、庭にいますか？").words
    assert (words[0].text, words[0].tag, words[0].punctuation) == ("猫は", "名詞", ",")
    assert [mora.given_break for mora in words[0].syllables] == [None, None, 2]
    assert words[-1].punctuation == "?"


@pytest.mark.parametrize(
    ("text", "katakana"),
    [
        ("これは何ですか？", "コレワナンデスカ？"),
        ("何とかなる", "ナントカナル"),
        ("何を", "ナニヲ"),
        ("猫という", "ネコトユー"),
        ("¥1,500", "センゴヒャクエン"),
        ("10:30に", "ジュージサンジュップンニ"),
        ("2024/3/1(金)", "ニセンニジューヨネンサンガツツイタチキンヨービ"),
        ("-3℃", "マイナスサンド"),
        ("3〜5人", "サンカラゴニン"),
        ("2/3", "サンブンノニ"),
        ("4/1から4/5まで", "シガツツイタチカラシガツイツカマデ"),
        ("1/3〜1/2", "サンブンノイチカラニブンノイチ"),
        ("2024/4", "ニセンニジューヨネンシガツ"),
        ("10:00-25:00", "ジュージカラニジューゴジ"),
        ("2020-2023年", "ニセンニジューカラニセンニジューサンネン"),
        ("3-1で勝った", "サンタイイチデカッタ"),
        ("月〜金", "ゲツヨーカラキンヨー"),
        ("500円/人", "ヒトリアタリゴヒャクエン"),
        ("月額1万2000円/月", "ゲツガクイチマンニセンエン"),
        ("5L", "ゴリットル"),
        ("98℉", "カシキュージューハチド"),
        ("1st", "ファースト"),
        ("example.com", "エグザンプルドットコム"),
        ("○○さん", "マルマルサン"),
        ("〇月〇日", "マルガツマルニチ"),
        ("正解は〇", "セーカイワマル"),
        ("一〇〇円", "ヒャクエン"),
        ("1+1=2", "イチタスイチイコールニ"),
        ("８本", "ハッポン"),
        ("ｺｰﾋｰ", "コーヒー"),
        ("helloとsakura", "ハロートサクラ"),
        ("はい\nいいえ", "ハイ。イーエ"),
    ],
)
def test_pronunciation(text, katakana):
    assert READER.pronounce(text) == katakana


def test_spelling():
    assert READER.spell("3月に50%が$5を払った。") == "三月に五十パーセントが五ドルを払った。"


def test_katakana_transcript_gets_the_accents_of_its_words():
    assert accented(READER.read("コーエンデトモダチヲマッテイマス。")) == accented(
        READER.read("公園で友達を待っています。")
    )


@pytest.mark.skipif(not ITA.exists(), reason="../shared is absent")
def test_transcripts_keep_their_morae_and_mostly_find_their_pitch():
    agreed = []
    for line in ITA.read_text("utf-8").splitlines():
        kanji, katakana = line.split(":", 1)[1].rsplit(",", 1)
        wanted, got = READER.read(kanji).syllables, READER.read(katakana).syllables
        assert [mora.pronounced for mora in got] == split_morae(katakana)
        if len(wanted) == len(got):
            agreed += [(a.tone > 1) == (b.tone > 1) for a, b in zip(wanted, got, strict=True)]
    assert len(agreed) > 1500
    assert np.mean(agreed) > 0.85


def test_given_pronunciation_replaces_the_morae():
    same_length = READER.read("明日は晴れ", pronunciation="あすわはれ")
    assert "".join(mora.pronounced for mora in same_length.syllables) == "アスワハレ"
    assert READER.read("主を", pronunciation="シュヲ").phones == ("sh", "u", "o")
    with pytest.raises(InputError, match="not kana"):
        READER.read("晴れ", pronunciation="晴れ")


def test_break_marks_are_not_spoken():
    reading = READER.read("今日は#3晴れ#4。")
    assert [mora.given_break for mora in reading.syllables] == [0, 0, 3, 0, 4]


def test_user_dictionary():
    reader = Reader({"小鳥遊": "タカ'ナシ", "京": "けい", "C++": "シープラ"})
    assert accented(reader.read("小鳥遊は")) == "タカ'ナシワ"
    assert reader.pronounce("東京の京でC++を3回") == "トーキョーノケイデシープラヲサンカイ"
    with pytest.raises(InputError, match="not a word in kana"):
        Reader({"京": "kei"})


def test_what_cannot_be_read_is_reported(capfd):
    assert READER.read("한𠮷点").unread == ("한",)
    assert READER.read("한〇一").unread == ("한",)
    assert capfd.readouterr().err == ""
    assert READER.read("猫😀と、한글。").unread == ("😀", "한글")


def test_long_runs_neither_overflow_nor_print():
    script = (
        "from jogak.tasks.text.ja.reader import Reader\n"
        "for unit in ('w', 'ヌ', 'キシ', 'あ', '9', '鬱', 'ー', 'ッ', 'w ', '1,', '々', '😀'):\n"
        "    Reader({}).read('猫' + unit * 500)\n"
        "print(len(Reader({}).read('猫が鳴く' * 1200).syllables))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "6000\n", "")


NOTATIONS = '0129.,:/-~%¥#+=@ aZ"\\猫何年々ーっッンャヴアキヲをは、。「」?'


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.text() | st.text(NOTATIONS, max_size=30) | st.text("ーッンャァヴアキスヲ、", max_size=30))
def test_any_text_gives_well_formed_morae(text):
    for reader in (READER, Reader({"猫": "ネ'コ", "a": "ア"})):
        for word in reader.read(text).words:
            assert word.syllables
            assert sum(mora.tone == 3 for mora in word.syllables) <= 1
            for mora in word.syllables:
                assert mora.phones
                assert sum(PHONES[phone].is_vowel for phone in mora.phones) <= 1


def test_demo_covers_every_phone_and_can_be_spoken():
    heard = {phone for sentence in demo.SENTENCES for phone in READER.read(sentence).phones}
    assert heard == set(PHONES.ids) - {"_"}
    samples, rate = demo.speak(demo.EXAMPLES[0])
    assert samples.dtype == np.float32
    assert 1 < len(samples) / rate < 6
    assert 0.05 < np.abs(samples).max() <= 1


def test_a_hyphen_is_not_reported():
    assert READER.read("GPT-4は03-1234-5678へ").unread == ()


def test_indexed_context_rules_give_what_the_librarys_own_loop_gives():
    engine = open_jtalk()
    indexed, original = (
        engine.modify_context_reading,
        engine._context_reading.modify_context_reading,
    )
    if indexed is original:
        pytest.skip(f"pyopenjtalk-plus is not {CHECKED_RELEASE}")
    examples = Path(__file__).parents[2] / "training" / "japanese_examples.txt"
    texts = [
        "何にも知らない", "切れ味が鈍った", "傘の柄", "下二桁", "彼等", "二十前の娘", "より良い案",
    ]  # fmt: skip
    changed = 0
    for text in texts + examples.read_text("utf-8").split()[::5]:
        nodes = engine.run_frontend(text, use_vanilla=True)
        expected = original(deepcopy(nodes))
        changed += expected != nodes
        assert indexed(nodes) == expected, text
    assert changed >= 5
