"""Each language's notation for pronunciations, and how IPA is written for that language."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import product

from jogak.tasks.text.ja import kana
from jogak.tasks.text.ko import hangul
from jogak.tasks.text.ko.phones import syllable_phones
from jogak.tasks.text.zh.phones import FINALS, INITIALS
from jogak.tasks.text.zh.pinyin import parse_pinyin

Syllables = Mapping[str, tuple[str, ...]]

_WITHOUT_INITIAL = (
    "yi ya ye yao you yan yin yang ying yong yu yue yuan yun wu wa wo wai wei wan wen wang weng"
)


@dataclass(frozen=True)
class Notation:
    """That of `jogak pronounce`."""

    names: tuple[str, ...]  # that `alphabet` may give it
    syllables: Callable[[], Syllables]  # with their phones; of two alike, the first is preferred
    separator: str
    # The text before and after a `phoneme` that has to be read in one piece with it.
    joins_before: re.Pattern[str]
    joins_after: re.Pattern[str]
    # Whether a given pronunciation still changes where it meets the next syllable.
    has_liaison: bool
    # Rewritings, in order, that bring narrow and broad IPA and the phone table to one spelling.
    variants: tuple[tuple[str, str], ...]
    tones: Mapping[str, str] = field(default_factory=dict)  # by contour, in Chao's numbers
    toneless: str = ""


def _hangul() -> Syllables:
    onsets = sorted(hangul.INITIALS, key=lambda letter: letter != "ㅇ")
    vowels = sorted(hangul.VOWELS, key=lambda letter: letter in "ㅐㅒㅙㅚ")
    letters = product(onsets, vowels, ("", *hangul.SPOKEN_FINALS))
    return {s: syllable_phones(s, False) for s in (hangul.compose(*three) for three in letters)}


def _pinyin() -> Syllables:
    finals = [final.symbol for final in FINALS]
    short = [f for f in finals if f not in ("iou", "uei", "uen", "ii", "iii")] + ["iu", "ui", "un"]
    spellings = [onset.symbol + final for onset, final in product(INITIALS, short)]
    spellings += _WITHOUT_INITIAL.split()
    spellings += [final for final in finals if final[0] in "aeo"]
    sounds = (parse_pinyin(spelling + erhua) for erhua in ("", "r") for spelling in spellings)
    return {str(sound)[:-1]: sound.phones for sound in sounds if sound}


def _katakana() -> Syllables:
    plain = [chr(code) for code in range(ord("ア"), ord("ヴ") + 1)]
    plain = [letter for letter in plain if letter not in "ィゥェォャュョヮヰヱヲヂヅ"]
    morae = [*plain, *(letter + small for letter, small in product(plain, "ァィゥェォャュョ"))]
    morae = [mora for mora in morae if kana.split_morae(mora) == [mora]]
    return {mora: kana.mora_phones(mora, before="", after="") for mora in morae}


NOTATIONS = {
    "ko": Notation(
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
    ),
    "zh": Notation(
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
    ),
    "ja": Notation(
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
    ),
}  # fmt: skip
