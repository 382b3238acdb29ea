import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jogak.storage.errors import InputError
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.text.en.arpabet import SYMBOLS
from jogak.tasks.text.en.letter_to_sound import is_held_out, shipped_model
from jogak.tasks.text.en.lexicon import look_up
from jogak.tasks.text.en.models import load_model
from jogak.tasks.text.en.phones import PHONES
from jogak.tasks.text.en.reader import Reader
from jogak.tasks.text.language import load_language
from jogak.tasks.text.reading import Reading

READER = Reader({})


def said(text, word, reader=READER):
    found = next(one for one in reader.read(text).words if one.text == word)
    return "-".join(syllable.pronounced for syllable in found.syllables)


def test_syllables_have_the_longest_onset_and_their_stress():
    (word,) = READER.read("extraordinary").words
    assert [(s.phones, s.tone) for s in word.syllables[:2]] == [
        (("EH", "K"), 2),
        (("S", "T", "R", "AX"), 3),
    ]
    assert READER.pronounce("the cat") == "DH-AH0 K-AE1-T"


def test_no_two_phones_are_alike_to_later_stages():
    points = PHONES.articulations.reshape(len(PHONES), -1)
    apart = np.linalg.norm(points[:, None] - points, axis=2) + np.eye(len(PHONES))
    assert len(PHONES) == 41
    assert apart.min() > 0.35


@pytest.mark.parametrize(
    ("word", "sounds"),
    [
        ("Thorpe's", "TH-AO1-R-P-S"),
        ("Pearce’s", "P-IH1-R-S-IH0-Z"),
        ("unfriending", "AH2-N-F-R-EH1-N-D-IH0-NG"),
        ("nightglow", "N-AY1-T-G-L-OW2"),
        ("colourised", "K-AH1-L-ER0-AY2-Z-D"),
        ("naïve", "N-AY2-IY1-V"),
        ("FBI", "EH2-F-B-IY2-AY1"),
        ("CPUs", "S-IY2-P-IY2-Y-UW1-Z"),
        ("U.S.", "Y-UW2-EH1-S"),
        ("NASA", "N-AE1-S-AH0"),
        ("getUserID", "G-EH1-T-Y-UW1-Z-ER0-AY2-D-IY1"),
        ("npm", "EH2-N-P-IY2-EH1-M"),
    ],
)
def test_words_beyond_the_dictionary(word, sounds):
    assert READER.pronounce(word) == sounds


def test_the_model_says_most_words_that_it_never_saw():
    words = re.findall(r"\n(\S+)\t", load_model("lexicon")["lines"].tobytes().decode())
    unseen = list(filter(is_held_out, words))[:200]
    right = [shipped_model().guess(word) in look_up(word).pronunciations for word in unseen]
    assert np.mean(right) > 0.6


@pytest.mark.parametrize(
    ("text", "word", "sounds"),
    [
        ("I waited for a bus.", "for", "F-ER0"),
        ("What is it for?", "for", "F-AO1-R"),
        ("I can swim.", "can", "K-AH0-N"),
        ("Yes, I can.", "can", "K-AE1-N"),
        ("Open the can now.", "can", "K-AE1-N"),
        ("Open the end.", "the", "DH-IY0"),
        ("They have gone.", "have", "HH-AH0-V"),
        ("They have money.", "have", "HH-AE1-V"),
        ("He said that we won.", "that", "DH-AH0-T"),
        ("I like that hat.", "that", "DH-AE1-T"),
        ("A cat sat.", "A", "AH0"),
        ("Take vitamin A daily.", "A", "EY1"),
        ("The US team won.", "US", "Y-UW2-EH1-S"),
        ("PLEASE TELL US THE TRUTH", "US", "AH0-S"),
        ("Well, WHO ARE YOU?", "WHO", "HH-UW1"),
        ("A one two", "A", "EY1"),
        ("I used to swim.", "used", "Y-UW1-S-T"),
        ("It is used to cut.", "used", "Y-UW1-Z-D"),
        ("Résumé and résumé", "résumé", "R-EH1-Z-AH0-M-EY2"),
        ("They close the gates at dusk.", "close", "K-L-OW1-Z"),
        ("The station is close to here.", "close", "K-L-OW1-S"),
        ("She has read the report.", "read", "R-EH1-D"),
        ("You should read the report.", "read", "R-IY1-D"),
        ("He set a world record.", "record", "R-EH1-K-ER0-D"),
        ("She records a podcast.", "records", "R-IH0-K-AO1-R-D-Z"),
    ],
)
def test_context_decides(text, word, sounds):
    assert said(text, word) == sounds


