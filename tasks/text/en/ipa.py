"""IPA as American and British dictionaries write it, to ARPAbet."""

import re
import unicodedata

from jogak.tasks.text.en.arpabet import VOWELS, Sounds, sounds_table
from jogak.tasks.text.en.phones import PHONES

_SOUNDS = {phone.ipa: (phone.symbol,) for phone in PHONES if phone.ipa} | sounds_table("""
    g=G r=R ɾ=T ʔ=T ɫ=L ʍ=W x=K ʧ=CH ʤ=JH y=Y a=AA ɒ=AA ɐ=AH e=EH o=OW ɜ=ER ɝ=ER ɨ=IH ᵻ=IH ʉ=UW
    əʊ=OW ou=OW ei=EY ai=AY ʌɪ=AY au=AW ɔi=OY oɪ=OY ɜɹ=ER ɝɹ=ER ɪə=IH-R ɛə=EH-R eə=EH-R ʊə=UH-R
    ɪəɹ=IH-R ɛəɹ=EH-R eəɹ=EH-R ʊəɹ=UH-R oɹ=AO-R ᵊ=AX
""")
_STRESSES = {"ˈ": "1", "'": "1", "ˌ": "2"}
_SYMBOL = re.compile("|".join(sorted(_SOUNDS, key=len, reverse=True)) + "|.")
_IGNORED = re.compile("[/\\[\\]()‿ːˑ:ʰʲʷ\u0300-\u036f]")


def to_arpabet(ipa: str) -> str | None:
    """None if it has a sound that English lacks."""
    text = re.sub("(.)[\u0329\u030d]", r"ə\1", unicodedata.normalize("NFD", ipa))  # syllabic
    text = _IGNORED.sub("", text).replace("r", "ɹ").replace("ə˞", "ɚ").replace("ɜ˞", "ɝ")
    words = [_word(re.sub("əɹ(?![aeiouæɑɒɔəɛɪʊʌ])", "ɚ", word)) for word in text.split()]
    return " ".join("-".join(word) for word in words if word) if all(words) else None


def _word(ipa: str) -> Sounds | None:
    sounds = []
    is_marked = bool(re.search("[ˈ']", ipa))
    stress = "0"
    for symbol in _SYMBOL.findall(ipa.replace("-", ".")):
        if symbol not in _SOUNDS and symbol not in (*_STRESSES, "."):
            return None
        stress = _STRESSES.get(symbol, stress)
        for sound in _SOUNDS.get(symbol, ()):
            if sound in VOWELS and not is_marked:  # the first full vowel, then
                stress, is_marked = "1", True
            if sound in VOWELS or sound == "AX":
                sound, stress = sound.replace("AX", "AH") + stress, "0"
            sounds.append(sound)
    return tuple(sounds)
