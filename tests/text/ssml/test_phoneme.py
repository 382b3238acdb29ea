import pytest

from jogak.storage.errors import InputError
from jogak.tasks.text.language import load_language
from jogak.tasks.text.markup import notation_of
from jogak.tasks.text.ssml.ipa import from_ipa


@pytest.mark.parametrize(
    ("code", "inside", "expected"),
    [
        ("ko", '<phoneme ph="김빱">김밥</phoneme>을 사요', "김빠블사요"),
        ("ko", '<phoneme ph="김밥">김밥</phoneme>도', "김밥또"),
        ("ko", '<phoneme ph="조각">Jogak</phoneme>이', "조가기"),
        ("ko", '<phoneme alphabet="ipa" ph="kimp͈ap̚">김밥</phoneme>', "김빱"),
        ("zh", '<phoneme alphabet="pinyin" ph="yin4">银</phoneme>行', "yin4hang2"),
        ("zh", '银<phoneme ph="xíng">行</phoneme><phoneme ph="ka1">卡</phoneme>', "yin2xing2ka1"),
        ("ja", '<phoneme alphabet="yomigana" ph="にっぽん">日本</phoneme>は', "ニッポンワ"),
    ],
)
def test_the_given_sounds_take_their_place_among_the_rest(sounds, code, inside, expected):
    assert sounds(inside, code) == expected


def test_a_full_stop_inside_it_ends_no_sentence(parse):
    assert len(parse('<phoneme ph="야후">야! 후</phoneme> 검색')) == 1


def test_a_question_mark_after_it_is_kept(parse):
    [[span]] = parse('<phoneme ph="효꽈">효과</phoneme>?')
    assert (span.text, span.pronunciation) == ("효과?", "효꽈")


@pytest.mark.parametrize(
    ("code", "ipa", "expected"),
    [
        ("ko", "[ˈa̠(ː)nɲjʌ̹ŋɦa̠sʰe̞jo]", "안녕하세요"),
        ("ko", "t͡ɕ͈a̠d͡ʑa̠ŋmjʌ̹n", "짜장면"),
        ("ko", "ɕʰiɭɭa", "실라"),
        ("zh", "ni˧˥ xɑʊ̯˨˩˦", "ni2 hao3"),
        ("zh", "ʂʐ̩⁵¹ t͡ɕi̯ɛ⁵¹", "shi4 jie4"),
        ("zh", "ɤɻ35 t͡sz̩", "er2 zi5"),
        ("zh", "ni²¹⁴⁻³⁵ mən", "ni2 men5"),
        ("ja", "kõ̞ɲ̟ːit͡ɕiβ̞a̠", "コンニチワ"),
        ("ja", "ɡa̠kːo̞ː", "ガッコオ"),
        ("ja", "ɕĩmbɯ̟̃ᵝɴ", "シンブン"),
    ],
)
def test_ipa_as_dictionaries_write_it(code, ipa, expected):
    assert from_ipa(ipa, load_language(code)) == expected


@pytest.mark.parametrize("code", ["ko", "zh", "ja"])
def test_every_syllable_comes_back_from_the_ipa_of_its_phones(code):
    language, notation = load_language(code), notation_of(code)
    syllables = notation.syllables()
    changed = set()
    for name, phones in syllables.items():
        ipa = "".join(language.phones[phone].ipa for phone in phones)
        if syllables[from_ipa(ipa, language).removesuffix(notation.toneless)] != phones:
            changed.add(name)
    assert len(syllables) > 100
    assert changed <= {"ar"}  # which is written as er is


@pytest.mark.parametrize(
    ("code", "inside", "message"),
    [
        ("ko", '<phoneme alphabet="ipa" ph="θɪŋk">씽크</phoneme>', "make no Korean syllable"),
        ("ko", '<phoneme alphabet="x-sampa" ph="a">아</phoneme>', "Use ipa or hangul"),
        ("ko", '<phoneme ph="아"/>', "needs the written word"),
        ("zh", '<phoneme ph="ni3">你好</phoneme>', "fewer syllables"),
        ("ja", '<phoneme ph="漢字">日本</phoneme>', "not kana"),
    ],
)
def test_a_bad_pronunciation_is_refused(parse, code, inside, message):
    with pytest.raises(InputError, match=f"line 1, <phoneme>: .*{message}"):
        parse(inside, code)
