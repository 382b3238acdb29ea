import cProfile
import csv
import pstats
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.storage.errors import InputError
from jogak.tasks.text.ko import morphology
from jogak.tasks.text.ko.hangul import SPOKEN_FINALS, is_syllable, split
from jogak.tasks.text.ko.phones import PHONES, syllable_phones
from jogak.tasks.text.ko.reader import Reader

DATA = Path(__file__).parents[3] / "shared/data/ko"
READER = Reader({})
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=150)
HANGUL = st.text(st.characters(min_codepoint=0xAC00, max_codepoint=0xD7A3) | st.just(" "))


def bare(text):
    return re.sub(r"[\W_]", "", text)


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("신을 신고 갔다", "시늘 신꼬 갇따"),
        ("경찰에 신고를 했다", "경차레 신고를 핻따"),
        ("책을 읽고 닭고기를 먹었다", "채글 일꼬 닥꼬기를 머걷따"),
        ("내가 먹을게", "내가 머글께"),
        ("갈 거야", "갈 꺼야"),
        ("널 사랑해", "널 사랑해"),
        ("무슨 일이야", "무슨 니리야"),
        ("몇 월", "며 둴"),
        ("못 해요", "모 태요"),
        ("나는 아침을 안 먹어", "나는 아치믈 안 머거"),
        ("밥, 먹자", "밥, 먹짜"),
        ("‘책’을", "‘채’글"),
        ("맛있어요, 맛없어요", "마시써요, 마덥써요"),
        ("문이 닫혔다", "무니 다첟따"),
        ("16, 70, 1도, 10개, 3일", "심뉵, 칠씹, 일 또, 열 깨, 사 밀"),
        ("열여섯, 스물둘", "열려섣, 스물뚤"),
        ("2.3", "이 쩜 삼"),
        ("ㅎ은, ㅎ도", "히으슨, 히읃또"),
        ("인기가 많은 사건의 가능성", "인끼가 마는 사꺼늬 가능썽"),
        ("열심히", "열씸히"),
        ("강남역에서", "강남녀게서"),
    ],
)
def test_running_text(text, spoken):
    assert READER.pronounce(text) == spoken


@pytest.mark.parametrize(
    ("text", "spoken"),
    [("로봇세법", "로볻쎄뻡"), ("드론조종권", "드론조종꿘"), ("스마트폰용", "스마트폰뇽")],
)
def test_suffixes_of_new_words(text, spoken):
    assert READER.pronounce(text) == spoken


def test_words_tags_and_punctuation():
    words = READER.read('"책"을 3권,읽어요!').words
    assert [(w.text, w.punctuation) for w in words] == [
        ("책을", ""), ("세", ""), ("권", ","), ("읽어요", "!"),
    ]  # fmt: skip
    assert [(s.text, s.pronounced, s.tag) for s in words[0].syllables] == [
        ("책", "채", "NNG"), ("을", "글", "JKO"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("신라", "sh i L l a"),
        ("쉬워", "sh w i w eo"),
        ("외래", "w e r e"),
        ("의사의 시계", "ɰ i s a e sh i g e"),
    ],
)
def test_phones(text, phones):
    assert READER.read(text).phones == tuple(phones.split())


def test_every_spoken_syllable_has_one_vowel_and_known_phones():
    syllables = [s for s in map(chr, range(0xAC00, 0xD7A4)) if split(s)[2] in SPOKEN_FINALS]
    used = set()
    for syllable in syllables:
        phones = [PHONES[symbol] for symbol in syllable_phones(syllable, False)]
        assert sum(phone.is_vowel for phone in phones) == 1
        assert phones[-1].coda == bool(split(syllable)[2])
        used |= {phone.symbol for phone in phones}
    assert PHONES.ids.keys() - used == {"_", "l"}


