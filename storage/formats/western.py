"""How plausible a text is as English, for telling Windows-1252 and Mac Roman from other encodings.

Any bytes decode in these two, and `don’t` in Windows-1252 is valid Shift-JIS, GB18030 and CP949.
What tells is the company that a character keeps: in English it stands alone among ASCII words.
"""

import re

# Natural logarithms, on the scale of `legacy_encodings`.
_SCORES = {
    character: score
    for characters, score in (
        ("’“”", -1.5),
        ("‘—–…é£\xa0", -2.5),
        ("èàçêëïôöüñáíóúâîûäåøãæœßÉ€°½¼¾×©®™•·´«»§¢¥±µ²³", -5.5),
        ("ÀÁÂÄÅÆÇÈÊËÍÎÏÑÓÔÖØÚÜŒìòùõÿýšžŠŽ¡¿¹ºª÷†‡¶\xad", -8.0),
    )
    for character in characters
}
_UNKNOWN, _CONTROL, _MISPLACED = -16.0, -25.0, -9.0
_ODD = re.compile(r"[^ -~\t\r\n]")
_BEFORE = re.compile(r"(?:[A-Za-z]{2}|\b[AI]|\d(?: ?[a-z])?)[^\w\n\t]{0,3}$", re.ASCII)
_AFTER = re.compile(r"[^\w\n\t]{0,2}(?:[A-Za-z][a-z]|[A-Z]{3}|[AIa][ ’']|\d)", re.ASCII)
_IN_A_WORD = re.compile(r"[A-Za-z].[a-z]|\w’[A-Za-z]")
# The two bytes of a Shift-JIS character often look like a quotation mark and a letter.
_PAIRED = re.compile(r"(?<=[ ,;|:]).[^ -?\s]|.[@-Z\\^-~]")
# A capital or a quotation mark inside a word, or letters with accents and symbols in a row.
_IMPLAUSIBLE = re.compile(r"[a-z][À-ÞŒŠŽ]|[a-z][“”‘][a-z]|[À-Þ][A-Z][a-z]|[¡-ÿ](?=[¡-ÿ])")


def likelihood(text: str) -> float:
    """Of the characters that are not plain ASCII."""
    total = _MISPLACED * len(_IMPLAUSIBLE.findall(text))
    for odd in _ODD.finditer(text):
        at = odd.start()
        among_words = (
            _AFTER.match(text, at + 1)
            or (_BEFORE.search(text, max(0, at - 5), at) and not _PAIRED.match(text, at))
            or (at and _IN_A_WORD.match(text, at - 1))
        )
        total += _SCORES.get(odd[0], _CONTROL if odd[0] < " " else _UNKNOWN)
        total += 0 if among_words else _MISPLACED
    return total
