"""What SSML has to know about Mandarin."""

import re
from itertools import product

from jogak.tasks.text.markup import Notation, Syllables
from jogak.tasks.text.zh.phones import FINALS, INITIALS
from jogak.tasks.text.zh.pinyin import parse_pinyin

_WITHOUT_INITIAL = (
    "yi ya ye yao you yan yin yang ying yong yu yue yuan yun wu wa wo wai wei wan wen wang weng"
)


def _pinyin() -> Syllables:
    finals = [final.symbol for final in FINALS]
    short = [f for f in finals if f not in ("iou", "uei", "uen", "ii", "iii")] + ["iu", "ui", "un"]
    spellings = [onset.symbol + final for onset, final in product(INITIALS, short)]
    spellings += _WITHOUT_INITIAL.split()
    spellings += [final for final in finals if final[0] in "aeo"]
    sounds = (parse_pinyin(spelling + erhua) for erhua in ("", "r") for spelling in spellings)
    return {str(sound)[:-1]: sound.phones for sound in sounds if sound}


NOTATION = Notation(
    names=("pinyin",),
    syllables=_pinyin,
    separator=" ",
    joins_before=re.compile(r"[\u3400-\u9fff]{0,20}\Z"),
    joins_after=re.compile("[\u3400-\u9fff]{0,20}"),
    has_liaison=False,
    variants=(
        ("ː|ˀ|ʔ", ""), ("[zɹʐɻ]̩|[ɿʅɨ]", "ɨ"), ("b", "p"), ("[ɡg]", "k"), ("dʑ|ʨ", "tɕ"),
        ("[dɖ]ʐ|tʂ", "ʈʂ"), ("dz|ʦ", "ts"), ("d", "t"), ("ʐ", "ɻ"), ("[hχ]", "x"),
        ("[ɑäɐ]", "a"), ("[ɤʌ]", "ə"), ("ɔ", "o"), ("[ɪj]", "i"), ("[ʊw]", "u"), ("ɥ", "y"),
        ("[ɛæ]", "e"), ("(?<=[iy])an(?![aeiouə])", "en"), ("(?<=i)i|(?<=u)u", ""),
        ("yy", "y"), ("yŋ", "iuŋ"), ("iəŋ", "iŋ"), ("oŋ", "uŋ"), ("ɚ|ɻ(?![aeiouəɨ])", "˞"),
        ("(?<![^ .0-9])ə?˞", "a˞"),
    ),
    tones={
        **dict.fromkeys(("1", "55", "44"), "1"), **dict.fromkeys(("2", "35"), "2"),
        **dict.fromkeys(("3", "214", "213", "21"), "3"),
        **dict.fromkeys(("4", "51", "53", "41"), "4"),
    },
    toneless="5",
)  # fmt: skip
