"""What SSML has to know about Korean."""

import re
from itertools import product

from jogak.tasks.text.ko import hangul
from jogak.tasks.text.ko.phones import syllable_phones
from jogak.tasks.text.markup import Notation, Syllables, Wording, symbol_names


def _hangul() -> Syllables:
    onsets = sorted(hangul.INITIALS, key=lambda letter: letter != "ㅇ")
    vowels = sorted(hangul.VOWELS, key=lambda letter: letter in "ㅐㅒㅙㅚ")
    letters = product(onsets, vowels, ("", *hangul.SPOKEN_FINALS))
    return {s: syllable_phones(s, False) for s in (hangul.compose(*three) for three in letters)}


NOTATION = Notation(
    names=("hangul",),
    syllables=_hangul,
    separator="",
    joins_before=re.compile(r"[가-힣]{0,20}\Z"),
    joins_after=re.compile("[가-힣]{0,20}"),
    has_liaison=True,
    variants=(
        ("ː", ""), ("\u0348", "*"), (r"t\*[ɕʃ]\*?", "ʨ*"), ("[td][ɕʑʃʒ]|[ʥc]", "ʨ"),
        ("[ɕʃ]", "s"), ("sʰ", "s"), ("[gɡ]", "k"), ("d", "t"), ("b", "p"), ("[ɦçxɸβʝɣ]", "h"),
        ("ɲ", "n"), ("[ɭʎɾr]", "l"), ("ɛ", "e"), ("[ɘə]", "ʌ"), ("ɐ", "a"), ("ɨ", "ɯ"),
        ("ø", "we"), ("y", "wi"), ("ɥ", "w"), ("ʷ", "w"), ("ʲ", "j"),
    ),
)  # fmt: skip

WORDING = Wording(
    digits=tuple("공일이삼사오육칠팔구"),
    telephone_digits=tuple("공일이삼사오육칠팔구"),
    symbols=symbol_names("하이픈 밑줄 점 골뱅이 슬래시 샵 별표 플러스 앤드 콜론 등호"),
    comma=", ",
    space=" ",
    ordinal="{}번째",
    ordinal_prefixes=("제",),
    ordinal_suffixes=("번째", "째", "위", "등", "차", "회"),
    date={"y": "{}년", "m": "{}월", "d": "{}일"},
    clock=("{}시", "{}분", "{}초"),
    duration=("{}분", "{}초"),
    half_days=("오전", "오후"),
    particles=re.compile(
        "(?:에게|에서|부터|까지|처럼|보다|으로|[이가은는을를의에와과도만로]){1,2}(?![가-힣])"
    ),
)