def test_only_real_stops_are_punctuation():
    words = READER.read("Dr. J. K. Smith left the U.S. at 3 p.m. Then we ate - and slept?").words
    assert [(w.text, w.punctuation) for w in words if w.punctuation] == [
        ("p.m.", "."),
        ("ate", ","),
        ("slept", "?"),
    ]


def test_what_cannot_be_read_is_reported():
    assert READER.read("Say 안녕 😀 now").unread == ("안녕", "😀")


def test_the_user_dictionary():
    reader = Reader(
        {"Jogak": "CH OW1 G AA0 K", "SQL": "sequel", "Nice": "N-IY1-S", "Siobhan": "shi-VAWN"}
    )
    assert reader.pronounce("jogak's SQL") == "CH-OW1-G-AA0-K-S S-IY1-K-W-AH0-L"
    assert reader.pronounce("nice Nice") == "N-AY1-S N-IY1-S"
    assert reader.pronounce("Siobhan").endswith("0-V-AO1-N")
    assert reader.spell("SQL and SQLite") == "sequel and SQLite"


@pytest.mark.parametrize("pronunciation", ["JH OW1 GG", "JH-O1-G", "조각", "?"])
def test_a_bad_entry_is_refused(pronunciation):
    with pytest.raises(InputError, match="Write ARPAbet"):
        Reader({"Jogak": pronunciation})


def test_a_given_pronunciation_keeps_the_words_and_punctuation():
    words = READER.read("a tomato?", pronunciation="EY1 T-AH0-M-AA1-T-OW0").words
    assert [(w.text, w.syllables[-1].pronounced, w.punctuation) for w in words] == [
        ("a", "EY1", ""),
        ("tomato", "T-OW0", "?"),
    ]
    with pytest.raises(InputError, match="not ARPAbet"):
        READER.read("tomato", pronunciation="tomahto")


@pytest.mark.parametrize(
    ("text", "other"),
    [
        ("either", "AY1-DH-ER0"),
        ("for me", "F-AO1-R"),
        ("and so", "AH0-N"),
        ("read it", "R-EH1-D"),
        ("farmer", "F-AA1-M-AH0"),
        ("bath", "B-AA1-TH"),
        ("tune", "T-Y-UW1-N"),
    ],
)
def test_other_pronunciations(text, other):
    word = READER.read(text).words[0]
    others = READER.alternatives(word)
    assert other in ["-".join(s.pronounced for s in syllables) for syllables in others]
    assert word.syllables not in others
    assert len(set(others)) == len(others)


def test_a_users_pronunciation_has_no_rival_from_the_dictionary():
    reader = Reader({"read": "R-AY1-D"})
    assert reader.alternatives(reader.read("read").words[0]) == ()


@pytest.mark.parametrize(
    ("text", "rises"),
    [
        ("You are going home.", False),
        ("Are you going home?", True),
        ("So where are you going?", False),
        ("Do you know where he is going?", True),
    ],
)
def test_only_yes_no_questions_rise(text, rises):
    contour = ProsodyModel(None, load_language("en")).predict(READER.read(text)).contour
    assert (contour[-1, -1] > contour[-1, 0]) == rises


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.text("aAIsStTxé'’.-, 1$?\nß", max_size=8) | st.text(max_size=3)).map("".join))
def test_any_text_gives_a_well_formed_reading(text):
    reading = READER.read(text)
    assert Reading.from_json(reading.to_json()) == reading
    for word in reading.words:
        for syllable in (s for form in (word.syllables, *READER.alternatives(word)) for s in form):
            assert set(syllable.pronounced.split("-")) <= set(SYMBOLS)
            assert sum(PHONES[phone].is_vowel for phone in syllable.phones) <= 1
    prosody = ProsodyModel(None, load_language("en")).predict(reading)
    assert len(prosody.accents) == len(reading.syllables)


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("ko", "error Docker getUserName API", "에러 도커 겟유저네임 에이피아이"),
        ("ja", "Dockerのerror", "ドッカーノエラー"),
        ("ja", "getUserNameとAPI", "ゲットユーザーネームトエーピーアイ"),
        ("ja", "NakagamiとMike", "ナカガミトマイク"),
        ("zh", "user", "you1 ze5"),
        ("zh", "API", "ei1 pi4 ai4"),
    ],
)
def test_other_languages_borrow_english_words(code, text, expected):
    reader = load_language(code).reader
    assert (reader.spell if code == "ko" else reader.pronounce)(text) == expected


def test_text_without_latin_letters_loads_no_english_model():
    program = """
from jogak.tasks.text.en.models import load_model
from jogak.tasks.text.language import load_language
load_language("ko").reader.spell("사과 3개")
load_language("ja").reader.read("りんごを3個")
print(load_model.cache_info().currsize)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "0"
