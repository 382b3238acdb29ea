"""What SSML has to know about Japanese."""

import re
from itertools import product

from jogak.tasks.text.ja import kana
from jogak.tasks.text.markup import Notation, Syllables


def _katakana() -> Syllables:
    plain = [chr(code) for code in range(ord("ア"), ord("ヴ") + 1)]
    plain = [letter for letter in plain if letter not in "ィゥェォャュョヮヰヱヲヂヅ"]
    morae = [*plain, *(letter + small for letter, small in product(plain, "ァィゥェォャュョ"))]
    morae = [mora for mora in morae if kana.split_morae(mora) == [mora]]
    return {mora: kana.mora_phones(mora, before="", after="") for mora in morae}


NOTATION = Notation(
    names=("kana", "yomigana"),
    syllables=_katakana,
    separator="",
    joins_before=re.compile(r"[おご]?\Z"),
    joins_after=re.compile("[ぁ-ゖ]{0,20}"),
    has_liaison=False,
    variants=(
        ("[ᵝꜜꜛ]", ""), ("[uɨ]", "ɯ"), ("ä", "a"), ("g", "ɡ"), ("ʃ", "ɕ"), ("ʨ", "tɕ"),
        ("d?[ʑʒ]|ʥ", "ʑ"), ("dz", "z"), ("ʦ", "ts"), ("f", "ɸ"), ("[rɽɺl]", "ɾ"),
        ("[ɰβ](?=a)", "w"), ("([nmɲ]ʲ?)ː", r"ɴ\1"), ("([aiɯeo])ː", r"\1\1"),
        ("(t[sɕ]|[^ɴ]ʲ?)ː", r"ʔ\1"), ("ɲ", "nj"), ("ç", "hj"), ("ʲ", "j"),
        ("(?<=[^aiɯeo .])ji", "i"),
        (r"([ptkbdɡsɕzɸh])(?=\1)", "ʔ"), ("ŋ(?=j?[aiɯeo])", "ɡ"),
        ("(?:nj|[nmŋɰ])(?!j?[aiɯeo])", "ɴ"),
    ),
)  # fmt: skip
