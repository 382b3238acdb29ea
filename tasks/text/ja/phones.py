"""Japanese phones. The symbols are Open JTalk's, with `cs` added for a geminate fricative."""

from jogak.tasks.text.phones import Manner, Phone, PhoneTable, Place, Quality

_QUALITIES: dict[str, Quality] = {
    "a": (1.0, 0.5, 0.0),
    "i": (0.0, 0.0, 0.0),
    "u": (0.05, 0.7, 0.35),
    "e": (0.5, 0.1, 0.0),
    "o": (0.5, 1.0, 0.8),
}

_VOWELS = (
    *(
        Phone(vowel, "ɯ" if vowel == "u" else vowel, "monophthong", voiced=True, quality=quality)
        for vowel, quality in _QUALITIES.items()
    ),
    Phone("I", "i̥", "monophthong", quality=_QUALITIES["i"]),
    Phone("U", "ɯ̥", "monophthong", quality=_QUALITIES["u"]),
)

_CONSONANTS: tuple[tuple[str, str, Manner, Place, bool], ...] = (
    ("p", "p", "stop", "labial", False),
    ("py", "pʲ", "stop", "labial", False),
    ("b", "b", "stop", "labial", True),
    ("by", "bʲ", "stop", "labial", True),
    ("t", "t", "stop", "alveolar", False),
    ("ty", "tʲ", "stop", "alveolar", False),
    ("d", "d", "stop", "alveolar", True),
    ("dy", "dʲ", "stop", "alveolar", True),
    ("k", "k", "stop", "velar", False),
    ("ky", "kʲ", "stop", "palatal", False),
    ("kw", "kʷ", "stop", "velar", False),
    ("g", "ɡ", "stop", "velar", True),
    ("gy", "ɡʲ", "stop", "palatal", True),
    ("gw", "ɡʷ", "stop", "velar", True),
    ("ts", "ts", "affricate", "alveolar", False),
    ("ch", "tɕ", "affricate", "palatal", False),
    ("j", "dʑ", "affricate", "palatal", True),
    ("z", "z", "fricative", "alveolar", True),
    ("s", "s", "fricative", "alveolar", False),
    ("sh", "ɕ", "fricative", "palatal", False),
    ("f", "ɸ", "fricative", "labial", False),
    ("fy", "ɸʲ", "fricative", "labial", False),
    ("v", "v", "fricative", "labial", True),
    ("h", "h", "fricative", "glottal", False),
    ("hy", "ç", "fricative", "palatal", False),
    ("m", "m", "nasal", "labial", True),
    ("my", "mʲ", "nasal", "labial", True),
    ("n", "n", "nasal", "alveolar", True),
    ("ny", "ɲ", "nasal", "palatal", True),
    ("r", "ɾ", "liquid", "alveolar", True),
    ("ry", "ɾʲ", "liquid", "palatal", True),
)

PHONES = PhoneTable(
    (
        *_VOWELS,
        *(
            Phone(symbol, ipa, manner, place, voiced=voiced)
            for symbol, ipa, manner, place, voiced in _CONSONANTS
        ),
        Phone("y", "j", "glide", voiced=True, quality=_QUALITIES["i"]),
        Phone("w", "w", "glide", voiced=True, quality=(0.1, 0.9, 0.6)),
        Phone("N", "ɴ", "nasal", "velar", voiced=True, coda=True),
        Phone("cl", "ʔ", "stop", coda=True),
        Phone("cs", "sː", "fricative", "alveolar", coda=True),
    )
)