def test_a_given_pronunciation_overrides_the_readers():
    reading = READER.read("신고 갔다.", pronunciation="신고 가따")
    assert [(s.text, s.pronounced) for s in reading.syllables][1:3] == [("고", "고"), ("갔", "가")]
    assert reading.words[-1].punctuation == "."
    assert [w.text for w in READER.read("2", pronunciation="두 개").words] == ["두", "개"]
    with pytest.raises(InputError, match="Hangul"):
        READER.read("네", pronunciation="はい")


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("NVDA가", "엔비디아가"),
        ("nvda", "엔비디아"),
        ("NVDAX", "엔브이디에이엑쓰"),
        ("신라면을", "신나며늘"),
        ("신라면세점", "실라면세점"),
        ("연잎, 연잎이", "열립, 열리피"),
        ("C++로 3개", "씨뿔뿔로 세 개"),
        ("좋아 👍", "조아 최고"),
    ],
)
def test_the_users_dictionary(text, spoken):
    entries = {
        "NVDA": "엔비디아",
        "신라면": "신나면",
        "연잎": "열립",
        "C++": "씨뿔뿔",
        "👍": "최고",
    }
    assert Reader(entries).pronounce(text) == spoken


def test_changes_are_explained_in_order():
    assert [change[:3] for change in READER.explain("협력, 다쳐")] == [
        ("협력", "혐녁", "article 19, addendum 1"),
        ("협력", "혐녁", "article 18"),
        ("쳐", "처", "article 5, proviso 1"),
    ]


@SEEDED
@given(st.text() | HANGUL)
def test_any_text_is_read_with_seven_finals(text):
    reading, spoken = READER.read(text), READER.pronounce(text)
    assert [s.pronounced for s in reading.syllables] == list(filter(is_syllable, spoken))
    assert [s.text for s in reading.syllables] == list(filter(is_syllable, READER.spell(text)))
    assert all(split(s.pronounced)[2] in SPOKEN_FINALS for s in reading.syllables)
    assert set(reading.phones) <= PHONES.ids.keys()


@SEEDED
@given(HANGUL)
def test_a_second_pass_through_the_table_changes_nothing(text):
    spoken = READER.pronounce(text)
    again = READER.read(text, pronunciation=spoken).syllables
    # The one vowel rule that reads the spelling: ㅢ after a consonant that was only carried over.
    for first, second in zip(bare(spoken), (s.pronounced for s in again), strict=True):
        assert first == second or (split(first)[1], split(second)[1]) == ("ㅢ", "ㅣ")


@pytest.mark.parametrize("unit", ["꽃잎이 진다. ", "가나다", "3~4개 ", "1234567", "abc.", "大韓"])
def test_work_is_linear_in_length(unit):
    def calls(repeats):
        profile = cProfile.Profile()
        profile.runcall(Reader({}).read, unit * repeats)
        return pstats.Stats(profile).total_calls

    calls(60)
    assert calls(600) < 12 * calls(60)


def test_long_text_reaches_kiwi_whole_and_in_bounded_pieces():
    text = "가" * 700 + " 나는 간다." * 100
    pieces = morphology._PIECE.findall(text)
    assert "".join(pieces) == text
    assert max(map(len, pieces)) <= 301
    assert morphology.analyse(text).tags[-5] == "JX"


@pytest.mark.skipif(not DATA.exists(), reason="../shared is absent")
@pytest.mark.parametrize(
    ("name", "read", "target"),
    [
        ("standard", READER.pronounce, 1.0),
        ("readings", READER.spell, 1.0),
        ("spelled", READER.spell, 0.95),
    ],
)
def test_the_shared_examples(name, read, target):
    with (DATA / f"{name}.tsv").open(encoding="utf-8", newline="") as file:
        rows = [row[-2:] for row in csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)][1:]
    rows = [row for row in rows if row[0] not in ("신고", "잠자리")]
    wrong = [text for text, forms in rows if bare(read(text)) not in map(bare, forms.split("|"))]
    assert len(wrong) <= (1 - target) * len(rows), wrong


def test_a_nasal_that_links_across_a_space_stays_in_its_own_word():
    assert READER.pronounce("작은 아이") == "자그 나이"
    first, second = READER.read("작은 아이").words
    assert (first.syllables[-1].phones, second.syllables[0].phones) == (("g", "eu", "N"), ("a",))
