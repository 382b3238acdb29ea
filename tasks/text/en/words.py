"""One word's sounds out of context, which the other languages borrow too."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from jogak.tasks.text.en.arpabet import Sounds, demoted, is_vowel, listed, sounds_table
from jogak.tasks.text.en.derivation import derive, with_s
from jogak.tasks.text.en.letter_to_sound import shipped_model
from jogak.tasks.text.en.lexicon import Kind, look_up

_LETTERS = sounds_table("""
    a=EY1 b=B-IY1 c=S-IY1 d=D-IY1 e=IY1 f=EH1-F g=JH-IY1 h=EY1-CH i=AY1 j=JH-EY1 k=K-EY1 l=EH1-L
    m=EH1-M n=EH1-N o=OW1 p=P-IY1 q=K-Y-UW1 r=AA1-R s=EH1-S t=T-IY1 u=Y-UW1 v=V-IY1
    w=D-AH1-B-AH0-L-Y-UW0 x=EH1-K-S y=W-AY1 z=Z-IY1
""")
# In capitals these are spelt, although they are words too.
_INITIALISMS = frozenset(
    listed("""
        US IT ID AM LED ER OH PA MA LA AD EST ETA SOS SAT ACT DOE PET CIS ADO ERA IRA EM EH HA MI
        RE RAF DOB COD AKA ASAP USA WHO UPS DUI ABS SAP SEC FA BA IDE ISO IMO ORM OTA IOU
    """)
)
# These are words, although they are not everyday ones.
_ACRONYMS = frozenset(listed("ROM LAN SIM GIF CAD DOS KIA VAT BOB TOM JIM JOE SAM BEN ANN LEE DAN"))
_PARTS = re.compile(r"[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+(?:'[a-z]+)*")
_ONSET = "(?:[^aeiou]|[bcfgps]l|[bcdfgpt]r|s[ckmnptw]|[cpstw]h|tw|s[cpt]r|[ct]hr|sch)"
_CODA = "(?:[lmnr]?[^aeiou]|s[kpt]|[cfpx]t|ck|[cgpst]h|ss|ff)s?"
_SAYABLE = re.compile(rf"{_ONSET}?(?:[aeiouy]{{1,2}}[^aeiouy]{{1,3}})*[aeiouy]{{1,2}}(?:{_CODA})?")
_UNACCENTED = str.maketrans(
    {"ß": "ss", "æ": "ae", "Æ": "Ae", "œ": "oe", "Œ": "Oe", "þ": "th", "Þ": "Th", "ð": "th"}
    | dict(zip("øØłŁđĐı’", "oOlLdDi'", strict=True))
)
_LONGEST_WORD = 50


def unaccented(word: str) -> str:
    if word.isascii():
        return word
    return "".join(unicodedata.normalize("NFD", c)[0] for c in word.translate(_UNACCENTED))


def word_parts(word: str) -> list[str]:
    """Cut where the case changes, as in `getUserID`, unless the whole is known, as McCoy is."""
    return [word] if _known(word.lower()) and not _is_plural_acronym(word) else _PARTS.findall(word)


def is_spelt(part: str) -> bool:
    """Whether a word in one case, or with one capital, is said letter by letter."""
    word = part.lower()
    if len(word) == 1 or len(word) > _LONGEST_WORD or part in _INITIALISMS:
        return True
    entry, known = look_up(word), _known(word)
    if known and known[0][-2:] == letter_sounds(word)[-2:] and _has_letter_names(word, known[0]):
        return True
    if not part.isupper() or "'" in part:
        is_short = len(word) <= 3 and not _SAYABLE.fullmatch(word)
        return not known and (is_short or not re.search("[aeiouy]", word))
    if part in _ACRONYMS or word in _additions():
        return False
    if len(word) <= 3:
        return not (entry and entry.kind == Kind.COMMON and _SAYABLE.fullmatch(word))
    if known or derive(word):
        return False
    return not _SAYABLE.fullmatch(word) or (len(word) == 4 and word[0] in "aeiou")


def letter_sounds(letters: str) -> Sounds:
    """The letters' names, with the main stress on the last."""
    *others, last = (_LETTERS[letter] for letter in letters.lower() if letter in _LETTERS)
    return demoted(tuple(sound for name in others for sound in name)) + last


@lru_cache(maxsize=1 << 14)
def pronunciations(word: str) -> tuple[Sounds, ...]:
    """The ways to say some ASCII letters and apostrophes, the usual one first."""
    lower = word.lower()
    if lower.count("'") > 3:
        return pronunciations(word.replace("'", ""))
    if lower.endswith("'s") and (word[:-2].isupper() or not _known(lower)) and word[:-2].strip("'"):
        return tuple(map(with_s, pronunciations(word[:-2].rstrip("'"))))
    if _is_plural_acronym(word):
        return tuple(map(with_s, pronunciations(word[:-1])))
    parts = [word] if word.isupper() else word_parts(word)
    if len(parts) > 1:
        return (tuple(sound for part in parts for sound in pronunciations(part)[0]),)
    if is_spelt(word):
        return (letter_sounds(word),)
    return _known(lower) or (word_sounds(lower),)


def word_sounds(word: str) -> Sounds:
    """A lower-case word that `is_spelt` has passed."""
    if known := _known(word) or _known(word.strip("'")):
        return known[0]
    return derive(word) or shipped_model().guess(word) or letter_sounds(word)


def _is_plural_acronym(word: str) -> bool:
    return len(word) > 2 and word[-1] == "s" and word[:-1].isupper() and word[-2] != "'"


def _has_letter_names(word: str, sounds: Sounds) -> bool:
    return sum(map(is_vowel, sounds)) >= len(word)


def _known(word: str) -> tuple[Sounds, ...]:
    entry, added = look_up(word), _additions().get(word)
    return (*([added] if added else ()), *(entry.pronunciations if entry else ()))


@cache
def _additions() -> dict[str, Sounds]:
    text = Path(__file__).with_name("additions.txt").read_text(encoding="utf-8")
    return sounds_table(re.sub("#.*", "", text))
