"""Digits that count nothing: telephone numbers, codes, versions, scores, labels and addresses."""

import re

from jogak.tasks.text.notation.amounts import is_counted, read_unit
from jogak.tasks.text.notation.site import Found, Site
from jogak.tasks.text.notation.things import (
    Address,
    Code,
    Joint,
    Numbered,
    Ordinal,
    Roman,
    Series,
    Several,
)

_DOMAINS = "com|net|org|edu|gov|io|ai|co|dev|app|me|info|local|kr|jp|cn|tw|hk|uk|de|fr|eu|ca|au"
_ADDRESS = (
    r"(?i)(?:(?:https?|ftp)://|www\.|[a-z0-9][\w.+-]{0,63}@(?=[a-z0-9-]{1,63}\.[a-z0-9])"
    rf"|(?=(?:[a-z0-9-]{{1,63}}\.){{1,4}}(?-i:{_DOMAINS}|COM|NET)(?![a-z0-9])))"
    r"[a-z0-9](?:[\w./:?=&%#~+@-]{0,2000}[a-z0-9/])?"
)
_TELEPHONE = (
    r"(?:\+\d{1,3}(?:[-. ]?\(\d{1,4}\) ?\d{2,4}|[- ]\d{1,4})(?:[-. ]\d{2,8}){1,4}"
    r"|\+\d{1,3}[- ]\d{9,11}|\+\d{11,14}"
    r"|(?:\((?:0\d{1,4}|[2-9]\d\d)\)[- ]?|0\d{1,4}[-.) ] ?)\d{2,4}[-. ]\d{4}"
    r"|(?:\(0\d{1,3}\) ?|0\d{1,3}[- ])\d{7,8}|0[1-9]\d{7,10}|[2-9]\d\d\.\d{3}\.\d{4})"
    r"(?!\d|[.,]\d{1,3}\b)"
)
_ROMAN = r"(?=[IVXLCDM])M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})(?![\w-])"
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_SHORT = r"\d{1,16}(?:\.\d{1,4})?"


def address(site: Site) -> Found | None:
    found = site.match(r"[\w.+-]{1,64}(?:[.@]\w|://)") and site.match(_ADDRESS)
    return (Address(found[0]), found.end()) if found else None


def telephone_of(written: str) -> Code:
    runs = re.findall(r"[+*#0-9]+", written)
    return Code(tuple(group for run in runs for group in _breaths(run)), is_telephone=True)


def _breaths(run: str) -> list[str]:
    """A long run in fours from its end, as people group a number that is written without gaps."""
    if len(run) < 7:
        return [run]
    first = len(run) % 4 + 4 * (len(run) % 4 < 2)
    return [run[:first], *(run[start : start + 4] for start in range(first, len(run), 4))]


def telephone(site: Site) -> Found | None:
    if found := site.match(r"\*#?\d{1,8}(?:\*\d{1,8}){0,4}#|#\d{1,8}#"):
        return Code((found[0],), is_telephone=True), found.end()
    found = site.match(_TELEPHONE)
    if not found or sum(map(str.isdigit, found[0])) < 8:
        return None
    return telephone_of(found[0]), found.end()


def grouped_code(site: Site) -> Found | None:
    """An account, a card, a postcode or a local telephone number."""
    if found := site.match(r"\d{4}(?: \d{4}){3}(?!\d)"):
        is_years = all(group[:2] in ("19", "20") for group in found[0].split())
        return None if is_years else (Code(tuple(found[0].split())), found.end())
    found = site.match(r"\d{1,12}(?:-\d{1,12}){1,7}(?!\d|[.,]\d|:\d\d)")
    if not found or site.formula:
        return None
    groups = found[0].split("-")
    is_code = site.vocabulary.code.precedes(site.context(found.end())) and len(found[0]) > 5
    if len(groups) > 2:
        is_code |= sum(map(len, groups)) > 6 and max(map(len, groups)) > 2
    elif len(groups[0]) >= 3 and len(groups[1]) >= 4:
        first, second = map(int, groups)
        is_years = 1000 <= first < second <= min(first + 150, 2200)
        is_round = first % 50 == second % 50 == 0
        is_range = first < second and (is_years or is_round or is_counted(site, found.end()))
        is_code |= not is_range or "0" in (groups[0][0], groups[1][0])
    return (Code(tuple(groups), is_telephone=True), found.end()) if is_code else None


