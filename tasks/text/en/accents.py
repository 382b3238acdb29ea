"""How speakers of other accents, and hurried ones, say what the dictionary gives."""

import re
from collections.abc import Iterator

from jogak.tasks.text.en.arpabet import Sounds

_NO_VOWEL = r"(?! [AEIOU])"
# Each accent is a pattern that the spelling must have, and rewritings of the sounds.
_ACCENTS = (
    (  # no r but before a vowel
        "r",
        (rf"(?<=[IEU]H\d )R{_NO_VOWEL}", "AH0"),
        (rf"(?<=\d) R{_NO_VOWEL}", ""),
        (f"ER0{_NO_VOWEL}", "AH0"),
    ),
    ("", (r"AO(?=\d)(?!\d R)", "AA")),  # caught as cot
    ("o|wa|ua", (r"AA(?=\d)(?!\d R)", "AO")),  # a rounded lot
    ("a", (r"AE(?=[12] (?:F|TH|S(?! [AEIOU]|H)|N [TSD]|N CH|M P))", "AA")),  # a broad bath
    ("[tdn](?:u|ew)", (r"(?<=\b[TDN] )(?=UW[12])", "Y ")),  # tune and new
    ("", (r"(?:(?<=\b[SFKP]) T|(?<=\b[NL]) D)(?=$| [SZ]$| L| M| N)", "")),  # las' night
)


def in_other_accents(word: str, sounds: Sounds) -> Iterator[Sounds]:
    """One form for each accent, which is the same one where the accent makes no difference."""
    for spelling, *rewritings in _ACCENTS:
        spoken = " ".join(sounds)
        for pattern, replacement in rewritings if re.search(spelling, word) else ():
            spoken = re.sub(pattern, replacement, spoken)
        yield tuple(spoken.split())
