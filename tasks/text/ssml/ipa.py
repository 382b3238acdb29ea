"""IPA to a language's own notation, by way of the IPA that its phone table gives."""

import re
import unicodedata
from functools import cache

from jogak.storage.errors import InputError
from jogak.tasks.text.language import Language, load_language
from jogak.tasks.text.markup import Notation, notation_of

_TONE_DIGITS = str.maketrans("˩˨˧˦˥¹²³⁴⁵⁰", "12345123450")
# Stress, brackets, and every diacritic but those for tense and syllabic consonants.
_IGNORED = re.compile("[ˈˌ'/\\[\\]()⁽⁾‿\u0300-\u0326\u0328\u032a-\u0347\u0349-\u036f]")
_CHUNK = re.compile(r"([^ .0-9⁻-]+)([-⁻0-9]*)")
_VOWELS = "aeiouyɯʌəɨjwɰ"
_LONGEST_SYLLABLE = 9


def from_ipa(ipa: str, language: Language) -> str:
    notation = notation_of(language.code)
    given = notation.from_ipa(ipa) if notation.from_ipa else _by_syllable(ipa, language.code)
    if given is None:
        raise InputError(
            f"'{ipa}' has sounds that make no {language.name} syllable. Correct it, or leave "
            "out the alphabet and write what `jogak pronounce` would print."
        )
    return given


def _by_syllable(ipa: str, code: str) -> str | None:
    notation = notation_of(code)
    syllables: list[str] = []
    for sounds, contour in _CHUNK.findall(_broaden(ipa, notation)):
        found = _syllabify(sounds, _spellings(code))
        if found is None:
            return None
        # Of a tone and its changed form, as in ²¹⁴⁻³⁵, the last is the one spoken.
        tone = notation.tones.get(re.split("[-⁻]", contour)[-1], notation.toneless)
        syllables += [*(name + notation.toneless for name in found[:-1]), found[-1] + tone]
    return notation.separator.join(syllables)


def _broaden(ipa: str, notation: Notation) -> str:
    text = _IGNORED.sub("", unicodedata.normalize("NFD", ipa).translate(_TONE_DIGITS))
    text = text.replace("c\u0327", "ç").replace(":", "ː")
    for pattern, replacement in notation.variants:
        text = re.sub(pattern, replacement, text)
    return text


@cache
def _spellings(code: str) -> dict[str, str]:
    """Each syllable in the language's notation, by its broad IPA."""
    notation, phones = notation_of(code), load_language(code).phones
    spellings: dict[str, str] = {}
    for name, symbols in notation.syllables().items():
        ipa = "".join(phones[symbol].ipa for symbol in symbols)
        spellings.setdefault(_broaden(ipa, notation), name)
    return spellings


def _syllabify(sounds: str, spellings: dict[str, str]) -> list[str] | None:
    """The fewest syllables, and of those the ones that most often begin with a consonant."""
    best: dict[int, tuple[int, int]] = {0: (0, 0)}  # by end: the cost, and where it starts
    for end in range(1, len(sounds) + 1):
        ways = [
            (best[start][0] + 2 + (sounds[start] in _VOWELS), start)
            for start in range(max(end - _LONGEST_SYLLABLE, 0), end)
            if start in best and sounds[start:end] in spellings
        ]
        if ways:
            best[end] = min(ways)
    end, names = len(sounds), []
    if end not in best:
        return None
    while end:
        names.append(spellings[sounds[best[end][1] : end]])
        end = best[end][1]
    return names[::-1]