def code(site: Site) -> Found | None:
    found = site.match(r"\d{2,64}(?![\d⁄]|[.,/]\d)")
    if not found:
        return None
    digits, end, cue = found[0], found.end(), site.vocabulary.code
    if digits[0] == "0":
        is_code = len(digits) > 2 or not (is_counted(site, end) or site.match("[-~〜–]", end))
    elif len(digits) < 3 or site.match(r" ?[~〜–] ?\d", end):
        return None
    else:
        context = site.context(end)
        is_code = cue.follows(context) and not (len(digits) == 3 and digits.endswith("00"))
        if len(digits) > 9 and not digits.endswith("000") and not is_counted(site, end):
            return telephone_of(digits), end
        if not is_code and cue.precedes(context) and not is_counted(site, end):
            is_code = True
            end = site.skip(r"(?: \d{3,4}){1,3}(?!\d|[.,]\d)", end)
    return (Code(tuple(site.text[site.start : end].split())), end) if is_code else None


def series(site: Site) -> Found | None:
    """Versions, ratios, scores and other numbers that are said with a word between them."""
    vocabulary = site.vocabulary
    joint: Joint
    if found := site.match(r"\d{1,16}(?:\.\d{1,16}){2,8}"):
        return Series(tuple(found[0].split(".")), "version"), found.end()
    if found := site.match(r"\d{1,3}\.[1-9]\d(?!\d)"):
        is_version = site.follows(r"\b[vV]") or vocabulary.version.precedes(site.context(0))
        if is_version and vocabulary.is_latin and not is_counted(site, found.end()):
            return Series(tuple(found[0].split(".")), "version"), found.end()
    if found := site.match(
        rf"{_SHORT}(?:(?::| : )(?:\d{{1,3}}(?:,\d{{3}})+|{_SHORT})){{1,7}}(?!\d)"
    ):
        joint = "score" if vocabulary.score.holds(site.context(found.end())) else "ratio"
    elif found := site.match(r"\d{1,3}(?:[-–]| - )\d{1,3}(?![\d-]|[.,]\d)"):
        is_score = vocabulary.score.holds(site.context(found.end()))
        if not is_score or site.formula or _is_counted_apart(site, found.end()):
            return None
        joint = "score"
    elif (found := site.match(r"\d{1,4}(?:[·・]\d{1,4}){1,7}(?!\d)")) and not site.formula:
        joint = "list"
    elif (found := site.match(rf"{_SHORT}(?:/{_SHORT}){{2,7}}(?!\d)")) and not site.formula:
        joint = "slash"
    elif found := site.match(r"\d{2,3} ?/ ?\d{1,3}(?!\d|\.\d)"):
        is_pressure = site.match(" ?mmHg", found.end())
        if found[0] == "24/7":
            joint = "list"
        elif is_pressure or vocabulary.pair.holds(site.context(found.end())):
            joint = "pair"
        else:
            return None
    else:
        return None
    parts = re.findall(r"[\d.]+", found[0].replace(",", ""))
    numbers = Series(tuple(parts), joint)
    if unit := read_unit(site, found.end(), None):
        return Several((numbers, unit[0])), unit[1]
    return numbers, found.end()


def _is_counted_apart(site: Site, end: int) -> bool:
    return is_counted(site, end) and not site.vocabulary.score.follows(site.context(end))


def hyphenated(site: Site) -> Found | None:
    """What is left of numbers with hyphens, once ranges and codes have been tried."""
    found = site.match(r"\d{1,16}(?:-\d{1,16}){1,7}(?!\d|[.,:/]\d)")
    if not found or site.formula:
        return None
    return Series(tuple(found[0].split("-")), "hyphen"), found.end()


def numbered(site: Site) -> Found | None:
    found = site.match(r"(?:(#)|(?:N[Oo]\.|no\.|№) ?|No(?=\d))(\d{1,32})(?![\dA-Za-z]|[.,]\d)")
    if not found or (found[1] and site.follows(r"\b[A-G]")):
        return None
    return Numbered(found[2], "#" if found[1] else "No."), found.end()


def ordinal(site: Site) -> Found | None:
    found = site.match(r"(\d{1,3}(?:,\d{3}){1,4}|\d{1,15})(st|nd|rd|th|ST|ND|RD|TH)(?![A-Za-z])")
    if not found:
        return None
    return Ordinal(int(found[1].replace(",", "")), found[2].lower()), found.end()


def roman(site: Site) -> Found | None:
    found = site.match(_ROMAN)
    if not found or not found[0] or not site.vocabulary.roman.holds(site.context(found.end())):
        return None
    values = [_ROMAN_VALUES[letter] for letter in found[0]]
    signed = (-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True))
    return Roman(sum(signed)), found.end()
