"""What SSML has to know about Korean."""

import re
from itertools import product

from jogak.tasks.text.ko import hangul
from jogak.tasks.text.ko.phones import syllable_phones
from jogak.tasks.text.markup import Notation, Syllables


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
