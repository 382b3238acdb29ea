"""A rough guess at an English word's sounds, which is all that Mandarin syllables can carry."""

import re

_IRREGULAR_WORDS = """
    the:DH-AH0 to:T-UW1 of:AA1-V you:Y-UW1 one:W-AA1-N love:L-AA1-V hello:HH-AH0-L-OW1 hi:HH-AY1
    wifi:W-AY1-F-AY1 wi:W-AY1 fi:F-AY1 java:JH-AA1-V-AH0 python:P-AY1-S-AH0-N email:IY1-M-EY1-L
    iphone:AY1-F-OW1-N ipad:AY1-P-AE1-D windows:W-IH1-N-D-OW0-Z office:AO1-F-IH0-S bye:B-AY1
    baby:B-EY1-B-IY0 youtube:Y-UW1-T-UW1-B good:G-UH1-D computer:K-AH0-M-P-Y-UW1-T-ER0
    china:CH-AY1-N-AH0 excel:IH0-K-S-EH1-L word:W-ER1-D world:W-ER1-D online:AO1-N-L-AY1-N
    android:AE1-N-D-R-OY1-D com:K-AO1-M
"""
_IRREGULAR = dict(entry.split(":") for entry in _IRREGULAR_WORDS.split())

_LONG = r"(?=[^aeiouwxy]e[sd]?$)"  # the vowel of "name", "time" and "phones"
_SPELLINGS = (
    ("tion|sion", "SH AH N"),
    ("igh", "AY"),
    ("(?<=[^aeiou])le$", "AH L"),
    ("(?<=[aeiou][^aeiou])e(?=s?$)|(?<=[aeiou][^aeiou]{2})e$|^k(?=n)|^w(?=r)|(?<=.)gh", ""),
    ("t?ch", "CH"),
    ("sh", "SH"),
    ("th", "TH"),
    ("ph", "F"),
    ("zh|c(?=zh)|j|dg|g(?=e$|y)", "JH"),
    ("wh?", "W"),
    ("qu", "K W"),
    ("ng|n(?=k)", "NG"),
    ("c(?=[eiy])", "S"),
    ("ck|cc?|q", "K"),
    ("^x", "SH"),
    ("x", "K S"),
    ("h", "HH"),
    ("y(?=[aeiou])", "Y"),
    ("ee|ea|ie|ey$|[eiy]$|e" + _LONG, "IY"),
    ("oo|ew|ue|u$|u" + _LONG, "UW"),
    ("a[iy]|ei|a" + _LONG, "EY"),
    ("oa|ow|o$|o" + _LONG, "OW"),
    ("ou|ao", "AW"),
    ("o[iy]", "OY"),
    ("a[uw]|or(?![aeiour])|o", "AO"),
    ("[eiu]r(?![aeiour])", "ER"),
    ("ar(?![aeiour])|a$|a(?=[^aeiou][aiou])", "AA"),
    ("[iy]" + _LONG, "AY"),
    ("a", "AE"),
    ("e", "EH"),
    ("[iy]", "IH"),
    ("u", "AH"),
    *((f"{letter}+", letter.upper()) for letter in "bdfgklmnprstvz"),
)
_SPELLING = re.compile("|".join(f"({pattern})" for pattern, _ in _SPELLINGS))


def guess_arpabet(word: str) -> list[str]:
    """Phones for a lower-case word, stressed on its first vowel. Empty if it has no vowel."""
    if word in _IRREGULAR:
        return _IRREGULAR[word].split("-")
    found = (_SPELLINGS[(match.lastindex or 0) - 1][1] for match in _SPELLING.finditer(word))
    phones = " ".join(found).split()
    vowels = [at for at, phone in enumerate(phones) if phone[0] in "AEIOU"]
    for at in vowels:
        phones[at] += "1" if at == vowels[0] else "0"
    return phones if vowels else []
