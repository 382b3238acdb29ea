import pytest

from jogak.storage.errors import InputError
from jogak.tasks.text.language import load_language
from jogak.tasks.text.ssml.ipa import from_ipa


@pytest.mark.parametrize(
    ("ipa", "arpabet"),
    [
        ("təˈmeɪˌtoʊ", "T-AH0-M-EY1-T-OW2"),
        ("/təˈmɑː.təʊ/", "T-AH0-M-AA1-T-OW0"),
        ("ˈbʌɾn̩", "B-AH1-T-AH0-N"),
        ("ˈt͡ʃɜːtʃ", "CH-ER1-CH"),
        ("nu ˈjɔrk", "N-UW1 Y-AO1-R-K"),
        ("'bɝgər", "B-ER1-G-ER0"),
    ],
)
def test_ipa_as_dictionaries_write_it(ipa, arpabet):
    assert from_ipa(ipa, load_language("en")) == arpabet


@pytest.mark.parametrize(
    ("inside", "expected"),
    [
        ('<phoneme alphabet="ipa" ph="pɪˈkɑn">pecan</phoneme>', "P-IH0-K-AA1-N"),
        ('<phoneme alphabet="cmu-arpabet" ph="K AE1 T">dog</phoneme>\'s', "K-AE1-T-S"),
        ('<phoneme ph="N-UW1 Y-AO1-R-K">NY</phoneme>', "N-UW1-Y-AO1-R-K"),
        ('<say-as interpret-as="characters">a1</say-as>', "EY1 W-AH1-N"),
    ],
)
def test_what_is_said(parse, inside, expected):
    reader = load_language("en").reader
    (spans,) = parse(inside, "en")
    words = [w for s in spans for w in reader.read(s.text, pronunciation=s.pronunciation).words]
    assert " ".join("-".join(s.pronounced for s in w.syllables) for w in words) == expected


@pytest.mark.parametrize(
    ("attributes", "content", "words"),
    [
        ('"digits"', "120", "one two zero"),
        ('"cardinal"', "1984", "one thousand nine hundred eighty-four"),
        ('"ordinal"', "22", "twenty-second"),
        ('"date" format="dmy"', "1/3/2024", "March first, twenty twenty-four"),
        ('"date"', "March 3, 2020", "March third, twenty twenty"),
        ('"date" format="y"', "1905", "nineteen oh five"),
        ('"time"', "2:30 pm", "two thirty p.m."),
        ('"telephone"', "555-0100", "five five five, zero one zero zero"),
    ],
)
def test_say_as(parse, attributes, content, words):
    ((span,),) = parse(f"<say-as interpret-as={attributes}>{content}</say-as>", "en")
    assert load_language("en").reader.spell(span.text) == words


@pytest.mark.parametrize(
    ("attributes", "message"),
    [('alphabet="ipa" ph="ʁuʒ"', "no English syllable"), ('ph="roozh"', "not ARPAbet")],
)
def test_a_bad_pronunciation_is_refused(parse, attributes, message):
    with pytest.raises(InputError, match=message):
        parse(f"<phoneme {attributes}>rouge</phoneme>", "en")
