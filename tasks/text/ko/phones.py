"""The phones of Seoul Korean, and those of a pronounced syllable."""

from functools import cache

from jogak.tasks.text.ko.hangul import split
from jogak.tasks.text.phones import Phone, PhoneTable

# Symbols follow the Revised Romanization; capitals are codas. Lax consonants are listed as
# voiceless, although they are often voiced between voiced sounds.
PHONES = PhoneTable(
    [
        Phone("g", "k", "stop", "velar", "lax"),
        Phone("kk", "k͈", "stop", "velar", "tense"),
        Phone("k", "kʰ", "stop", "velar", "aspirated"),
        Phone("d", "t", "stop", "alveolar", "lax"),
        Phone("tt", "t͈", "stop", "alveolar", "tense"),
        Phone("t", "tʰ", "stop", "alveolar", "aspirated"),
        Phone("b", "p", "stop", "labial", "lax"),
        Phone("pp", "p͈", "stop", "labial", "tense"),
        Phone("p", "pʰ", "stop", "labial", "aspirated"),
        Phone("j", "tɕ", "affricate", "palatal", "lax"),
        Phone("jj", "t͈ɕ", "affricate", "palatal", "tense"),
        Phone("ch", "tɕʰ", "affricate", "palatal", "aspirated"),
        Phone("s", "s", "fricative", "alveolar", "lax"),
        Phone("ss", "s͈", "fricative", "alveolar", "tense"),
        Phone("sh", "ɕ", "fricative", "palatal", "lax"),
        Phone("ssh", "ɕ͈", "fricative", "palatal", "tense"),
        Phone("h", "h", "fricative", "glottal"),
        Phone("m", "m", "nasal", "labial", voiced=True),
        Phone("n", "n", "nasal", "alveolar", voiced=True),
        Phone("r", "ɾ", "liquid", "alveolar", voiced=True),
        # The second half of ㄹㄹ is made further back than the tap.
        Phone("l", "l", "liquid", "retroflex", voiced=True),
        Phone("K", "k̚", "stop", "velar", coda=True),
        Phone("T", "t̚", "stop", "alveolar", coda=True),
        Phone("P", "p̚", "stop", "labial", coda=True),
        Phone("N", "n", "nasal", "alveolar", voiced=True, coda=True),
        Phone("M", "m", "nasal", "labial", voiced=True, coda=True),
        Phone("NG", "ŋ", "nasal", "velar", voiced=True, coda=True),
        Phone("L", "l", "liquid", "retroflex", voiced=True, coda=True),
        Phone("y", "j", "glide", voiced=True, quality=(0.0, 0.0, 0.0)),
        Phone("w", "w", "glide", voiced=True, quality=(0.0, 1.0, 1.0)),
        Phone("ɰ", "ɰ", "glide", voiced=True, quality=(0.0, 0.75, 0.0)),
        Phone("i", "i", "monophthong", voiced=True, quality=(0.0, 0.0, 0.0)),
        Phone("e", "e", "monophthong", voiced=True, quality=(0.45, 0.1, 0.0)),
        Phone("a", "a", "monophthong", voiced=True, quality=(1.0, 0.55, 0.0)),
        Phone("eo", "ʌ", "monophthong", voiced=True, quality=(0.65, 0.9, 0.2)),
        Phone("o", "o", "monophthong", voiced=True, quality=(0.25, 1.0, 1.0)),
        Phone("u", "u", "monophthong", voiced=True, quality=(0.05, 0.85, 1.0)),
        Phone("eu", "ɯ", "monophthong", voiced=True, quality=(0.1, 0.65, 0.0)),
    ]
)

_ONSETS = {
    "ㄱ": "g", "ㄲ": "kk", "ㅋ": "k", "ㄷ": "d", "ㄸ": "tt", "ㅌ": "t", "ㅂ": "b", "ㅃ": "pp",
    "ㅍ": "p", "ㅈ": "j", "ㅉ": "jj", "ㅊ": "ch", "ㅅ": "s", "ㅆ": "ss", "ㅎ": "h", "ㅁ": "m",
    "ㄴ": "n", "ㄹ": "r", "ㅇ": "",
}  # fmt: skip
_NUCLEI = {
    "ㅏ": "a", "ㅐ": "e", "ㅑ": "y a", "ㅒ": "y e", "ㅓ": "eo", "ㅔ": "e", "ㅕ": "y eo",
    "ㅖ": "y e", "ㅗ": "o", "ㅘ": "w a", "ㅙ": "w e", "ㅚ": "w e", "ㅛ": "y o", "ㅜ": "u",
    "ㅝ": "w eo", "ㅞ": "w e", "ㅟ": "w i", "ㅠ": "y u", "ㅡ": "eu", "ㅢ": "ɰ i", "ㅣ": "i",
}  # fmt: skip
_CODAS = {"": "", "ㄱ": "K", "ㄴ": "N", "ㄷ": "T", "ㄹ": "L", "ㅁ": "M", "ㅂ": "P", "ㅇ": "NG"}


@cache
def syllable_phones(syllable: str, after_lateral: bool) -> tuple[str, ...]:
    """The phones of a syllable as pronounced, which has one of the seven spoken finals."""
    initial, vowel, final = split(syllable)
    onset, nucleus = _ONSETS[initial], _NUCLEI[vowel].split()
    if onset == "r" and after_lateral:
        onset = "l"
    elif onset in ("s", "ss") and (nucleus[0] == "y" or vowel in "ㅣㅟ"):
        onset += "h"
    elif onset in ("j", "jj", "ch") and nucleus[0] == "y":
        del nucleus[0]  # the affricates are palatal already: 쟈 sounds as 자
    return tuple(phone for phone in (onset, *nucleus, _CODAS[final]) if phone)
