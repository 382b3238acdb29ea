"""Abbreviations and initials, whose full stops end no sentence."""

import re

from jogak.tasks.text.en.function_words import TAGS
from jogak.tasks.text.en.sentence_ends import ends_sentence
from jogak.tasks.text.notation.vocabulary import table

# Before a name, with or without a stop.
_TITLES = table("""
    Mr=Mister Mrs=Missus Ms=Miz Dr=Doctor Prof=Professor St=Saint Mt=Mount Ft=Fort Rev=Reverend
    Gen=General Col=Colonel Capt=Captain Lt=Lieutenant Lieut=Lieutenant Sgt=Sergeant Maj=Major
    Cpl=Corporal Adm=Admiral Gov=Governor Sen=Senator Rep=Representative Pres=President Fr=Father
    Hon=Honorable Messrs=Messieurs Mme=Madame Mlle=Mademoiselle Supt=Superintendent Det=Detective
""")
_NEED_A_STOP = frozenset({"Gen", "Col", "Rep", "Sen", "Hon", "Rev", "Det", "Pres", "Gov", "Fr"})
# After a name.
_PLACES = table("""
    St=Street Dr=Drive Rd=Road Ave=Avenue Blvd=Boulevard Ln=Lane Ct=Court Sq=Square Hwy=Highway
    Pl=Place Pkwy=Parkway Co=Company Jr=Junior Sr=Senior Esq=Esquire Bros=Brothers
""")
# With a stop, before a number.
_LABELS = table("""
    no=number nos=numbers vol=volume vols=volumes p=page pp=pages ch=chapter chap=chapter fig=figure
    figs=figures sec=section art=article eq=equation ext=extension apt=apartment ste=suite rm=room
    tel=telephone ver=version ca=circa est=established para=paragraph op=opus
""")
# Anywhere, with or without a stop.
_ANYWHERE = table("""
    mr=mister mrs=missus etc=et_cetera vs=versus e.g=for_example i.e=that_is cf=compare viz=namely
    approx=approximately dept=department govt=government inc=incorporated corp=corporation
    ltd=limited misc=miscellaneous blvd=boulevard assn=association ph.d=PhD avg=average
    qty=quantity w/o=without w/=with btw=by_the_way
""")
# Anywhere, with a stop and a capital.
_CALENDAR = table("""
    Jan=January Feb=February Apr=April Jun=June Jul=July Aug=August Sep=September Sept=September
    Oct=October Nov=November Dec=December Mon=Monday Tue=Tuesday Tues=Tuesday Wed=Wednesday
    Thu=Thursday Thur=Thursday Thurs=Thursday Fri=Friday Sat=Saturday Sun=Sunday Mar=March
""")
_ALSO_WORDS = frozenset({"Jan", "Sun", "Sat", "Wed", "Mar"})
_SPOONS = table("tbsp=tablespoon tsp=teaspoon")

_NAMES = sorted(
    {*_TITLES, *_PLACES, *_LABELS, *_ANYWHERE, *_CALENDAR, *_SPOONS, "v"}, key=len, reverse=True
)
_CANDIDATE = re.compile(
    rf"(?<![\w.'’/@-])({'|'.join(map(re.escape, _NAMES))})(?![\w'’/@-])(\.?)", re.I
)
_WORD_BEFORE = re.compile(r"([\w'’]+)(,?) $")
_WORD_AFTER = re.compile(r"[ \t]*[\"“‘(]?([\w'’]+|,|$)")
_SEVERAL = re.compile(r"(?<![/⁄\d])(?!1 $)[\d.]+(?: \d[/⁄]\d)? $")
_REACH = 30


def expand_abbreviations(text: str) -> str:
    return _CANDIDATE.sub(_expansion, text)


def may_end_sentence(text: str, at: int) -> bool:
    """Whether the stop of an abbreviation, just before this place, is a sentence's too."""
    rest = text[at : at + _REACH]
    after = rest.lstrip('"”’)] \t')
    if not after or after[0].isspace():
        return True
    closers = rest[: -len(after)].strip()
    return bool(ends_sentence(text[max(at - _REACH, 0) : at - 1], ".", closers, after + " "))


def _expansion(found: re.Match[str]) -> str:
    text, short, stop = found.string, found[1], found[2]
    before = _WORD_BEFORE.search(text, max(found.start() - _REACH, 0), found.start())
    after = _WORD_AFTER.match(text, found.end(), found.end() + _REACH)
    left, right = before[1] if before else "", after[1] if after else ""
    if stop and right.islower() and text[found.end()].isalpha():
        return found[0]  # a file or a site, such as misc.txt
    gap = " " * text[found.end() : found.end() + 1].isalnum()
    ends = bool(stop) and may_end_sentence(text, found.end())
    name, lower = short.capitalize() if stop else short, short.lower()
    follows_name = left[:1].isdigit() or (left[:1].isupper() and left.lower() not in TAGS)
    precedes_name = right[:1].isupper() and not ends
    if name in _TITLES and precedes_name and (stop or name not in _NEED_A_STOP):
        is_street = name in _PLACES and follows_name and _is_street(text, found.start(), name)
        if not is_street and (short[0].isupper() or name not in _NEED_A_STOP):
            return _TITLES[name] + gap
    if short in ("dr", "prof") and stop and right and not follows_name:
        return _TITLES[name] + gap
    if name in _PLACES and follows_name and short.istitle():
        return _PLACES[name] + "." * ends + gap
    if lower in _LABELS and stop and right[:1].isdigit() and not left[:1].isdigit():
        return _LABELS[lower] + gap
    if lower in _ANYWHERE and (stop or not short.isupper() or lower == "vs"):
        return _ANYWHERE[lower] + "." * ends + gap
    if lower in _SPOONS:
        is_several = _SEVERAL.search(text, max(found.start() - _REACH, 0), found.start())
        return _SPOONS[lower] + "s" * bool(is_several) + "." * ends + gap
    if short in _CALENDAR and (right[:1].isdigit() or (stop and short not in _ALSO_WORDS)):
        return _CALENDAR[short] + "." * ends + gap
    if short == "v" and follows_name and precedes_name:
        return "versus" + gap
    return _TITLES[short] + "." * ends + gap if short in ("Dr", "Ms", "Prof") else found[0]


def _is_street(text: str, at: int, name: str) -> bool:
    """Between two capitals: "12 Elm Dr. Boston" and "on Main St. North", but "Ask Dr. Lee"."""
    before = text[max(at - _REACH, 0) : at]
    has_number = re.search(r"\d(?:st|nd|rd|th) $|\d (?:[A-Z]\w* ){1,3}$", before)
    return bool(has_number or (name == "St" and re.search(r"\b(?:on|at) [A-Z]\w* $", before)))
