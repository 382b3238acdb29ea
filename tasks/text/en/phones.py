"""The phones of English, and the syllables that a word's ARPAbet makes of them."""

from functools import lru_cache

from jogak.tasks.text.en.arpabet import Sounds, is_vowel, syllabify
from jogak.tasks.text.phones import Manner, Phone, PhoneTable, Quality
from jogak.tasks.text.reading import Syllable

PRIMARY, SECONDARY, UNSTRESSED = 1, 2, 3  # the values of `Syllable.tone`
_TONES = {"1": PRIMARY, "2": SECONDARY, "0": UNSTRESSED}


def _vowel(symbol: str, ipa: str, quality: Quality, end: Quality | None = None) -> Phone:
    manner: Manner = "diphthong" if end else "monophthong"
    return Phone(symbol, ipa, manner, voiced=True, quality=quality, end_quality=end)


# ARPAbet, with General American qualities. AX is AH0, the schwa.
PHONES = PhoneTable(
    [
        Phone("P", "p", "stop", "labial", "aspirated"),
        Phone("T", "t", "stop", "alveolar", "aspirated"),
        Phone("K", "k", "stop", "velar", "aspirated"),
        Phone("B", "b", "stop", "labial", voiced=True),
        Phone("D", "d", "stop", "alveolar", voiced=True),
        Phone("G", "ɡ", "stop", "velar", voiced=True),
        Phone("CH", "tʃ", "affricate", "palatal", "aspirated"),
        Phone("JH", "dʒ", "affricate", "palatal", voiced=True),
        Phone("F", "f", "fricative", "labial"),
        Phone("TH", "θ", "fricative", "dental"),
        Phone("S", "s", "fricative", "alveolar"),
        Phone("SH", "ʃ", "fricative", "palatal"),
        Phone("HH", "h", "fricative", "glottal"),
        Phone("V", "v", "fricative", "labial", voiced=True),
        Phone("DH", "ð", "fricative", "dental", voiced=True),
        Phone("Z", "z", "fricative", "alveolar", voiced=True),
        Phone("ZH", "ʒ", "fricative", "palatal", voiced=True),
        Phone("M", "m", "nasal", "labial", voiced=True),
        Phone("N", "n", "nasal", "alveolar", voiced=True),
        Phone("NG", "ŋ", "nasal", "velar", voiced=True, coda=True),
        Phone("L", "l", "liquid", "alveolar", voiced=True),
        Phone("R", "ɹ", "liquid", "retroflex", voiced=True),
        Phone("Y", "j", "glide", voiced=True, quality=(0.0, 0.0, 0.0)),
        Phone("W", "w", "glide", voiced=True, quality=(0.0, 1.0, 1.0)),
        _vowel("IY", "i", (0.0, 0.0, 0.0)),
        _vowel("IH", "ɪ", (0.25, 0.2, 0.0)),
        _vowel("EH", "ɛ", (0.6, 0.2, 0.0)),
        _vowel("AE", "æ", (0.9, 0.2, 0.0)),
        _vowel("AA", "ɑ", (1.0, 0.8, 0.1)),
        _vowel("AO", "ɔ", (0.7, 1.0, 0.7)),
        _vowel("UH", "ʊ", (0.25, 0.75, 0.6)),
        _vowel("UW", "u", (0.05, 0.75, 1.0)),
        _vowel("AH", "ʌ", (0.7, 0.6, 0.0)),
        _vowel("AX", "ə", (0.45, 0.5, 0.1)),
        Phone("ER", "ɚ", "monophthong", voiced=True, quality=(0.4, 0.55, 0.4), ending="r"),
        _vowel("EY", "eɪ", (0.4, 0.1, 0.0), (0.1, 0.05, 0.0)),
        _vowel("AY", "aɪ", (1.0, 0.6, 0.0), (0.3, 0.15, 0.0)),
        _vowel("OY", "ɔɪ", (0.55, 1.0, 0.8), (0.25, 0.2, 0.0)),
        _vowel("AW", "aʊ", (1.0, 0.4, 0.0), (0.4, 0.85, 0.7)),
        _vowel("OW", "oʊ", (0.5, 0.8, 0.6), (0.2, 0.9, 0.9)),
    ]
)


@lru_cache(maxsize=1 << 14)
def word_syllables(text: str, sounds: Sounds) -> tuple[Syllable, ...]:
    """English spelling does not divide by syllable, so the first has all of the text."""
    return tuple(
        Syllable(
            "" if number else text,
            "-".join(part),
            tuple("AX" if sound == "AH0" else sound.rstrip("012") for sound in part),
            next((_TONES[sound[-1]] for sound in part if is_vowel(sound)), UNSTRESSED),
        )
        for number, part in enumerate(syllabify(sounds))
    )
