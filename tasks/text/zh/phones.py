"""Mandarin's phones: initials, toneless finals, and the r of erhua.

Finals have their full spellings (iou, uei, uen), with v for ü. The apical vowels are ii (after
z, c, s) and iii (after zh, ch, sh, r). y and w are spellings of the zero initial, not phones.
"""

from jogak.tasks.text.phones import Ending, Phone, PhoneTable, Quality

_I: Quality = (0.0, 0.0, 0.0)
_V: Quality = (0.0, 0.1, 1.0)
_U: Quality = (0.0, 1.0, 1.0)
_LAX_I: Quality = (0.2, 0.1, 0.0)
_LAX_U: Quality = (0.25, 0.95, 0.9)
_CLOSE_E: Quality = (0.4, 0.1, 0.0)
_OPEN_E: Quality = (0.6, 0.1, 0.0)
_SCHWA: Quality = (0.5, 0.5, 0.0)
_BACK_E: Quality = (0.45, 0.85, 0.0)
_O: Quality = (0.5, 1.0, 0.8)
_FRONT_A: Quality = (0.95, 0.3, 0.0)
_A: Quality = (1.0, 0.5, 0.0)
_BACK_A: Quality = (1.0, 0.8, 0.0)


def _final(
    symbol: str, ipa: str, start: Quality, end: Quality | None = None, ending: Ending = ""
) -> Phone:
    return Phone(
        symbol,
        ipa,
        "diphthong" if end else "monophthong",
        voiced=True,
        quality=start,
        end_quality=end,
        ending=ending,
    )


INITIALS = (
    Phone("b", "p", "stop", "labial", "lax"),
    Phone("p", "pʰ", "stop", "labial", "aspirated"),
    Phone("m", "m", "nasal", "labial", voiced=True),
    Phone("f", "f", "fricative", "labial"),
    Phone("d", "t", "stop", "alveolar", "lax"),
    Phone("t", "tʰ", "stop", "alveolar", "aspirated"),
    Phone("n", "n", "nasal", "alveolar", voiced=True),
    Phone("l", "l", "liquid", "alveolar", voiced=True),
    Phone("g", "k", "stop", "velar", "lax"),
    Phone("k", "kʰ", "stop", "velar", "aspirated"),
    Phone("h", "x", "fricative", "velar"),
    Phone("j", "tɕ", "affricate", "palatal", "lax"),
    Phone("q", "tɕʰ", "affricate", "palatal", "aspirated"),
    Phone("x", "ɕ", "fricative", "palatal"),
    Phone("zh", "ʈʂ", "affricate", "retroflex", "lax"),
    Phone("ch", "ʈʂʰ", "affricate", "retroflex", "aspirated"),
    Phone("sh", "ʂ", "fricative", "retroflex"),
    Phone("r", "ɻ", "liquid", "retroflex", voiced=True),
    Phone("z", "ts", "affricate", "alveolar", "lax"),
    Phone("c", "tsʰ", "affricate", "alveolar", "aspirated"),
    Phone("s", "s", "fricative", "alveolar"),
)

FINALS = (
    _final("a", "a", _A),
    _final("o", "o", _O),
    _final("e", "ɤ", _BACK_E),
    _final("i", "i", _I),
    _final("ii", "ɹ̩", (0.1, 0.45, 0.0)),
    _final("iii", "ɻ̩", (0.15, 0.55, 0.15)),
    _final("u", "u", _U),
    _final("v", "y", _V),
    _final("er", "aɚ", (0.7, 0.5, 0.0), ending="r"),
    _final("ai", "ai", _FRONT_A, _LAX_I),
    _final("ei", "ei", _CLOSE_E, _I),
    _final("ao", "au", _BACK_A, _LAX_U),
    _final("ou", "ou", (0.45, 0.85, 0.5), _U),
    _final("an", "an", _FRONT_A, ending="n"),
    _final("en", "ən", _SCHWA, ending="n"),
    _final("ang", "ɑŋ", _BACK_A, ending="ng"),
    _final("eng", "ɤŋ", _BACK_E, ending="ng"),
    _final("ong", "ʊŋ", _LAX_U, ending="ng"),
    _final("ia", "ja", _I, _A),
    _final("ie", "jɛ", _I, _OPEN_E),
    _final("iao", "jau", _I, (0.5, 0.9, 0.7)),
    _final("iou", "jou", _I, _LAX_U),
    _final("ian", "jɛn", _I, _OPEN_E, "n"),
    _final("in", "in", _I, ending="n"),
    _final("iang", "jɑŋ", _I, _BACK_A, "ng"),
    _final("ing", "iŋ", _I, ending="ng"),
    _final("iong", "jʊŋ", _V, _LAX_U, "ng"),
    _final("ua", "wa", _U, _A),
    _final("uo", "wo", _U, _O),
    _final("uai", "wai", _U, _CLOSE_E),
    _final("uei", "wei", _U, _LAX_I),
    _final("uan", "wan", _U, _FRONT_A, "n"),
    _final("uen", "wən", _U, _SCHWA, "n"),
    _final("uang", "wɑŋ", _U, _BACK_A, "ng"),
    _final("ueng", "wɤŋ", _U, _BACK_E, "ng"),
    _final("ve", "ɥɛ", _V, _OPEN_E),
    _final("van", "ɥɛn", _V, _OPEN_E, "n"),
    _final("vn", "yn", _V, ending="n"),
)

ERHUA = Phone("rr", "ɚ", "liquid", "retroflex", voiced=True, coda=True)

PHONES = PhoneTable((*INITIALS, *FINALS, ERHUA))
