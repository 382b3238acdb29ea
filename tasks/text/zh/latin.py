"""Latin letters and words, as the nearest Mandarin syllables."""

import re
import unicodedata
from functools import lru_cache
from string import ascii_uppercase

from jogak.tasks.text.en.lexicon import is_listed
from jogak.tasks.text.en.words import is_spelt, word_sounds
from jogak.tasks.text.zh.pinyin import NEUTRAL, Pinyin, parse_pinyin, syllables_of

_LETTER_NAMES = (
    "ei1,bi4,xi1,di4,yi4,ai2 fu5,ji4,ei2 chi5,ai4,zhei4,kei4,ai2 ou5,ai2 mu5,en1,ou1,pi4,kiu4,"
    "a4 er5,ai2 si5,ti4,you1,wei1,da2 bu5 liu5,ai2 ke5 si5,wai4,zei4"
)
_LETTERS = dict(zip(ascii_uppercase, map(syllables_of, _LETTER_NAMES.split(",")), strict=True))
_SPELLED_OUT = {"app", "ok", "vip", "ios", "www", "id", "pc", "ai", "usb", "cn", "edu", "io"}
CLITIC = "['’](?:s|t|m|d|ll|re|ve)(?![A-Za-z])"
_PART = re.compile(  # i, Phone
    rf"[A-Z]{{2,}}(?=s\b)|(?:(?:Mc)?[A-Z]?[a-z]+|\bI(?='))(?:{CLITIC})?|[A-Z]+(?![a-z])"
)


def _table(entries: str) -> dict[str, list[str]]:
    return {name: values.split("/") for name, values in (e.split(":") for e in entries.split())}


# A consonant's initial, and the syllable that it makes when no vowel follows.
_CONSONANTS = _table(
    "B:b/bu CH:ch/chi D:d/de DH:z/zi F:f/fu G:g/ge HH:h/he JH:zh/zhi K:k/ke L:l/ou M:m/mu N:n/en "
    "NG:n/en P:p/pu R:r/er S:s/si SH:sh/shi T:t/te TH:s/si V:w/fu W:w/wu Y:y/yi Z:z/zi ZH:r/ri"
)
# A vowel's final: alone, before n, and before ng.
_VOWELS = _table(
    "AA:a/an/ang AE:ai/an/ang AH:a/en/ang AO:ao/ang/ong AW:ao/ang/ang AY:ai/an/ang EH:ai/en/eng "
    "ER:e/en/eng EY:ei/en/eng IH:i/in/ing IY:i/in/ing OW:ou/ong/ong OY:ao/ong/ong UH:u/un/ong "
    "UW:u/un/ong"
)
_RESPELT = {
    "yu": "you", "yiu": "you", "wiu": "you", "wun": "wen", "yun": "yong", "wao": "wo", "wou": "wo",
    "fao": "fo", "wong": "wang",
}  # fmt: skip
_BEFORE_I = {"s": "x", "sh": "x", "z": "j", "zh": "j", "ch": "q", "r": "l", "": "y"}


@lru_cache(maxsize=4096)
def read_latin(word: str) -> tuple[tuple[str, Pinyin], ...]:
    """Each syllable with the letters that it starts: acronyms by letter, words by sound."""
    if not word.isascii() and (marked := parse_pinyin(word)) and marked.tone != NEUTRAL:
        return ((word, marked),)
    plain = "".join(unicodedata.normalize("NFD", letter)[0] for letter in word.replace("’", "'"))
    read: list[tuple[str, Pinyin]] = []
    for part in _PART.findall(plain):
        phones = list(word_sounds(part.lower())) if _is_word(part) else []
        pieces = (
            [(part, read_arpabet(phones))]
            if phones
            else [(letter, list(_LETTERS[letter.upper()])) for letter in part if letter != "'"]
        )
        for text, sounds in pieces:
            read += [(text * (number == 0), sound) for number, sound in enumerate(sounds)]
    return tuple(read)


def _is_word(part: str) -> bool:
    word = part.lower()
    is_acronym = part.isupper() and (len(word) <= 3 or (len(word) <= 5 and not is_listed(word)))
    return not (is_acronym or word in _SPELLED_OUT or is_spelt(part))


def read_arpabet(phones: list[str]) -> list[Pinyin]:
    """Stressed syllables take the first tone, or the fourth if last. The rest are neutral."""
    names = [phone.rstrip("012") for phone in phones] + ["", ""]
    sounds: list[Pinyin] = []
    at, stressed = 0, None
    while at < len(phones):
        initial, glide = "", ""
        if names[at] in _CONSONANTS:
            initial, alone = _CONSONANTS[names[at]]
            if names[at + 1] == "Y" and names[at + 2] == "UW":
                at, glide = at + 1, "i"
            at += 1
            if names[at] not in _VOWELS:
                sounds += syllables_of(alone)
                continue
        elif names[at] not in _VOWELS:
            at += 1
            continue
        is_stressed = not phones[at].endswith("0")
        finals = _VOWELS[names[at]] if is_stressed or names[at] != "AH" else _VOWELS["ER"]
        is_closed = names[at + 1] in ("N", "NG") and names[at + 2] not in _VOWELS
        final = finals[len(names[at + 1]) if is_closed else 0]
        if is_stressed:
            stressed = len(sounds)
        base = _nearest_syllable(initial, "iu" if glide else final)
        sounds.append(Pinyin(base, 1 if is_stressed else NEUTRAL))
        at += 1 + is_closed
    if stressed is not None and stressed == len(sounds) - 1:
        sounds[-1] = sounds[-1]._replace(tone=4)
    return sounds


def _nearest_syllable(initial: str, final: str) -> str:
    if final.startswith("i"):
        initial = _BEFORE_I.get(initial, initial)
        if initial in ("w", "f", "h", "g", "k") and final != "iu":
            final = {"i": "ei", "in": "en", "ing": "eng"}[final]
    elif final.startswith("u"):
        initial = initial or "w"
    elif final == "e" and initial in ("b", "p", "f", "w"):
        final = "o"
    base = initial + final
    base = _RESPELT.get(base, base)
    candidates = (base, initial + final.replace("o", "e"), initial + "e")
    return next((candidate for candidate in candidates if parse_pinyin(candidate)), "e")
